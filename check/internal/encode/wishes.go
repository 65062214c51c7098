package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
	"temper/internal/model"
)

// Wishes lists what would make a lasso worth seeing, the most telling first: that each signature and
// field has a tuple, that it changes, and that it has several. It must run within Guard.
func (e *Encoder) Wishes(states int) []circuit.Lit {
	var some, changes, several []circuit.Lit
	wishFor := func(history []matrix.Matrix) {
		var hasOne, differs, hasTwo []circuit.Lit
		for _, value := range history {
			var tuples []circuit.Lit
			for _, cell := range value.Cells {
				tuples = append(tuples, cell.Lit)
			}
			hasOne, hasTwo = append(hasOne, tuples...), append(hasTwo, e.Circuit.AtMostOne(tuples).Not())
			differs = append(differs, e.algebra.Equal(history[0], value).Not())
		}
		some, changes = append(some, e.Circuit.Any(hasOne...)), append(changes, e.Circuit.Any(differs...))
		several = append(several, e.Circuit.Any(hasTwo...))
	}
	trace := e.problem.Model.Trace
	for _, sig := range e.problem.Model.Sigs {
		if trace != nil && sig.Module == trace.Module {
			continue
		}
		if trace == nil || sig != trace.State {
			wishFor(during(states, func(state int) matrix.Matrix { return e.sigAt(sig, state) }))
		}
		for _, field := range sig.Fields {
			if field.Idiom == model.Immutable {
				wishFor(during(states, func(state int) matrix.Matrix { return e.fieldAt(field, state) }))
			} else {
				wishFor(e.byStateAtom(field))
			}
		}
	}
	return slices.DeleteFunc(slices.Concat(some, changes, several), func(l circuit.Lit) bool { return l == circuit.False })
}

func during(states int, value func(state int) matrix.Matrix) (history []matrix.Matrix) {
	for state := range states {
		history = append(history, value(state))
	}
	return history
}

// byStateAtom is the value of a mutable field in each of the paper's states.
func (e *Encoder) byStateAtom(field *model.Field) []matrix.Matrix {
	atoms := e.universe.Possible[e.problem.Model.Trace.State]
	return during(len(atoms), func(state int) matrix.Matrix {
		now := matrix.Matrix{Arity: 1}
		now.Put(e.algebra.Pack(atoms[state]), circuit.True)
		if field.Idiom == model.GlobalState {
			return e.algebra.Join(now, e.fieldAt(field, 0), 1)
		}
		return e.algebra.Join(e.fieldAt(field, 0), now, 1)
	})
}
