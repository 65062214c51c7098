package feature

import (
	"strings"

	"temper/internal/source"
	"temper/syntax"
)

// Format lists the edits that format a file: none if it has a syntax error. They touch only the
// white space that changes, so the editor's cursor and marks stay where they are.
func Format(file *source.File) []source.Edit {
	formatted, err := syntax.Format(file)
	if err != nil {
		return nil
	}
	var edits []source.Edit
	for i, j := 0, 0; ; i, j = i+1, j+1 {
		had, wanted := leadingSpace(file.Text[i:]), leadingSpace(formatted[j:])
		if had != wanted {
			edits = append(edits, source.Edit{Span: source.Span{File: file, Start: i, End: i + len(had)}, Text: wanted})
		}
		i, j = i+len(had), j+len(wanted)
		if i == len(file.Text) && j == len(formatted) {
			return edits
		}
		if i == len(file.Text) || j == len(formatted) || file.Text[i] != formatted[j] {
			// More than white space differs.
			return []source.Edit{{Span: source.Span{File: file, End: len(file.Text)}, Text: formatted}}
		}
	}
}

func leadingSpace(text string) string { return text[:len(text)-len(strings.TrimLeft(text, " \t\r\n"))] }
