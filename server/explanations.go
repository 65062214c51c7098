package server

import (
	"context"
	"fmt"
	"slices"

	"temper/explain"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/feature"
)

// addExplanation puts the gist in a verdict's message, and points at each reason.
func addExplanation(d *source.Diagnostic, x explain.Explanation) {
	if len(x.Reasons) > 0 {
		d.Message += "\nwhy it fails: " + x.Reasons[0].Message
	}
	for _, warning := range x.Warnings {
		d.Message += "\nwarning: " + warning.Message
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

func (r row) warnings() []source.Diagnostic {
	if r.Verdict == nil {
		return nil
	}
	return r.Verdict.Answer().Explanation.Warnings
}

// warnings marks a place once for each kind of warning, however many commands have it.
func (b *board) warnings() (marks []source.Diagnostic) {
	for _, r := range b.rows {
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
func (r row) marks(warning source.Diagnostic, file *source.File) (marks []source.Diagnostic) {
	places := []source.Note{{Span: warning.Span, Message: "it is here"}}
	if warning.Span == r.Span { // a conflict, which is about its constraints
		places, warning.Related = warning.Related, nil
	}
	warning.Message = fmt.Sprintf("`%s`: %s", report.Title(r.Command), warning.Message)
	for i, place := range places {
		if place.Span.File == file {
			mark := warning
			mark.Span = place.Span
			mark.Related = slices.Concat(places[:i], places[i+1:], warning.Related, []source.Note{{Span: r.head, Message: "the command"}})
			marks = append(marks, mark)
		}
	}
	if marks == nil {
		warning.Span, warning.Related = r.head, slices.Concat(places, warning.Related)
		marks = append(marks, warning)
	}
	return marks
}

// knownRows does not wait for the worker, nor for a plan.
func (s *snapshot) knownRows() []row {
	if rows := s.latestRows.Load(); rows != nil {
		return *rows
	}
	return nil
}

// fixableWarnings has each warning with a fix twice: where it is marked, and on its command.
func (s *snapshot) fixableWarnings() (warnings []source.Diagnostic) {
	for _, r := range s.knownRows() {
		for _, warning := range r.warnings() {
			if len(warning.Fixes) > 0 {
				marks := r.marks(warning, s.File)
				onCommand := marks[0]
				onCommand.Span = r.whole
				warnings = append(append(warnings, marks...), onCommand)
			}
		}
	}
	return warnings
}

// valuesAt is the hover for an expression of the first failed assertion that reaches an offset.
func (s *snapshot) valuesAt(ctx context.Context, offset int) (feature.Text, source.Span) {
	for _, r := range s.knownRows() {
		if !r.Check || r.Verdict == nil {
			continue
		}
		found := r.Verdict.Answer()
		if values, ok := explain.ValuesAt(ctx, found.Result, found.Options, s.File, offset); ok {
			return feature.Captioned(values.Caption(report.Title(r.Command)), values.Text), values.Span
		}
	}
	return nil, source.Span{}
}
