package syntax

import (
	"slices"
	"sort"
	"strings"

	"temper/syntax/internal/cst"
)

// docComment is the text of the comments on the lines just above n, without their markers.
func (b *builder) docComment(n cst.Node) string {
	t := b.first(n)
	if !t.StartsLine {
		return ""
	}
	var lines []string
	start := t.Start
	for i := sort.Search(len(b.Comments), func(i int) bool { return b.Comments[i].Start >= start }) - 1; i >= 0; i-- {
		c := b.Comments[i]
		gap := b.Code[c.End:start]
		if !c.StartsLine || strings.TrimLeft(gap, " \t\r\n") != "" || lineBreaks(gap) > 1 {
			break
		}
		text := b.Text(c)
		if strings.HasPrefix(text, "/*") {
			if lines == nil {
				return blockCommentText(text)
			}
			break
		}
		text = strings.TrimLeft(text, text[:1])
		lines, start = append(lines, strings.TrimRight(strings.TrimPrefix(text, " "), " \t")), c.Start
	}
	slices.Reverse(lines)
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

func blockCommentText(comment string) string {
	inner := strings.Trim(strings.TrimSuffix(comment[2:], "*/"), "*")
	lines := strings.Split(unixLineEnds.Replace(inner), "\n")
	for i, line := range lines {
		line = strings.TrimSpace(line)
		if line == "*" || strings.HasPrefix(line, "* ") {
			line = strings.TrimPrefix(line[1:], " ")
		}
		lines[i] = line
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

var unixLineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func lineBreaks(text string) int {
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}
