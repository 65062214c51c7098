package eval

import (
	"math/bits"
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
)

// world is an instance in the form that evaluation reads.
type world struct {
	model    *model.Model
	instance *instance.Instance

	width     int // of arithmetic, in bits
	integers  relation
	indices   relation // seq/Int
	strings   relation
	intAtoms  map[int]int32
	textAtoms map[string]int32
	witnesses map[*model.Var][]relation

	universeVaries bool
	universes      []relation // by state, on demand
	sigs           map[inState[model.Sig]]relation
	fields         map[inState[model.Field]]relation
}

type inState[T any] struct {
	object *T
	state  int
}

func newWorld(m *model.Model, in *instance.Instance) *world {
	w := &world{
		model: m, instance: in, width: in.BitWidth,
		integers: relation{arity: 1}, indices: relation{arity: 1}, strings: relation{arity: 1},
		intAtoms: map[int]int32{}, textAtoms: map[string]int32{}, witnesses: map[*model.Var][]relation{},
		universes: make([]relation, len(in.States)),
		sigs:      map[inState[model.Sig]]relation{}, fields: map[inState[model.Field]]relation{},
	}
	if w.width == 0 { // without Int atoms, numbers are still wide enough to count the universe
		w.width = bits.Len(uint(len(in.Atoms))) + 1
	}
	for i, atom := range in.Atoms {
		w.addAtom(int32(i), atom)
	}
	for _, witness := range in.Witnesses {
		value := fromInstance(witness.Value, witness.Var.Type.Arity())
		w.witnesses[witness.Var] = append(w.witnesses[witness.Var], value)
	}
	for _, sig := range m.Sigs {
		w.universeVaries = w.universeVaries || sig.Var
	}
	return w
}

func (w *world) addAtom(id int32, atom instance.Atom) {
	switch atom.Sig {
	case model.Int, model.SeqInt:
		w.intAtoms[atom.Index] = id
		w.integers.cells = append(w.integers.cells, id)
		if 0 <= atom.Index && atom.Index < w.instance.MaxSeq {
			w.indices.cells = append(w.indices.cells, id)
		}
	case model.String:
		w.textAtoms[atom.Text] = id
		w.strings.cells = append(w.strings.cells, id)
	}
}

func (w *world) sig(sig *model.Sig, state int) relation {
	switch sig {
	case model.Univ:
		return w.universe(state)
	case model.None:
		return relation{arity: 1}
	case model.Int:
		return w.integers
	case model.SeqInt:
		return w.indices
	case model.String:
		return w.strings
	}
	key := inState[model.Sig]{sig, state}
	value, known := w.sigs[key]
	if !known {
		value = fromInstance(w.instance.States[state].Sigs[sig], 1)
		w.sigs[key] = value
	}
	return value
}

func (w *world) field(field *model.Field, state int) relation {
	key := inState[model.Field]{field, state}
	value, known := w.fields[key]
	if !known {
		value = fromInstance(w.instance.States[state].Fields[field], field.Type.Arity())
		w.fields[key] = value
	}
	return value
}

// universe holds the atoms that exist in a state.
func (w *world) universe(state int) relation {
	if w.universes[state].arity == 0 {
		all := w.integers.union(w.strings)
		for _, sig := range w.model.Sigs {
			if sig.Parent == model.Univ {
				all = all.union(w.sig(sig, state))
			}
		}
		w.universes[state] = all
	}
	return w.universes[state]
}

// successors relates each integer to the next.
func (w *world) successors() relation {
	out := relation{arity: 2}
	for _, atom := range w.integers.cells {
		if next, ok := w.intAtoms[w.instance.Atoms[atom].Index+1]; ok && w.integers.has([]int32{next}) {
			out.cells = append(out.cells, atom, next)
		}
	}
	return out
}

// period is the number of states in the loop.
func (w *world) period() int { return len(w.instance.States) - w.instance.Loop }

// horizon is the number of positions that a formula with depth nested past operators can tell apart.
// Each such operator needs one more round of the loop to settle.
func (w *world) horizon(depth int) int { return len(w.instance.States) + depth*w.period() }

// fold maps a position of the infinite trace to the one before the horizon that it repeats.
func (w *world) fold(position, depth int) int {
	horizon := w.horizon(depth)
	if position < horizon {
		return position
	}
	return horizon - w.period() + (position-horizon)%w.period()
}

// sigVaries reports whether a signature may differ between states.
func (w *world) sigVaries(sig *model.Sig) bool {
	switch {
	case sig == model.Univ:
		return w.universeVaries
	case sig.EqualsSupersets:
		for _, superset := range sig.Supersets {
			if w.sigVaries(superset) {
				return true
			}
		}
		return false
	case sig.Abstract && len(sig.Children) == 1: // it is only another name for its child
		return sig.Var || w.sigVaries(sig.Children[0])
	}
	return sig.Var
}

// hasType reports whether a tuple is in the value that a type has in a state.
func (w *world) hasType(row []int32, typ model.Type, state int) bool {
	return slices.ContainsFunc(typ.Products, func(columns []*model.Sig) bool {
		for i, sig := range columns {
			if !w.sig(sig, state).has(row[i : i+1]) {
				return false
			}
		}
		return true
	})
}

// atomsOf is the union of signatures.
func (w *world) atomsOf(sigs []*model.Sig, state int) relation {
	all := relation{arity: 1}
	for _, sig := range sigs {
		all.cells = append(all.cells, w.sig(sig, state).cells...)
	}
	return all.normalized()
}
