// Package logic lowers a typed model to the small logic that the encoder reads.
//
// Calls and lets are substituted, multiplicities and derived operators are spelt out, outermost
// existentials become Skolem relations, and quantifiers move as far inward as they can. Terms are
// hash-consed, and each knows what its value depends on, which is what lets the encoder share work.
//
//	term.go     the terms and their attributes
//	build.go    constructors that simplify
//	problem.go  the entry point
//	lower.go    formulas
//	expr.go     relations and numbers
//	quantify.go quantifiers, skolemization, and those over sets that no example decides
//	choose.go   those whose atoms the solver chooses
//	declare.go  multiplicities and fields
//	order.go    total orders
//	overflow.go the rule for NoOverflow
//	twins.go    `one` signatures that can stand in for each other
package logic

import (
	"encoding/binary"
	"slices"

	"temper/internal/model"
)

// Op is the kind of a Term.
type Op uint8

// The kinds of term. Next and IfElse take the sort of their operands.
const (
	Not Op = iota
	And    // with no Args, true
	Iff
	Subset
	Equal
	Some
	Lone
	SameNumber
	Less
	Wraps     // the last operation of the number Args[0] overflows
	Exists    // some tuple of Args[0], in slot N, satisfies Args[1]
	Choose    // some subset of Args[0], in slot N, satisfies Args[1]; never used negated; without Var, one atom
	Search    // like Choose, but exact: where it is false, no subset does
	Postponed // a let's formula number N, with Args for its free names; only a key, and never encoded
	Next
	Until
	Before
	Since

	Sig
	Possible // the constant set of all atoms that Sig may have
	Field
	Variable // the value in slot N
	Witness  // Skolems[N]
	Text
	IntNext
	Identity
	Union
	Difference
	Intersection
	Override
	Product
	Domain
	Range
	Join // on N columns
	Transpose
	Closure
	Comprehension // Args are a bound for each slot from N on, then a condition
	IfElse        // Args are a condition, two values, and whether an overflow decided the condition
	AtomOf

	Constant // N
	Count
	SumAtoms
	Sum // like Comprehension, then the number to add
	Add
	Subtract
	Multiply
	Divide
	Remainder
	ShiftLeft
	ShiftRight
	ShiftRightUnsigned
)

// The sorts that are not relations, as values of Term.Arity.
const (
	Formula = 0
	Number  = -1
)

// Term is a formula, a relation or a number.
type Term struct {
	Label
	Args []*Term
	ID   int

	Free    []int // the slots that it reads, in order
	Varying bool  // differs from state to state
	Looping bool  // depends on the length of the lasso and where it loops
	Ahead   int   // how many states it looks forward without regard to the loop
	Past    int   // laps of the loop after which its value repeats
	Shared  bool  // may be asked for the same value twice

	keys     uint64 // bit i: the other columns determine column i; so a set has at most one atom
	read     bool
	searches bool // it has a Search in it
}

// Label is what tells a term from another with the same Args.
type Label struct {
	Op    Op
	Arity int
	N     int
	Sig   *model.Sig
	Field *model.Field
	Var   *model.Var
	Text  string
}

// AtMostOne reports whether the declarations keep a set from having two atoms.
func (t *Term) AtMostOne() bool { return t.Arity == 1 && t.keys&1 != 0 }

// LastIsKey reports whether the declarations keep two tuples from differing in their last atom alone.
func (t *Term) LastIsKey() bool { return t.keys>>(t.Arity-1)&1 != 0 }

// Cycles is r if the term is `some iden & ^r`, and iden has every atom that r can have. Otherwise it is nil.
func (t *Term) Cycles() *Term {
	if t.Op != Some || t.Args[0].Op != Intersection {
		return nil
	}
	iden, closure := t.Args[0].Args[0], t.Args[0].Args[1]
	if closure.Op == Identity {
		iden, closure = closure, iden
	}
	if iden.Op != Identity || iden.Args[0].Op != Sig || iden.Args[0].Sig != model.Univ || iden.Varying || closure.Op != Closure {
		return nil
	}
	return closure.Args[0]
}

// A slot holds a variable's value. Slots go up in twos: an odd one marks a universal variable over
// Int, which the rule for overflow treats apart.
const slotStep = 2

