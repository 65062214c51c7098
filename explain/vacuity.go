package explain

import (
	"fmt"
	"slices"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
	"temper/translate"
)

// maxPremises limits the implications of one assertion that are tried.
const maxPremises = 16

func (q *inquiry) warnings() []source.Diagnostic {
	problem := q.result.Problem
	command := problem.Command
	switch facts := q.ask("facts", problem.Facts, tree.Constant(true)); {
	case facts == check.Unsat:
		opening := "the facts have no instance " + q.withinScope()
		if command.Check {
			opening += ", so every check passes"
		}
		return []source.Diagnostic{q.newConflictSearch("facts", nil).warning(CodeFacts, opening)}
	case facts != check.Sat:
	case command.Check:
		if warning, found := q.withoutLoop(); found {
			return []source.Diagnostic{warning}
		}
		return q.idlePremises()
	case command.Expect != 0:
		opening := "the facts have an instance, but none that this run asks for"
		return []source.Diagnostic{q.newConflictSearch("run", problem.Goal).warning(CodeRun, opening)}
	}
	return nil
}

func callsTrace(m *model.Model, e *model.Expr, name string) bool {
	return m.Trace != nil && e.Op == model.Call && e.Func.Module == m.Trace.Module && e.Func.Name == name && len(e.Args) == 0
}

// withoutLoop warns if no trace is infinite, and a counterexample lacks nothing else.
func (q *inquiry) withoutLoop() (warning source.Diagnostic, found bool) {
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
	if loops == nil || q.ask("loop", problem.Facts, loops) != check.Unsat || q.ask("waived", problem.Facts, waived) != check.Sat {
		return warning, false
	}
	return source.Diagnostic{
		Span: loops.Span, Severity: source.Warning, Code: CodeLiveness,
		Message: fmt.Sprintf("the check passes only because the model has no infinite trace %s, and only one of those can refute this; "+
			"allow a step that changes nothing, or more states", q.withinScope()),
	}, true
}

// premise is the left side of an implication, with a formula that says it is true somewhere that counts.
type premise struct {
	span    source.Span
	reached *model.Expr
	outer   []source.Span // the premises that it stands under
}

// somewhere maps an operator that demands its operand to the one that only offers it.
var somewhere = map[model.Op]model.Op{
	model.ForAll: model.ForSome, model.Always: model.Eventually, model.LetterG: model.LetterF, model.Historically: model.Once,
	model.After: model.After, model.LetterX: model.LetterX, model.Let: model.Let, model.Call: model.Call,
}

// premisesOf lists those of the implications that an assertion demands.
func premisesOf(m *model.Model, e *model.Expr, calls []*model.Func) (premises []premise) {
	switch {
	case e.Op == model.And:
		for i := 0; i < len(e.Args) && len(premises) < maxPremises; i++ {
			premises = append(premises, premisesOf(m, e.Args[i], calls)...)
		}
	case e.Op == model.Implies:
		premises = []premise{{span: e.Args[0].Span, reached: e.Args[0]}}
		for _, p := range premisesOf(m, e.Args[1], calls) {
			premises = append(premises, premise{p.span, model.Formula(model.And, e.Span, e.Args[0], p.reached), append(p.outer, e.Args[0].Span)})
		}
	case e.Op == model.Call && (!recast.CallsUser(m, e) || slices.Contains(calls, e.Func)):
	case somewhere[e.Op] != model.Bad:
		if e.Op == model.Call {
			calls = append(slices.Clip(calls), e.Func)
		}
		premises = premisesOf(m, tree.Body(e), calls)
		for i := range premises {
			premises[i].reached = tree.WithBody(e, premises[i].reached)
			premises[i].reached.Op = somewhere[e.Op]
		}
	}
	return premises
}

// idlePremises warns of each implication whose premise is never true, in any of its uses.
func (q *inquiry) idlePremises() (warnings []source.Diagnostic) {
	problem := q.result.Problem
	premises := premisesOf(problem.Model, problem.Command.Formula, nil)
	tried, idle := map[source.Span]bool{}, map[source.Span]bool{}
	for _, p := range premises {
		if tried[p.span] || slices.ContainsFunc(p.outer, func(outer source.Span) bool { return idle[outer] }) {
			continue
		}
		if len(premises) >= maxPremises && !problem.Command.Formula.Span.Covers(p.span) {
			continue // it is in a predicate, and some of the calls of that may not be listed
		}
		tried[p.span] = true
		idle[p.span] = !slices.ContainsFunc(premises, func(use premise) bool { return use.span == p.span && !q.impossible(use.reached) })
		if idle[p.span] {
			warnings = append(warnings, source.Diagnostic{
				Span: p.span, Severity: source.Warning, Code: CodePremise,
				Message: fmt.Sprintf("the premise %s is never true here %s, so what it implies is not checked", quote(p.span), q.withinScope()),
			})
		}
	}
	return warnings
}

// impossible reports whether the facts rule out a formula, which is read as the command's own is.
func (q *inquiry) impossible(formula *model.Expr) bool {
	m, run := q.result.Problem.Model, *q.result.Problem.Command
	run.Check, run.Formula = false, formula
	problem, err := translate.Problem(m, &run)
	return err == nil && q.ask(fmt.Sprintf("%x", check.Fingerprint(m, &run)), problem.Facts, problem.Goal) == check.Unsat
}
