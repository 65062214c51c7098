package explain

import (
	"fmt"
	"slices"

	"temper/explain/internal/action"
	"temper/internal/model"
	"temper/internal/source"
)

// deadEvents finds the events that never take a step. One that an idle premise holds is no news.
func (q *inquiry) deadEvents(idle []finding) (findings []finding) {
	problem := q.result.Problem
	var dead []source.Span
	for place, event := range action.List(problem.Model, problem.Command) {
		var runs []probe
		var calls []source.Note
		known := true // every call is in an event that has its own warning
		for i, use := range event.Uses {
			runs = append(runs, q.probe(fmt.Sprint("event ", place, event.Func.Name), i, use.Run(problem.Command, action.AnyState)))
			known = known && (len(idle) > 0 && use.Assumed || slices.ContainsFunc(use.Within, func(f *model.Func) bool { return slices.Contains(dead, f.NameSpan) }))
			if call := (source.Note{Span: use.Call.Span, Message: "it is an alternative here"}); !slices.Contains(calls, call) {
				calls = append(calls, call)
			}
		}
		if event.Excused || known || !q.ruledOut(runs) {
			continue
		}
		dead = append(dead, event.Func.NameSpan)
		findings = append(findings, finding{source.Diagnostic{
			Span: event.Func.NameSpan, Severity: source.Warning, Code: codeDeadEvent, Related: calls,
			Message: fmt.Sprintf("the event `%s` never takes a step %s, so the check says nothing of it", event.Func.Name, q.withinScope()),
		}, runs})
	}
	return findings
}
