package qbf

import (
	"slices"

	"temper/check/internal/circuit"
)

// A constant counterexample may rule out one candidate alone, as when it is the candidate's complement, or the
// candidate and one more atom. It rules out all of that kind once its variables follow the arguments that
// they agree with. Any instance is sound, so a wrong guess costs only its gates.
const (
	constantRounds = 4  // counterexamples before the first guess
	eagerRounds    = 64 // and before guesses become rarer
	rareGuesses    = 8  // from then on, one in so many
	guessDepth     = 3  // gates between a variable and a parameter that it may follow
	maxLeaders     = 6
	maxReaders     = 16 // that are looked at, at each depth
)

// guess is what a variable may follow.
type guess struct {
	value   circuit.Lit // the variable, or the gate that keeps it within its bound
	bound   circuit.Lit // where this is false, the variable does not matter
	leaders []leader    // the nearest first
}

type leader struct {
	parameter int
	agreement int // the counterexamples in which it equalled the variable, less those in which it did not
}

// generalised gives values for the variables that equal the example in the present candidate, or nil if it is not worth it.
func (u *use) generalised(example circuit.Values, constants []circuit.Lit) []circuit.Lit {
	if u.guesses == nil {
		u.findLeaders()
	}
	values := slices.Clone(constants)
	for i, g := range u.guesses {
		matters, strongest := example.Of(g.bound), 0
		for j := range g.leaders {
			l := &g.leaders[j]
			same := example.Of(u.parameters[l.parameter]) == example.Of(g.value)
			if matters && same {
				l.agreement++
			} else if matters {
				l.agreement--
			}
			if strength := max(l.agreement, -l.agreement); strength > strongest && (!matters || same == (l.agreement > 0)) {
				strongest, values[i] = strength, u.arguments[l.parameter].Flipped(l.agreement < 0)
			}
		}
	}
	u.refinements++
	if u.refinements <= constantRounds || u.refinements > eagerRounds && u.refinements%rareGuesses != 0 || slices.Equal(values, constants) {
		return nil
	}
	return values
}

// findLeaders lists the parameters that each variable is combined with.
func (q *quantifier) findLeaders() {
	readers, index := map[int][]circuit.Lit{}, map[int]int{}
	for _, node := range q.cone {
		for _, operand := range q.reads(node) {
			readers[operand.Node()] = append(readers[operand.Node()], node)
		}
	}
	for i, parameter := range q.parameters {
		index[parameter.Node()] = i
	}
	for _, variable := range q.variables {
		g := guess{value: variable, bound: circuit.True}
		if only := readers[variable.Node()]; len(only) == 1 {
			if pair := q.Operands(only[0]); len(pair) == 2 && slices.Contains(pair, variable) {
				g.value, g.bound = only[0], pair[1-slices.Index(pair, variable)]
			}
		}
		level := []circuit.Lit{g.value}
		for range guessDepth {
			var above []circuit.Lit
			for _, l := range level {
				above = append(above, readers[l.Node()]...)
			}
			level = above[:min(len(above), maxReaders)]
			for _, gate := range level {
				for _, operand := range q.reads(gate) {
					i, isParameter := index[operand.Node()]
					if isParameter && operand.Node() != g.bound.Node() && len(g.leaders) < maxLeaders && !slices.Contains(g.leaders, leader{parameter: i}) {
						g.leaders = append(g.leaders, leader{parameter: i})
					}
				}
			}
		}
		q.guesses = append(q.guesses, g)
	}
}
