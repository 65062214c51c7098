package report

import (
	"context"
	"fmt"
	"path/filepath"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/internal/source"
)

// Explain adds to an answer what package explain finds. The memory may be nil.
func (a *Answer) Explain(ctx context.Context, options check.Options, memory *explain.Memory) {
	a.Explanation = explain.Result(ctx, a.Result, options, memory)
	if a.Result.Outcome != check.Sat {
		return
	}
	a.View = NewView(a.Result.Problem.Model, a.Result.Instance)
	for i, event := range a.Explanation.Events {
		a.View.States[i].Event = event
	}
	lead := "why it fails, "
	for _, reason := range a.Explanation.Reasons {
		a.View.Notes, lead = append(a.View.Notes, lead+a.lineOf(reason.Span)+reason.Message), "and "
	}
	for _, warning := range a.Explanation.Warnings {
		a.View.Notes = append(a.View.Notes, a.lineOf(warning.Span)+warning.Message)
	}
}

// lineOf opens a note, and names the file only if that is not the command's.
func (a *Answer) lineOf(span source.Span) string {
	line, _ := span.Position()
	if span.File == a.Command.Span.File {
		return fmt.Sprintf("line %d: ", line)
	}
	return fmt.Sprintf("%s, line %d: ", filepath.Base(span.File.Path), line)
}

// warning does not point at the command again.
func (s Style) warning(path string, c *model.Command, d source.Diagnostic) string {
	if d.Span != c.Span {
		return s.Diagnostic(path, d)
	}
	return s.message(d) + related(path, d)
}

// reasons says why an assertion fails, and shows the chief culprit in its line.
func (s Style) reasons(path string, reasons []explain.Reason) (text string) {
	for i, reason := range reasons {
		if i == 0 {
			text = "    " + s.paint("1", "why it fails:") + "\n"
		}
		text += indent("  " + position(path, reason.Span) + ": " + reason.Message)
		if i > 0 {
			continue
		}
		text += deeper(s.excerpt(reason.Span, source.Error))
		for _, call := range reason.Calls {
			text += indent("    " + position(path, call.Span) + ": " + call.Message)
		}
	}
	return text
}
