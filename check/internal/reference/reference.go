// Package reference is a second encoder, written to be read: it goes straight from the typed model
// to gates, and spells out each operator's definition. It imports nothing of lowering, of inlining
// or of package scope, so a fault in any of them shows as a disagreement.
//
//	bounds.go      which scopes and numbers of states a command stands for
//	universe.go    atoms, and what the declarations of signatures and fields say
//	node.go        the typed tree with its calls unfolded
//	evaluate.go    variables, calls, and the cache of values
//	formula.go     connectives and comparisons
//	quantifier.go  quantifiers, by expansion or by a witness
//	expression.go  relations and numbers
//	time.go        Alloy 6's lassos, and the paper's LTL
//	symmetry.go    the renamings of atoms that it rules out, each with its argument
//	claim.go       one quantifier over sets, in a given instance
//	matrix.go      relations as gates; integer.go, numbers as gates; gates.go, gates as clauses
package reference

import (
	"context"
	"fmt"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// Options are the settings of an encoding.
type Options struct {
	NoOverflow bool
	Unroll     int
	NoSymmetry bool // leave out symmetry.go, which changes no answer
}

// Limits that keep an encoding to a few gigabytes.
const (
	maxAtoms   = 100_000
	maxTuples  = 4_000_000
	maxWires   = 40_000_000
	maxSubsets = 1 << 12
)

// Refusal says why a command has no encoding here.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

// stop carries an error out of the recursion, by panic.
type stop struct{ err error }

func refuse(format string, args ...any) { panic(stop{&Refusal{fmt.Sprintf(format, args...)}}) }

type encoder struct {
	*gates
	Bound
	universe
	model   *model.Model
	options Options

	nodes     map[nodeKey]*node
	stacks    map[stack]*stack
	recursive map[*model.Func]bool
	bindings  int    // how many have been given an identity
	key       []byte // scratch

	loop      []lit // for each state of a lasso, that it follows the last one
	trace     *trace
	witnesses []matrix // of the outermost variables
	subsets   int      // tried by the quantifiers around the one in hand, multiplied
	search    *Search  // set only while a claim about one instance is encoded
}

func newEncoder(ctx context.Context, m *model.Model, bound Bound, options Options) *encoder {
	return &encoder{
		gates: newGates(ctx), Bound: bound, model: m, options: options, subsets: 1,
		nodes: map[nodeKey]*node{}, stacks: map[stack]*stack{}, recursive: map[*model.Func]bool{},
	}
}

// catch, deferred, turns a stop into an error.
func catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case stop:
		*err = failure.err
	default:
		panic(failure)
	}
}

// Encode gives clauses, each ended by 0, that are satisfiable exactly when the command has an
// instance or a counterexample within the bound. The error is a *Refusal, or that of ctx.
func Encode(ctx context.Context, m *model.Model, command *model.Command, bound Bound, options Options) (clauses []int32, err error) {
	defer catch(&err)
	e := newEncoder(ctx, m, bound, options)
	e.closeLoop()
	e.declare()
	for _, module := range m.Modules {
		for _, fact := range module.Facts {
			e.require(e.paragraph(closed(m, fact), fact.Embedded))
		}
	}
	goal := command.Formula
	if command.Check {
		goal = model.Formula(model.Not, goal.Span, goal)
	}
	e.require(e.paragraph(goal, command.Embedded))
	if !options.NoSymmetry {
		e.preferLeastRenaming()
	}
	return e.clauses(), nil
}

// closed is a fact as a formula. An appended one holds for every atom, in every state.
func closed(m *model.Model, fact *model.Fact) *model.Expr {
	if fact.Sig == nil {
		return fact.Body
	}
	formula := model.Formula(model.ForAll, fact.Span, fact.Body)
	formula.Decls = []*model.Decl{{Vars: []*model.Var{fact.Sig.This}, Mult: ast.MultOne, Bound: sigRef(fact.Sig)}}
	if hasVar(m) {
		return model.Formula(model.Always, fact.Span, formula)
	}
	return formula
}

func sigRef(sig *model.Sig) *model.Expr {
	return &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type}
}

func hasVar(m *model.Model) bool {
	return slices.ContainsFunc(m.Sigs, func(sig *model.Sig) bool {
		return sig.Var || slices.ContainsFunc(sig.Fields, func(field *model.Field) bool { return field.Var })
	})
}

// paragraph says that a closed formula holds at the start of the trace.
func (e *encoder) paragraph(formula *model.Expr, embedded bool) lit {
	if embedded {
		return e.atFirstState(formula)
	}
	return e.holds(e.compile(formula, nil), nil, moment{}, use{outermost: true})
}
