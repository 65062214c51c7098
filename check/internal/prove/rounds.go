package prove

import (
	"context"
	"slices"

	"temper/check/internal/circuit"
)

// A safety question asks whether a machine can come to a step in which bad holds.
type safety struct {
	*Machine
	bad circuit.Lit
}

// completing adds the latches that watch for a round: a stretch in which each of Fair has held.
// The literal says that this step completes one.
func (m *Machine) completing() circuit.Lit {
	c := m.Circuit
	if len(m.Fair) <= 1 {
		return c.All(m.Fair...)
	}
	seen, met := make([]circuit.Lit, len(m.Fair)), make([]circuit.Lit, len(m.Fair))
	for i, fair := range m.Fair {
		seen[i] = c.Input()
		met[i] = c.Or(seen[i], fair)
	}
	complete := c.All(met...)
	for i := range seen {
		m.Latches = append(m.Latches, Latch{Now: seen[i], Next: c.And(met[i], complete.Not())})
	}
	return complete
}

// exceeding asks whether a run can complete more than so many rounds. A fair run completes infinitely many.
// The latches for fewer rounds come first, and behave alike, so what is known of them stays true.
func (m *Machine) exceeding(rounds int) safety {
	more := m.extended()
	complete := more.completing()
	bad := complete
	for range rounds {
		counted := more.latch(func(counted circuit.Lit) circuit.Lit { return m.Circuit.Or(counted, bad) })
		bad = m.Circuit.And(counted, complete)
	}
	return safety{more, bad}
}

// A settling is a reason for a bit to keep its value in the end, in every fair run.
type settling struct {
	bit bit
	// Once the earlier settlings hold, the bit never turns false. Or else it has settled already,
	// and Fair[starves] cannot hold along with its opposite, so it ends up true.
	starves int
}

const neverFalls = -1

// settled is the literal that holds from some step on, because of s.
func (s settling) settled(c *circuit.Circuit, now, next []circuit.Lit) circuit.Lit {
	if s.starves == neverFalls {
		return c.Iff(s.bit.in(now), s.bit.in(next))
	}
	return s.bit.in(now)
}

// broken is what a step must not be able to do if s is right.
func (s settling) broken(now, next, fair []circuit.Lit) []circuit.Lit {
	if s.starves == neverFalls {
		return []circuit.Lit{s.bit.in(now), s.bit.in(next).Not()}
	}
	return []circuit.Lit{s.bit.in(now).Not(), fair[s.starves]}
}

// calmed counts a step towards a round only if all that settles has settled in it. Fair runs stay fair,
// while a protocol that only makes progress completes no round on its way.
func (m *Machine) calmed(settlings []settling) *Machine {
	var now, next, settled []circuit.Lit
	for _, latch := range m.Latches {
		now, next = append(now, latch.Now), append(next, latch.Next)
	}
	for _, s := range settlings {
		settled = append(settled, s.settled(m.Circuit, now, next))
	}
	calm, all := m.extended(), m.Circuit.All(settled...)
	calm.Fair = nil
	for _, fair := range m.fairness() {
		calm.Fair = append(calm.Fair, m.Circuit.And(fair, all))
	}
	return calm
}

// findSettlings tries each bit until no more settle.
func findSettlings(ctx context.Context, m *Machine) (found []settling) {
	p := newPath(ctx, m)
	fair := p.step(m.Fair...)
	now, next := p.states[0], p.states[1]
	steady, decided := make([]bool, len(m.Latches)), make([]bool, len(m.Latches))
	holds := func(s settling) bool {
		if p.possible(s.broken(now, next, fair)...) {
			return false
		}
		p.clauses.Require(s.settled(p.circuit, now, next))
		found = append(found, s)
		return true
	}
	for known := -1; known < len(found); {
		known = len(found)
		for i, latch := range m.Latches {
			both := []bit{bitOf(i, true), bitOf(i, false)}
			steady[i] = steady[i] || latch.rigid() || slices.ContainsFunc(both, func(b bit) bool { return holds(settling{b, neverFalls}) })
			for j := 0; j < len(fair) && steady[i] && !decided[i] && !latch.rigid(); j++ {
				decided[i] = slices.ContainsFunc(both, func(b bit) bool { return holds(settling{b, j}) })
			}
		}
	}
	return found
}
