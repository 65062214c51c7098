package report

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"temper/internal/source"
)

// File is all that was found out about one model.
type File struct {
	Path        string
	Diagnostics []source.Diagnostic
	Answers     []Answer
	Strict      bool // a warning is a failure
}

// Tally counts models and answers.
type Tally struct {
	Models, Invalid                 int
	Expected, Unexpected, Undecided int // of the answers that are not in doubt
	InDoubt                         int // as expected, but vacuous or otherwise not to be relied on
	Forbidden                       int // warnings in strict files

	doubts []string
}

// Add counts one model.
func (t *Tally) Add(f File) {
	t.Models++
	if source.HasErrors(f.Diagnostics) {
		t.Invalid++
	}
	if f.Strict {
		t.Forbidden += len(warningsIn(f.Diagnostics))
	}
	for _, a := range f.Answers {
		if f.Strict {
			t.Forbidden += len(warningsIn(a.Warnings()))
		}
		switch doubt := a.Doubt(); {
		case !a.solved():
		case !Decided(a.Result):
			t.Undecided++
		case doubt != "":
			if t.InDoubt++; !slices.Contains(t.doubts, doubt) {
				t.doubts = append(t.doubts, doubt)
			}
		case Expected(a.Command, a.Result):
			t.Expected++
		default:
			t.Unexpected++
		}
	}
}

func warningsIn(diagnostics []source.Diagnostic) []source.Diagnostic {
	return slices.DeleteFunc(slices.Clone(diagnostics), func(d source.Diagnostic) bool { return d.Severity != source.Warning })
}

// PrintablePath writes each control character of a file's name as an escape, so that the name takes one line and commands no terminal.
func PrintablePath(path string) string {
	var text strings.Builder
	for _, r := range path {
		if unicode.IsControl(r) {
			text.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}

// place is where a span starts, or just the model's path if nobody wrote it.
func place(path string, span source.Span) (file string, line, column int) {
	if span.File == nil {
		return path, 0, 0
	}
	line, column = span.Position()
	return span.File.Path, line, column
}
