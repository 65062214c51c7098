package prove

import (
	"context"
	"errors"
	"fmt"

	"temper/check/internal/circuit"
)

// A certificate is a reason why a machine has no fair run. Its check trusts nothing that a search has found.
type certificate interface {
	check(ctx context.Context, m *Machine) error
}

// A limit says that no run completes more than so many rounds, counted as the settlings allow.
type limit struct {
	settlings []settling
	rounds    int

	// Until the limit is passed, no state is in one of these cubes.
	excluded []cube
	// And from such a state, so many steps through different states that keep to the limit are followed by no step that passes it.
	depth int
}

func (l limit) check(ctx context.Context, m *Machine) error {
	if len(l.settlings) > 0 {
		if err := checkSettlings(ctx, m, l.settlings); err != nil {
			return err
		}
		m = m.calmed(l.settlings)
	}
	question := m.exceeding(l.rounds)

	base := newPath(ctx, question.Machine)
	base.clauses.Require(base.starts())
	if base.possible(base.outside(l.excluded, base.last()).Not()) {
		return errors.New("the invariant excludes a first state")
	}
	for step := range l.depth {
		if base.possible(base.step(question.bad)...) {
			return fmt.Errorf("the property fails in step %d", step)
		}
	}

	p := newPath(ctx, question.Machine)
	p.clauses.Require(p.outside(l.excluded, p.last()))
	for step := range l.depth {
		p.clauses.Require(p.step(question.bad)[0].Not())
		for i := 0; step == 0 && i < len(l.excluded); i++ {
			if p.possible(p.outside(l.excluded[i:i+1], p.last()).Not()) {
				return errors.New("a step leaves the invariant")
			}
		}
		p.requireNewState()
	}
	if l.depth < 1 || p.possible(p.step(question.bad)...) {
		return errors.New("the invariant does not imply the property")
	}
	return nil
}

// requireNewState keeps the last state from being an earlier one, as on any shortest way to a state.
func (p *path) requireNewState() {
	for _, earlier := range p.states[:len(p.states)-1] {
		differences := make([]circuit.Lit, len(earlier))
		for i, l := range p.last() {
			differences[i] = p.circuit.Xor(l, earlier[i])
		}
		p.clauses.Require(p.circuit.Any(differences...))
	}
}

func checkSettlings(ctx context.Context, m *Machine, settlings []settling) error {
	p := newPath(ctx, m)
	fair := p.step(m.Fair...)
	now, next := p.states[0], p.states[1]
	steady := map[int]bool{}
	for _, s := range settlings {
		if s.starves != neverFalls && !steady[s.bit.latch()] || p.possible(s.broken(now, next, fair)...) {
			return errors.New("a bit that is said to settle need not")
		}
		steady[s.bit.latch()] = true
		p.clauses.Require(s.settled(p.circuit, now, next))
	}
	return nil
}

// A ranking sorts the reachable states into ranks. No step goes up, so a run ends within one rank,
// and there it starves of some fairness condition.
type ranking struct {
	circuit   *circuit.Circuit
	state     []circuit.Lit // its inputs, by latch
	reachable circuit.Lit
	ranks     []rank // the lowest first
}

type rank struct {
	starved int         // the index of a fairness condition
	above   circuit.Lit // the states of all higher ranks
}

func (r ranking) check(ctx context.Context, m *Machine) error {
	in := func(p *path, state []circuit.Lit) *copier {
		cp := newCopier(ctx, r.circuit, p.circuit)
		for i, input := range r.state {
			cp.replace(input, state[i])
		}
		return cp
	}
	base := newPath(ctx, m)
	if base.possible(base.starts(), in(base, base.last()).copy(r.reachable).Not()) {
		return errors.New("the invariant excludes a first state")
	}
	p := newPath(ctx, m)
	fair := p.step(m.fairness()...)
	now, next := in(p, p.states[0]), in(p, p.states[1])
	// From here on, these are the states of the rank in hand and above.
	from, into := now.copy(r.reachable), next.copy(r.reachable)
	if p.possible(from, into.Not()) {
		return errors.New("a step leaves the invariant")
	}
	for _, rank := range r.ranks {
		fromAbove, intoAbove := p.circuit.And(from, now.copy(rank.above)), p.circuit.And(into, next.copy(rank.above))
		if p.possible(from, fromAbove.Not(), intoAbove) {
			return errors.New("a step goes up in rank")
		}
		if p.possible(from, fromAbove.Not(), into, fair[rank.starved]) {
			return errors.New("a rank has a step that it is said to starve of")
		}
		from, into = fromAbove, intoAbove
	}
	if p.possible(from) {
		return errors.New("a state has no rank")
	}
	return nil
}
