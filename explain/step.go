package explain

import (
	"slices"
	"strings"

	"temper/internal/eval"
	"temper/internal/model"
)

// called names a call, unless its predicate only chooses among others.
func (l *labeller) called(call *model.Expr, env *eval.Env, at place, picked choice) []event {
	body, inner := l.enter(call, env)
	if body == nil || !callsUser(l.model, call) {
		return nil
	}
	if !call.Type.Formula {
		return l.taken(body, inner, at, picked)
	}
	if picked == unpicked || isChoice(body) {
		if found := l.taken(body, inner, at, unpicked); len(found) > 0 && found[0].picked != unpicked {
			return found
		}
	}
	step, isStep := l.stepOf(call, env, at.step)
	if !isStep {
		return nil
	}
	var arguments []string
	for _, arg := range call.Args {
		if len(l.statesIn(arg)) > 0 {
			continue
		}
		text, known := l.steadyText(arg, env, moment(at.position))
		if !known {
			return nil
		}
		arguments = append(arguments, text)
	}
	label := call.Func.Name
	if len(arguments) > 0 {
		label += "[" + strings.Join(arguments, ", ") + "]"
	}
	return []event{{label, step, picked}}
}

// isChoice reports whether a formula is a disjunction, under `some` or `let` perhaps.
func isChoice(e *model.Expr) bool {
	for e.Op == model.ForSome || e.Op == model.Let || e.Op == model.And && len(e.Args) == 1 {
		e = bodyOf(e)
	}
	return e.Op == model.Or || e.Op == model.IfElse
}

// stepOf finds the step that a call is about, from the states in its arguments.
func (l *labeller) stepOf(call *model.Expr, env *eval.Env, current int) (step int, isStep bool) {
	var states []int
	for _, given := range l.statesGivenTo(call) {
		states = append(states, l.stateOf(given, env))
	}
	switch {
	case len(states) > 1:
		i := slices.IndexFunc(states, func(from int) bool { return l.successor(from) >= 0 && slices.Contains(states, l.successor(from)) })
		return states[max(i, 0)], i >= 0
	case !l.stepping.in(call.Func.Body):
		return 0, false
	case len(states) == 0:
	case mentions(call.Func.Body, func(e *model.Expr) bool { return l.callsOrder(e, "next") }):
		current = states[0]
	default: // it looks back from its state
		current = states[0] - 1
	}
	return current, l.successor(current) >= 0
}

func (l *labeller) callsOrder(e *model.Expr, name string) bool {
	return e.Op == model.Call && l.line != nil && e.Func.Module == l.line.Module && e.Func.Name == name
}

// successor is negative if there is none.
func (l *labeller) successor(state int) int {
	switch {
	case state < 0:
		return -1
	case state+1 < l.stateCount():
		return state + 1
	case l.line != nil:
		return l.line.Loop
	}
	return l.in.Loop
}

func (l *labeller) isState(t model.Type) bool {
	return l.line != nil && t.Arity() == 1 && t.Within(l.line.Sig.Type)
}

// statesIn lists the largest parts of e that are states: `s.next` of `s.next.owner`.
func (l *labeller) statesIn(e *model.Expr) (states []*model.Expr) {
	model.Walk(e, func(part *model.Expr) bool {
		if part.Span.File != nil && l.isState(part.Type) { // a stateless read has a state that nobody wrote
			states = append(states, part)
			return false
		}
		return len(part.Decls) == 0
	})
	return states
}

func (l *labeller) statesGivenTo(call *model.Expr) (states []*model.Expr) {
	for _, arg := range call.Args {
		states = append(states, l.statesIn(arg)...)
	}
	return states
}

// stateOf is the number of the state that e stands for, or -1.
func (l *labeller) stateOf(e *model.Expr, env *eval.Env) int {
	if value, ok := l.value(e, env, 0); ok && len(value.Tuples) == 1 {
		return slices.Index(l.line.Atoms, value.Tuples[0][0])
	}
	return -1
}
