package encode

import (
	"math/bits"

	"temper/check/internal/circuit"
	"temper/check/internal/logic"
	"temper/check/internal/matrix"
	"temper/internal/model"
	"temper/internal/shortcut"
)

const (
	// exactWidth has room for any sum or product before it is wrapped.
	exactWidth = 62
	// wideInts is the bit width from which comparing bits beats comparing sets of Int atoms.
	wideInts = 6
)

// number is an integer after wrapping. Only with NoOverflow does it say whether it wrapped.
type number struct {
	bits  circuit.Int // nil until bitsOf is asked, if there are cases
	cases cases
	wraps circuit.Lit
}

// width is the number of bits in arithmetic. With no Int atoms the Analyzer takes enough to count the universe.
func (e *Encoder) width() int {
	if e.universe.BitWidth > 0 {
		return e.universe.BitWidth
	}
	return bits.Len(uint(max(e.universe.Size, 1))) + 1
}

// precision is how many bits of a result are needed before it is wrapped.
func (e *Encoder) precision() int {
	if e.options.NoOverflow {
		return exactWidth
	}
	return e.width()
}

func (e *Encoder) number(t *logic.Term, at moment) *number { return e.encode(t, at).number }

func (e *Encoder) wrap(exact circuit.Int) *number {
	n := &number{bits: exact.Wrap(e.width()), wraps: circuit.False}
	if e.options.NoOverflow {
		n.wraps = e.Circuit.Exceeds(exact, e.width())
	}
	return n
}

func (e *Encoder) buildNumber(t *logic.Term, at moment) *number {
	c, byCases := e.Circuit, e.may(shortcut.NumberCases)
	switch t.Op {
	case logic.Constant:
		return e.wrap(circuit.IntOf(t.N, circuit.True))
	case logic.IfElse:
		condition, then, otherwise := e.formula(t.Args[0], at), e.number(t.Args[1], at), e.number(t.Args[2], at)
		if byCases && casesOf(then) != nil && casesOf(otherwise) != nil {
			return e.selected(condition, then.cases, otherwise.cases)
		}
		return e.wrap(c.SelectInt(condition, e.bitsOf(then), e.bitsOf(otherwise)))
	case logic.Count:
		members := e.members(t.Args[0], at)
		if open, certain := e.undecided(members); byCases && len(open) <= maxTallied {
			return e.tallied(open, certain)
		}
		return e.wrap(e.count(members, e.precision()))
	case logic.SumAtoms:
		set := e.value(t.Args[0], at)
		switch {
		case !t.Args[0].AtMostOne():
			return e.sumAtoms(set)
		case byCases:
			return e.soleInteger(set)
		}
		return e.wrap(e.bitsOf(e.soleInteger(set)))
	case logic.Sum:
		var terms []circuit.Int
		last := len(t.Args) - 1
		e.satisfying(t, last-1, at, func(tuple matrix.Cell) {
			terms = append(terms, c.SelectInt(tuple.Lit, e.bitsOf(e.number(t.Args[last], at)), circuit.Int{circuit.False}))
		})
		return e.wrap(e.sum(terms, e.precision()))
	}
	a, b := e.number(t.Args[0], at), e.number(t.Args[1], at)
	if byCases && tabulates(t.Op, casesOf(a), casesOf(b)) {
		return e.tabulated(t.Op, a.cases, b.cases)
	}
	return e.arithmetic(t.Op, e.bitsOf(a), e.bitsOf(b))
}

func (e *Encoder) arithmetic(op logic.Op, a, b circuit.Int) *number {
	c, width := e.Circuit, e.width()
	e.spend(width * width)
	switch op {
	case logic.Add:
		return e.wrap(c.Add(a, b))
	case logic.Subtract:
		return e.wrap(c.Subtract(a, b))
	case logic.Multiply:
		return e.wrap(c.Multiply(a, b, e.precision()))
	case logic.ShiftLeft:
		shifted, wraps := c.ShiftLeft(a, b, width)
		return &number{bits: shifted, wraps: wraps}
	case logic.ShiftRight, logic.ShiftRightUnsigned:
		return e.wrap(c.ShiftRight(a, b, width, op == logic.ShiftRight))
	}
	result, remainder := c.Divide(a, b)
	if op == logic.Remainder {
		result = remainder
	}
	n := e.wrap(result)
	n.wraps = c.Or(n.wraps, c.Any(b...).Not())
	return n
}

