// Package shortcut lists every place where the checker does less than the plain meaning of a model asks,
// with what must be true for that to be sound. None may change a verdict, so tests turn each one off and compare.
//
// The switches travel in the context, which keeps them out of the checker's public options.
package shortcut

import (
	"context"
	"strings"
)

// Set holds some of the shortcuts.
type Set uint32

// The shortcuts, in the order of Table.
const (
	SharedLowering Set = 1 << iota
	Skolems
	ChosenAtoms
	Narrowing
	TemporalLaws
	StateByState
	NumericBranches
	Keys
	Lookups
	ConstantOrders
	ImpliedHomes
	BoundsFromValues
	Sketches
	FixedTuples
	SharedValues
	Cycles
	UnarySizes
	NumberCases
	BitEquality
	SmallDomains
	Refinement
	NamedWitnesses
	Symmetry
	Landmarks
	Twins
	FoldedGates
	Preprocessing
	UnsortedTurns
	CaseSplits
	Incremental
	JointFulfilment

	All Set = 1<<iota - 1
)

// Entry describes one shortcut.
type Entry struct {
	Switch       Set
	Name         string
	Does         string
	Precondition string
}

// Table lists the shortcuts, from lowering down to the solver.
var Table = []Entry{
	{SharedLowering, "shared-lowering", "lowers an expression once for all its uses",
		"The uses have the same polarity, time and depth of recursion, and each free name stands for the same term, or the same formula over the same terms."},
	{Skolems, "skolems", "replaces a quantified variable with one relation that the solver chooses",
		"One binding is enough to help, and no universal quantifier over atoms or time, and no use in both polarities, lies above it."},
	{ChosenAtoms, "chosen-atoms", "has the solver choose the atoms of a quantifier with many bindings, instead of building its body for each",
		"One binding is enough to help, and no use in both polarities lies above it."},
	{Narrowing, "narrowing", "moves a quantifier inward, past conjuncts, disjunctions and `eventually`",
		"What is left outside does not read the variable, and to pass `eventually` the bound and the other conjuncts do not vary."},
	{TemporalLaws, "temporal-laws", "drops a prime, `after`, `until` or `since`",
		"The operand or goal is the same in every state, or the goal is already an `eventually` or a `once` in the same direction."},
	{StateByState, "state-by-state", "asserts an outermost `always` for good in each state, whatever the loop",
		"Its body looks only a fixed number of states ahead, and the states past the end are copies of those in the loop."},
	{NumericBranches, "numeric-branches", "selects between two numbers where an if-else selects between their atoms",
		"Every number has an atom, so the bit width is not 0."},
	{Keys, "keys", "sums a set of integers without carries, and counts tuples that exclude each other as one",
		"The other columns determine the last, by multiplicities that bind every tuple: none on an arrow whose other side has multiplicities of its own."},
	{Lookups, "lookups", "tests whether a product is in a relation by joining its first factor to that relation",
		"That factor has at most one atom, by the multiplicities that keys rely on."},
	{ConstantOrders, "constant-orders", "makes a `pred/totalOrder` constant",
		"Every instance must satisfy it, its fields are static and range over the signature alone, and nothing else tells that signature's fixed set of atoms apart."},
	{ImpliedHomes, "implied-homes", "gives an atom its signature without a choice",
		"It is the only one that the atom can have, and the atom must exist, or may be absent from every state and counts against no scope."},
	{BoundsFromValues, "bounds-from-values", "gives a field or a witness only the tuples of its bound's value, and computes a defined field",
		"The bound is read in the same state, does not depend on the loop, and does not read the field itself."},
	{Sketches, "sketches", "first tries a problem with its widest fields empty, and then with only small integers in them",
		"Only an instance is taken from such a try, and the model has no Alloy 6 time."},
	{FixedTuples, "fixed-tuples", "takes a required literal as a constant in all that is built later",
		"The literal is required for good, not under an assumption. In a proof, it is required in every step."},
	{SharedValues, "shared-values", "encodes a term once for each value of its free variables",
		"The state is the same if the term varies, the lap if it looks back, and the length of the lasso if it depends on the loop."},
	{Cycles, "cycles", "decides `some iden & ^r` by eliminating one atom after another, without the closure",
		"The universe is the same in every state, so that `iden` has every atom of the relation."},
	{UnarySizes, "unary-sizes", "compares a size in unary",
		"The other side is a constant, which is compared with each wrapped size, or a size too, and neither can wrap."},
	{NumberCases, "number-cases", "keeps a number with few sources as one literal for each value, and computes with it by tables",
		"Exactly one of those literals holds: it is a constant, a size, the sum of a set with at most one atom, or made from such numbers."},
	{BitEquality, "bit-equality", "compares a set with a number bit by bit",
		"The set has at most one atom, and that atom is required to be an integer."},
	{SmallDomains, "small-domains", "tries every value of a set or relation, in the circuit and in the evaluator, instead of asking a solver for one",
		"The body is exact: it has no witness, and nothing in it is required."},
	{Refinement, "refinement", "holds a quantifier over sets or relations only to the counterexamples found so far",
		"Each rule that is added is true in every instance, and a candidate is accepted only if each quantifier that it relies on has a witness, or a search finds none."},
	{NamedWitnesses, "named-witnesses", "lets each witness, and each tuple that makes the goal hold, take only atoms that earlier ones took or the next of their class",
		"No bound or constant order tells the atoms of a class apart. The tuple is under no universal quantifier, no operator over time and no use in both polarities, and its formula mentions no twin."},
	{Symmetry, "symmetry", "keeps one of the instances that differ by a swap of two atoms",
		"No bound, constant order or named witness tells the two apart, and every swap compares the same relations in the same order, state after state, and skips none. In a proof, only relations that do not vary are compared."},
	{Landmarks, "landmarks", "compares first, for a swap, the places of an order and the sets that the goal reaches from its witnesses",
		"The set is known in the first state, and mentions no twin and no quantifier over sets."},
	{Twins, "twins", "takes the atoms of `one` signatures as interchangeable",
		"They are static, extend the same signature, which is no enumeration, and have no fields or children. Swapping their names gives the same requirements, but for the order of operands. Nothing that is compared for a swap mentions one."},
	{FoldedGates, "folded-gates", "writes one direction of a gate's definition, and no variable for a gate with one reader",
		"Only inputs are read from the solver's answer, and a later use of a gate adds what it lacks."},
	{Preprocessing, "preprocessing", "eliminates variables and subsumed clauses in the solver",
		"An eliminated variable is restored before a clause or an assumption mentions it."},
	{UnsortedTurns, "unsorted-turns", "has the solver look for an instance without the constraints of symmetry, for a share of its work",
		"Those constraints are all that one assumption switches on, and nothing was taken as known from them."},
	{CaseSplits, "case-splits", "has the solver refute the goal's cases, and its witnesses' atoms, one at a time",
		"A case is only ever a decision, never an assumption."},
	{Incremental, "incremental", "keeps one circuit and one solver for every length of lasso",
		"Whatever depends on the length is under an assumption."},
	{JointFulfilment, "joint-fulfilment", "asks, in a proof, that eventualities be fulfilled all at once instead of each infinitely often",
		"The eventuality is used in one polarity, and under no `always`, `releases`, past operator or use in both polarities."},
}

// Has reports whether s holds any of others.
func (s Set) Has(others Set) bool { return s&others != 0 }

func (s Set) String() string {
	var names []string
	for _, entry := range Table {
		if s.Has(entry.Switch) {
			names = append(names, entry.Name)
		}
	}
	return strings.Join(names, ", ")
}

type contextKey struct{}

// Without turns some shortcuts off in the checks that run under the returned context.
func Without(ctx context.Context, off Set) context.Context {
	return context.WithValue(ctx, contextKey{}, All&^Allowed(ctx)|off)
}

// Allowed is the set of shortcuts that ctx has not turned off.
func Allowed(ctx context.Context) Set {
	off, _ := ctx.Value(contextKey{}).(Set)
	return All &^ off
}
