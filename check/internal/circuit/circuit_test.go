package circuit

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"temper/check/sat"
)

func inputs(c *Circuit, n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = c.Input()
	}
	return lits
}

// assign evaluates a circuit whose first nodes are its inputs, with bit i of mask for input i.
func assign(c *Circuit, mask int) Values {
	return c.Evaluate(func(input Lit) bool { return mask>>(input.node()-1)&1 == 1 })
}

func valueOf(n Int, values Values) int {
	constant := make(Int, len(n))
	for i, l := range n {
		constant[i] = Constant(values.Of(l))
	}
	value, _ := constant.Value()
	return value
}

func TestArithmeticOnEveryPairOfIntegers(t *testing.T) {
	for _, widths := range [][2]int{{4, 4}, {2, 4}, {4, 1}, {5, 3}} {
		c := New()
		a, b := Int(inputs(c, widths[0])), Int(inputs(c, widths[1]))
		width := max(widths[0], widths[1])
		quotient, remainder := c.Divide(a, b)
		left, leftOverflows := c.ShiftLeft(a, b, width)
		results := map[string]Int{
			"+": c.Add(a, b), "-": c.Subtract(a, b), "*": c.Multiply(a, b, 62), "wrapped *": c.Multiply(a, b, width),
			"/": quotient, "%": remainder, "<<": left,
			">>": c.ShiftRight(a, b, width, true), ">>>": c.ShiftRight(a, b, width, false),
		}
		less, same := c.Less(a, b), c.SameInt(a, b)
		wrap := func(n int) int { return n << (64 - width) >> (64 - width) }
		for mask := range 1 << (widths[0] + widths[1]) {
			values := assign(c, mask)
			x, y := valueOf(a, values), valueOf(b, values)
			places := y & (1<<bits.Len(uint(width-1)) - 1)
			want := map[string]int{
				"+": x + y, "-": x - y, "*": x * y, "wrapped *": wrap(x * y), "/": -max(-1, min(1, x)), "%": x,
				"<<": wrap(x << places), ">>": x >> places, ">>>": wrap(x & (1<<width - 1) >> places),
			}
			if y != 0 {
				want["/"], want["%"] = x/y, x%y
			}
			for op, result := range results {
				if got := valueOf(result, values); got != want[op] {
					t.Fatalf("%d %s %d = %d with widths %v, want %d", x, op, y, got, widths, want[op])
				}
			}
			exact := x << (y & (1<<width - 1))
			if values.Of(less) != (x < y) || values.Of(same) != (x == y) || values.Of(leftOverflows) != (exact != wrap(exact)) {
				t.Fatalf("wrong comparison or overflow for %d and %d with widths %v", x, y, widths)
			}
		}
	}
}

func TestCountingOnEverySubset(t *testing.T) {
	for _, n := range []int{0, 1, 5, pairwiseLimit + 2} {
		c := New()
		lits := inputs(c, n)
		lone, tally := c.AtMostOne(lits), c.Count(lits, 4)
		for mask := range 1 << n {
			values, count := assign(c, mask), bits.OnesCount(uint(mask))
			if values.Of(lone) != (count <= 1) {
				t.Fatalf("AtMostOne is wrong for %b", mask)
			}
			for k := range 5 {
				if values.Of(tally.AtLeast(k)) != (count >= k) {
					t.Fatalf("AtLeast(%d) is wrong for %b", k, mask)
				}
			}
		}
	}
}

// Truth tables over six inputs are the oracle for simplification, fixing and clause writing together.
func TestClausesAgreeWithTruthTables(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 1))
		c, solver := New(), sat.New(sat.Options{})
		clauses := NewClauses(c, solver)
		lits := inputs(c, 6)
		tables := make([]uint64, len(lits))
		for mask := range 64 {
			for i := range tables {
				tables[i] |= uint64(mask>>i&1) << mask
			}
		}
		pick := func() (Lit, uint64) {
			i := len(lits) - 1 - random.IntN(min(len(lits), 12))
			if random.IntN(2) == 0 {
				return lits[i].Not(), ^tables[i]
			}
			return lits[i], tables[i]
		}
		required := ^uint64(0)
		for range 4 {
			for range 8 {
				operands, table := []Lit{}, ^uint64(0)
				for range 2 + random.IntN(2) {
					l, rows := pick()
					operands, table = append(operands, l), table&rows
				}
				lits, tables = append(lits, c.All(operands...)), append(tables, table)
			}
			if l, rows := pick(); required&rows != 0 {
				clauses.Require(l)
				c.Fix(l)
				required &= rows
			}
			assumed, rows := pick()
			solver.Assume(clauses.Assumption(assumed))
			if err := clauses.Flush(t.Context()); err != nil {
				t.Fatal(err)
			}
			status, _ := solver.Solve(t.Context())
			if (status == sat.Sat) != (required&rows != 0) {
				t.Fatalf("seed %d: the solver says %v", seed, status)
			}
			if status == sat.Sat {
				mask, values := 0, clauses.Values(solver)
				for i := range 6 {
					if values.Of(lits[i]) {
						mask |= 1 << i
					}
				}
				if (required&rows)>>mask&1 == 0 {
					t.Fatalf("seed %d: the assignment does not satisfy the circuit", seed)
				}
			}
		}
	}
}