// sum adds in a balanced tree.
func (e *Encoder) sum(terms []circuit.Int, width int) circuit.Int {
	switch len(terms) {
	case 0:
		return circuit.Int{circuit.False}
	case 1:
		return terms[0]
	}
	e.spend(e.width())
	half := len(terms) / 2
	return e.Circuit.Add(e.sum(terms[:half], width), e.sum(terms[half:], width)).Wrap(width)
}

func (e *Encoder) count(lits []circuit.Lit, width int) circuit.Int {
	ones := make([]circuit.Int, len(lits))
	for i, l := range lits {
		ones[i] = circuit.IntOf(1, l)
	}
	return e.sum(ones, width)
}

func (e *Encoder) sumAtoms(set matrix.Matrix) *number {
	var terms []circuit.Int
	negatives := 0
	for _, cell := range set.Cells {
		if value, isInt := e.integerOf(cell.Key); isInt {
			if terms = append(terms, circuit.IntOf(value, cell.Lit)); value < 0 {
				negatives++
			}
		}
	}
	// As in the Analyzer, the negative members or the positive ones may overflow by themselves.
	below, above := e.wrap(e.sum(terms[:negatives], e.precision())), e.wrap(e.sum(terms[negatives:], e.precision()))
	return &number{bits: e.Circuit.Add(below.bits, above.bits).Wrap(e.width()), wraps: e.Circuit.Or(below.wraps, above.wraps)}
}

func (e *Encoder) integerOf(key matrix.Key) (value int, isInt bool) {
	smallest, _ := e.universe.IntRange()
	atom := int(key)
	return atom - e.universe.FirstInt + smallest, e.universe.FirstInt <= atom && atom < e.universe.FirstString
}

func (e *Encoder) atomOf(number *number) matrix.Matrix {
	smallest, largest := e.universe.IntRange()
	if number.cases != nil {
		m := matrix.Matrix{Arity: 1}
		for _, c := range number.cases {
			if smallest <= c.value && c.value <= largest {
				m.Put(matrix.Key(e.universe.FirstInt+c.value-smallest), c.when)
			}
		}
		return m
	}
	n := number.bits
	from, to := max(smallest, -1<<(len(n)-1)), min(largest, 1<<(len(n)-1)-1)
	if value, constant := n.Value(); constant {
		from, to = max(from, value), min(to, value)
	}
	m := matrix.Matrix{Arity: 1}
	for value := from; value <= to; value++ {
		e.spend(len(n))
		m.Put(matrix.Key(e.universe.FirstInt+value-smallest), e.Circuit.SameInt(n, circuit.IntOf(value, circuit.True)))
	}
	return m
}

func (e *Encoder) successors() matrix.Matrix {
	return e.relation(relationKey{of: logic.IntNext}, func() matrix.Matrix {
		m := matrix.Matrix{Arity: 2}
		for atom := e.universe.FirstInt + 1; atom < e.universe.FirstString; atom++ {
			m.Put(e.algebra.Pack(atom-1, atom), circuit.True)
		}
		return m
	})
}

func (e *Encoder) equal(a, b *logic.Term, at moment) circuit.Lit {
	if a.Op == logic.AtomOf {
		a, b = b, a
	}
	set := e.value(a, at)
	pays := b.Op == logic.AtomOf && b.Args[0].Op != logic.Constant && e.universe.BitWidth >= wideInts && len(set.Cells) > 1
	if pays && a.AtMostOne() && e.may(shortcut.BitEquality) && e.number(b.Args[0], at).cases == nil {
		isInt := e.Circuit.Any(e.algebra.Intersection(set, e.sig(model.Int, 0)).Lits()...)
		return e.Circuit.And(isInt, e.Circuit.SameInt(e.bitsOf(e.soleInteger(set)), e.number(b.Args[0], at).bits))
	}
	return e.algebra.Equal(set, e.value(b, at))
}
