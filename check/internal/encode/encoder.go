// Package encode turns a lowered problem, within one scope, into a circuit, and reads instances back.
//
// One circuit serves every length of lasso. What does not depend on the loop is built once for each
// state and required for good, which is sound because a lasso can always be unrolled further; only
// the temporal operators and the closing of the loop are built again for each length.
//
//	encoder.go   requirements, lengths and limits
//	relations.go the inputs: signatures, fields, Skolem relations
//	orders.go    total orders that symmetry lets us fix
//	terms.go     formulas and relations, with memo.go, numbers.go, sizes.go and time.go
//	higher.go    quantifiers over sets and relations
//	symmetry.go  lex-leader constraints
//	system.go    the same problem as a transition system, for proofs, with tableau.go
//	decode.go    from an assignment to an instance
//	compare.go   from an instance to literals, to look for others
package encode

import (
	"cmp"
	"context"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/check/internal/qbf"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/shortcut"
	"temper/internal/source"
)

// Limits that keep a hopeless command from taking the machine's memory.
const (
	maxInputs      = 500_000    // tuples that the solver must choose
	maxCells       = 4_000_000  // in one relation
	maxCircuitSize = 30_000_000 // gates, wires and remembered cells
)

// Options change the meaning of a problem, or how it is encoded.
type Options struct {
	NoOverflow         bool
	Unroll             int
	NoSymmetryBreaking bool
	Standalone         bool // the clauses must be the whole problem, with no quantifier left to refine
}

// Encoder holds the circuit of one problem. A call that its context cuts short may be repeated.
type Encoder struct {
	Circuit *circuit.Circuit
	Clauses *circuit.Clauses
	Formula *qbf.Formula // the circuit, with its quantifiers

	problem  *model.Problem
	universe *scope.Universe
	options  Options
	allowed  shortcut.Set
	algebra  *matrix.Algebra
	lowered  *logic.Lowerer
	orders   []order
	relations

	slots   []binding
	ids     int
	tuples  map[matrix.Key]int
	memos   []memo
	choices []choice
	operand []circuit.Lit // a stack of the operands of unfinished gates

	states   int   // whose requirements are in place
	lasso    lasso // the one being encoded
	loops    map[int][]circuit.Lit
	prepared bool

	ctx                context.Context
	work, inputs, kept int
}

// New lowers a problem, whose clauses will go to sink.
func New(ctx context.Context, problem *model.Problem, bounds *scope.Scope, options Options, sink circuit.Sink) (*Encoder, error) {
	e := &Encoder{
		Circuit: circuit.New(), problem: problem, universe: scope.NewUniverse(problem.Model, bounds), options: options,
		tuples: map[matrix.Key]int{}, loops: map[int][]circuit.Lit{}, relations: newRelations(),
	}
	if e.allowed = shortcut.Allowed(ctx); options.NoSymmetryBreaking {
		e.allowed &^= shortcut.Symmetry
	}
	e.Clauses, e.Formula = circuit.NewClauses(e.Circuit, sink), qbf.Over(e.Circuit)
	e.Clauses.Plain = !e.may(shortcut.FoldedGates)
	e.algebra = matrix.NewAlgebra(e.Circuit, e.universe.Size, e.spend)
	e.ids = e.universe.Size
	smallest, largest := bounds.IntRange()
	var err error
	e.lowered, err = logic.Lower(ctx, problem, logic.Options{
		NoOverflow: options.NoOverflow, Unroll: options.Unroll, IntMin: smallest, IntMax: largest,
		MaxArity: e.algebra.MaxArity(), Shortcuts: e.allowed, Settled: e.fixOrders(),
	})
	if err != nil {
		return nil, err
	}
	// Plain statements go first: they fix tuples, which shrinks all that is built after them.
	slices.SortStableFunc(e.lowered.Requirements, func(a, b logic.Requirement) int {
		return cmp.Compare(cost(a), cost(b))
	})
	return e, nil
}

func (e *Encoder) may(s shortcut.Set) bool { return e.allowed.Has(s) }

func cost(r logic.Requirement) int {
	t := r.Term
	if t.Op == logic.Not {
		t = t.Args[0]
	}
	if t.Op == logic.Equal || t.Op == logic.Subset || t.Op == logic.Some {
		return 0
	}
	return 1
}

// Guard runs a step of the encoding, which may be stopped by ctx or by a limit.
func (e *Encoder) Guard(ctx context.Context, step func()) (err error) {
	defer logic.Catch(&err)
	e.ctx, e.operand = ctx, e.operand[:0]
	clear(e.bounding)
	step()
	return nil
}

// Trace returns a literal which says that the problem holds on a lasso of so many states.
// Without Alloy 6's time, there is one state and the literal is true.
func (e *Encoder) Trace(ctx context.Context, states int) (holds circuit.Lit, err error) {
	err = e.Guard(ctx, func() {
		e.extend(states)
		holds = e.closeLoop(states)
	})
	return holds, err
}

// extend requires what must hold in the first so many states, whatever the loop.
func (e *Encoder) extend(states int) {
	if !e.prepared {
		e.placeAtoms()
		e.prepared = true
	}
	for ; e.states < states; e.states++ {
		for _, r := range e.lowered.Requirements {
			if !r.Term.Looping && (r.Always || e.states == 0) {
				e.require(e.formula(r.Term, moment{state: e.states}))
			}
		}
		if e.states == 0 && e.may(shortcut.Symmetry) {
			e.breakSymmetries()
		}
	}
}

func (e *Encoder) require(l circuit.Lit) {
	e.Clauses.Require(l)
	if e.may(shortcut.FixedTuples) {
		e.Circuit.Fix(l)
	}
}

func (e *Encoder) input() circuit.Lit {
	if e.inputs++; e.inputs > maxInputs {
		e.tooLarge("more than %d tuples to choose from", maxInputs)
	}
	return e.Circuit.Input()
}

// spend is called before any sizeable piece of work, to check the limits and the context.
func (e *Encoder) spend(cells int) {
	if e.work += cells + 1; e.work < 4096 {
		return
	}
	e.work = 0
	switch {
	case e.ctx.Err() != nil:
		panic(logic.Stop{Err: e.ctx.Err()})
	case cells > maxCells:
		e.tooLarge("a relation of more than %d possible tuples", maxCells)
	case e.Circuit.Size()+e.kept > maxCircuitSize:
		e.tooLarge("a circuit of more than %d parts", maxCircuitSize)
	}
}

func (e *Encoder) tooLarge(format string, limit int) {
	panic(logic.Stop{Err: source.Errorf(e.problem.Command.Span, "too-large", "this scope is too large to check: it needs "+format, limit)})
}
