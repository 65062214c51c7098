package source

import (
	"cmp"
	"slices"
	"strings"
)

// Apply makes edits that do not overlap. Insertions at one place keep their order.
func Apply(text string, edits []Edit) string {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b Edit) int {
		return cmp.Or(cmp.Compare(a.Span.Start, b.Span.Start), cmp.Compare(a.Span.End, b.Span.End))
	})
	var result strings.Builder
	done := 0
	for _, e := range edits {
		result.WriteString(text[done:max(done, e.Span.Start)])
		result.WriteString(e.Text)
		done = max(done, e.Span.End)
	}
	result.WriteString(text[done:])
	return result.String()
}
