package encode

import (
	"cmp"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
)

// Between two numbers with many values, bits are better: what the solver learns of one bit serves for half the values.
const (
	maxTable    = 300 // pairs of values, for an operation whose circuit over bits is large
	maxAddend   = 4   // values of the narrower operand of a sum or a difference
	maxCompared = 32  // values of the narrower side of a comparison
	maxTallied  = 32  // tuples that are counted value by value
)

// cases are a number value by value, from the lowest. Exactly one of them holds.
// The solver then sees at once which values are left, which it does not see of bits.
type cases []valueCase

type valueCase struct {
	value int
	when  circuit.Lit
}

// operation is arithmetic on two constants.
type operation struct {
	op   logic.Op
	a, b int
}

// merged sorts cases, and joins those with the same value.
func (e *Encoder) merged(all cases) (joined cases) {
	slices.SortStableFunc(all, func(a, b valueCase) int { return cmp.Compare(a.value, b.value) })
	for len(all) > 0 {
		value, base := all[0].value, len(e.operand)
		for ; len(all) > 0 && all[0].value == value; all = all[1:] {
			e.push(all[0].when.Not())
		}
		if when := e.conjoin(base).Not(); when != circuit.False {
			joined = append(joined, valueCase{value, when})
		}
	}
	return joined
}

func (e *Encoder) byCases(all cases, wraps circuit.Lit) *number {
	n := &number{cases: e.merged(all), wraps: wraps}
	if n.cases == nil { // the declarations cannot hold
		n.cases = cases{{0, circuit.True}}
	}
	return n
}

// bitsOf spells a number in binary, if it is not yet.
func (e *Encoder) bitsOf(n *number) circuit.Int {
	if n.bits != nil {
		return n.bits
	}
	e.spend(len(n.cases) * e.width())
	bits := make(circuit.Int, e.width())
	for bit := range bits {
		base := len(e.operand)
		for _, c := range n.cases {
			if c.value>>bit&1 == 1 {
				e.push(c.when.Not())
			}
		}
		bits[bit] = e.conjoin(base).Not()
	}
	n.bits = bits.Wrap(e.width())
	return n.bits
}

// casesOf is nil for a number that is known only by its bits.
func casesOf(n *number) cases {
	if n.cases == nil {
		if value, constant := n.bits.Value(); constant {
			n.cases = cases{{value, circuit.True}}
		}
	}
	return n.cases
}

// soleInteger is the number in a set of at most one atom, or else zero.
func (e *Encoder) soleInteger(set matrix.Matrix) *number {
	var all cases
	base := len(e.operand)
	for _, cell := range set.Cells {
		if value, isInt := e.integerOf(cell.Key); isInt && value != 0 {
			all = append(all, valueCase{value, cell.Lit})
			e.push(cell.Lit.Not())
		}
	}
	return e.byCases(append(all, valueCase{0, e.conjoin(base)}), circuit.False)
}

// tallied counts few literals.
func (e *Encoder) tallied(lits []circuit.Lit, certain int) *number {
	e.spend(len(lits) * len(lits))
	tally := e.Circuit.Count(lits, len(lits))
	all, wraps := make(cases, len(lits)+1), circuit.False
	for n := range all {
		size := e.wrap(circuit.IntOf(certain+n, circuit.True))
		all[n] = valueCase{casesOf(size)[0].value, e.Circuit.Between(tally, n, n+1)}
		wraps = e.Circuit.Or(wraps, e.Circuit.And(size.wraps, all[n].when))
	}
	return e.byCases(all, wraps)
}

// tabulates reports whether an operation on two numbers is small enough to be a table.
func tabulates(op logic.Op, a, b cases) bool {
	narrower := min(len(a), len(b))
	if narrower <= 1 {
		return narrower == 1
	}
	return len(a)*len(b) <= maxTable && (narrower <= maxAddend || op != logic.Add && op != logic.Subtract)
}

func (e *Encoder) tabulated(op logic.Op, a, b cases) *number {
	e.spend(len(a) * len(b))
	all := make(cases, 0, len(a)*len(b))
	var wraps []circuit.Lit
	for _, x := range a {
		for _, y := range b {
			key := operation{op, x.value, y.value}
			result := e.results[key]
			if result == nil {
				result = e.arithmetic(op, circuit.IntOf(x.value, circuit.True), circuit.IntOf(y.value, circuit.True))
				e.results[key] = result
			}
			both := e.Circuit.And(x.when, y.when)
			if all = append(all, valueCase{casesOf(result)[0].value, both}); e.options.NoOverflow && result.wraps == circuit.True {
				wraps = append(wraps, both)
			}
		}
	}
	return e.byCases(all, e.Circuit.Any(wraps...))
}

func (e *Encoder) selected(condition circuit.Lit, then, otherwise cases) *number {
	var all cases
	for _, c := range then {
		all = append(all, valueCase{c.value, e.Circuit.And(condition, c.when)})
	}
	for _, c := range otherwise {
		all = append(all, valueCase{c.value, e.Circuit.And(condition.Not(), c.when)})
	}
	return e.byCases(all, circuit.False)
}

func (e *Encoder) sameCase(a, b cases) circuit.Lit {
	if len(b) < len(a) {
		a, b = b, a
	}
	e.spend(len(a))
	base := len(e.operand)
	for _, x := range a {
		if i, found := slices.BinarySearchFunc(b, x.value, func(y valueCase, value int) int { return cmp.Compare(y.value, value) }); found {
			e.push(e.Circuit.And(x.when, b[i].when).Not())
		}
	}
	return e.conjoin(base).Not()
}

func (e *Encoder) lesserCase(a, b cases) circuit.Lit {
	e.spend(len(a) + len(b))
	base, below, rest := len(e.operand), circuit.False, a
	for _, y := range b {
		for ; len(rest) > 0 && rest[0].value < y.value; rest = rest[1:] {
			below = e.Circuit.Or(below, rest[0].when)
		}
		if len(rest) == 0 {
			below = circuit.True
		}
		e.push(e.Circuit.And(y.when, below).Not())
	}
	return e.conjoin(base).Not()
}
