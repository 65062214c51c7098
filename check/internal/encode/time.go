package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
)

// lasso is a trace of some length, whose last state is followed by the one selected in loop.
type lasso struct {
	states  int
	loop    []circuit.Lit
	tableau *tableau // only in a System, whose trace has no end
}

func (e *Encoder) selectLasso(states int) {
	if e.loops[states] == nil {
		loop := []circuit.Lit{circuit.True}
		if states > 1 {
			loop = make([]circuit.Lit, states)
			for i := range loop {
				loop[i] = e.input()
			}
		}
		e.loops[states] = loop
	}
	e.lasso = lasso{states: states, loop: e.loops[states]}
}

// closeLoop builds what depends on the length of the lasso.
func (e *Encoder) closeLoop(states int) circuit.Lit {
	e.selectLasso(states)
	conditions := []circuit.Lit{e.Circuit.Any(e.lasso.loop...), e.Circuit.AtMostOne(e.lasso.loop)}
	horizon := 0 // the last state that anything reads
	for _, r := range e.lowered.Requirements {
		reach := r.Term.Ahead
		if r.Always || r.Term.Looping {
			reach += states - 1
		}
		horizon = max(horizon, reach)
		if r.Term.Looping {
			conditions = append(conditions, e.formula(r.Term, moment{}))
		}
	}
	// A state past the end is a copy of the one a loop's length before it.
	for state := states; state <= horizon; state++ {
		for target, selected := range e.lasso.loop {
			conditions = append(conditions, e.Circuit.Implies(selected, e.sameState(state, state-(states-target))))
		}
	}
	return e.Circuit.All(conditions...)
}

func varying(varies bool) bool { return varies }

func (e *Encoder) sameState(a, b int) circuit.Lit {
	these, those := e.declared(a, varying), e.declared(b, varying)
	same := make([]circuit.Lit, len(these))
	for i := range same {
		same[i] = e.algebra.Equal(these[i], those[i])
	}
	return e.Circuit.All(same...)
}

// atTarget is what holds in the state that the loop returns to.
func (e *Encoder) atTarget(holds func(state int) circuit.Lit) circuit.Lit {
	cases := make([]circuit.Lit, len(e.lasso.loop))
	for state, selected := range e.lasso.loop {
		cases[state] = e.Circuit.And(selected, holds(state))
	}
	return e.Circuit.Any(cases...)
}

func (e *Encoder) subsequently(t *logic.Term, at moment) circuit.Lit {
	if !t.Looping || at.state+1 < e.lasso.states {
		return e.formula(t, moment{at.state + 1, at.lap})
	}
	return e.atTarget(func(state int) circuit.Lit { return e.formula(t, moment{state, at.lap + 1}) })
}

func (e *Encoder) next(t *logic.Term, at moment) result {
	operand := t.Args[0]
	switch {
	case t.Arity == logic.Formula && e.lasso.tableau != nil:
		return result{lit: e.promisedNext(operand, at)}
	case t.Arity == logic.Formula:
		return result{lit: e.subsequently(operand, at)}
	case !operand.Looping || at.state+1 < e.lasso.states:
		return e.encode(operand, moment{at.state + 1, at.lap})
	}
	value := matrix.Matrix{Arity: t.Arity}
	for state, selected := range e.lasso.loop {
		value = e.algebra.IfElse(selected, e.value(operand, moment{state, at.lap + 1}), value)
	}
	return result{relation: value}
}

func (e *Encoder) previously(t *logic.Term, at moment) circuit.Lit {
	earlier := circuit.False
	if at.state > 0 {
		earlier = e.formula(t, moment{at.state - 1, at.lap})
	} else if e.lasso.tableau != nil {
		earlier = e.recalledBefore(t)
	}
	if at.lap == 0 {
		return earlier
	}
	return e.Circuit.IfElse(e.lasso.loop[at.state], e.formula(t, moment{e.lasso.states - 1, at.lap - 1}), earlier)
}

// unfold is one step of Until or Since: the goal now, or the other operand now and the whole later on.
func (e *Encoder) unfold(t *logic.Term, at moment, rest func() circuit.Lit) circuit.Lit {
	goal := e.formula(t.Args[1], at)
	if goal == circuit.True {
		return goal
	}
	meanwhile := e.formula(t.Args[0], at)
	if meanwhile == circuit.False {
		return goal
	}
	return e.Circuit.Or(goal, e.Circuit.And(meanwhile, rest()))
}

func (e *Encoder) since(t *logic.Term, at moment) circuit.Lit {
	return e.unfold(t, at, func() circuit.Lit { return e.previously(t, at) })
}

func (e *Encoder) until(t *logic.Term, at moment) circuit.Lit {
	if e.lasso.tableau != nil {
		return e.promisedUntil(t, at)
	}
	return e.unfold(t, at, func() circuit.Lit {
		if at.state+1 < e.lasso.states || at.lap < t.Past {
			return e.subsequently(t, at)
		}
		// From here on every lap is the same, so the goal is met within one more, or never.
		within := slices.Repeat([]circuit.Lit{circuit.False}, e.lasso.states+1)
		for state := e.lasso.states - 1; state >= 0; state-- {
			within[state] = e.unfold(t, moment{state, at.lap}, func() circuit.Lit { return within[state+1] })
		}
		return e.atTarget(func(state int) circuit.Lit { return within[state] })
	})
}
