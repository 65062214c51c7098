package matrix

import (
	"slices"

	"temper/check/internal/circuit"
)

// Product pairs every tuple of x with every tuple of y.
func (a *Algebra) Product(x, y Matrix) Matrix {
	a.spend(len(x.Cells) * len(y.Cells))
	result := Matrix{x.Arity + y.Arity, make([]Cell, 0, len(x.Cells)*len(y.Cells))}
	for _, left := range x.Cells {
		for _, right := range y.Cells {
			result.Put(a.Concat(left.Key, right.Key, y.Arity), a.c.And(left.Lit, right.Lit))
		}
	}
	return result
}

// row is the cells that begin with head, which leaves so many columns.
func (a *Algebra) row(m Matrix, head Key, columns int) []Cell {
	cells := m.Cells[from(m.Cells, a.Concat(head, 0, columns)):]
	return cells[:from(cells, a.Concat(head+1, 0, columns))]
}

// Join matches the last columns of x with the first columns of y, so many of each, and drops them.
func (a *Algebra) Join(x, y Matrix, columns int) Matrix {
	kept := y.Arity - columns
	result := Matrix{Arity: x.Arity - columns + kept}
	a.spend(len(x.Cells))
	for cells := x.Cells; len(cells) > 0; {
		head, _ := a.Split(cells[0].Key, columns)
		pairs, rows := a.pairs[:0], 0
		for ; len(cells) > 0; cells = cells[1:] {
			same, link := a.Split(cells[0].Key, columns)
			if same != head {
				break
			}
			row := a.row(y, link, kept)
			if len(row) == 0 {
				continue
			}
			a.spend(len(row))
			rows++
			for _, right := range row {
				_, tail := a.Split(right.Key, kept)
				pairs = append(pairs, Cell{a.Concat(head, tail, kept), a.c.And(cells[0].Lit, right.Lit)})
			}
		}
		if rows > 1 && kept > 0 {
			slices.SortFunc(pairs, byKey)
		}
		a.pairs = pairs
		a.putAny(&result, pairs)
	}
	return result
}

// putAny adds one cell for each run of equal keys.
func (a *Algebra) putAny(m *Matrix, cells []Cell) {
	m.Cells = slices.Grow(m.Cells, min(len(cells), 16))
	for len(cells) > 0 {
		key, ways := cells[0].Key, a.lits[:0]
		for ; len(cells) > 0 && cells[0].Key == key; cells = cells[1:] {
			ways = append(ways, cells[0].Lit)
		}
		a.lits = ways
		m.Put(key, a.c.Any(ways...))
	}
}

// Heads drops so many columns from the end.
func (a *Algebra) Heads(m Matrix, dropped int) Matrix {
	a.spend(len(m.Cells))
	heads := make([]Cell, len(m.Cells))
	for i, cell := range m.Cells {
		heads[i].Key, _ = a.Split(cell.Key, dropped)
		heads[i].Lit = cell.Lit
	}
	result := Matrix{Arity: m.Arity - dropped}
	a.putAny(&result, heads)
	return result
}

// RestrictDomain keeps the tuples of m that begin in set.
func (a *Algebra) RestrictDomain(set, m Matrix) Matrix {
	return a.Map(m, func(cell Cell) circuit.Lit {
		head, _ := a.Split(cell.Key, m.Arity-1)
		return a.c.And(cell.Lit, set.At(head))
	})
}

// RestrictRange keeps the tuples of m that end in set.
func (a *Algebra) RestrictRange(m, set Matrix) Matrix {
	return a.Map(m, func(cell Cell) circuit.Lit {
		_, last := a.Split(cell.Key, 1)
		return a.c.And(cell.Lit, set.At(last))
	})
}

// Override is y, and the tuples of x whose first atom begins none of y's.
func (a *Algebra) Override(x, y Matrix) Matrix {
	return a.Union(a.Difference(x, a.RestrictDomain(a.Heads(y, y.Arity-1), Support(x))), y)
}

// Support is the constant relation of every tuple that m may hold.
func Support(m Matrix) Matrix {
	cells := make([]Cell, len(m.Cells))
	for i, cell := range m.Cells {
		cells[i] = Cell{cell.Key, circuit.True}
	}
	return Matrix{m.Arity, cells}
}

// Transpose swaps the two columns.
func (a *Algebra) Transpose(m Matrix) Matrix {
	a.spend(len(m.Cells))
	cells := make([]Cell, len(m.Cells))
	for i, cell := range m.Cells {
		head, tail := a.Split(cell.Key, 1)
		cells[i] = Cell{a.Concat(tail, head, 1), cell.Lit}
	}
	return Sorted(2, cells)
}

// Identity pairs each atom of a set with itself.
func (a *Algebra) Identity(set Matrix) Matrix {
	result := Matrix{2, make([]Cell, 0, len(set.Cells))}
	for _, cell := range set.Cells {
		result.Put(a.Concat(cell.Key, cell.Key, 1), cell.Lit)
	}
	return result
}

// Swap exchanges two atoms wherever they stand in a tuple.
func (a *Algebra) Swap(key Key, arity, x, y int) Key {
	for column := range arity {
		shift := column * a.width
		if atom := int(key >> shift & (1<<a.width - 1)); atom == x || atom == y {
			key ^= Key(x^y) << shift
		}
	}
	return key
}
