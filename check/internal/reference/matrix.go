package reference

import (
	"cmp"
	"math"
	"slices"

	"temper/internal/ast"
)

// matrix is a relation: the tuples that it may have, in order, each with the condition on which it does.
type matrix struct {
	arity int
	cells []cell
}

// cell has a tuple as a number, whose digits are atoms.
type cell struct {
	tuple int
	lit   lit
}

func single(arity, tuple int) matrix { return matrix{arity, []cell{{tuple, yes}}} }

func (m matrix) from(tuple int) []cell {
	i, _ := slices.BinarySearchFunc(m.cells, tuple, func(c cell, tuple int) int { return cmp.Compare(c.tuple, tuple) })
	return m.cells[i:]
}

func (m matrix) has(tuple int) lit {
	if rest := m.from(tuple); len(rest) > 0 && rest[0].tuple == tuple {
		return rest[0].lit
	}
	return no
}

func (m matrix) lits() []lit {
	lits := make([]lit, len(m.cells))
	for i, c := range m.cells {
		lits[i] = c.lit
	}
	return lits
}

// tuples is the number of all tuples of an arity.
func (e *encoder) tuples(arity int) int {
	count := 1
	for range arity {
		if count > math.MaxInt/e.base {
			refuse("too large: a relation has %d columns", arity)
		}
		count *= e.base
	}
	return count
}

func limitTuples(count int) {
	if count > maxTuples {
		refuse("too large: an expression has more than %d possible tuples", maxTuples)
	}
}

// gather makes a matrix of cells in any order. It has a tuple if any cell for that tuple holds.
func (e *encoder) gather(arity int, cells []cell) matrix {
	e.tuples(arity)
	slices.SortFunc(cells, func(a, b cell) int { return cmp.Compare(a.tuple, b.tuple) })
	m := matrix{arity: arity}
	var reasons []lit
	for i, c := range cells {
		if i+1 < len(cells) && cells[i+1].tuple == c.tuple {
			reasons = append(reasons, c.lit)
			continue
		}
		if len(reasons) > 0 {
			c.lit, reasons = e.any(append(reasons, c.lit)...), reasons[:0]
		}
		if c.lit != no {
			m.cells = append(m.cells, c)
		}
	}
	return m
}

// where keeps each tuple of m on a condition.
func (e *encoder) where(m matrix, condition func(tuple int) lit) matrix {
	kept := matrix{arity: m.arity}
	for _, c := range m.cells {
		if c.lit = e.and(c.lit, condition(c.tuple)); c.lit != no {
			kept.cells = append(kept.cells, c)
		}
	}
	return kept
}

// unknown is a relation that the solver chooses among the tuples that m may have.
func (e *encoder) unknown(m matrix) matrix {
	chosen := matrix{m.arity, slices.Clone(m.cells)}
	for i := range chosen.cells {
		chosen.cells[i].lit = e.variable()
	}
	return chosen
}

func (e *encoder) when(condition lit, m matrix) matrix {
	return e.where(m, func(int) lit { return condition })
}

func (e *encoder) union(a, b matrix) matrix {
	return e.gather(a.arity, slices.Concat(a.cells, b.cells))
}

func (e *encoder) intersection(a, b matrix) matrix { return e.where(a, b.has) }

func (e *encoder) difference(a, b matrix) matrix {
	return e.where(a, func(tuple int) lit { return -b.has(tuple) })
}

func (e *encoder) product(a, b matrix) matrix {
	limitTuples(len(a.cells) * len(b.cells))
	shift, cells := e.tuples(b.arity), make([]cell, 0, len(a.cells)*len(b.cells))
	for _, x := range a.cells {
		for _, y := range b.cells {
			cells = append(cells, cell{x.tuple*shift + y.tuple, e.and(x.lit, y.lit)})
		}
	}
	return e.gather(a.arity+b.arity, cells)
}

