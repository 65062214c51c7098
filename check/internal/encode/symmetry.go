package encode

import (
	"cmp"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/matrix"
)

// symmetryLength is how many tuples are compared for each swap of two atoms. Later ones seldom decide.
const symmetryLength = 100

// breakSymmetries keeps, of the instances that differ only by swapping two neighbouring atoms of a
// class, the one that is lexicographically greatest. Only the first state is compared, so that the
// constraint serves every length of lasso.
func (e *Encoder) breakSymmetries() {
	var rows []matrix.Matrix
	for _, sig := range e.problem.Model.Sigs {
		rows = append(rows, e.homes[sig])
	}
	// Witnesses come early: "let it be the first atom" is the most useful thing to know.
	for _, skolem := range e.lowered.Skolems {
		if skolem.Term.Arity == 1 {
			rows = append(rows, e.skolem(skolem))
		}
	}
	declared := e.declared(0, func(bool) bool { return true })
	slices.SortStableFunc(declared, func(a, b matrix.Matrix) int { return cmp.Compare(a.Arity, b.Arity) })
	rows = append(rows, declared...)
	for _, class := range e.universe.Classes {
		for i := 1; i < len(class); i++ {
			e.require(e.leads(rows, class[i-1], class[i]))
		}
	}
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
