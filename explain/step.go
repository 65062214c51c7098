package explain

import (
	"maps"
	"slices"
	"strings"

	"temper/explain/internal/tree"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/timeline"
)

// called names a call, unless its predicate only chooses among others.
func (l *labeller) called(call *model.Expr, env *eval.Env, at place, picked choice) []event {
	body, inner := l.enter(call, env)
	if body == nil || !recast.CallsUser(l.model, call) {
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
	label, known := l.label(call, env, at.position)
	// With nothing to choose among, a call is a constraint on every step, unless its arguments tell the steps apart.
	if !known || picked == unpicked && label == call.Func.Name {
		return nil
	}
	return []event{{label, step, picked, label == call.Func.Name && onlyEquates(body)}}
}

// label is a call with the values of its arguments, other than states.
func (l *labeller) label(call *model.Expr, env *eval.Env, position int) (label string, known bool) {
	var arguments []string
	for _, arg := range call.Args {
		if len(l.statesIn(arg)) > 0 {
			continue
		}
		text, known := l.steadyText(arg, env, moment(position))
		if !known {
			return "", false
		}
		arguments = append(arguments, text)
	}
	if len(arguments) == 0 {
		return call.Func.Name, true
	}
	return call.Func.Name + "[" + strings.Join(arguments, ", ") + "]", true
}

// onlyEquates reports whether a formula is made of equations whose sides read the same relations, as frame conditions are.
func onlyEquates(e *model.Expr) bool {
	relations := func(side *model.Expr) map[any]bool {
		read := map[any]bool{}
		for _, part := range tree.Nodes(side) {
			if part.Op == model.FieldRef || part.Op == model.SigRef && (part.Sig.Var || part.Sig.EqualsSupersets) {
				read[[2]any{part.Field, part.Sig}] = true
			}
		}
		return read
	}
	return !tree.Mentions(e, func(part *model.Expr) bool {
		switch part.Op {
		case model.Equal:
			return !maps.Equal(relations(part.Args[0]), relations(part.Args[1]))
		case model.And, model.Call, model.ForAll, model.Let:
			return false
		}
		return part.Type.Formula || part.Op == model.Union || part.Op == model.Difference || part.Op == model.Override
	})
}

// changesNothing reports whether the state after a step has the values of the one before.
func (l *labeller) changesNothing(step int) bool {
	after := l.successor(step)
	if after < 0 {
		return false
	}
	if l.line == nil {
		return maps.EqualFunc(l.in.States[step].Sigs, l.in.States[after].Sigs, instance.Relation.Equal) &&
			maps.EqualFunc(l.in.States[step].Fields, l.in.States[after].Fields, instance.Relation.Equal)
	}
	for field, value := range l.in.States[0].Fields {
		column := timeline.StateColumn(field.Type, l.line.Sig)
		if column < 0 || timeline.Hidden(l.model, field.Owner) {
			continue
		}
		for _, tuple := range value.Tuples {
			for _, pair := range [][2]int{{step, after}, {after, step}} {
				moved := slices.Clone(tuple)
				if moved[column] = l.line.Atoms[pair[1]]; tuple[column] == l.line.Atoms[pair[0]] && !value.Has(moved) {
					return false
				}
			}
		}
	}
	return true
}

// isChoice reports whether a formula is a disjunction, under `some` or `let` perhaps.
func isChoice(e *model.Expr) bool {
	for e.Op == model.ForSome || e.Op == model.Let || e.Op == model.And && len(e.Args) == 1 {
		e = tree.Body(e)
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
	case !l.stepping.In(call.Func.Body):
		return 0, false
	case len(states) == 0:
	case tree.Mentions(call.Func.Body, func(e *model.Expr) bool { return l.callsOrder(e, "next") }):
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
