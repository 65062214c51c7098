package circuit

import (
	"context"
	"slices"

	"temper/check/sat"
)

// Sink takes clauses.
type Sink interface{ Add(clause ...sat.Lit) }

// Clauses writes out the parts of a circuit that are required, as the circuit grows.
//
// A gate gets only the direction of its definition that is used (Plaisted and Greenbaum), and one
// with a single reader is folded into that reader's clauses. So a solver's value for a gate means
// nothing: read inputs, and Evaluate.
type Clauses struct {
	Plain bool // give every gate a variable and both directions instead

	circuit   *Circuit
	sink      Sink
	wires     []wire
	variables sat.Lit
	required  []Lit
	undefined []Lit // have a variable, but no clauses yet for this sign
	clause    []sat.Lit
	walk      []Lit
}

type wire struct {
	variable sat.Lit
	readers  uint8 // counted as far as two
	defined  [2]bool
	required [2]bool
}

// distributeLimit is the longest clause that is repeated for each operand of a conjunction in it.
const distributeLimit = 3

// NewClauses connects a circuit to a solver.
func NewClauses(circuit *Circuit, sink Sink) *Clauses {
	return &Clauses{circuit: circuit, sink: sink}
}

// Require makes l hold from the next Flush on.
func (w *Clauses) Require(l Lit) {
	w.countReaders(l)
	w.required = append(w.required, l)
}

// Assumption is a solver's literal that implies l from the next Flush on.
func (w *Clauses) Assumption(l Lit) sat.Lit {
	w.countReaders(l)
	return w.literal(l)
}

// Values reads a satisfying assignment.
func (w *Clauses) Values(solver sat.Solver) Values {
	return w.circuit.Evaluate(func(input Lit) bool {
		n := int(input.node())
		return n < len(w.wires) && w.wires[n].variable != 0 && solver.Value(w.wires[n].variable)
	})
}

// Flush writes the pending clauses. If ctx ends first, the next Flush goes on from there.
func (w *Clauses) Flush(ctx context.Context) error {
	for step := 0; len(w.required)+len(w.undefined) > 0; step++ {
		if step%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		w.clause = w.clause[:0]
		if last := len(w.undefined) - 1; last >= 0 {
			l := w.undefined[last]
			w.undefined = w.undefined[:last]
			w.clause = append(w.clause, -w.signed(l))
			w.expand(l)
			continue
		}
		l := w.required[0]
		w.required = w.required[1:]
		w.assert(l)
	}
	return nil
}

func (w *Clauses) countReaders(root Lit) {
	w.wires = append(w.wires, make([]wire, len(w.circuit.nodes)-len(w.wires))...)
	w.walk = append(w.walk[:0], root)
	for len(w.walk) > 0 {
		l := w.walk[len(w.walk)-1]
		w.walk = w.walk[:len(w.walk)-1]
		switch wire := &w.wires[l.node()]; wire.readers {
		case 0:
			wire.readers = 1
			w.walk = append(w.walk, w.circuit.operandsOf(l)...)
		case 1:
			wire.readers = 2
		}
	}
}

func (w *Clauses) assert(l Lit) {
	wire := &w.wires[l.node()]
	if wire.required[l&1] {
		return
	}
	wire.required[l&1] = true
	operands := w.circuit.operandsOf(l)
	switch {
	case len(operands) > 0 && !l.negated():
		w.required = append(w.required, operands...)
	case len(operands) > 0 && wire.readers == 1 && !w.Plain:
		w.expand(l)
	default:
		w.sink.Add(w.literal(l))
	}
}

// expand writes clauses that say: the clause begun so far, or the gate l.
func (w *Clauses) expand(l Lit) {
	begun := len(w.clause)
	if l.negated() {
		w.finish(w.addDisjuncts(l, False))
		w.clause = w.clause[:begun]
		return
	}
	for _, operand := range w.circuit.operandsOf(l) {
		if w.foldable(operand) {
			w.expand(operand)
			continue
		}
		w.sink.Add(append(w.clause, w.literal(operand))...)
	}
}

// addDisjuncts extends the clause by a disjunction, but holds back its widest foldable conjunction.
func (w *Clauses) addDisjuncts(l, held Lit) Lit {
	for _, operand := range w.circuit.operandsOf(l) {
		disjunct := operand.Not()
		if w.foldable(disjunct) {
			if disjunct.negated() {
				held = w.addDisjuncts(disjunct, held)
				continue
			}
			if len(w.circuit.operandsOf(disjunct)) > len(w.circuit.operandsOf(held)) {
				held, disjunct = disjunct, held
			}
		}
		if disjunct != False {
			w.clause = append(w.clause, w.literal(disjunct))
		}
	}
	return held
}

func (w *Clauses) finish(conjunction Lit) {
	switch {
	case conjunction == False:
		w.sink.Add(w.clause...)
	case len(w.clause) <= distributeLimit:
		w.expand(conjunction)
	default:
		w.clause = slices.Grow(w.clause, 1)
		w.sink.Add(append(w.clause, w.literal(conjunction))...)
	}
}

func (w *Clauses) foldable(l Lit) bool {
	wire := w.wires[l.node()]
	return wire.readers == 1 && wire.variable == 0 && !w.Plain && len(w.circuit.operandsOf(l)) > 0
}

// literal names l, and sees to it that the name implies l.
func (w *Clauses) literal(l Lit) sat.Lit {
	wire := &w.wires[l.node()]
	if wire.variable == 0 {
		w.variables++
		wire.variable = w.variables
		if l.IsConstant() {
			w.sink.Add(wire.variable)
		}
	}
	if !wire.defined[l&1] && len(w.circuit.operandsOf(l)) > 0 {
		wire.defined[l&1] = true
		w.undefined = append(w.undefined, l)
		if w.Plain {
			w.literal(l.Not())
		}
	}
	return w.signed(l)
}

func (w *Clauses) signed(l Lit) sat.Lit {
	if l.negated() {
		return -w.wires[l.node()].variable
	}
	return w.wires[l.node()].variable
}
