package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/source"
)

// tableau stands in for the loop when a System is built: each temporal operator becomes a variable of the state.
//
// A variable is found by the literals of its operands in state 0, so all formulas and bindings
// that come to the same gates share one.
type tableau struct {
	promises []*Promise
	promised map[[2]circuit.Lit]*Promise
	memories []Link
	recalled map[[2]circuit.Lit]circuit.Lit
}

// Promise is a variable that stands for `Meanwhile until Goal`. Nothing in the circuit defines it yet.
type Promise struct {
	Meanwhile, Goal circuit.Lit   // in state 0
	Holds           []circuit.Lit // by state; there are two or more
	ReadAhead       bool          // some formula reads it in a state after state 0
}

func (e *Encoder) promise(meanwhile, goal circuit.Lit, state int) circuit.Lit {
	if goal.IsConstant() {
		return goal
	}
	tb, key := e.lasso.tableau, [2]circuit.Lit{meanwhile, goal}
	p := tb.promised[key]
	if p == nil {
		p = &Promise{Meanwhile: meanwhile, Goal: goal}
		tb.promised[key], tb.promises = p, append(tb.promises, p)
	}
	for len(p.Holds) <= max(state, 1) {
		p.Holds = append(p.Holds, e.input())
	}
	p.ReadAhead = p.ReadAhead || state > 0
	return p.Holds[state]
}

func (e *Encoder) promisedUntil(t *logic.Term, at moment) circuit.Lit {
	e.refuseChosen(t)
	return e.promise(e.formula(t.Args[0], moment{}), e.formula(t.Args[1], moment{}), at.state)
}

// promisedNext is `after t`. If t has primes, one variable is cheaper than a further copy of the state.
func (e *Encoder) promisedNext(t *logic.Term, at moment) circuit.Lit {
	if t.Ahead == 0 || e.readsChosen(t) {
		return e.formula(t, moment{state: at.state + 1})
	}
	return e.promise(circuit.False, e.formula(t, moment{}), at.state+1)
}

// recall is a variable which says that `meanwhile since goal` held in the state before state 0.
func (e *Encoder) recall(meanwhile, goal circuit.Lit) circuit.Lit {
	if goal == circuit.False {
		return goal
	}
	tb, key := e.lasso.tableau, [2]circuit.Lit{meanwhile, goal}
	held, known := tb.recalled[key]
	if !known {
		held = e.input()
		tb.recalled[key] = held
		tb.memories = append(tb.memories, Link{Now: held, Next: e.Circuit.Or(goal, e.Circuit.And(meanwhile, held)), StartsFalse: true})
	}
	return held
}

// recalledBefore is the value of t in the state before state 0.
func (e *Encoder) recalledBefore(t *logic.Term) circuit.Lit {
	e.refuseChosen(t)
	if t.Op == logic.Since {
		return e.recall(e.formula(t.Args[0], moment{}), e.formula(t.Args[1], moment{}))
	}
	return e.recall(circuit.False, e.formula(t, moment{}))
}

// readsChosen reports whether t has a higher-order variable, whose value is picked afresh in each step.
func (e *Encoder) readsChosen(t *logic.Term) bool {
	return slices.ContainsFunc(t.Free, func(slot int) bool {
		return slices.ContainsFunc(e.slots[slot].value.Cells, func(cell matrix.Cell) bool { return !cell.Lit.IsConstant() })
	})
}

// refuseChosen keeps a variable of the tableau from standing for a formula that means something else in the next step.
func (e *Encoder) refuseChosen(t *logic.Term) {
	if !e.readsChosen(t) {
		return
	}
	chosen := e.choices[len(e.choices)-1].variable
	panic(logic.Stop{Err: source.Errorf(chosen.NameSpan, "no-proof",
		"no proof is tried, because `%s` ranges over sets or relations, is read under a temporal operator, and has no one value that would decide the command", chosen.Name)})
}
