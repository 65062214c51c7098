package encode

import (
	"cmp"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
	"temper/internal/model"
	"temper/internal/shortcut"
)

// symmetryLength is how many tuples are compared for each swap of two atoms. Later ones seldom decide.
const symmetryLength = 100

// swap is an exchange of two neighbouring atoms of a class, and how far an instance has been compared with its image.
type swap struct {
	a, b     int
	tied     circuit.Lit // nothing so far is greater in the instance
	compared int
}

func (e *Encoder) newSwaps() (swaps []swap) {
	for _, class := range e.universe.Classes {
		for i := 1; i < len(class); i++ {
			if e.Circuit.Known(e.naming.names.of(class[i-1])) != circuit.True {
				swaps = append(swaps, swap{a: class[i-1], b: class[i], tied: circuit.True})
			}
		}
	}
	return swaps
}

// breakSymmetries keeps, of the instances that differ only by swapping two atoms that no witness has taken, the one
// that is lexicographically greatest. Each state continues the comparison, so that it serves every length of lasso.
func (e *Encoder) breakSymmetries(state int) {
	if state == 0 {
		e.swaps = e.newSwaps()
	}
	if len(e.swaps) == 0 {
		return
	}
	var rows []matrix.Matrix
	if state == 0 {
		rows = e.firstRows()
	} else {
		rows = e.declaredRows(state)
	}
	var continued []swap
	for _, s := range e.swaps {
		// It may be switched off, so nothing may be taken as known from it.
		e.Clauses.Require(e.Circuit.Any(e.Sorted.Not(), e.naming.names.of(s.a), e.leads(rows, &s)))
		if s.compared < symmetryLength && s.tied != circuit.False {
			continued = append(continued, s)
		}
	}
	e.swaps = continued
}

func byArity(rows []matrix.Matrix) []matrix.Matrix {
	slices.SortStableFunc(rows, func(a, b matrix.Matrix) int { return cmp.Compare(a.Arity, b.Arity) })
	return rows
}

// firstRows lists the relations that are compared in the first state, the most telling first.
func (e *Encoder) firstRows() (rows []matrix.Matrix) {
	if e.may(shortcut.Landmarks) {
		rows = append(e.places(), e.landmarks()...)
	}
	for _, sig := range e.problem.Model.Sigs {
		if e.carried(sig) {
			rows = append(rows, e.homes[sig])
		}
	}
	for _, skolem := range e.lowered.Skolems {
		if skolem.Term.Arity == 1 && !e.naming.pinned[skolem.Term] && !e.naming.sought[skolem.Term] {
			rows = append(rows, e.skolem(skolem))
		}
	}
	return append(rows, e.declaredRows(0)...)
}

// declaredRows lists the signatures and fields that a state adds to those before it.
func (e *Encoder) declaredRows(state int) (rows []matrix.Matrix) {
	for _, sig := range e.problem.Model.Sigs {
		if (state == 0 || e.problem.Model.Varies(sig)) && e.carried(sig) {
			rows = append(rows, e.sigAt(sig, state))
		}
		for _, field := range sig.Fields {
			if state == 0 || field.Var {
				rows = append(rows, e.fieldAt(field, state))
			}
		}
	}
	return byArity(rows)
}

// carried reports whether a swap carries a signature along. It leaves a twin as it is, and so a signature that equals a union with one.
func (e *Encoder) carried(sig *model.Sig) bool { return !e.mentionsTwin(e.lowered.Sig(sig)) }

// leads says that a swap does not make the relations lexicographically greater, where all before them is tied.
func (e *Encoder) leads(relations []matrix.Matrix, s *swap) circuit.Lit {
	var conditions []circuit.Lit
	seen := map[[2]circuit.Lit]bool{}
	for _, m := range relations {
		for _, key := range e.moved(m, s.a, s.b) {
			original, image := e.Circuit.Known(m.At(key)), e.Circuit.Known(m.At(e.algebra.Swap(key, m.Arity, s.a, s.b)))
			if pair := [2]circuit.Lit{original, image}; original != image && !seen[pair] {
				seen[pair] = true
				conditions = append(conditions, e.Circuit.All(s.tied, image, original.Not()).Not())
				s.tied = e.Circuit.And(s.tied, e.Circuit.Implies(original, image))
				if s.compared++; s.compared == symmetryLength {
					return e.Circuit.All(conditions...)
				}
			}
		}
	}
	return e.Circuit.All(conditions...)
}

// moved lists, in order, the lesser tuple of each pair that the swap exchanges.
func (e *Encoder) moved(m matrix.Matrix, a, b int) []matrix.Key {
	e.spend(len(m.Cells))
	var keys []matrix.Key
	for _, cell := range m.Cells {
		if image := e.algebra.Swap(cell.Key, m.Arity, a, b); image != cell.Key {
			keys = append(keys, min(image, cell.Key))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}
