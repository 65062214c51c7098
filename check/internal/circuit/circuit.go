// Package circuit builds Boolean circuits and turns them into clauses.
//
// There is one kind of gate, an AND of any width; negation is a bit on the wire. Equal gates are
// shared. On top of that come counting (count.go), integers (integer.go), cases (split.go) and clauses (clauses.go).
package circuit

import (
	"slices"

	"temper/internal/memory"
)

// Lit is an input, a gate or a constant, possibly negated.
type Lit int32

// The constants.
const (
	True  Lit = 0
	False Lit = 1
)

// Not negates.
func (l Lit) Not() Lit { return l ^ 1 }

// IsConstant reports whether l is True or False.
func (l Lit) IsConstant() bool { return l <= False }

// Constant is the literal for a Go truth value.
func Constant(value bool) Lit {
	if value {
		return True
	}
	return False
}

func (l Lit) node() int32   { return int32(l >> 1) }
func (l Lit) negated() bool { return l&1 == 1 }

type node struct {
	start, width int32 // operands; an input has none
	known        Lit   // the node itself, or the constant that Fix gave it
}

type slot struct {
	hash uint32
	node int32
}

// Circuit is a growing set of inputs and gates.
type Circuit struct {
	nodes    []node
	operands []Lit
	table    []slot // open addressing over the gates
	scratch  []Lit
	fixed    int
}

// New makes a circuit that holds only the constants.
func New() *Circuit {
	return &Circuit{nodes: make([]node, 1, 1024), table: make([]slot, 2048)}
}

// Size counts nodes and wires, as a measure of memory.
func (c *Circuit) Size() int { return len(c.nodes) + len(c.operands) }

// Input adds a free variable.
func (c *Circuit) Input() Lit {
	l := Lit(len(c.nodes) << 1)
	c.nodes = append(memory.WithRoom(c.nodes, 1), node{known: l})
	return l
}

func (c *Circuit) operandsOf(l Lit) []Lit {
	n := c.nodes[l.node()]
	return c.operands[n.start : n.start+n.width]
}

// Known is l, or the constant that Fix has shown it to be.
func (c *Circuit) Known(l Lit) Lit { return c.nodes[l.node()].known ^ l&1 }

// Fixed counts the nodes that Fix has made constant.
func (c *Circuit) Fixed() int { return c.fixed }

// Fix lets later gates take l as true. The caller must also require l, for good.
func (c *Circuit) Fix(l Lit) {
	if c.Known(l).IsConstant() {
		return
	}
	c.nodes[l.node()].known = l & 1
	c.fixed++
	if !l.negated() {
		for _, operand := range c.operandsOf(l) {
			c.Fix(operand)
		}
	}
}

// And is the conjunction of two literals.
func (c *Circuit) And(a, b Lit) Lit {
	a, b = c.Known(a), c.Known(b)
	if a > b {
		a, b = b, a
	}
	switch a {
	case True, b:
		return b
	case False, b.Not():
		return False
	}
	// A gate is younger than its operands, so only b can contain a.
	if inner := c.operandsOf(b); len(inner) <= absorbWidth {
		for _, operand := range inner {
			switch {
			case operand == a && !b.negated():
				return b
			case operand == a.Not() && !b.negated():
				return False
			case operand == a.Not():
				return a
			}
		}
	}
	pair := [2]Lit{a, b}
	return c.gate(pair[:])
}

// absorbWidth is the widest gate that And searches for its other operand.
const absorbWidth = 4

// Or is the disjunction of two literals.
func (c *Circuit) Or(a, b Lit) Lit { return c.And(a.Not(), b.Not()).Not() }

// Implies is true unless a holds and b does not.
func (c *Circuit) Implies(a, b Lit) Lit { return c.And(a, b.Not()).Not() }

// Iff is true when both literals have the same value.
func (c *Circuit) Iff(a, b Lit) Lit { return c.And(c.Implies(a, b), c.Implies(b, a)) }

// Xor is true when the literals differ.
func (c *Circuit) Xor(a, b Lit) Lit { return c.Iff(a, b).Not() }

// IfElse selects one of two literals.
func (c *Circuit) IfElse(condition, then, otherwise Lit) Lit {
	switch {
	case then == otherwise:
		return then
	case then == False:
		return c.And(condition.Not(), otherwise)
	case otherwise == False:
		return c.And(condition, then)
	}
	return c.And(c.Implies(condition, then), c.Or(condition, otherwise))
}

// All is the conjunction of lits.
func (c *Circuit) All(lits ...Lit) Lit { return c.conjoin(lits, 0) }

// Any is the disjunction of lits.
func (c *Circuit) Any(lits ...Lit) Lit { return c.conjoin(lits, 1).Not() }

func (c *Circuit) conjoin(lits []Lit, flip Lit) Lit {
	kept := c.scratch[:0]
	for _, l := range lits {
		switch l = c.Known(l ^ flip); l {
		case False:
			return False
		case True:
		default:
			kept = append(kept, l)
		}
	}
	c.scratch = kept
	if len(kept) > 2 {
		slices.Sort(kept)
		kept = slices.Compact(kept)
	}
	switch len(kept) {
	case 0:
		return True
	case 1:
		return kept[0]
	case 2:
		return c.And(kept[0], kept[1])
	}
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].Not() {
			return False
		}
	}
	return c.gate(kept)
}

// gate finds or adds the gate over sorted operands.
func (c *Circuit) gate(operands []Lit) Lit {
	var mix uint64
	for _, l := range operands {
		mix = (mix ^ uint64(l)) * 0x9E3779B97F4A7C15
		mix ^= mix >> 29
	}
	hash, mask := uint32(mix>>16), uint32(len(c.table)-1)
	i := hash & mask
	for ; c.table[i].node != 0; i = (i + 1) & mask {
		if s := c.table[i]; s.hash == hash && slices.Equal(c.operandsOf(Lit(s.node<<1)), operands) {
			return c.nodes[s.node].known
		}
	}
	l := Lit(len(c.nodes) << 1)
	c.nodes = append(memory.WithRoom(c.nodes, 1), node{start: int32(len(c.operands)), width: int32(len(operands)), known: l})
	c.operands = append(memory.WithRoom(c.operands, len(operands)), operands...)
	c.table[i] = slot{hash, l.node()}
	if 3*len(c.nodes) > 2*len(c.table) {
		c.growTable()
	}
	return l
}

func (c *Circuit) growTable() {
	old := c.table
	c.table = make([]slot, 2*len(old))
	mask := uint32(len(c.table) - 1)
	for _, s := range old {
		if s.node == 0 {
			continue
		}
		i := s.hash & mask
		for c.table[i].node != 0 {
			i = (i + 1) & mask
		}
		c.table[i] = s
	}
}

// Values gives every node of a circuit a truth value.
type Values []bool

// Of is the value of a literal.
func (v Values) Of(l Lit) bool { return v[l.node()] != l.negated() }

// Evaluate computes every gate from the values of the inputs.
func (c *Circuit) Evaluate(input func(Lit) bool) Values {
	values := make(Values, len(c.nodes))
	values[True.node()] = true
	for n := 1; n < len(values); n++ {
		l := Lit(n << 1)
		operands := c.operandsOf(l)
		if len(operands) == 0 {
			values[n] = input(l)
			continue
		}
		values[n] = !slices.ContainsFunc(operands, func(operand Lit) bool { return !values.Of(operand) })
	}
	return values
}