// image is what follows a prefix of so many columns in the tuples of m.
func (e *encoder) image(m matrix, prefix, columns int) matrix {
	shift, rest := e.tuples(m.arity-columns), matrix{arity: m.arity - columns}
	for _, c := range m.from(prefix * shift) {
		if c.tuple/shift != prefix {
			break
		}
		rest.cells = append(rest.cells, cell{c.tuple % shift, c.lit})
	}
	return rest
}

func (e *encoder) join(a, b matrix) matrix {
	shift := e.tuples(b.arity - 1)
	var cells []cell
	for _, x := range a.cells {
		for _, y := range e.image(b, x.tuple%e.base, 1).cells {
			cells = append(cells, cell{x.tuple/e.base*shift + y.tuple, e.and(x.lit, y.lit)})
		}
		limitTuples(len(cells))
	}
	return e.gather(a.arity+b.arity-2, cells)
}

// rotated moves the last columns of m to the front.
func (e *encoder) rotated(m matrix, columns int) matrix {
	back, front := e.tuples(columns), e.tuples(m.arity-columns)
	cells := make([]cell, len(m.cells))
	for i, c := range m.cells {
		cells[i] = cell{c.tuple%back*front + c.tuple/back, c.lit}
	}
	return e.gather(m.arity, cells)
}

// firstColumn is the set of the atoms that start a tuple of m.
func (e *encoder) firstColumn(m matrix) matrix {
	shift, cells := e.tuples(m.arity-1), slices.Clone(m.cells)
	for i := range cells {
		cells[i].tuple /= shift
	}
	return e.gather(1, cells)
}

func (e *encoder) restrictDomain(set, m matrix) matrix {
	shift := e.tuples(m.arity - 1)
	return e.where(m, func(tuple int) lit { return set.has(tuple / shift) })
}

func (e *encoder) restrictRange(m, set matrix) matrix {
	return e.where(m, func(tuple int) lit { return set.has(tuple % e.base) })
}

func (e *encoder) override(a, b matrix) matrix {
	shift, replaced := e.tuples(a.arity-1), e.firstColumn(b)
	return e.union(b, e.where(a, func(tuple int) lit { return -replaced.has(tuple / shift) }))
}

// closure doubles the length of paths until it covers the longest, which leaves no atom twice.
func (e *encoder) closure(m matrix) matrix {
	for length, longest := 1, len(e.firstColumn(m).cells); length < longest; length *= 2 {
		m = e.union(m, e.join(m, m))
	}
	return m
}

func (e *encoder) identity(set matrix) matrix {
	cells := slices.Clone(set.cells)
	for i := range cells {
		cells[i].tuple *= e.base + 1
	}
	return matrix{2, cells}
}

// every says that a condition holds of each tuple that m has.
func (e *encoder) every(m matrix, condition func(tuple int) lit) lit {
	cases := make([]lit, len(m.cells))
	for i, c := range m.cells {
		cases[i] = e.implies(c.lit, condition(c.tuple))
	}
	return e.all(cases...)
}

// some says that a condition holds of a tuple that m has.
func (e *encoder) some(m matrix, condition func(tuple int) lit) lit {
	return -e.every(m, func(tuple int) lit { return -condition(tuple) })
}

func (e *encoder) subset(a, b matrix) lit { return e.every(a, b.has) }
func (e *encoder) equal(a, b matrix) lit  { return e.and(e.subset(a, b), e.subset(b, a)) }
func (e *encoder) empty(m matrix) lit     { return -e.any(m.lits()...) }
func (e *encoder) apart(a, b matrix) lit  { return e.empty(e.intersection(a, b)) }

// counted says that as many of the lits hold as a multiplicity allows.
func (e *encoder) counted(mult ast.Mult, lits []lit) lit {
	switch mult {
	case ast.MultSome:
		return e.atLeast(1, lits)
	case ast.MultLone:
		return -e.atLeast(2, lits)
	case ast.MultOne:
		return e.and(e.atLeast(1, lits), -e.atLeast(2, lits))
	}
	return yes
}
