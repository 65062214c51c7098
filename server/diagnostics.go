package server

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
)

// An editor shows a diagnostic whole, so a long trace is cut.
const (
	maxTraceLines = 60
	maxTraceWidth = 400
)

// Diagnostic converts a message. A client that cannot show related places gets them in the text.
func (w *workspace) Diagnostic(d source.Diagnostic) protocol.Diagnostic {
	converted := protocol.Diagnostic{
		Range: w.Range(d.Span), Severity: protocol.DiagnosticSeverity(d.Severity), Source: protocol.NewOptional("temper"),
	}
	if d.Code != "" {
		converted.Code = protocol.String(d.Code)
	}
	client := w.Client.TextDocument.PublishDiagnostics
	for _, note := range d.Related {
		switch {
		case note.Span.File == nil:
			d.Message += "\n" + note.Message
		case client != nil && enabled(client.RelatedInformation):
			converted.RelatedInformation = append(converted.RelatedInformation,
				protocol.DiagnosticRelatedInformation{Location: w.Location(note.Span), Message: note.Message})
		default:
			d.Message += "\n" + placeOf(note.Span) + ": " + note.Message
		}
	}
	converted.Message = protocol.String(d.Message)
	return converted
}

func placeOf(span source.Span) string {
	line, column := span.Position()
	return fmt.Sprintf("%s:%d:%d", filepath.Base(span.File.Path), line, column)
}

// modelDiagnostics has the file's own messages, among them one on each `open` of a module that
// analysis found errors in. If only another file has an error, the user still has to learn of it.
func (s *snapshot) modelDiagnostics() []protocol.Diagnostic {
	all := s.Model().Diagnostics
	own := slices.DeleteFunc(slices.Clone(all), func(d source.Diagnostic) bool { return d.Span.File != nil && d.Span.File != s.File })
	if i := slices.IndexFunc(all, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 && !source.HasErrors(own) {
		blame := source.Errorf(source.Span{}, "broken-module", "a module that this file opens has an error")
		blame.Related = []source.Note{{Span: all[i].Span, Message: all[i].Message}}
		own = append(own, *blame)
	}
	var converted []protocol.Diagnostic
	for _, d := range own {
		converted = append(converted, s.Diagnostic(d))
	}
	return converted
}

func (b *board) verdictDiagnostics() []protocol.Diagnostic {
	var converted []protocol.Diagnostic
	for _, r := range b.rows {
		if r.Verdict == nil {
			continue
		}
		// That a model with no commands has an instance is not worth a mark.
		if d := r.diagnostic(); !r.implicit() || r.Check || d.Severity != source.Hint {
			converted = append(converted, b.Diagnostic(d))
		}
	}
	return append(converted, convertAll(b.warnings(), b.Diagnostic)...)
}

// diagnostic words the verdict of a row that has one.
func (r row) diagnostic() source.Diagnostic {
	answer := r.Verdict.Answer()
	d := source.Diagnostic{
		Span: r.head, Severity: report.Severity(r.Command, answer.Result),
		Code: verdictCode(r.Command, answer.Outcome), Message: r.headline(),
	}
	addExplanation(&d, answer.Explanation)
	if answer.View != nil {
		d.Message += "\n" + shorten(answer.View.TextWithoutNotes())
	}
	if answer.Err != nil {
		if answer.Err.Span.File != nil && !answer.Err.Span.Covers(r.head) {
			d.Related = append(d.Related, source.Note{Span: answer.Err.Span, Message: "the cause is here"})
		}
		d.Related = append(d.Related, answer.Err.Related...)
	}
	if r.Target != nil && !r.implicit() {
		kind, target := "predicate", r.Target.Declaration()
		if r.Check {
			kind = "assertion"
		}
		d.Related = append(d.Related, source.Note{Span: target.NameSpan, Message: fmt.Sprintf("the %s `%s`", kind, target.Name)})
	}
	return d
}

func verdictCode(c *model.Command, outcome check.Outcome) string {
	sought := "instance"
	if c.Check {
		sought = "counterexample"
	}
	switch outcome {
	case check.Sat:
		return sought
	case check.Unsat:
		return "no-" + sought
	case check.Timeout:
		return "out-of-time"
	}
	return "undecided"
}

func shorten(trace string) string {
	lines := strings.Split(strings.TrimRight(trace, "\n"), "\n")
	if extra := len(lines) - maxTraceLines; extra > 1 {
		lines = append(lines[:maxTraceLines], fmt.Sprintf("… and %d more lines; the code lens shows it all", extra))
	}
	for i, line := range lines {
		if len(line) > maxTraceWidth {
			lines[i] = strings.ToValidUTF8(line[:maxTraceWidth], "") + "…"
		}
	}
	return strings.Join(lines, "\n")
}
