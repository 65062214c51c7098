package explain

import (
	"context"
	"fmt"
	"slices"
	"time"

	"temper/check"
	"temper/explain/internal/action"
	"temper/explain/internal/tree"
	"temper/explain/internal/width"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
)

// inquiry puts further questions to the solver, about a command that is decided.
type inquiry struct {
	ctx     context.Context
	result  check.Result
	options check.Options
	memory  *Memory

	instances   []*instance.Instance // of the facts, in the command's scope: those met so far
	fingerprint func(*model.Command) [32]byte
}

// warnings questions an answer of "none", the gravest doubt first.
func (q *inquiry) warnings() (warnings []source.Diagnostic) {
	problem := q.result.Problem
	command := problem.Command
	facts := q.possible("facts", func() (*model.Expr, error) { return tree.Constant(true), nil })
	if facts == check.Unsat {
		return q.conflictingFacts()
	}
	q.within(0.5, func() { warnings = q.hiddenByWidth("the command", problem) })
	switch {
	case facts != check.Sat || warnings != nil:
	case command.Check:
		return q.vacuity()
	case command.Expect != 0:
		opening := "the facts have an instance, but none that this run asks for"
		return []source.Diagnostic{q.newConflictSearch("run", problem.Goal).warning(codeRun, opening)}
	}
	return warnings
}

func (q *inquiry) conflictingFacts() (warnings []source.Diagnostic) {
	opening := "the facts have no instance " + q.withinScope()
	if q.result.Problem.Command.Check {
		opening += ", so every check passes"
	}
	q.within(0.3, func() { warnings = q.hiddenByWidth("the facts", q.asking(tree.Constant(true))) })
	return slices.Insert(warnings, 0, q.newConflictSearch("facts", nil).warning(codeFacts, opening))
}

// within gives work a share of the time that is left, so that one hard question does not starve the rest.
func (q *inquiry) within(share float64, work func()) {
	if deadline, limited := q.ctx.Deadline(); limited {
		whole := q.ctx
		ctx, cancel := context.WithTimeout(whole, time.Duration(share*float64(time.Until(deadline))))
		defer cancel()
		defer func() { q.ctx = whole }()
		q.ctx = ctx
	}
	work()
}

// remember does work only for a new question, which names it in the memory.
func (q *inquiry) remember(question string, work func() answer) answer {
	a, known := q.memory.recall(question)
	if known || q.ctx.Err() != nil {
		return a
	}
	if a = work(); q.ctx.Err() != nil && a.outcome != check.Unsat { // what the evaluator says of an instance may be cut short
		return unanswered
	}
	q.memory.record(question, a)
	return a
}

// ask decides a problem, which is built only if the question is new.
func (q *inquiry) ask(question string, build func() (*model.Problem, error)) check.Outcome {
	return q.remember(question, func() answer {
		problem, err := build()
		if err != nil {
			return answer{outcome: check.Failed}
		}
		return answer{outcome: check.DecideProblem(q.ctx, problem, q.options).Outcome}
	}).outcome
}

// asking is the command's problem with another goal.
func (q *inquiry) asking(goal *model.Expr) *model.Problem {
	problem := *q.result.Problem
	problem.Goal = goal
	return &problem
}

// possible decides whether the facts allow a goal. An instance from an earlier question often shows that they do.
func (q *inquiry) possible(question string, build func() (*model.Expr, error)) check.Outcome {
	return q.remember(question, func() answer {
		goal, err := build()
		if err != nil {
			return answer{outcome: check.Failed}
		}
		for _, in := range q.instances {
			if holds, err := eval.New(q.ctx, q.result.Problem.Model, in, evaluation(q.options)).Holds(goal, nil, 0); holds && err == nil {
				return answer{outcome: check.Sat}
			}
		}
		r := check.DecideProblem(q.ctx, q.asking(goal), q.options)
		if r.Outcome == check.Sat {
			q.instances = append(q.instances, r.Instance)
		}
		return answer{outcome: r.Outcome}
	}).outcome
}

// probe is a run in the command's scope, with its name in the memory.
type probe struct {
	name string
	run  *model.Command
}

// probe names a run by its place among its kind, which the command's fingerprint settles. That of an
// embedded formula does not tell where its calls were, so such a run is named by what it asks.
func (q *inquiry) probe(kind string, place int, run *model.Command) probe {
	if !run.Embedded {
		return probe{fmt.Sprint(kind, " ", place), run}
	}
	if q.fingerprint == nil {
		q.fingerprint = check.Fingerprinter(action.WithoutFacts(q.result.Problem.Model))
	}
	return probe{fmt.Sprintf("%x", q.fingerprint(run)), run}
}

// ruledOut reports whether the facts allow no instance of any of some runs.
func (q *inquiry) ruledOut(probes []probe) bool {
	return !slices.ContainsFunc(probes, func(p probe) (open bool) {
		q.within(0.6, func() {
			open = q.possible(p.name, func() (*model.Expr, error) { return action.Goal(q.result.Problem.Model, p.run) }) != check.Unsat
		})
		return open
	})
}

// bounds is the command's first scope, with the most room that any length of trace gives each signature.
func (q *inquiry) bounds() *scope.Scope {
	bounds, err := scope.Roomiest(q.result.Problem.Model, q.result.Problem.Command)
	if err != nil {
		panic(err) // the command has been decided in it
	}
	return bounds
}

// affords reports whether a larger scope is small, or not much larger. Any other would only fill the memory.
func (q *inquiry) affords(command *model.Command) bool {
	const small, factor = 300_000, 4
	p := q.result.Problem
	bounds, err := scope.Resolve(p.Model, command, nil)
	return err == nil && width.Tuples(p.Model, command, bounds) <= max(small, factor*width.Tuples(p.Model, p.Command, q.bounds()))
}

// withinScope names the bound, as a headline does.
func (q *inquiry) withinScope() string { return "within " + ScopeText(q.result.Scope) }

func evaluation(o check.Options) eval.Options {
	return eval.Options{NoOverflow: o.NoOverflow, Unroll: o.Unroll}
}

// minimal is Junker's QuickXplain: a least set of the candidates that is enough, given that all of them are.
// It drops only what it has shown to be needless, so a question that stays open does no harm.
func minimal(candidates []int, enough func([]int) bool) []int {
	var needed func(base, candidates []int, baseGrew bool) []int
	needed = func(base, candidates []int, baseGrew bool) []int {
		if len(candidates) == 0 || baseGrew && enough(slices.Sorted(slices.Values(base))) {
			return nil
		}
		if len(candidates) == 1 {
			return candidates
		}
		front, back := candidates[:len(candidates)/2], candidates[len(candidates)/2:]
		fromBack := needed(slices.Concat(base, front), back, true)
		return slices.Concat(needed(slices.Concat(base, fromBack), front, len(fromBack) > 0), fromBack)
	}
	return needed(nil, candidates, true)
}

// indices lists where a test holds.
func indices[T any](items []T, test func(T) bool) (found []int) {
	for i, item := range items {
		if test(item) {
			found = append(found, i)
		}
	}
	return found
}

func each[T any](T) bool { return true }
