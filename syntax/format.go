package syntax

import (
	"slices"
	"strings"

	"temper/internal/source"
	"temper/syntax/internal/layout"
	"temper/syntax/internal/token"
)

// Format normalises indentation and spacing. It keeps comments, line breaks, line ends and
// Markdown prose. The error is a *source.Diagnostic, such as the file's first syntax error.
func Format(f *source.File) (string, error) {
	p := Parse(f)
	if len(p.Diagnostics) > 0 {
		first := p.Diagnostics[0]
		return "", &first
	}
	text := layout.Text(p.stream, p.File)
	if t, changed := firstChange(p.stream, token.Scan(source.NewFile(f.Path, text))); changed {
		return "", source.Errorf(p.stream.Span(t), "format", "cannot format this without changing how it is read, so the file is left as it is")
	}
	return text, nil
}

// firstChange compares the tokens and comments of two texts. The tree depends on the tokens alone.
func firstChange(old, formatted *token.Stream) (token.Token, bool) {
	before, after := slices.Concat(old.Tokens, old.Comments), slices.Concat(formatted.Tokens, formatted.Comments)
	for i, t := range before {
		if i == len(after) || t.Kind != after[i].Kind || t.Op != after[i].Op || essence(old, t) != essence(formatted, after[i]) {
			return t, true
		}
	}
	return token.Token{}, len(before) != len(after) || old.Classic != formatted.Classic || len(formatted.Diagnostics) > 0
}

func essence(s *token.Stream, t token.Token) string {
	if t.Kind == token.Comment {
		return strings.Join(strings.Fields(s.Text(t)), " ")
	}
	return s.Word(t)
}
