// Package instance holds what the checker finds: atoms, and the value of each relation in each state.
package instance

import (
	"slices"

	"temper/internal/model"
)

// Instance is an example or a counterexample.
type Instance struct {
	Atoms []Atom // tuples index this list; an atom that is in no signature in a state does not exist there

	// States has one entry unless the model uses Alloy 6's time: explicit states, and those of the
	// paper's traces, are atoms. Loop is the state that follows the last one.
	States   []State
	Loop     int
	Temporal bool

	Witnesses []Witness
	Judge     Judge // nil unless a solver found the instance

	BitWidth, MaxSeq int
	Scopes           map[*model.Sig]Scope // of the signatures that are neither built in nor subsets
}

// Atom is an element of the universe.
type Atom struct {
	Name  string     // unique: "Node0", "Root" for a `one` signature, "-3", or a string in quotes
	Sig   *model.Sig // the most specific one that is not a subset; model.Int, model.String; nil if it is never used
	Index int        // its number within Sig; the value of an integer
	Text  string     // the value of a string
}

// State gives every declared signature and field a value.
type State struct {
	Sigs   map[*model.Sig]Relation
	Fields map[*model.Field]Relation
}

// Witness is a value that the solver chose for a variable that is existential in effect.
// A variable under another quantifier or a temporal operator may have several.
type Witness struct {
	Var    *model.Var
	Value  Relation
	InGoal bool // an outermost variable of the command's own formula, which the user is shown
}

// Scope limits the number of atoms in a signature, over all states.
type Scope struct {
	Size    int
	Exactly bool
}

// Tuple is a row of atoms.
type Tuple []int

// Relation is a set of tuples of one arity, in lexicographic order.
type Relation struct {
	Arity  int
	Tuples []Tuple
}

// NewRelation sorts tuples, which it keeps, and drops repeats.
func NewRelation(arity int, tuples []Tuple) Relation {
	slices.SortFunc(tuples, slices.Compare)
	return Relation{Arity: arity, Tuples: slices.CompactFunc(tuples, slices.Equal)}
}

// Has reports whether the tuple is in the relation.
func (r Relation) Has(tuple Tuple) bool {
	_, found := slices.BinarySearchFunc(r.Tuples, tuple, slices.Compare)
	return found
}

// Equal reports whether two relations have the same tuples.
func (r Relation) Equal(other Relation) bool {
	return slices.EqualFunc(r.Tuples, other.Tuples, slices.Equal)
}
