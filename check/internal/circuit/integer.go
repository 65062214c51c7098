package circuit

import "math/bits"

// Int is an integer in two's complement, lowest bit first. Its last bit, the sign, repeats for ever.
type Int []Lit

// IntOf is value where when holds, and zero elsewhere.
func IntOf(value int, when Lit) Int {
	n := make(Int, bits.Len(uint(max(value, ^value)))+1)
	for i := range n {
		n[i] = False
		if value>>i&1 == 1 {
			n[i] = when
		}
	}
	return n
}

// Bit is the bit of weight 2^i.
func (n Int) Bit(i int) Lit { return n[min(i, len(n)-1)] }

func (n Int) sign() Lit { return n[len(n)-1] }

// trimmed drops repeats of the sign, which keeps the adders over small numbers short.
func (n Int) trimmed() Int {
	for len(n) > 1 && n[len(n)-1] == n[len(n)-2] {
		n = n[:len(n)-1]
	}
	return n
}

// Wrap keeps the low bits of n.
func (n Int) Wrap(width int) Int { return n[:min(width, len(n))].trimmed() }

// Value is the number that n stands for, if all its bits are constant.
func (n Int) Value() (value int, constant bool) {
	for i, l := range n {
		if !l.IsConstant() {
			return 0, false
		}
		if l == True {
			value |= 1 << i
		}
	}
	if n.sign() == True {
		value -= 1 << len(n)
	}
	return value, true
}

// Exceeds says that n does not fit in width bits.
func (c *Circuit) Exceeds(n Int, width int) Lit { return c.SameInt(n, n.Wrap(width)).Not() }

func (c *Circuit) addWithCarry(a, b Int, flip, carry Lit) Int {
	sum := make(Int, max(len(a), len(b))+1)
	for i := range sum {
		x, y := a.Bit(i), c.Xor(b.Bit(i), flip)
		sum[i] = c.Xor(c.Xor(x, y), carry)
		carry = c.All(c.Or(x, y), c.Or(x, carry), c.Or(y, carry))
	}
	return sum.trimmed()
}

// Add is the exact sum.
func (c *Circuit) Add(a, b Int) Int { return c.addWithCarry(a, b, False, False) }

// Subtract is the exact difference.
func (c *Circuit) Subtract(a, b Int) Int { return c.addWithCarry(a, b, True, True) }

func (c *Circuit) negateIf(condition Lit, n Int) Int {
	return c.addWithCarry(Int{False}, n, condition, condition)
}

// Multiply is the product, to width bits.
func (c *Circuit) Multiply(a, b Int, width int) Int {
	product := Int{False}
	for i, bit := range b {
		row := c.SelectInt(bit, a.shiftedLeft(i), Int{False}).Wrap(width)
		if i == len(b)-1 {
			return c.Subtract(product, row).Wrap(width) // the sign bit weighs -2^i
		}
		product = c.Add(product, row).Wrap(width)
	}
	return product
}

// Divide rounds towards zero, and the remainder takes the sign of a.
// Dividing by zero gives the opposite of a's sign and leaves a, as in the Analyzer.
func (c *Circuit) Divide(a, b Int) (quotient, remainder Int) {
	dividend, divisor := c.negateIf(a.sign(), a), c.negateIf(b.sign(), b)
	quotient, remainder = make(Int, len(a)+1), Int{False}
	quotient[len(a)] = False
	for i := len(a) - 1; i >= 0; i-- {
		remainder = append(Int{dividend.Bit(i)}, remainder...)
		reduced := c.Subtract(remainder, divisor)
		quotient[i] = reduced.sign().Not()
		remainder = c.SelectInt(quotient[i], reduced, remainder)
		remainder = append(remainder[:min(len(remainder), len(a))], False).trimmed()
	}
	quotient = c.negateIf(c.Xor(a.sign(), b.sign()), quotient)
	byZero := Int{c.Any(a...), c.And(c.Any(a...), a.sign().Not())}
	return c.SelectInt(c.Any(b...), quotient, byZero), c.negateIf(a.sign(), remainder)
}

func (n Int) shiftedLeft(places int) Int {
	shifted := make(Int, places, places+len(n))
	for i := range shifted {
		shifted[i] = False
	}
	return append(shifted, n...)
}

// ShiftLeft shifts by the low bits of amount, as many as can name a place within width.
// It also says whether n times two to the whole amount, read as unsigned, fits in width bits.
func (c *Circuit) ShiftLeft(n, amount Int, width int) (shifted Int, overflows Lit) {
	stages := bits.Len(uint(width - 1))
	shifted, ignored := n, False
	for i := range width {
		if i < stages {
			shifted = c.SelectInt(amount.Bit(i), shifted.shiftedLeft(1<<i), shifted)
		} else {
			ignored = c.Or(ignored, amount.Bit(i))
		}
	}
	return shifted.Wrap(width), c.Or(c.Exceeds(shifted, width), c.And(ignored, c.Any(n...)))
}

// ShiftRight shifts like ShiftLeft, filling with the sign or with zeros.
func (c *Circuit) ShiftRight(n, amount Int, width int, signed bool) Int {
	fill := c.And(n.sign(), Constant(signed))
	for i := range bits.Len(uint(width - 1)) {
		moved := make(Int, width)
		for j := range moved {
			moved[j] = fill
			if from := j + 1<<i; from < width {
				moved[j] = n.Bit(from)
			}
		}
		n = c.SelectInt(amount.Bit(i), moved, n)
	}
	return n
}

// SelectInt is IfElse for integers.
func (c *Circuit) SelectInt(condition Lit, then, otherwise Int) Int {
	n := make(Int, max(len(then), len(otherwise)))
	for i := range n {
		n[i] = c.IfElse(condition, then.Bit(i), otherwise.Bit(i))
	}
	return n.trimmed()
}

// SameInt says that a equals b.
func (c *Circuit) SameInt(a, b Int) Lit {
	same := make([]Lit, max(len(a), len(b)))
	for i := range same {
		same[i] = c.Iff(a.Bit(i), b.Bit(i))
	}
	return c.All(same...)
}

// Less says that a is below b.
func (c *Circuit) Less(a, b Int) Lit {
	less, top := False, max(len(a), len(b))-1
	for i := range top + 1 {
		x, y := a.Bit(i), b.Bit(i)
		if i == top {
			x, y = y, x
		}
		less = c.And(c.Implies(x, y), c.Or(c.And(x.Not(), y), less))
	}
	return less
}
