package encode

import (
	"cmp"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
	"temper/internal/shortcut"
)

// symmetryLength is how many tuples are compared for each swap of two atoms. Later ones seldom decide.
const symmetryLength = 100

// breakSymmetries keeps, of the instances that differ only by swapping two neighbouring atoms of a
// class that no witness has taken, the one that is lexicographically greatest. Only the first state is
// compared, so that the constraint serves every length of lasso.
func (e *Encoder) breakSymmetries() {
	if len(e.universe.Classes) == 0 {
		return
	}
	rows := e.comparedRows()
	for _, class := range e.universe.Classes {
		for i := 1; i < len(class); i++ {
			if named := e.Circuit.Known(e.naming.names.of(class[i-1])); named != circuit.True {
				// It may be switched off, so nothing may be taken as known from it.
				e.Clauses.Require(e.Circuit.Any(e.Sorted.Not(), named, e.leads(rows, class[i-1], class[i])))
			}
		}
	}
}

// comparedRows lists relations that a renaming carries along, the most telling first. A twin is not one of them.
func (e *Encoder) comparedRows() (rows []matrix.Matrix) {
	if e.may(shortcut.Landmarks) {
		rows = append(e.places(), e.landmarks()...)
	}
	var declared []matrix.Matrix
	for _, sig := range e.problem.Model.Sigs {
		if !e.twins[sig] {
			rows, declared = append(rows, e.homes[sig]), append(declared, e.sigAt(sig, 0))
		}
		for _, field := range sig.Fields {
			declared = append(declared, e.fieldAt(field, 0))
		}
	}
	for _, skolem := range e.lowered.Skolems {
		if skolem.Term.Arity == 1 && !e.naming.pinned[skolem.Term] && !e.naming.sought[skolem.Term] {
			rows = append(rows, e.skolem(skolem))
		}
	}
	slices.SortStableFunc(declared, func(a, b matrix.Matrix) int { return cmp.Compare(a.Arity, b.Arity) })
	return append(rows, declared...)
}

// leads says that swapping two atoms does not make the relations lexicographically greater.
func (e *Encoder) leads(relations []matrix.Matrix, a, b int) circuit.Lit {
	var original, swapped []circuit.Lit
	compared := map[[2]circuit.Lit]bool{}
	for _, m := range relations {
		for _, key := range e.moved(m, a, b) {
			pair := [2]circuit.Lit{e.Circuit.Known(m.At(key)), e.Circuit.Known(m.At(e.algebra.Swap(key, m.Arity, a, b)))}
			if pair[0] == pair[1] || compared[pair] {
				continue
			}
			compared[pair] = true
			original, swapped = append(original, pair[0]), append(swapped, pair[1])
			if len(original) == symmetryLength {
				return e.Circuit.NotBelow(original, swapped)
			}
		}
	}
	return e.Circuit.NotBelow(original, swapped)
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
