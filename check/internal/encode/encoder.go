// Package encode turns a lowered problem, within one scope, into a circuit, and reads instances back.
//
// One circuit serves every length of lasso. What does not depend on the loop is built once for each
// state and required for good, which is sound because a lasso can always be unrolled further; only
// the temporal operators and the closing of the loop are built again for each length.
//
//	encoder.go   requirements, lengths and limits
//	relations.go the inputs: signatures, fields, Skolem relations
//	sketch.go    less of the wide fields, for a first try
//	orders.go    total orders that symmetry lets us fix
//	terms.go     formulas and relations, with memo.go and time.go
//	numbers.go   integers in binary, with cases.go (value by value) and sizes.go (in unary)
//	higher.go    quantifiers over sets and relations
//	naming.go    witnesses take the first atoms of a class, and in culprits.go so do the tuples that break a claim
//	symmetry.go  lex-leader constraints on the other atoms, with landmarks.go and twins.go
//	splits.go    cases for the solver to take in turn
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
	AnyInstance        bool // one instance of a lasso is all that is wanted: there will be no System, and no Compare
	MayUnsort          bool // the lex-leader constraints can be switched off, at some cost to a refutation
	Sketch             Sketch
}

// forAnyInstance are the shortcuts that lose instances which a user can tell apart, or find one many times.
const forAnyInstance = shortcut.NamedWitnesses | shortcut.Landmarks | shortcut.Twins | shortcut.ChosenAtoms

// Encoder holds the circuit of one problem. A call that its context cuts short may be repeated.
type Encoder struct {
	Circuit *circuit.Circuit
	Clauses *circuit.Clauses
	Formula *qbf.Formula // the circuit, with its quantifiers
	Sorted  circuit.Lit  // switches the lex-leader constraints on, and is in no other; without MayUnsort it is true

	problem  *model.Problem
	universe *scope.Universe
	options  Options
	allowed  shortcut.Set
	algebra  *matrix.Algebra
	lowered  *logic.Lowerer
	orders   []order
	relations

	naming   *naming
	swaps    []swap // whose comparison goes on in the next state
	twins    map[*model.Sig]bool
	withTwin map[*logic.Term]bool

	slots   []binding
	ids     int
	tuples  map[matrix.Key]int
	memos   []memo
	results map[operation]*number
	choices []choice
	operand []circuit.Lit // a stack of the operands of unfinished gates

	states   int   // whose requirements are in place
	required int   // how many of them are in the next state
	refuted  bool  // one of them is false, so the others need not be built
	lasso    lasso // the one being encoded
	loops    map[int][]circuit.Lit
	prepared bool

	ctx                         context.Context
	work, inputs, kept, leftOut int
}

// New lowers a problem, whose clauses will go to sink.
func New(ctx context.Context, problem *model.Problem, bounds *scope.Scope, options Options, sink circuit.Sink) (*Encoder, error) {
	e := &Encoder{
		Circuit: circuit.New(), problem: problem, universe: scope.NewUniverse(problem.Model, bounds), options: options,
		tuples: map[matrix.Key]int{}, results: map[operation]*number{}, loops: map[int][]circuit.Lit{}, relations: newRelations(),
	}
	e.allowed = options.shortcuts(shortcut.Allowed(ctx))
	if options.MayUnsort && e.may(shortcut.Symmetry) && e.may(shortcut.UnsortedTurns) {
		e.Sorted = e.Circuit.Input()
	}
	e.Clauses, e.Formula = circuit.NewClauses(e.Circuit, sink), qbf.Over(e.Circuit)
	e.Clauses.Plain = !e.may(shortcut.FoldedGates)
	e.algebra = matrix.NewAlgebra(e.Circuit, e.universe.Size, e.spend)
	e.ids = e.universe.Size
	smallest, largest := bounds.IntRange()
	var err error
	e.lowered, err = logic.Lower(ctx, problem, logic.Options{
		NoOverflow: options.NoOverflow, Unroll: options.Unroll, IntMin: smallest, IntMax: largest,
		MaxArity: e.algebra.MaxArity(), Shortcuts: e.allowed, Settled: e.fixOrders(), Possible: e.universe.Possible,
	})
	if err != nil {
		return nil, err
	}
	// Plain statements go first: they fix tuples, which shrinks all that is built after them.
	slices.SortStableFunc(e.lowered.Requirements, func(a, b logic.Requirement) int {
		return cmp.Compare(cost(a), cost(b))
	})
	if e.may(shortcut.Twins) {
		e.findTwins()
	}
	e.naming = e.newNaming()
	return e, nil
}

func (o Options) shortcuts(allowed shortcut.Set) shortcut.Set {
	if o.NoSymmetryBreaking {
		allowed &^= shortcut.Symmetry | shortcut.NamedWitnesses | shortcut.Landmarks | shortcut.Twins
	}
	if !o.AnyInstance {
		allowed &^= forAnyInstance
	}
	return allowed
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
	e.naming.pinWitnesses()
	for ; e.states < states; e.states, e.required = e.states+1, 0 {
		for ; e.required < len(e.lowered.Requirements) && !e.refuted; e.required++ {
			switch r := e.lowered.Requirements[e.required]; {
			case r.Term.Looping || !r.Always && e.states > 0:
			case r.InGoal && !r.Always:
				e.require(e.naming.goal(r.Term))
			default:
				e.require(e.formula(r.Term, moment{state: e.states}))
			}
		}
		if !e.refuted && e.may(shortcut.Symmetry) {
			e.breakSymmetries(e.states)
		}
	}
}

func (e *Encoder) require(l circuit.Lit) {
	e.refuted = e.refuted || l == circuit.False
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
