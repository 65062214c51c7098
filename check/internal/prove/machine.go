package prove

import (
	"context"
	"slices"

	"temper/check/internal/circuit"
)

// Machine is a transition system with fairness. A run starts with the latches at their Start, meets
// Step in each step, and goes on for ever. It is fair if each of Fair holds infinitely often.
// The inputs that are not latches are chosen afresh in each step.
type Machine struct {
	Circuit *circuit.Circuit
	Latches []Latch
	Step    circuit.Lit
	Fair    []circuit.Lit

	// Lag is how many steps a run may go on, after it has met each of Fair, before it turns out to be stuck.
	// It is a hint: no proof rests on it.
	Lag int
}

// Latch is a bit of the state.
type Latch struct {
	Now   circuit.Lit // an input
	Next  circuit.Lit
	Start Start
}

// Start is the first value of a latch.
type Start uint8

// The first values.
const (
	StartsFalse Start = iota
	StartsTrue
	StartsFree
)

func (l Latch) rigid() bool { return l.Now == l.Next }

// fairness is Fair, or the condition that any step meets if there is none.
func (m *Machine) fairness() []circuit.Lit {
	if len(m.Fair) == 0 {
		return []circuit.Lit{circuit.True}
	}
	return m.Fair
}

// functionsOf says of each node whether it reads only latches that pass a test.
func (m *Machine) functionsOf(test func(Latch) bool) []bool {
	passes := make([]bool, m.Circuit.Nodes())
	for _, latch := range m.Latches {
		passes[latch.Now.Node()] = test(latch)
	}
	for node := range passes {
		if operands := m.Circuit.Operands(circuit.OfNode(node)); len(operands) > 0 {
			passes[node] = !slices.ContainsFunc(operands, func(operand circuit.Lit) bool { return !passes[operand.Node()] })
		}
	}
	return passes
}

// A bit is a latch with a value: twice its index, plus one if it is false.
type bit int32

func bitOf(latch int, value bool) bit {
	if value {
		return bit(2 * latch)
	}
	return bit(2*latch + 1)
}

func (b bit) latch() int  { return int(b >> 1) }
func (b bit) value() bool { return b&1 == 0 }

// in is the literal of b, given one for each latch.
func (b bit) in(state []circuit.Lit) circuit.Lit { return state[b.latch()].Flipped(!b.value()) }

// A cube is the states that have all of some bits, which are in order.
type cube []bit

// neverFirst reports whether no run starts with b.
func (m *Machine) neverFirst(b bit) bool {
	start := m.Latches[b.latch()].Start
	return start != StartsFree && b.value() != (start == StartsTrue)
}

func (m *Machine) mayStartIn(c cube) bool { return !slices.ContainsFunc(c, m.neverFirst) }

// extended is a machine to which latches may be added. It shares the circuit, where more gates do no harm.
func (m *Machine) extended() *Machine {
	more := *m
	more.Latches = slices.Clone(m.Latches)
	return &more
}

// latch adds one that starts false.
func (m *Machine) latch(next func(now circuit.Lit) circuit.Lit) circuit.Lit {
	now := m.Circuit.Input()
	following := next(now)
	m.Latches = append(m.Latches, Latch{Now: now, Next: following})
	return now
}

// conjuncts splits a literal into all that it is the conjunction of.
func conjuncts(c *circuit.Circuit, roots ...circuit.Lit) (found []circuit.Lit) {
	seen := map[circuit.Lit]bool{circuit.True: true}
	var split func(circuit.Lit)
	split = func(l circuit.Lit) {
		if seen[l] {
			return
		}
		seen[l] = true
		if l.Negated() || c.IsInput(l) {
			found = append(found, l)
			return
		}
		for _, operand := range c.Operands(l) {
			split(operand)
		}
	}
	for _, root := range roots {
		split(root)
	}
	return found
}

// pollEvery is how many small pieces of work are done between two looks at the context.
const pollEvery = 2048

// A copier builds parts of one circuit in another.
type copier struct {
	ctx      context.Context
	from, to *circuit.Circuit
	images   []circuit.Lit // by node
	stack    []circuit.Lit
	work     int
}

const uncopied circuit.Lit = -1

func newCopier(ctx context.Context, from, to *circuit.Circuit) *copier {
	images := slices.Repeat([]circuit.Lit{uncopied}, from.Nodes())
	images[0] = circuit.True
	return &copier{ctx: ctx, from: from, to: to, images: images}
}

// replace says what stands for an input. The others become new inputs.
func (c *copier) replace(input, image circuit.Lit) {
	c.images[input.Node()] = image.Flipped(input.Negated())
}

func (c *copier) copy(l circuit.Lit) circuit.Lit {
	if c.images[l.Node()] == uncopied {
		c.images[l.Node()] = c.build(l)
	}
	return c.images[l.Node()].Flipped(l.Negated())
}

func (c *copier) build(l circuit.Lit) circuit.Lit {
	if c.from.IsInput(l) {
		return c.to.Input()
	}
	if c.work++; c.work%pollEvery == 0 {
		poll(c.ctx)
	}
	base := len(c.stack)
	for _, operand := range c.from.Operands(l) {
		image := c.copy(operand)
		c.stack = append(c.stack, image)
	}
	gate := c.to.All(c.stack[base:]...)
	c.stack = c.stack[:base]
	return gate
}

func (c *copier) copyAll(lits []circuit.Lit) []circuit.Lit {
	images := make([]circuit.Lit, len(lits))
	for i, l := range lits {
		images[i] = c.copy(l)
	}
	return images
}
