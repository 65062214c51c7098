// Package layout redoes the space between the tokens of a valid file. It never adds or removes a
// line break between two tokens.
package layout

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"temper/internal/ast"
	"temper/syntax/internal/token"
)

const (
	indentUnit = "  "
	deepest    = 40 // lines are indented no further, so that the output stays linear in the input
)

type writer struct {
	*token.Stream
	indents  *indents
	out      []byte
	line     int
	trailing []trailingComment
}

// trailingComment is a comment that ends a line of code.
type trailingComment struct{ offset, line, column int }

// Text lays a file out.
func Text(s *token.Stream, file *ast.File) string {
	w := writer{Stream: s, indents: findIndents(s, file)}
	items := slices.Concat(s.Tokens, s.Comments)
	slices.SortFunc(items, func(a, b token.Token) int { return cmp.Compare(a.Start, b.Start) })
	done, depth := int32(0), 0
	for i, t := range items {
		if t.Start < done {
			continue // a comment within a merged token
		}
		indent := ""
		if gap := s.Code[done:t.Start]; i == 0 || strings.ContainsAny(gap, "\r\n") {
			indent = strings.Repeat(indentUnit, min(w.indents.of(t), deepest))
			w.breakLine(done, t.Start)
			w.write(indent)
		} else {
			w.separate(items, i, depth)
		}
		w.write(w.spell(t, indent))
		done, depth = t.End, depth+t.Kind.Nesting()
	}
	w.finish(done)
	return w.aligned()
}

func (w *writer) write(text string) {
	w.out = append(w.out, text...)
	w.line += strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// breakLine writes the line ends of a gap: at most one empty line, and all of any Markdown prose.
func (w *writer) breakLine(start, end int32) {
	gap := w.File.Text[start:end]
	switch {
	case gap != w.Code[start:end]:
		if start > 0 {
			gap = strings.TrimLeft(gap, " \t\f")
		}
		w.write(gap[:strings.LastIndexAny(gap, "\r\n")+1])
	case start > 0:
		first, rest := cutLineEnd(gap)
		second, _ := cutLineEnd(rest)
		w.write(first + second)
	}
}

// cutLineEnd finds the first line end in text, and what follows it.
func cutLineEnd(text string) (lineEnd, rest string) {
	i := strings.IndexAny(text, "\r\n")
	switch {
	case i < 0:
		return "", ""
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n", text[i+2:]
	}
	return text[i : i+1], text[i+1:]
}

func (w *writer) finish(done int32) {
	rest := w.File.Text[done:]
	if token.IsMarkdown(w.File) {
		if done > 0 {
			rest = strings.TrimLeft(rest, " \t\f")
		}
		w.write(rest)
	} else if done > 0 {
		last, _ := cutLineEnd(rest)
		usual, _ := cutLineEnd(w.File.Text)
		w.write(cmp.Or(last, usual, "\n"))
	}
}

func (w *writer) separate(items []token.Token, i, depth int) {
	t := items[i]
	if t.Kind == token.Comment && (i+1 == len(items) || strings.ContainsAny(w.Code[t.End:max(t.End, items[i+1].Start)], "\r\n")) &&
		!strings.ContainsAny(w.Text(t), "\r\n") {
		column := utf8.RuneCount(w.out[bytes.LastIndexAny(w.out, "\r\n")+1:])
		w.trailing = append(w.trailing, trailingComment{len(w.out), w.line, column})
	}
	if w.spaced(items, i, depth) {
		w.write(" ")
	}
}

// aligned is the output with the trailing comments of adjacent lines in one column.
func (w *writer) aligned() string {
	var text strings.Builder
	done := 0
	for rest := w.trailing; len(rest) > 0; {
		n, column := 1, rest[0].column
		for ; n < len(rest) && rest[n].line == rest[n-1].line+1; n++ {
			column = max(column, rest[n].column)
		}
		for _, c := range rest[:n] {
			const widest = 100
			text.Write(w.out[done:c.offset])
			if column <= widest {
				text.WriteString(strings.Repeat(" ", column-c.column))
			}
			done = c.offset
		}
		rest = rest[n:]
	}
	text.Write(w.out[done:])
	return text.String()
}
