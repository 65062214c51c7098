package reference

import (
	"math/bits"
	"slices"

	"temper/internal/model"
)

// integer is a number in two's complement, lowest bit first. It has as many bits as it needs, so
// arithmetic is exact until the result is wrapped.
type integer []lit

func (n integer) sign() lit     { return n[len(n)-1] }
func (n integer) bit(i int) lit { return n[min(i, len(n)-1)] }

func fromBits(width int, bit func(i int) lit) integer {
	n := make(integer, width)
	for i := range n {
		n[i] = bit(i)
	}
	for len(n) > 1 && n[len(n)-1] == n[len(n)-2] {
		n = n[:len(n)-1]
	}
	return n
}

func integerOf(value int) integer {
	return fromBits(bits.Len(uint(max(value, -value)))+1, func(i int) lit { return constant(value>>i&1 == 1) })
}

func (g *gates) chooseInteger(condition lit, then, otherwise integer) integer {
	return fromBits(max(len(then), len(otherwise)), func(i int) lit { return g.choose(condition, then.bit(i), otherwise.bit(i)) })
}

func (g *gates) orZero(condition lit, n integer) integer {
	return g.chooseInteger(condition, n, integer{no})
}

func (g *gates) same(a, b integer) lit {
	agree := make([]lit, max(len(a), len(b)))
	for i := range agree {
		agree[i] = g.iff(a.bit(i), b.bit(i))
	}
	return g.all(agree...)
}

func (g *gates) plus(a, b integer, carry lit) integer {
	return fromBits(max(len(a), len(b))+1, func(i int) lit {
		differ := -g.iff(a.bit(i), b.bit(i))
		sum := -g.iff(differ, carry)
		carry = g.or(g.and(a.bit(i), b.bit(i)), g.and(differ, carry))
		return sum
	})
}

func (g *gates) minus(a, b integer) integer { return g.plus(a, negated(b), yes) }
func (g *gates) less(a, b integer) lit      { return g.minus(a, b).sign() }

func (g *gates) negatedIf(condition lit, n integer) integer {
	return g.chooseInteger(condition, g.minus(integer{no}, n), n)
}

func (g *gates) total(terms []integer) integer {
	switch len(terms) {
	case 0:
		return integer{no}
	case 1:
		return terms[0]
	}
	return g.plus(g.total(terms[:len(terms)/2]), g.total(terms[len(terms)/2:]), no)
}

func doubled(n integer, times int) integer { return append(slices.Repeat(integer{no}, times), n...) }

func (g *gates) times(a, b integer) integer {
	terms := make([]integer, len(b))
	for i := range b {
		terms[i] = g.orZero(b[i], doubled(a, i))
	}
	return g.minus(g.total(terms[:len(b)-1]), terms[len(b)-1]) // the sign bit weighs negatively
}

// divided rounds towards zero. By zero, the quotient is the opposite of a's sign and the remainder is a.
func (g *gates) divided(a, b integer) (quotient, remainder integer) {
	divisor, width := g.negatedIf(b.sign(), b), len(a)+1
	quotient, remainder = slices.Repeat(integer{no}, width), g.negatedIf(a.sign(), a)
	for i := len(a) - 1; i >= 0; i-- {
		rest := g.minus(remainder, doubled(divisor, i))
		quotient[i] = -rest.sign()
		remainder = fromBits(width, g.chooseInteger(quotient[i], rest, remainder).bit)
	}
	byZero := g.orZero(g.any(a...), g.negatedIf(-a.sign(), integerOf(1)))
	quotient = g.negatedIf(-g.iff(a.sign(), b.sign()), quotient)
	return g.chooseInteger(g.any(b...), quotient, byZero), g.negatedIf(a.sign(), remainder)
}

// arithmetic gives a result that is right once it is wrapped to the width, and the overflow that the result does not show.
func (g *gates) arithmetic(op model.Op, a, b integer, width int) (result integer, undefined lit) {
	switch op {
	case model.Add:
		return g.plus(a, b, no), no
	case model.Subtract:
		return g.minus(a, b), no
	case model.Multiply:
		return g.times(a, b), no
	case model.Divide:
		result, _ = g.divided(a, b)
		return result, -g.any(b...)
	case model.Remainder:
		_, result = g.divided(a, b)
		return result, -g.any(b...)
	}
	// A shift reads only as many bits of its amount as can name a place within the width.
	unsigned := func(n integer) integer {
		return fromBits(width+1, func(i int) lit { return g.and(constant(i < width), n.bit(i)) })
	}
	if result = a; op == model.ShiftRightUnsigned {
		result = unsigned(a)
	}
	for i := range bits.Len(uint(width - 1)) {
		moved := result[min(1<<i, len(result)-1):]
		if op == model.ShiftLeft {
			moved = doubled(result, 1<<i)
		}
		result = g.chooseInteger(b.bit(i), moved, result)
	}
	if op == model.ShiftLeft {
		return result, g.and(g.any(a...), -g.less(unsigned(b), integerOf(width)))
	}
	return fromBits(width, result.bit), no
}
