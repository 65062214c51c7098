package encode

import (
	"context"
	"math"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

// System is a problem for traces of every length. Its circuit is a window on the trace: state 0 is
// the current one, and primes read those after it. The window moves on by one state in each step.
type System struct {
	Circuit       *circuit.Circuit
	First, Always []circuit.Lit // hold in the first step, and in every step
	Links         []Link
	Promises      []*Promise
}

// Link says that Now has, in each step, the value that Next had in the step before.
// An input that no link mentions is chosen afresh in each step.
type Link struct {
	Now, Next   circuit.Lit
	StartsFalse bool
}

// System encodes a problem with Alloy 6's time. It must be the only use of the encoder, and cannot be repeated.
//
// Only what holds in every step is required, and so taken as known by later gates. What holds in the
// first state alone never is.
func (e *Encoder) System(ctx context.Context) (system *System, err error) {
	tb := &tableau{promised: map[[2]circuit.Lit]*Promise{}, recalled: map[[2]circuit.Lit]circuit.Lit{}}
	e.lasso = lasso{states: math.MaxInt32, tableau: tb}
	system = &System{Circuit: e.Circuit}
	err = e.Guard(ctx, func() {
		e.placeAtoms()
		first, always := e.byTime()
		for _, t := range always {
			e.require(e.formula(t, moment{}))
		}
		for _, t := range first {
			system.First = append(system.First, e.formula(t, moment{}))
		}
		e.requireAhead(always)
		rigid := e.rigid()
		if e.may(shortcut.Symmetry) {
			e.breakRigidSymmetries(rigid)
		}
		system.Links = slices.Concat(freeze(rigid), e.linkStates(), tb.memories)
	})
	system.Always, system.Promises = e.Clauses.Pending(), tb.promises
	return system, err
}

// byTime parts the requirements into those of the first state and those of every state.
func (e *Encoder) byTime() (first, always []*logic.Term) {
	for _, r := range e.lowered.Requirements {
		switch t := r.Term; {
		case r.Always || !t.Varying:
			always = append(always, t)
		case t.Op == logic.Not && t.Args[0].Op == logic.Until && isTruth(t.Args[0].Args[0]):
			always = append(always, negation(t.Args[0].Args[1]))
		default:
			first = append(first, t)
		}
	}
	return first, always
}

func isTruth(t *logic.Term) bool { return t.Op == logic.And && len(t.Args) == 0 }

// negation is for formula to read, which keeps no memo of a Not.
func negation(t *logic.Term) *logic.Term {
	negated := *t
	negated.Label, negated.Args = logic.Label{Op: logic.Not}, []*logic.Term{t}
	return &negated
}

// horizon is the last state that anything has read.
func (e *Encoder) horizon() (last int) {
	for key := range e.values {
		last = max(last, key.state)
	}
	return last
}

// requireAhead repeats the requirements in the later states of the window. They would be met a step
// later anyway, but a prover learns better from a step that cannot end in nonsense.
func (e *Encoder) requireAhead(always []*logic.Term) {
	horizon := e.horizon()
	for _, t := range always {
		for state := 1; t.Varying && state+t.Ahead <= horizon && (!t.Looping || t.Ahead > 0); state++ {
			e.require(e.formula(t, moment{state: state}))
		}
	}
}

// rigid lists what is chosen once for the whole trace, with the most useful for breaking symmetries first.
func (e *Encoder) rigid() (rows []matrix.Matrix) {
	for _, sig := range e.problem.Model.Sigs {
		rows = append(rows, e.homes[sig])
	}
	var others []matrix.Matrix
	for _, skolem := range e.lowered.Skolems {
		others = append(others, e.skolem(skolem))
	}
	others = append(others, e.declared(0, func(varies bool) bool { return !varies })...)
	return append(rows, byArity(others)...)
}

// breakRigidSymmetries compares only what does not vary, so that the constraint holds in every step or in none.
func (e *Encoder) breakRigidSymmetries(rows []matrix.Matrix) {
	for _, s := range e.newSwaps() {
		e.require(e.leads(rows, &s))
	}
}

func freeze(rows []matrix.Matrix) (links []Link) {
	for _, m := range rows {
		for _, cell := range m.Cells {
			links = append(links, Link{Now: cell.Lit, Next: cell.Lit})
		}
	}
	return links
}

// linkStates joins each tuple that may vary to itself in the next state of the window.
func (e *Encoder) linkStates() (links []Link) {
	for state := range e.horizon() {
		these, those := e.declared(state, varying), e.declared(state+1, varying)
		for i, now := range these {
			for _, cell := range e.algebra.Union(matrix.Support(now), matrix.Support(those[i])).Cells {
				links = append(links, Link{Now: now.At(cell.Key), Next: those[i].At(cell.Key)})
			}
		}
	}
	return links
}
