package encode

import (
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/model"
)

// Any set that a renaming carries along can be compared for a swap, not only a signature. One that has a single atom
// then takes the first that is left, which tells the solver far more than sorting the atoms by their tuples does.

const maxLandmarks = 60

// footing says what a term's value rests on.
type footing uint8

const (
	onDeclarations footing = iota
	onWitnesses            // that are always needed
	loose                  // the solver may choose it at will, or a renaming does not carry it along
)

// landmarks are the sets that the goal reaches from its witnesses, nearest first.
func (e *Encoder) landmarks() (rows []matrix.Matrix) {
	footings := map[*logic.Term]footing{}
	var visit func(*logic.Term) footing
	visit = func(t *logic.Term) footing {
		f, seen := footings[t]
		if seen {
			return f
		}
		f = e.ownFooting(t)
		for _, arg := range t.Args {
			f = max(f, visit(arg))
		}
		footings[t] = f
		if f == onWitnesses && t.Op == logic.Join && t.Arity == 1 && len(t.Free) == 0 && len(rows) < maxLandmarks {
			if value := e.value(t, moment{}); len(value.Cells) > 1 && int(value.Cells[0].Key) < e.universe.FirstInt {
				rows = append(rows, value)
			}
		}
		return f
	}
	for _, r := range e.lowered.Requirements {
		if r.InGoal {
			visit(r.Term)
		}
	}
	return rows
}

func (e *Encoder) ownFooting(t *logic.Term) footing {
	switch {
	case e.mentionsTwin(t), t.Looping, t.Ahead > 0, t.Op == logic.Choose, t.Op == logic.Search:
		return loose
	case t.Op != logic.Witness:
		return onDeclarations
	case e.lowered.Skolems[t.N].Needs != nil:
		return loose
	}
	return onWitnesses
}

// places has, for each order that is not constant, its first atom, its second, and so on.
func (e *Encoder) places() (rows []matrix.Matrix) {
	for _, o := range e.orders {
		ofOwner := func(field *model.Field) matrix.Matrix {
			return e.algebra.Join(e.sigAt(field.Owner, 0), e.fieldAt(field, 0), 1)
		}
		place, next := ofOwner(o.first), ofOwner(o.next)
		for range min(len(place.Cells)-1, maxLandmarks) {
			rows, place = append(rows, place), e.algebra.Join(place, next, 1)
		}
	}
	return rows
}
