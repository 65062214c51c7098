package explain

import (
	"fmt"
	"slices"

	"temper/explain/internal/action"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/source"
)

// deadEvents finds the events that never take a step. One that an idle premise holds, or that the check denies, is no news.
func (q *inquiry) deadEvents(idle []finding) (findings []finding) {
	problem := q.result.Problem
	var dead []source.Span
	denied := action.Denied(problem.Command.Formula)
	for place, event := range action.List(problem.Model, problem.Command) {
		var runs, otherwise []probe
		var calls []source.Note
		known := true // every call is in an event that has its own warning
		for i, use := range event.Uses {
			runs = append(runs, q.probe(fmt.Sprint("event ", place, event.Func.Name), i, use.Run(problem.Command, action.AnyState)))
			if event.Elsewhere {
				otherwise = append(otherwise, q.probe(fmt.Sprint("any call ", place, event.Func.Name), i, use.RunAnyCall(problem.Command, event)))
			}
			known = known && (len(idle) > 0 && use.Assumed || slices.ContainsFunc(use.Within, func(f *model.Func) bool { return slices.Contains(dead, f.NameSpan) }))
			if call := (source.Note{Span: use.Call.Span, Message: "it is an alternative here"}); !slices.Contains(calls, call) {
				calls = append(calls, call)
			}
		}
		if event.Excused || denied[event.Func.NameSpan] || known || !q.ruledOut(slices.Concat(runs, otherwise)) {
			continue
		}
		where := q.withinScope()
		if !slices.ContainsFunc(event.Uses, func(use action.Use) bool { return !use.Assumed }) {
			where += " under the check's premise"
		}
		dead = append(dead, event.Func.NameSpan)
		findings = append(findings, finding{source.Diagnostic{
			Span: event.Func.NameSpan, Severity: source.Warning, Code: codeDeadEvent, Related: calls,
			Message: fmt.Sprintf("the event `%s` never takes a step %s, so the check says nothing of it", event.Func.Name, where),
		}, runs})
	}
	return append(findings, q.deadSignatures(idle, denied)...)
}

// deadSignatures finds the kinds of event that can have no atom, though the scope has room for one.
func (q *inquiry) deadSignatures(idle []finding, denied map[source.Span]bool) (findings []finding) {
	problem := q.result.Problem
	var dead []*model.Sig
	for place, sig := range action.Signatures(problem) {
		run := *problem.Command
		run.Check, run.Embedded, run.Formula = false, false, model.Formula(model.IsSome, sig.NameSpan, tree.SigRef(sig))
		runs := []probe{q.probe("kind of event", place, &run)}
		known := slices.ContainsFunc(dead, sig.Within) || slices.ContainsFunc(idle, func(f finding) bool { return f.Span.Text() == sig.Name })
		for kind := sig; kind != nil; kind = kind.Parent {
			known = known || denied[kind.NameSpan]
		}
		if known || q.bounds().Sizes[sig].Size == 0 || !q.ruledOut(runs) {
			continue
		}
		dead = append(dead, sig)
		findings = append(findings, finding{source.Diagnostic{
			Span: sig.NameSpan, Severity: source.Warning, Code: codeDeadEvent,
			Message: fmt.Sprintf("the event `%s` has no atom %s, so the check says nothing of it", sig.Name, q.withinScope()),
		}, runs})
	}
	return findings
}
