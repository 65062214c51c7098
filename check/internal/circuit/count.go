package circuit

// pairwiseLimit is the most literals for which forbidding every pair beats a chain of gates.
const pairwiseLimit = 10

// AtMostOne is true when no two of lits are.
func (c *Circuit) AtMostOne(lits []Lit) Lit {
	var clashes []Lit
	if len(lits) <= pairwiseLimit {
		for i, a := range lits {
			for _, b := range lits[:i] {
				clashes = append(clashes, c.And(a, b))
			}
		}
		return c.Any(clashes...).Not()
	}
	earlier := False
	for _, l := range lits {
		clashes = append(clashes, c.And(earlier, l))
		earlier = c.Or(earlier, l)
	}
	return c.Any(clashes...).Not()
}

// Tally is a count in unary: entry i says that more than i literals are true.
type Tally []Lit

// AtLeast says that the count reaches n, which must not exceed the limit that it was made with.
func (t Tally) AtLeast(n int) Lit {
	switch {
	case n <= 0:
		return True
	case n > len(t):
		return False
	}
	return t[n-1]
}

// Between says that a count reaches from, and stays below to.
func (c *Circuit) Between(t Tally, from, to int) Lit {
	return c.And(t.AtLeast(from), t.AtLeast(to).Not())
}

// Count tallies lits as far as limit, with a totalizer, which propagates better than adders do.
func (c *Circuit) Count(lits []Lit, limit int) Tally {
	if len(lits) <= 1 {
		return Tally(lits)
	}
	left, right := c.Count(lits[:len(lits)/2], limit), c.Count(lits[len(lits)/2:], limit)
	total := make(Tally, min(len(lits), limit))
	var ways []Lit
	for n := 1; n <= len(total); n++ {
		ways = ways[:0]
		for i := max(0, n-len(right)); i <= min(n, len(left)); i++ {
			ways = append(ways, c.And(left.AtLeast(i), right.AtLeast(n-i)))
		}
		total[n-1] = c.Any(ways...)
	}
	return total
}
