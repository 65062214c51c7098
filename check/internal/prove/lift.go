package prove

import (
	"context"
	"slices"

	"temper/check/internal/circuit"
)

// A lifter finds the bits of a state that a step really depends on.
//
// A model's step is a constraint, whose frame conditions tie every bit to its next value. So a next
// value that equals the present one is read as "unchanged", which needs no bit, and not as a constant.
type lifter struct {
	ctx       context.Context
	machine   *Machine
	nodes     int
	latchOf   []int         // by node: the latch that it is the present value of, or -1
	follows   []circuit.Lit // by node: the latch that this input is the next value of, or True
	conjuncts []circuit.Lit // of Step, without those that every state on a run meets
	inherited []bool        // by conjunct: it says of the next state what every state meets

	cells   []cell // by node
	pending []circuit.Lit
}

type cell struct {
	value, changed, needed bool
	cost                   float32 // roughly how many bits explain the value
}

func newLifter(ctx context.Context, question safety) *lifter {
	c := question.Circuit
	n := c.Nodes()
	l := &lifter{ctx: ctx, machine: question.Machine, nodes: n, latchOf: slices.Repeat([]int{-1}, n), follows: make([]circuit.Lit, n), cells: make([]cell, n)}
	shift := newCopier(ctx, c, c)
	for i, latch := range question.Latches {
		l.latchOf[latch.Now.Node()] = i
		shift.replace(latch.Now, latch.Next)
	}
	for _, latch := range question.Latches {
		if next := latch.Next; c.IsInput(next) && !next.Negated() && l.latchOf[next.Node()] < 0 {
			l.follows[next.Node()] = latch.Now
		}
	}
	ofState := question.functionsOf(func(Latch) bool { return true })
	all := conjuncts(c, question.Step)
	required, invariant, inherited := map[circuit.Lit]bool{}, map[circuit.Lit]bool{}, map[circuit.Lit]bool{}
	for _, conjunct := range all {
		required[conjunct] = true
	}
	for _, conjunct := range all {
		if ofState[conjunct.Node()] && required[shift.copy(conjunct)] {
			invariant[conjunct], inherited[shift.copy(conjunct)] = true, true
		}
	}
	for _, conjunct := range all {
		if !invariant[conjunct] {
			l.conjuncts, l.inherited = append(l.conjuncts, conjunct), append(l.inherited, inherited[conjunct])
		}
	}
	return l
}

// lift is a cube round the state of a step. Each state in it that a run can be in has a like step, into target and with also true.
func (l *lifter) lift(input func(node int) bool, target cube, also circuit.Lit) (c cube) {
	l.evaluate(input)
	l.pending = append(l.pending[:0], also)
	for _, b := range target {
		l.pending = append(l.pending, l.machine.Latches[b.latch()].Next)
	}
	for i, conjunct := range l.conjuncts {
		if !l.inherited[i] || l.cells[conjunct.Node()].changed {
			l.pending = append(l.pending, conjunct)
		}
	}
	for i := 0; i < len(l.pending); i++ {
		node := l.pending[i].Node()
		cell, operands := &l.cells[node], l.machine.Circuit.Operands(l.pending[i])
		if cell.needed || cell.cost == 0 {
			continue
		}
		switch cell.needed, cell.cost = true, 0; {
		case l.latchOf[node] >= 0:
			c = append(c, bitOf(l.latchOf[node], cell.value))
		case len(operands) == 0:
			l.pending = append(l.pending, l.follows[node])
		case cell.value:
			l.pending = append(l.pending, operands...)
		default:
			l.pending = append(l.pending, l.cheapestFalse(operands))
		}
	}
	slices.Sort(c)
	return c
}

func (l *lifter) holds(lit circuit.Lit) bool { return l.cells[lit.Node()].value != lit.Negated() }

func (l *lifter) cheapestFalse(operands []circuit.Lit) circuit.Lit {
	best := uncopied
	for _, operand := range operands {
		if !l.holds(operand) && (best == uncopied || l.cells[operand.Node()].cost < l.cells[best.Node()].cost) {
			best = operand
		}
	}
	return best
}

func (l *lifter) evaluate(input func(node int) bool) {
	l.cells[circuit.True.Node()] = cell{value: true}
	for node := 1; node < l.nodes; node++ {
		if node%(8*pollEvery) == 0 {
			poll(l.ctx)
		}
		operands := l.machine.Circuit.Operands(circuit.OfNode(node))
		if len(operands) == 0 {
			value, now := input(node), l.follows[node]
			if l.latchOf[node] >= 0 || now != circuit.True && input(now.Node()) == value {
				l.cells[node] = cell{value: value, cost: 1}
			} else {
				l.cells[node] = cell{value: value, changed: true}
			}
			continue
		}
		gate := cell{value: true}
		for _, operand := range operands {
			switch o := l.cells[operand.Node()]; {
			case l.holds(operand) && gate.value:
				gate.cost += o.cost
			case !l.holds(operand) && (gate.value || o.cost < gate.cost):
				gate.value, gate.cost = false, o.cost
			}
			gate.changed = gate.changed || l.cells[operand.Node()].changed
		}
		if len(operands) == 2 && (l.opposes(operands[0], operands[1]) || l.opposes(operands[1], operands[0])) {
			gate.cost = 0
		}
		l.cells[node] = gate
	}
}

// opposes reports whether next is the unchanged next value of the negation of now.
func (l *lifter) opposes(now, next circuit.Lit) bool {
	return l.follows[next.Node()].Flipped(!next.Negated()) == now && !l.cells[next.Node()].changed
}
