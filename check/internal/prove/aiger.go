package prove

import (
	"context"
	"encoding/binary"
	"fmt"

	"temper/check/internal/circuit"
)

// Justice is m in binary AIGER 1.9, with one invariant constraint and one justice property.
func Justice(ctx context.Context, m *Machine) (file []byte, err error) {
	defer catch(&err)
	return aiger(ctx, m, nil, []circuit.Lit{m.Step}, m.fairness()), nil
}

// Lasso is a circuit in binary AIGER whose one output can become true exactly if m has a fair run.
func Lasso(ctx context.Context, m *Machine) (file []byte, err error) {
	defer catch(&err)
	return m.closingLoop().plainAIGER(ctx), nil
}

// Prefix is like Lasso, but does not ask that the run go on. So it is the first question that IC3 is asked.
func Prefix(ctx context.Context, m *Machine) (file []byte, err error) {
	defer catch(&err)
	return m.exceeding(m.Lag).plainAIGER(ctx), nil
}

// closingLoop is liveness-to-safety: guess a state, and come back to it after each of Fair has held.
func (m *Machine) closingLoop() safety {
	c, more := m.Circuit, m.extended()
	guess := c.Input()
	saved := more.latch(func(saved circuit.Lit) circuit.Lit { return c.Or(saved, guess) })
	closed := []circuit.Lit{saved}
	for _, latch := range m.Latches {
		if !latch.rigid() {
			kept := more.latch(func(kept circuit.Lit) circuit.Lit { return c.IfElse(saved, kept, c.And(guess, latch.Now)) })
			closed = append(closed, c.Iff(kept, latch.Now))
		}
	}
	for _, fair := range m.Fair {
		closed = append(closed, more.latch(func(seen circuit.Lit) circuit.Lit { return c.Or(seen, c.And(fair, c.Or(saved, guess))) }))
	}
	return safety{more, c.All(closed...)}
}

// plainAIGER keeps to what every reader of the format knows: latches start false, and there is no constraint.
func (s safety) plainAIGER(ctx context.Context) []byte {
	c := circuit.New()
	plain, cp := &Machine{Circuit: c}, newCopier(ctx, s.Circuit, c)
	started := plain.latch(func(circuit.Lit) circuit.Lit { return circuit.True })
	stored := make([]circuit.Lit, len(s.Latches))
	for i, latch := range s.Latches {
		stored[i] = c.Input()
		if latch.Start == StartsFree {
			cp.replace(latch.Now, c.IfElse(started, stored[i], c.Input()))
		} else {
			cp.replace(latch.Now, stored[i].Flipped(latch.Start == StartsTrue))
		}
	}
	for i, latch := range s.Latches {
		plain.Latches = append(plain.Latches, Latch{Now: stored[i], Next: cp.copy(latch.Next).Flipped(latch.Start == StartsTrue)})
	}
	step := cp.copy(s.Step)
	stuck := plain.latch(func(stuck circuit.Lit) circuit.Lit { return c.Or(stuck, step.Not()) })
	return aiger(ctx, plain, []circuit.Lit{c.All(stuck.Not(), step, cp.copy(s.bad))}, nil, nil)
}

// aiger numbers the inputs, then the latches, then gates of two operands, as the binary format demands.
func aiger(ctx context.Context, m *Machine, outputs, constraints, justice []circuit.Lit) []byte {
	c := m.Circuit
	names, latched := make([]uint64, c.Nodes()), make([]bool, c.Nodes())
	names[circuit.True.Node()] = 1
	name := func(l circuit.Lit) uint64 {
		if l.Negated() {
			return names[l.Node()] ^ 1
		}
		return names[l.Node()]
	}
	var variables uint64
	for _, latch := range m.Latches {
		latched[latch.Now.Node()] = true
	}
	for node := range names {
		if c.IsInput(circuit.OfNode(node)) && !latched[node] {
			variables++
			names[node] = 2 * variables
		}
	}
	inputs := variables
	for _, latch := range m.Latches {
		variables++
		names[latch.Now.Node()] = 2 * variables
	}
	var gates []byte
	var conjoin func(operands []circuit.Lit) uint64
	conjoin = func(operands []circuit.Lit) uint64 {
		if len(operands) == 1 {
			return name(operands[0])
		}
		a, b := conjoin(operands[:len(operands)/2]), conjoin(operands[len(operands)/2:])
		variables++
		gates = binary.AppendUvarint(binary.AppendUvarint(gates, 2*variables-max(a, b)), max(a, b)-min(a, b))
		return 2 * variables
	}
	for node := range names {
		if node%pollEvery == 0 {
			poll(ctx)
		}
		if operands := c.Operands(circuit.OfNode(node)); len(operands) > 0 {
			names[node] = conjoin(operands)
		}
	}

	file := fmt.Appendf(nil, "aig %d %d %d %d %d", variables, inputs, len(m.Latches), len(outputs), variables-inputs-uint64(len(m.Latches)))
	if justice != nil {
		file = fmt.Appendf(file, " 0 %d 1", len(constraints))
	}
	for _, latch := range m.Latches {
		switch file = fmt.Appendf(file, "\n%d", name(latch.Next)); latch.Start {
		case StartsTrue:
			file = append(file, " 1"...)
		case StartsFree:
			file = fmt.Appendf(file, " %d", name(latch.Now))
		}
	}
	list := func(lits []circuit.Lit) {
		for _, l := range lits {
			file = fmt.Appendf(file, "\n%d", name(l))
		}
	}
	list(outputs)
	if list(constraints); justice != nil {
		file = fmt.Appendf(file, "\n%d", len(justice))
		list(justice)
	}
	return append(append(file, '\n'), gates...)
}
