package encode

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/internal/shortcut"
)

// unaryLimit is the largest product of tuples and threshold that is counted in unary.
const unaryLimit = 6000

// compare orders two numbers, in unary where one is the size of a small relation.
func (e *Encoder) compare(t *logic.Term, at moment) circuit.Lit {
	a, b := t.Args[0], t.Args[1]
	holds := func(x, y int) bool { return t.Op == logic.Less && x < y || t.Op == logic.SameNumber && x == y }
	if e.may(shortcut.UnarySizes) {
		if l, ok := e.compareSizes(t, at); ok {
			return l
		}
		if l, ok := e.compareToConstant(a, b, at, holds); ok {
			return l
		}
		if l, ok := e.compareToConstant(b, a, at, func(y, x int) bool { return holds(x, y) }); ok {
			return l
		}
	}
	x, y := e.number(a, at), e.number(b, at)
	narrower := min(len(casesOf(x)), len(casesOf(y)))
	switch byCases := e.may(shortcut.NumberCases) && 0 < narrower && narrower <= maxCompared; {
	case byCases && t.Op == logic.Less:
		return e.lesserCase(x.cases, y.cases)
	case byCases:
		return e.sameCase(x.cases, y.cases)
	case t.Op == logic.Less:
		return e.Circuit.Less(e.bitsOf(x), e.bitsOf(y))
	}
	return e.Circuit.SameInt(e.bitsOf(x), e.bitsOf(y))
}

// members has a true literal for each tuple of a relation. Tuples that exclude each other share one.
func (e *Encoder) members(t *logic.Term, at moment) []circuit.Lit {
	value := e.value(t, at)
	if t.LastIsKey() {
		return e.algebra.Heads(value, 1).Lits()
	}
	return value.Lits()
}

// compareSizes compares the sizes of two relations in unary, if neither can wrap.
func (e *Encoder) compareSizes(t *logic.Term, at moment) (circuit.Lit, bool) {
	if t.Args[0].Op != logic.Count || t.Args[1].Op != logic.Count {
		return circuit.False, false
	}
	a, b := e.members(t.Args[0].Args[0], at), e.members(t.Args[1].Args[0], at)
	most := max(len(a), len(b))
	if most >= 1<<(e.width()-1) || most*most > unaryLimit {
		return circuit.False, false
	}
	e.spend(most * most)
	c := e.Circuit
	left, right := c.Count(a, most), c.Count(b, most)
	var cases []circuit.Lit
	for n := range most + 1 {
		if t.Op == logic.Less {
			cases = append(cases, c.And(left.AtLeast(n).Not(), right.AtLeast(n)))
		} else {
			cases = append(cases, c.And(c.Between(left, n, n+1), c.Between(right, n, n+1)))
		}
	}
	return c.Any(cases...), true
}

// compareToConstant tests the size of a relation in unary, as a union of ranges of sizes that pass.
func (e *Encoder) compareToConstant(size, other *logic.Term, at moment, holds func(size, constant int) bool) (circuit.Lit, bool) {
	if size.Op != logic.Count || other.Op == logic.Count {
		return circuit.False, false
	}
	values := casesOf(e.number(other, at))
	if len(values) != 1 {
		return circuit.False, false
	}
	constant := values[0].value
	lits, certain := e.undecided(e.members(size.Args[0], at))
	unused := 64 - e.width()
	var flips []int // the counts at which the answer changes, starting from false
	for n := range len(lits) + 1 {
		if wrapped := (n + certain) << unused >> unused; holds(wrapped, constant) != (len(flips)%2 == 1) {
			flips = append(flips, n)
		}
	}
	if len(flips) == 0 {
		return circuit.False, true
	}
	limit := flips[len(flips)-1]
	if limit*len(lits) > unaryLimit {
		return circuit.False, false
	}
	e.spend(limit * len(lits))
	tally := e.Circuit.Count(lits, limit)
	var ranges []circuit.Lit
	for ends := range slices.Chunk(append(flips, len(lits)+1)[:(len(flips)+1)/2*2], 2) {
		ranges = append(ranges, e.Circuit.Between(tally, ends[0], ends[1]))
	}
	return e.Circuit.Any(ranges...), true
}

// undecided drops the constants from lits, and counts the true ones.
func (e *Encoder) undecided(lits []circuit.Lit) (open []circuit.Lit, certain int) {
	for _, l := range lits {
		switch l = e.Circuit.Known(l); l {
		case circuit.True:
			certain++
		case circuit.False:
		default:
			open = append(open, l)
		}
	}
	return open, certain
}

// atLeast says that n or more of lits are true.
func (e *Encoder) atLeast(lits []circuit.Lit, n int) circuit.Lit {
	lits, certain := e.undecided(lits)
	n -= certain
	switch {
	case n == 2:
		return e.Circuit.AtMostOne(lits).Not()
	case n*len(lits) > unaryLimit || !e.may(shortcut.UnarySizes):
		return e.Circuit.Less(e.count(lits, exactWidth), circuit.IntOf(n, circuit.True)).Not()
	}
	return e.Circuit.Count(lits, max(n, 0)).AtLeast(n)
}
