package syntax

import (
	"temper/internal/ast"
	"temper/internal/source"
)

// Public names for the text and the messages that every stage passes on.
type (
	// File is one immutable version of a file's Text, with its Path.
	File = source.File
	// Span is a range of bytes in a File. Its Position is a line and a column.
	Span = source.Span
	// Diagnostic is a Message about a Span, with a Severity, a Code, Related notes and Fixes.
	Diagnostic = source.Diagnostic
	// Severity ranks a Diagnostic.
	Severity = source.Severity
	// Note points at another place that bears on a Diagnostic.
	Note = source.Note
	// Fix is a titled set of Edits.
	Fix = source.Fix
	// Edit replaces a Span by a Text.
	Edit = source.Edit
	// Tree is a file's syntax tree. What it holds may change from release to release.
	Tree = ast.File
)

// The severities, the gravest first.
const (
	Error       = source.Error
	Warning     = source.Warning
	Information = source.Information
	Hint        = source.Hint
)

// NewFile wraps text that is already decoded. The path says where its modules are, and whether it is Markdown.
func NewFile(path, text string) *File { return source.NewFile(path, text) }

// HasErrors reports whether any of the diagnostics makes a model invalid.
func HasErrors(diagnostics []Diagnostic) bool { return source.HasErrors(diagnostics) }
