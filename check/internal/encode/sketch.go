package encode

import "temper/check/internal/matrix"

// Sketch says how much of each wide field is left out. An instance of a sketch is one of the problem,
// but a sketch without one shows nothing.
type Sketch uint8

// The sketches, from the whole problem to the least of it.
const (
	Whole         Sketch = iota
	SmallIntegers        // only the tuples whose integers are below smallInteger, and not negative
	Empty
)

const (
	wideField    = 4096 // possible tuples
	smallInteger = 8
)

// LeftOut counts the possible tuples that the sketch lacks. With none, it is the whole problem.
func (e *Encoder) LeftOut() int { return e.leftOut }

// sketched is what the sketch keeps of one owner's row of a field.
func (e *Encoder) sketched(row matrix.Matrix, owners int) matrix.Matrix {
	if e.options.Sketch == Whole || owners*len(row.Cells) < wideField {
		return row
	}
	kept := matrix.Matrix{Arity: row.Arity}
	for _, cell := range row.Cells {
		if e.options.Sketch == SmallIntegers && e.isSmall(cell.Key, row.Arity) {
			kept.Put(cell.Key, cell.Lit)
		}
	}
	e.leftOut += len(row.Cells) - len(kept.Cells)
	return kept
}

func (e *Encoder) isSmall(tuple matrix.Key, arity int) bool {
	for range arity {
		var atom matrix.Key
		tuple, atom = e.algebra.Split(tuple, 1)
		if value, isInt := e.integerOf(atom); isInt && (value < 0 || value >= smallInteger) {
			return false
		}
	}
	return true
}
