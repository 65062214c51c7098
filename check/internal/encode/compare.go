package encode

import (
	"maps"
	"math"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
	"temper/internal/instance"
	"temper/internal/model"
)

// The times of tuples that belong to no one state.
const (
	Configuration = -1          // the same in every state
	Shape         = math.MaxInt // which of the paper's states there are, and where they loop
)

// Tuple is one that an instance may have.
type Tuple struct {
	Lit   circuit.Lit
	Time  int  // a state, in either style of time, or Configuration or Shape
	Atom  bool // it puts an atom in a signature that is not a subset
	Shown bool // it is in the instance that was compared
	Idle  bool // it puts in a static signature an atom that is in nothing else in that instance
}

// Compare lists the tuples of a lasso of so many states, against an instance that may have more
// states or fewer. A tuple of that instance which cannot exist here has a false literal.
// It must run within Guard.
func (e *Encoder) Compare(shown *instance.Instance, states int) []Tuple {
	c := comparison{Encoder: e}
	c.matchAtoms(shown)
	c.findUsed(shown)
	for state := range states {
		values := shown.States[unrolled(shown, state)]
		for _, sig := range e.problem.Model.Sigs {
			if state == 0 || e.problem.Model.Varies(sig) {
				c.add(e.sigAt(sig, state), values.Sigs[sig], !sig.IsSubset(), c.timeOfSig(sig, state))
			}
			for _, field := range sig.Fields {
				if state == 0 || field.Var {
					c.add(e.fieldAt(field, state), values.Fields[field], false, c.timeOfField(field, state))
				}
			}
		}
	}
	return c.tuples
}

// unrolled is the state that an instance is in after so many steps.
func unrolled(in *instance.Instance, steps int) int {
	if steps < len(in.States) {
		return steps
	}
	return in.Loop + (steps-in.Loop)%(len(in.States)-in.Loop)
}

// LoopsLike says that a lasso which begins with shown's states goes on as shown does.
func (e *Encoder) LoopsLike(shown *instance.Instance, states int) circuit.Lit {
	e.selectLasso(states)
	return e.atTarget(func(target int) circuit.Lit {
		for ahead := range 2 * len(shown.States) {
			if !sameValues(shown.States[unrolled(shown, states+ahead)], shown.States[unrolled(shown, target+ahead)]) {
				return circuit.False
			}
		}
		return circuit.True
	})
}

func sameValues(a, b instance.State) bool {
	return maps.EqualFunc(a.Sigs, b.Sigs, instance.Relation.Equal) && maps.EqualFunc(a.Fields, b.Fields, instance.Relation.Equal)
}

type comparison struct {
	*Encoder
	stateAtoms []int // of the paper's trace
	atoms      []int // what each atom of the shown instance is here, or -1
	used       map[int]bool
	tuples     []Tuple
}

func (c *comparison) findUsed(shown *instance.Instance) {
	c.used = map[int]bool{}
	use := func(r instance.Relation) {
		for _, atom := range slices.Concat(r.Tuples...) {
			c.used[c.atoms[atom]] = true
		}
	}
	for _, state := range shown.States {
		for sig, r := range state.Sigs {
			if sig.Var || sig.IsSubset() {
				use(r)
			}
		}
		for _, r := range state.Fields {
			use(r)
		}
	}
}

// matchAtoms pairs the atoms of two universes that differ in size.
func (c *comparison) matchAtoms(shown *instance.Instance) {
	var shownStates instance.Relation
	if trace := c.problem.Model.Trace; trace != nil {
		c.stateAtoms, shownStates = c.universe.Certain[trace.State], shown.States[0].Sigs[trace.State]
	}
	states := c.stateAtoms
	var others, values []int
	for atom := range c.universe.Size {
		switch {
		case atom >= c.universe.FirstInt:
			values = append(values, atom)
		case !slices.Contains(states, atom):
			others = append(others, atom)
		}
	}
	for atom, named := range shown.Atoms {
		from := &others
		switch {
		case shownStates.Has(instance.Tuple{atom}):
			from = &states
		case named.Sig == model.Int || named.Sig == model.String:
			from = &values
		}
		if len(*from) == 0 {
			c.atoms = append(c.atoms, -1)
			continue
		}
		c.atoms, *from = append(c.atoms, (*from)[0]), (*from)[1:]
	}
}

// stateOf is the place of an atom among the paper's states; one that this trace lacks is past its end.
func (c *comparison) stateOf(atom int) int {
	if atom < 0 {
		return len(c.stateAtoms)
	}
	return slices.Index(c.stateAtoms, atom)
}

func (c *comparison) timeOfSig(sig *model.Sig, state int) func([]int) int {
	return func(tuple []int) int {
		switch {
		case c.problem.Model.Varies(sig):
			return state
		case c.stateOf(tuple[0]) >= 0:
			return Shape
		}
		return Configuration
	}
}

func (c *comparison) timeOfField(field *model.Field, state int) func([]int) int {
	return func(tuple []int) int {
		switch trace := c.problem.Model.Trace; {
		case field.Var:
			return state
		case trace != nil && field.Module == trace.Module:
			return Shape
		case field.Idiom == model.GlobalState:
			return c.stateOf(tuple[0])
		case field.Idiom == model.LocalState:
			return c.stateOf(tuple[len(tuple)-1])
		}
		return Configuration
	}
}

func (c *comparison) add(possible matrix.Matrix, shown instance.Relation, atom bool, timeOf func([]int) int) {
	c.spend(len(possible.Cells))
	present := map[matrix.Key]bool{}
	add := func(l circuit.Lit, tuple []int, isShown bool) {
		time := timeOf(tuple)
		c.tuples = append(c.tuples, Tuple{l, time, atom, isShown, atom && time == Configuration && !c.used[tuple[0]]})
	}
	for _, tuple := range shown.Tuples {
		here := make([]int, len(tuple))
		for i, column := range tuple {
			here[i] = c.atoms[column]
		}
		if slices.Contains(here, -1) || possible.At(c.algebra.Pack(here...)) == circuit.False {
			add(circuit.False, here, true)
			continue
		}
		present[c.algebra.Pack(here...)] = true
	}
	for _, cell := range possible.Cells {
		add(cell.Lit, c.algebra.Unpack(cell.Key, possible.Arity), present[cell.Key])
	}
}

// Agree says that the tuples that pass a test are as in the instance that was compared.
func (e *Encoder) Agree(tuples []Tuple, matters func(Tuple) bool) circuit.Lit {
	var same []circuit.Lit
	for _, tuple := range tuples {
		if matters(tuple) {
			same = append(same, e.Circuit.Iff(tuple.Lit, circuit.Constant(tuple.Shown)))
		}
	}
	return e.Circuit.All(same...)
}
