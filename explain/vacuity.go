package explain

import (
	"fmt"
	"slices"

	"temper/check"
	"temper/explain/internal/action"
	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
)

// maxPremises limits the implications of one assertion that are tried.
const maxPremises = 32

// finding is a warning that something never happens, with the runs that ask for it.
type finding struct {
	source.Diagnostic
	runs []probe
}

// vacuity looks for what a check that passes has left untried, given that the facts have an instance.
func (q *inquiry) vacuity() (warnings []source.Diagnostic) {
	q.within(0.6, func() { warnings = q.withoutLoop() })
	var findings []finding
	if warnings == nil {
		q.within(0.6, func() { findings = q.idlePremises() })
	}
	for _, f := range slices.Concat(findings, q.deadEvents(findings)) {
		q.within(0.3, func() { q.offerRoomFor(&f.Diagnostic, f.runs) })
		warnings = append(warnings, f.Diagnostic)
	}
	return warnings
}

// offerRoomFor names a larger scope in which one of some runs has an instance, if it finds one.
func (q *inquiry) offerRoomFor(d *source.Diagnostic, runs []probe) {
	m, name := q.result.Problem.Model, ""
	either := model.Formula(model.Or, d.Span)
	for _, p := range runs {
		goal, err := action.Goal(m, p.run)
		if err != nil {
			return
		}
		name, either.Args = name+p.name+";", append(either.Args, goal)
	}
	room := q.newRoom(q.result.Problem)
	if larger := room.whole(name, either).larger(room.none()); larger != nil {
		q.offer(d, raiseTitle, "that changes with %s", room.bounds(larger)...)
	}
}

func callsTrace(m *model.Model, e *model.Expr, name string) bool {
	return m.Trace != nil && e.Op == model.Call && e.Func.Module == m.Trace.Module && e.Func.Name == name && len(e.Args) == 0
}

// withoutLoop warns if no trace is infinite, and a counterexample lacks nothing else.
func (q *inquiry) withoutLoop() []source.Diagnostic {
	problem := q.result.Problem
	m := problem.Model
	var loops *model.Expr
	waived := recast.NewRewriter(m, func(e *model.Expr) {
		infinite := callsTrace(m, e, "infinite")
		if !infinite && !callsTrace(m, e, "finite") {
			return
		}
		if loops == nil {
			if loops = new(*e); !infinite {
				loops = model.Formula(model.Not, e.Span, loops)
			}
		} else if loops.Span != e.Span { // there is no telling which part is at fault
			loops.Span = problem.Command.Formula.Span
		}
		*e = *tree.Constant(infinite)
	}).Rewrite(problem.Goal)
	if loops == nil || q.possible("loop", func() (*model.Expr, error) { return loops, nil }) != check.Unsat ||
		q.possible("waived", func() (*model.Expr, error) { return waived, nil }) != check.Sat {
		return nil
	}
	return []source.Diagnostic{{
		Span: loops.Span, Severity: source.Warning, Code: codeLiveness,
		Message: fmt.Sprintf("the check passes only because the model has no infinite trace %s, and only one of those can refute this; "+
			"allow a step that changes nothing, or more states", q.withinScope()),
	}}
}

// premise is the left side of an implication, with a formula that says it is true somewhere that counts.
type premise struct {
	span    source.Span
	reached *model.Expr
	outer   []source.Span // the premises that it stands under
	domain  bool          // it is the signature that an `all` ranges over, which must have an atom
}

// somewhere maps an operator that demands its operand to the one that only offers it.
var somewhere = map[model.Op]model.Op{
	model.ForAll: model.ForSome, model.Always: model.Eventually, model.LetterG: model.LetterF, model.Historically: model.Once,
	model.After: model.After, model.LetterX: model.LetterX, model.Let: model.Let, model.Call: model.Call,
}

// premiseSearch goes through an assertion.
type premiseSearch struct {
	model   *model.Model
	skipped []*model.Expr // what it has not looked into
}

// unlisted has the places of the premises with a use that the search has not met, through another call or a macro.
func (s *premiseSearch) unlisted() map[source.Span]bool {
	places := map[source.Span]bool{}
	for _, e := range tree.Nodes(s.skipped...) {
		switch e.Op {
		case model.Implies:
			places[e.Args[0].Span] = true
		case model.ForAll:
			places[e.Decls[0].Bound.Span] = true
		}
	}
	return places
}

// premisesOf lists those of the implications that an assertion demands.
func (s *premiseSearch) premisesOf(e *model.Expr, calls []*model.Func) (premises []premise) {
	switch {
	case e.Op == model.And:
		for _, arg := range e.Args {
			if len(premises) < maxPremises {
				premises = append(premises, s.premisesOf(arg, calls)...)
			} else {
				s.skipped = append(s.skipped, arg)
			}
		}
	case e.Op == model.Implies:
		premises = []premise{{span: e.Args[0].Span, reached: e.Args[0]}}
		for _, p := range s.premisesOf(e.Args[1], calls) {
			premises = append(premises, premise{p.span, model.Formula(model.And, e.Span, e.Args[0], p.reached), append(p.outer, e.Args[0].Span), p.domain})
		}
	case somewhere[e.Op] == model.Bad || e.Op == model.Call && (!recast.CallsUser(s.model, e) || slices.Contains(calls, e.Func)):
		s.skipped = append(s.skipped, e)
	default:
		if e.Op == model.Call {
			calls = append(slices.Clip(calls), e.Func)
		}
		premises = s.premisesOf(tree.Body(e), calls)
		for i := range premises {
			premises[i].reached = tree.WithBody(e, premises[i].reached)
			premises[i].reached.Op = somewhere[e.Op]
		}
	}
	if e.Op == model.ForAll && e.Decls[0].Mult == ast.MultOne && e.Decls[0].Bound.Op == model.SigRef && !s.model.Varies(e.Decls[0].Bound.Sig) {
		sig := e.Decls[0].Bound
		for i := range premises {
			premises[i].outer = append(premises[i].outer, sig.Span)
		}
		premises = slices.Insert(premises, 0, premise{span: sig.Span, reached: model.Formula(model.IsSome, sig.Span, sig), domain: true})
	}
	return premises
}

// idlePremises finds each implication whose premise is never true, in any of its uses.
func (q *inquiry) idlePremises() (findings []finding) {
	problem := q.result.Problem
	search := premiseSearch{model: problem.Model}
	premises := search.premisesOf(problem.Command.Formula, nil)
	settled, idle := search.unlisted(), map[source.Span]bool{}
	for _, p := range premises {
		if settled[p.span] || slices.ContainsFunc(p.outer, func(outer source.Span) bool { return idle[outer] }) {
			continue
		}
		settled[p.span] = true
		var runs []probe
		for i, use := range premises {
			if run := *problem.Command; use.span == p.span {
				run.Check, run.Formula = false, use.reached
				runs = append(runs, q.probe("premise", i, &run))
			}
		}
		if idle[p.span] = q.ruledOut(runs); idle[p.span] {
			message := fmt.Sprintf("the premise %s is never true here %s, so what it implies is not checked", quote(p.span), q.withinScope())
			if p.domain {
				message = fmt.Sprintf("%s has no atom here %s, so what is said of all its atoms is not checked", quote(p.span), q.withinScope())
			}
			findings = append(findings, finding{source.Diagnostic{Span: p.span, Severity: source.Warning, Code: codePremise, Message: message}, runs})
		}
	}
	return findings
}
