// Package matrix is relational algebra over sparse matrices whose cells are circuit literals.
package matrix

import (
	"cmp"
	"math/bits"
	"slices"

	"temper/check/internal/circuit"
)

// Key is a tuple: its atoms side by side in fields of equal width, the first one highest.
type Key uint64

// Cell says when a tuple is in a relation.
type Cell struct {
	Key Key
	Lit circuit.Lit
}

// Matrix is a relation. It is never changed once it is made.
type Matrix struct {
	Arity int
	Cells []Cell // in order of Key; a tuple that cannot be in the relation has none
}

// Algebra combines matrices over one universe.
type Algebra struct {
	c     *circuit.Circuit
	width int // of an atom in a Key
	spend func(cells int)
	pairs []Cell
	lits  []circuit.Lit
}

// NewAlgebra works over so many atoms. It calls spend before it visits or makes cells; spend may panic to stop it.
func NewAlgebra(c *circuit.Circuit, atoms int, spend func(cells int)) *Algebra {
	return &Algebra{c: c, width: max(1, bits.Len(uint(max(atoms, 1)-1))), spend: spend}
}

// MaxArity is the most columns that a Key has room for.
func (a *Algebra) MaxArity() int { return 63 / a.width }

// Concat is the tuple head followed by the tuple tail, which has so many columns.
func (a *Algebra) Concat(head, tail Key, columns int) Key { return head<<(columns*a.width) | tail }

// Split takes so many columns off the end of a tuple.
func (a *Algebra) Split(key Key, columns int) (head, tail Key) {
	shift := columns * a.width
	return key >> shift, key & (1<<shift - 1)
}

// Pack makes a Key of atoms.
func (a *Algebra) Pack(atoms ...int) Key {
	var key Key
	for _, atom := range atoms {
		key = a.Concat(key, Key(atom), 1)
	}
	return key
}

// Unpack lists the atoms of a Key.
func (a *Algebra) Unpack(key Key, arity int) []int {
	atoms := make([]int, arity)
	for i := arity - 1; i >= 0; i-- {
		var atom Key
		key, atom = a.Split(key, 1)
		atoms[i] = int(atom)
	}
	return atoms
}

// Put appends a cell whose key is above all the others, unless its literal is false.
func (m *Matrix) Put(key Key, l circuit.Lit) {
	if l != circuit.False {
		m.Cells = append(m.Cells, Cell{key, l})
	}
}

// Sorted is the matrix of cells with distinct keys, in any order.
func Sorted(arity int, cells []Cell) Matrix {
	slices.SortFunc(cells, byKey)
	return Matrix{arity, cells}
}

func byKey(a, b Cell) int { return cmp.Compare(a.Key, b.Key) }

// from is the index of the first cell at or above key.
func from(cells []Cell, key Key) int {
	low, high := 0, len(cells)
	for low < high {
		if middle := (low + high) / 2; cells[middle].Key < key {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low
}

// At says when the tuple is in the relation.
func (m Matrix) At(key Key) circuit.Lit {
	if i := from(m.Cells, key); i < len(m.Cells) && m.Cells[i].Key == key {
		return m.Cells[i].Lit
	}
	return circuit.False
}

// Lits lists the literal of each cell.
func (m Matrix) Lits() []circuit.Lit {
	lits := make([]circuit.Lit, len(m.Cells))
	for i, cell := range m.Cells {
		lits[i] = cell.Lit
	}
	return lits
}

// Map is the matrix with each literal replaced.
func (a *Algebra) Map(m Matrix, replace func(Cell) circuit.Lit) Matrix {
	a.spend(len(m.Cells))
	result := Matrix{m.Arity, make([]Cell, 0, len(m.Cells))}
	for _, cell := range m.Cells {
		result.Put(cell.Key, replace(cell))
	}
	return result
}

// zip visits every key of either matrix, in order.
func (a *Algebra) zip(x, y Matrix, visit func(key Key, inX, inY circuit.Lit)) {
	a.spend(len(x.Cells) + len(y.Cells))
	xs, ys := x.Cells, y.Cells
	for len(xs) > 0 || len(ys) > 0 {
		switch {
		case len(ys) == 0 || len(xs) > 0 && xs[0].Key < ys[0].Key:
			visit(xs[0].Key, xs[0].Lit, circuit.False)
			xs = xs[1:]
		case len(xs) == 0 || ys[0].Key < xs[0].Key:
			visit(ys[0].Key, circuit.False, ys[0].Lit)
			ys = ys[1:]
		default:
			visit(xs[0].Key, xs[0].Lit, ys[0].Lit)
			xs, ys = xs[1:], ys[1:]
		}
	}
}

// Union has the tuples of either.
func (a *Algebra) Union(x, y Matrix) Matrix {
	result := Matrix{x.Arity, make([]Cell, 0, max(len(x.Cells), len(y.Cells)))}
	a.zip(x, y, func(key Key, inX, inY circuit.Lit) { result.Put(key, a.c.Or(inX, inY)) })
	return result
}

// UnionAll unites one or more matrices by halves, so that a long enumeration is not quadratic.
func (a *Algebra) UnionAll(parts []Matrix) Matrix {
	if len(parts) == 1 {
		return parts[0]
	}
	half := len(parts) / 2
	return a.Union(a.UnionAll(parts[:half]), a.UnionAll(parts[half:]))
}

// IfElse is x where condition holds, and y elsewhere.
func (a *Algebra) IfElse(condition circuit.Lit, x, y Matrix) Matrix {
	result := Matrix{Arity: x.Arity}
	a.zip(x, y, func(key Key, inX, inY circuit.Lit) { result.Put(key, a.c.IfElse(condition, inX, inY)) })
	return result
}

// Intersection has the tuples of both.
func (a *Algebra) Intersection(x, y Matrix) Matrix {
	if len(y.Cells) < len(x.Cells) {
		x, y = y, x
	}
	return a.Map(x, func(cell Cell) circuit.Lit { return a.c.And(cell.Lit, y.At(cell.Key)) })
}

// Difference has the tuples of x that are not in y.
func (a *Algebra) Difference(x, y Matrix) Matrix {
	return a.Map(x, func(cell Cell) circuit.Lit { return a.c.And(cell.Lit, y.At(cell.Key).Not()) })
}

// Equal says that x and y have the same tuples.
func (a *Algebra) Equal(x, y Matrix) circuit.Lit {
	both := a.lits[:0]
	a.zip(x, y, func(_ Key, inX, inY circuit.Lit) { both = append(both, a.c.Implies(inX, inY), a.c.Implies(inY, inX)) })
	a.lits = both
	return a.c.All(both...)
}

// Subset says that x is within the product of factors, without building that product.
func (a *Algebra) Subset(x Matrix, factors ...Matrix) circuit.Lit {
	a.spend(len(x.Cells))
	conditions := a.lits[:0]
	for _, cell := range x.Cells {
		rest := cell.Key
		for _, factor := range slices.Backward(factors) {
			var part Key
			rest, part = a.Split(rest, factor.Arity)
			conditions = append(conditions, a.c.Implies(cell.Lit, factor.At(part)))
		}
	}
	a.lits = conditions
	return a.c.All(conditions...)
}
