package encode

import "temper/check/internal/circuit"

const maxSplitWitnesses = 4

// Splits lists groups of cases that are best refuted one at a time: the ways in which the goal can hold,
// and the atoms that its first witnesses can be. Integers are left alone, as what is learnt of one serves for the next.
// Trace must have been called, and it must run within Guard.
func (e *Encoder) Splits() (groups [][]circuit.Lit) {
	var widest []circuit.Lit
	for _, goal := range e.naming.goals {
		if cases := e.Circuit.Cases(goal); len(cases) > len(widest) {
			widest = cases
		}
	}
	if len(widest) > 1 {
		groups = append(groups, widest)
	}
	witnesses := 0
	for _, skolem := range e.lowered.Skolems {
		if !skolem.Single || skolem.Needs != nil || witnesses == maxSplitWitnesses {
			continue
		}
		if value := e.skolem(skolem); len(value.Cells) > 1 && int(value.Cells[0].Key) < e.universe.FirstInt {
			groups, witnesses = append(groups, value.Lits()), witnesses+1
		}
	}
	return groups
}