// Slot is where a Comprehension or a Sum puts its i-th variable.
func (t *Term) Slot(i int) int { return t.N + i*slotStep }

func (t *Term) reads(slot int) bool { return slices.Contains(t.Free, slot) }

type termKey struct {
	Label
	args string
}

// table interns terms.
type table struct {
	terms  map[termKey]*Term
	buffer []byte
}

func (tb *table) intern(label Label, args ...*Term) (t *Term, fresh bool) {
	tb.buffer = tb.buffer[:0]
	for _, arg := range args {
		tb.buffer = binary.AppendUvarint(tb.buffer, uint64(arg.ID))
	}
	key := termKey{label, string(tb.buffer)}
	if t := tb.terms[key]; t != nil {
		return t, false
	}
	t = &Term{Label: label, Args: args, ID: len(tb.terms)}
	tb.terms[key] = t
	t.inherit()
	t.keys = t.findKeys()
	if t.Op != Not {
		for i, arg := range args {
			t.noteReading(i, arg)
		}
	}
	return t, true
}

// boundBefore is how many of the term's own variables are in scope in Args[i].
func (t *Term) boundBefore(i int) int {
	switch t.Op {
	case Exists, Choose, Search, Comprehension:
		return i
	case Sum:
		return min(i, len(t.Args)-2)
	}
	return 0
}

func (t *Term) inherit() {
	for i, arg := range t.Args {
		free := arg.Free
		for t.boundBefore(i) > 0 && len(free) > 0 && free[len(free)-1] >= t.N {
			free = free[:len(free)-1]
		}
		t.Free = merge(t.Free, free)
		t.Varying, t.Looping = t.Varying || arg.Varying, t.Looping || arg.Looping
		t.searches = t.searches || arg.searches
		t.Ahead, t.Past = max(t.Ahead, arg.Ahead), max(t.Past, arg.Past)
	}
	switch t.Op {
	case Search:
		t.searches = true
	case Variable:
		t.Free = []int{t.N}
	case Next:
		if !t.Looping {
			t.Ahead++
		}
	case Until:
		t.Varying, t.Looping = true, true
	case Before, Since:
		t.Varying, t.Looping = true, true
		t.Past++
	}
	t.Shared = t.MustShare()
}

// MustShare reports whether the term is defined by its own value in a neighbouring state, or makes a choice that is read back.
func (t *Term) MustShare() bool { return t.Op == Until || t.Op == Since || t.Op == Choose }

func merge(a, b []int) []int {
	switch {
	case len(b) == 0 || slices.Equal(a, b):
		return a
	case len(a) == 0:
		return b
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// noteReading marks an operand as Shared unless it is wanted just once for each value of t.
func (t *Term) noteReading(i int, arg *Term) {
	if arg.Op == Not {
		arg = arg.Args[0]
	}
	once := len(arg.Free) == len(t.Free)+t.boundBefore(i) && arg.Varying == t.Varying && arg.Looping == t.Looping && arg.Past == t.Past
	overTime := Next <= t.Op && t.Op <= Since
	arg.Shared = arg.Shared || arg.read || !once || overTime
	arg.read = true
}

func (t *Term) findKeys() uint64 {
	switch t.Op {
	case AtomOf:
		return 1
	case Next, Difference, Range:
		return t.Args[0].keys
	case Domain:
		return t.Args[1].keys
	case Intersection:
		return t.Args[0].keys | t.Args[1].keys
	case IfElse:
		return t.Args[1].keys & t.Args[2].keys
	case Override:
		return t.Args[0].keys & t.Args[1].keys &^ 1
	case Product:
		return t.Args[0].keys | t.Args[1].keys<<t.Args[0].Arity
	case Transpose:
		return t.Args[0].keys>>1 | t.Args[0].keys&1<<1
	case Join:
		left, right, kept := t.Args[0], t.Args[1], t.Args[0].Arity-1
		var keys uint64
		if t.N == 1 && right.keys&1 != 0 {
			keys = left.keys & (1<<kept - 1)
		}
		if t.N == 1 && left.keys>>kept&1 != 0 {
			keys |= right.keys >> 1 << kept
		}
		return keys
	}
	return 0
}
