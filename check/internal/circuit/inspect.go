package circuit

// Node numbers the input or gate of a literal. A gate has a higher number than its operands, and the constants have 0.
func (l Lit) Node() int { return int(l.node()) }

// Negated reports whether l is the negation of its node.
func (l Lit) Negated() bool { return l.negated() }

// Flipped is l, negated if flip is set.
func (l Lit) Flipped(flip bool) Lit {
	if flip {
		return l.Not()
	}
	return l
}

// OfNode is the literal of a node, not negated.
func OfNode(node int) Lit { return Lit(node << 1) }

// Nodes counts the nodes.
func (c *Circuit) Nodes() int { return len(c.nodes) }

// Operands are those of l's gate, not to be changed. An input or a constant has none.
func (c *Circuit) Operands(l Lit) []Lit { return c.operandsOf(l) }

// IsInput reports whether l is a free variable or its negation.
func (c *Circuit) IsInput(l Lit) bool { return !l.IsConstant() && len(c.operandsOf(l)) == 0 }

// Pending lists what has been required since the last Flush.
func (w *Clauses) Pending() []Lit { return w.required }
