package layout

import (
	"strings"

	"temper/syntax/internal/token"
)

// spaced reports whether a space goes before items[i], which is inside depth brackets.
func (w *writer) spaced(items []token.Token, i, depth int) bool {
	a, b := items[i-1], items[i]
	switch {
	case a.Kind == token.Comment || b.Kind == token.Comment:
		return true
	case a.Kind == token.Arrow:
		return !isTightArrow(items, i-1)
	case b.Kind == token.Arrow:
		return !isTightArrow(items, i)
	}
	switch a.Kind {
	case token.LeftParen, token.LeftBracket, token.At, token.Closure, token.Count, token.Dot:
		return false
	case token.LeftBrace:
		return b.Kind != token.RightBrace
	case token.DotDot:
		return b.Kind != token.Number
	case token.Colon: // in a scope, as in `1..9:2`
		return i < 2 || items[i-2].Kind != token.Number
	case token.Not:
		return w.Text(a) != "!"
	}
	switch b.Kind {
	case token.RightParen, token.RightBracket, token.LeftBracket, token.Comma, token.Colon, token.Dot, token.DotDot, token.Prime:
		return false
	case token.LeftParen: // outside all brackets, one after a name opens parameters
		return depth > 0 || a.Kind != token.Name
	}
	return true
}

// isTightArrow reports whether the author wrote `a->b`, which reads best in a union of tuples.
func isTightArrow(items []token.Token, i int) bool {
	return !items[i].Merged && i > 0 && items[i-1].End == items[i].Start && items[i].End == items[i+1].Start &&
		items[i-1].Kind != token.Comment && items[i+1].Kind != token.Comment
}

// spell is the text of a token or comment. If it starts a line, indent is what now comes before it.
func (w *writer) spell(t token.Token, indent string) string {
	text := w.Span(t).Text()
	switch {
	case text != w.Text(t): // it runs from one Markdown block into the next
		return text
	case t.Kind == token.Comment && strings.HasPrefix(text, "/*"):
		return w.shifted(t, indent)
	case t.Kind == token.Comment:
		return strings.TrimRight(text, " \t")
	case !t.Merged || strings.ContainsAny(text, "\r\n") || strings.Contains(text, "/*"):
		return text
	case t.Kind == token.Arrow || t.Kind == token.Compare && text[0] != '!':
		var words []string
		for _, part := range w.Parts(t) {
			words = append(words, w.Text(part))
		}
		return strings.Join(words, " ")
	}
	return strings.Join(strings.Fields(text), "")
}

// shifted moves the later lines of a block comment along with its first.
func (w *writer) shifted(t token.Token, indent string) string {
	text := w.Text(t)
	if !strings.ContainsAny(text, "\r\n") {
		return text
	}
	old := w.Code[strings.LastIndexAny(w.Code[:t.Start], "\r\n")+1 : t.Start]
	if strings.Trim(old, " \t") != "" {
		return text
	}
	var moved strings.Builder
	for rest := text; rest != ""; {
		_, after := cutLineEnd(rest)
		line := rest[:len(rest)-len(after)]
		if inner, indented := strings.CutPrefix(line, old); indented && moved.Len() > 0 && strings.TrimSpace(line) != "" {
			line = indent + inner
		}
		moved.WriteString(line)
		rest = after
	}
	return moved.String()
}
