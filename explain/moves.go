package explain

import (
	"context"
	"errors"
	"slices"

	"temper/check"
	"temper/explain/internal/action"
	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
)

// maxSuccessors limits the next states that are looked at for one event.
const maxSuccessors = 32

// Move is an event that can happen in a state, with an answer to the same command in which it does.
type Move struct {
	Event  string
	Result check.Result
}

// Moves lists the events that can take the step from a state of r's trace, with all up to there kept.
// The list is not complete if ctx ends first, or if an event has very many outcomes.
func Moves(ctx context.Context, r check.Result, state int, options check.Options) (moves []Move, complete bool, err error) {
	if r.Outcome != check.Sat || r.States == 0 {
		return nil, false, errors.New("only a trace of a model that opens `trace` or has `var` has events to choose among")
	}
	if err := checkState(state, traceLength(r)); err != nil {
		return nil, false, err
	}
	complete = true
	for _, use := range choosableEvents(r.Problem) {
		taken := use.Run(r.Problem.Command, state)
		goal, err := action.Goal(r.Problem.Model, taken)
		if err != nil {
			return nil, false, err
		}
		narrowed := r
		narrowed.Problem = new(*r.Problem)
		// As a fact, the event's variables are not shown as the command's.
		narrowed.Problem.Facts = append(slices.Clip(r.Problem.Facts), model.Constraint{Formula: goal})
		var seen []*instance.Instance
		for found := r; ; found = check.Next(ctx, narrowed, seen, check.OtherStep, state, options) {
			if found.Outcome != check.Sat || len(seen) > maxSuccessors {
				complete = complete && found.Outcome == check.Unsat
				break
			}
			found.Problem, seen = r.Problem, append(seen, found.Instance)
			labels := labelsOf(ctx, found, options, taken.Formula, use.Call)
			for _, label := range labels {
				if !slices.ContainsFunc(moves, func(m Move) bool { return m.Event == label }) {
					moves = append(moves, Move{label, found})
				}
			}
			if slices.Contains(labels, use.Call.Func.Name) { // without arguments, it has no other label
				break
			}
		}
	}
	return moves, complete && ctx.Err() == nil, nil
}

// choosableEvents leaves out the events that only choose among others.
func choosableEvents(p *model.Problem) (uses []action.Use) {
	for _, event := range action.List(p.Model, p.Command) {
		uses = append(uses, event.Uses...)
	}
	return slices.DeleteFunc(slices.Clone(uses), func(use action.Use) bool {
		return slices.ContainsFunc(uses, func(inner action.Use) bool { return slices.Contains(inner.Within, use.Call.Func) })
	})
}

// labelsOf names each way in which a call makes the formula that asks for it true. The call is that formula's last part.
func labelsOf(ctx context.Context, r check.Result, options check.Options, formula, call *model.Expr) (labels []string) {
	l := &labeller{scene: newScene(ctx, r, options)}
	var visit func(e *model.Expr, env *eval.Env, position int)
	visit = func(e *model.Expr, env *eval.Env, position int) {
		switch {
		case e.Op == model.Call && e.Span == call.Span:
			if l.truthOf(e, env, position) != yes {
				return
			}
			if label, known := l.label(e, env, position); known {
				labels = append(labels, label)
			}
		case e.Op == model.And:
			// What is asked beside the call may be open on a trace that ends.
			if !slices.ContainsFunc(e.Args[:len(e.Args)-1], func(arg *model.Expr) bool { return l.truthOf(arg, env, position) == no }) {
				visit(tree.Body(e), env, position)
			}
		case e.Op == model.After:
			visit(e.Args[0], env, position+1)
		case e.Op == model.ForSome:
			l.bindings(e, env, position, func(inner *eval.Env) bool {
				visit(e.Args[0], inner, position)
				return true
			})
		case e.Op == model.Let || e.Op == model.Call:
			if body, inner := l.enter(e, env); body != nil {
				visit(body, inner, position)
			}
		}
	}
	visit(l.adopt(formula), nil, 0)
	return labels
}
