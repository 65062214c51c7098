package eval

import (
	"errors"
	"slices"

	"temper/internal/instance"
)

// fewCandidates limits the values tried for a variable when each may need the judge for an inner quantifier.
const fewCandidates = 8

var errJudgeDisagrees = errors.New("the evaluator rejects the set or relation that a solver found for a quantifier")

// judged visits the bindings of n that the judge finds, and counts them. So the judge is taken
// at its word only that there are no more.
func (w *bindingWalk) judged(n *node, env *Env, wanted int) (offered int) {
	ev := w.ev
	bindings, err := ev.judge.Find(ev.ctx, instance.Claim{
		Model: ev.world.model, Instance: ev.world.instance, Quantifier: closure(n, env, map[*Env]*instance.Closure{}), Position: w.position,
		Unroll: ev.compiler.unroll, NoOverflow: ev.noOverflow, Denied: w.sign == negative, Universal: w.universal,
	}, wanted)
	if err != nil {
		panic(failure{err})
	}
	for _, w.given = range bindings {
		if w.stopped = !w.from(0, env); w.stopped {
			break
		}
	}
	return len(bindings)
}

func closure(n *node, env *Env, made map[*Env]*instance.Closure) *instance.Closure {
	c := &instance.Closure{Expr: n.Expr}
	for calls := n.under; calls != nil; calls = calls.outer {
		c.Calls = append(c.Calls, calls.function)
	}
	slices.Reverse(c.Calls)
	for _, v := range n.free {
		frame := env.find(v)
		if frame == nil {
			panic(failure{unbound(v, n.Span)})
		}
		name := instance.Name{Var: v, Parameter: frame.parameter, UniversalInteger: frame.universalInteger}
		if frame.expression == nil {
			name.Value = frame.value.toInstance()
		} else if name.Expression = made[frame]; name.Expression == nil {
			name.Expression = closure(frame.expression, frame.scope, made)
			made[frame] = name.Expression
		}
		c.Names = append(c.Names, name)
	}
	return c
}
