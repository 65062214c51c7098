package verdict

import (
	"fmt"
	"slices"
	"strings"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
)

// codeFailsBeyond is that of the warning which has a trace of its own.
const codeFailsBeyond = "fails-beyond-bound"

// An editor shows a diagnostic whole, so a long trace is cut.
const (
	maxTraceLines = 60
	maxTraceWidth = 400
)

// ownDiagnostics has the file's own messages, among them one on each `open` of a module that
// analysis found errors in. If only another file has an error, the user still has to learn of it.
func ownDiagnostics(m *model.Model, file *source.File) []source.Diagnostic {
	all := m.Diagnostics
	own := slices.DeleteFunc(slices.Clone(all), func(d source.Diagnostic) bool { return d.Span.File != nil && d.Span.File != file })
	if i := slices.IndexFunc(all, func(d source.Diagnostic) bool { return d.Severity == source.Error }); i >= 0 && !source.HasErrors(own) {
		blame := source.Errorf(source.Span{}, "broken-module", "a module that this file opens has an error")
		blame.Related = []source.Note{{Span: all[i].Span, Message: all[i].Message}}
		own = append(own, *blame)
	}
	return own
}

func (b *Board) diagnostics() (all []source.Diagnostic) {
	for _, r := range b.Rows {
		if r.Verdict == nil {
			continue
		}
		// That a model with no commands has an instance is not worth a mark.
		if d := r.diagnostic(); !r.Implicit() || r.Check || d.Severity != source.Hint {
			all = append(all, d)
		}
	}
	return append(all, b.warnings()...)
}

// diagnostic words the verdict of a row that has one.
func (r Row) diagnostic() source.Diagnostic {
	answer := r.Verdict.Answer()
	d := source.Diagnostic{
		Span: r.Head, Severity: answer.Severity(),
		Code: verdictCode(r.Command, answer.Result.Outcome), Message: r.Headline(),
	}
	addExplanation(&d, answer.Answer)
	if err := answer.Result.Err; err != nil {
		if err.Span.File != nil && !err.Span.Covers(r.Head) {
			d.Related = append(d.Related, source.Note{Span: err.Span, Message: "the cause is here"})
		}
		d.Related = append(d.Related, err.Related...)
	}
	if r.Target != nil && !r.Implicit() {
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

// addExplanation puts the gist in a verdict's message, with the trace last, and points at each reason.
func addExplanation(d *source.Diagnostic, a report.Answer) {
	x := a.Explanation
	if len(x.Reasons) > 0 {
		d.Message += "\nwhy it fails: " + x.Reasons[0].Message
	}
	for _, warning := range a.Warnings() {
		d.Message += "\nwarning: " + warning.Message
	}
	if a.View != nil {
		d.Message += "\n" + shorten(a.View.TextWithoutNotes())
	}
	for _, reason := range x.Reasons {
		d.Related = append(d.Related, reason.Note)
		for _, call := range reason.Calls {
			if !slices.Contains(d.Related, call) {
				d.Related = append(d.Related, call)
			}
		}
	}
}

func (r Row) warnings() []source.Diagnostic {
	if r.Verdict == nil {
		return nil
	}
	return r.Verdict.Answer().Warnings()
}

// warnings marks a place once for each kind of warning, however many commands have it.
func (b *Board) warnings() (marks []source.Diagnostic) {
	for _, r := range b.Rows {
		for _, warning := range r.warnings() {
			for _, mark := range r.marks(warning, b.File) {
				if !slices.ContainsFunc(marks, func(d source.Diagnostic) bool { return d.Span == mark.Span && d.Code == mark.Code }) {
					marks = append(marks, mark)
				}
			}
		}
	}
	return marks
}

// marks puts a warning on each place in the file that it is about, or else on the command.
func (r Row) marks(warning source.Diagnostic, file *source.File) (marks []source.Diagnostic) {
	places := []source.Note{{Span: warning.Span, Message: "it is here"}}
	if warning.Span == r.Span { // a conflict, which is about its constraints
		places, warning.Related = warning.Related, nil
	}
	warning.Message = fmt.Sprintf("`%s`: %s", report.Title(r.Command), warning.Message)
	for i, place := range places {
		if place.Span.File == file {
			mark := warning
			mark.Span = place.Span
			mark.Related = slices.Concat(places[:i], places[i+1:], warning.Related, []source.Note{{Span: r.Head, Message: "the command"}})
			marks = append(marks, mark)
		}
	}
	if marks == nil {
		warning.Span, warning.Related = r.Head, slices.Concat(places, warning.Related)
		if warning.Code == codeFailsBeyond {
			addExplanation(&warning, *r.Verdict.Answer().Beyond)
		}
		marks = append(marks, warning)
	}
	return marks
}

// FixableWarnings has each warning with a fix twice: where it is marked, and on its command.
func (rows Rows) FixableWarnings(file *source.File) (warnings []source.Diagnostic) {
	for _, r := range rows {
		for _, warning := range r.warnings() {
			if len(warning.Fixes) > 0 {
				marks := r.marks(warning, file)
				onCommand := marks[0]
				onCommand.Span = r.Whole
				warnings = append(append(warnings, marks...), onCommand)
			}
		}
	}
	return warnings
}
