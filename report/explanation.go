package report

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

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
	a.View = ViewOf(a.Result, options)
	a.View.annotate(a.Command, a.Explanation)
}

// remark is a reason or a warning: Remark in the viewer's types.d.ts.
type remark struct {
	Text   string   `json:"text"`
	Reason bool     `json:"reason"`
	State  int      `json:"state"` // negative if it is about none
	Place  string   `json:"place"` // in words
	Source *passage `json:"source"`
}

// passage is a span, counted as editors do, with the text of its lines.
type passage struct {
	File   string `json:"file"` // from the model's folder; empty for the model itself
	Line   int    `json:"line"` // from 0
	Before string `json:"before"`
	Text   string `json:"text"`
	After  string `json:"after"`
}

func (v *View) annotate(c *model.Command, x explain.Explanation) {
	v.events = x.Events
	v.nameEvents()
	lead := "why it fails, "
	for _, reason := range x.Reasons {
		v.addRemark(c, lead, reason.Span, remark{Text: reason.Message, Reason: true, State: reason.State})
		lead = "and "
	}
	for _, warning := range x.Warnings {
		v.addRemark(c, "", warning.Span, remark{Text: warning.Message, State: -1})
	}
}

// nameEvents goes round the loop again where the view has more states than the instance that was explained.
func (v *View) nameEvents() {
	for i := range v.States {
		if i < len(v.events) {
			v.States[i].Event = v.events[i]
		} else if len(v.events) > 0 && v.Loop != nil {
			v.States[i].Event = v.States[i-(len(v.States)-*v.Loop)].Event
		}
	}
}

// addRemark names the file only if that is not the command's.
func (v *View) addRemark(c *model.Command, lead string, span source.Span, r remark) {
	if span.File == nil {
		v.Notes, v.remarks = append(v.Notes, lead+r.Text), append(v.remarks, r)
		return
	}
	line, _ := span.Position()
	if r.Place = fmt.Sprintf("line %d", line); span.File != c.Span.File {
		r.Place = filepath.Base(span.File.Path) + ", " + r.Place
	}
	r.Source = &passage{Line: line - 1, Before: span.File.Text[span.File.LineStarts()[line-1]:span.Start], Text: span.Text()}
	r.Source.After = span.File.Text[span.End:]
	if end := strings.IndexAny(r.Source.After, "\r\n"); end >= 0 {
		r.Source.After = r.Source.After[:end]
	}
	if root := v.catalog.Model.Root.Syntax.Source; span.File != root {
		relative, err := filepath.Rel(filepath.Dir(root.Path), span.File.Path)
		if err != nil {
			relative = filepath.Base(span.File.Path)
		}
		r.Source.File = filepath.ToSlash(relative)
	}
	v.Notes, v.remarks = append(v.Notes, lead+r.Place+": "+r.Text), append(v.remarks, r)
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
