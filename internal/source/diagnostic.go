package source

import (
	"fmt"
	"slices"
)

// Severity ranks a diagnostic, the gravest first.
type Severity uint8

// The severities, numbered as in LSP.
const (
	Error Severity = iota + 1
	Warning
	Information
	Hint
)

func (s Severity) String() string {
	return [...]string{"", "error", "warning", "information", "hint"}[s]
}

// Diagnostic is a message about a place in a model. As an error, it stops one command.
type Diagnostic struct {
	Span     Span
	Severity Severity
	Code     string // names the kind of message, such as "unknown-name"
	Message  string // plain text; names and code stand in backquotes
	Related  []Note
	Fixes    []Fix
}

// Note points at another place that bears on a message.
type Note struct {
	Span    Span
	Message string
}

// Fix is a titled set of edits that do not overlap.
type Fix struct {
	Title string
	Edits []Edit
}

// Edit replaces what a span covers.
type Edit struct {
	Span Span
	Text string
}

// Errorf makes a diagnostic of severity Error.
func Errorf(span Span, code, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: span, Severity: Error, Code: code, Message: fmt.Sprintf(format, args...)}
}

func (d *Diagnostic) Error() string { return d.Message }

// HasErrors reports whether any of the diagnostics makes a model invalid.
func HasErrors(diagnostics []Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d Diagnostic) bool { return d.Severity == Error })
}
