package eval

import (
	"errors"
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
)

// fewCandidates limits the values tried for a variable when each may need the judge for an inner quantifier.
const fewCandidates = 8

// exactWidth is the width of arithmetic in which next to nothing wraps.
const exactWidth = 18

var errJudgeDisagrees = errors.New("the evaluator rejects the set or relation that a solver found for a quantifier")

// judged visits the bindings of n that the judge finds, and counts them. So the judge is taken
// at its word only that there are no more.
func (w *bindingWalk) judged(n *node, env *Env, wanted int) (offered int) {
	ev := w.ev
	claim := instance.Claim{
		Model: ev.world.model, Instance: ev.world.instance, Quantifier: closure(n, env, map[*Env]*instance.Closure{}), Position: w.position,
		Width: ev.world.width, Unroll: ev.compiler.unroll, NoOverflow: ev.noOverflow, Denied: w.sign == negative, Universal: w.universal,
	}
	if offered = w.visitFound(claim, env, wanted); offered < wanted {
		w.planProbes(n, claim, env, wanted)
	}
	return offered
}

func (w *bindingWalk) visitFound(claim instance.Claim, env *Env, wanted int) (offered int) {
	bindings, err := w.ev.judge.Find(w.ev.ctx, claim, wanted)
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

// planProbes asks whether an overflow is why a claim has no more bindings. It then shows in one that counts
// with wider numbers, or in one that counts if each comparison that overflows is read in its favour.
func (w *bindingWalk) planProbes(n *node, claim instance.Claim, env *Env, wanted int) {
	ev, walk, wider, lenient := w.ev, *w, claim, claim
	wider.Width = max(claim.Width, exactWidth)
	lenient.NoOverflow, lenient.Denied, lenient.Universal = true, n.Op != model.ForAll, false
	walk.visit = func(inner *Env) bool {
		ev.holds(n.args[0], inner, walk.position, walk.sign)
		return true
	}
	ev.probes = append(ev.probes, func() {
		walk.visitFound(wider, env, wanted)
		walk.visitFound(lenient, env, wanted)
	})
}

// probe looks for the overflows in the bindings that the judge's word has spared the evaluator.
func (ev *Evaluator) probe() (err error) {
	defer ev.catch(&err, ev.allowance)
	for len(ev.probes) > 0 {
		next := ev.probes[0]
		ev.probes = ev.probes[1:]
		next()
	}
	return nil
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
