package printer

import (
	"strings"
	"unicode/utf8"
)

type kind uint8

const (
	word    kind = iota
	gap          // a blank, or a line break if its group is broken
	aligned      // opens a group whose lines start under its first character
	hanging      // opens a group whose later lines are indented
	end          // closes a group
)

const indentStep = 2

type token struct {
	kind   kind
	text   string
	symbol *symbol // gives a word its text, once names are spelt
}

// layout breaks every gap of a group that does not fit the line, outermost group first.
func layout(tokens []token, width int) string {
	type group struct {
		indent int
		broken bool
	}
	var out strings.Builder
	needs := measure(tokens)
	groups, column := []group{{}}, 0
	for i, t := range tokens {
		current := groups[len(groups)-1]
		switch {
		case t.kind == word:
			out.WriteString(t.text)
			column += utf8.RuneCountInString(t.text)
		case t.kind == gap && current.broken:
			out.WriteString("\n" + strings.Repeat(" ", current.indent))
			column = current.indent
		case t.kind == gap:
			out.WriteByte(' ')
			column++
		case t.kind == end:
			groups = groups[:len(groups)-1]
		default:
			indent := column
			if t.kind == hanging {
				indent = current.indent + indentStep
			}
			// Deep nesting must leave some of the line for the text.
			groups = append(groups, group{min(indent, width*2/3), width > 0 && column+needs[i] > width})
		}
	}
	return out.String()
}

// measure gives each group the room that it needs on one line, up to the first gap after it.
func measure(tokens []token) []int {
	needs := make([]int, len(tokens))
	var open, closed []int
	position := 0
	settle := func() {
		for _, start := range closed {
			needs[start] += position
		}
		closed = closed[:0]
	}
	for i, t := range tokens {
		switch t.kind {
		case word:
			position += utf8.RuneCountInString(t.text)
		case gap:
			settle()
			position++
		case end:
			open, closed = open[:len(open)-1], append(closed, open[len(open)-1])
		default:
			open, needs[i] = append(open, i), -position
		}
	}
	settle()
	return needs
}
