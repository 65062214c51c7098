package prove

import (
	"context"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
)

// Compile makes a machine that has a fair run exactly when the system has a trace. It uses the system up.
func Compile(ctx context.Context, system *encode.System) (m *Machine, err error) {
	defer catch(&err)
	k := &compiler{
		ctx: ctx, c: system.Circuit, always: slices.Clone(system.Always),
		linkOf: map[int]encode.Link{}, promiseOf: map[int]*encode.Promise{}, met: map[circuit.Lit]bool{},
	}
	links := system.Links
	for _, p := range system.Promises {
		for state, holds := range p.Holds {
			if k.promiseOf[holds.Node()] = p; state > 0 {
				links = append(links, encode.Link{Now: p.Holds[state-1], Next: holds})
			}
		}
	}
	k.connect(links)
	recurring := slices.Clone(k.always)
	for _, link := range system.Links {
		recurring = append(recurring, link.Next)
	}
	k.reach(slices.Concat(system.First, k.always))
	k.demandFulfilment(system.Promises, recurring)
	return k.machine(system.First), nil
}

type compiler struct {
	ctx    context.Context
	c      *circuit.Circuit
	always []circuit.Lit
	fair   []circuit.Lit
	lag    int

	linkOf    map[int]encode.Link // by the node of Now, which is an input
	promiseOf map[int]*encode.Promise
	met       map[circuit.Lit]bool // promises, with the sign in which they are defined
	used      []bool               // by literal: the run is helped by its being true
}

// connect gives each link an input of its own for Now.
func (k *compiler) connect(links []encode.Link) {
	var derived []encode.Link
	for _, link := range links {
		_, taken := k.linkOf[link.Now.Node()]
		switch now := k.c.Known(link.Now); {
		case now.IsConstant() && !link.StartsFalse:
			// What holds in every step holds in the next.
			same := link.Next.Flipped(now == circuit.False)
			k.always = append(k.always, same)
			k.c.Fix(same)
		case k.c.IsInput(link.Now) && !link.Now.Negated() && !taken:
			k.linkOf[link.Now.Node()] = link
		default:
			derived = append(derived, link)
		}
	}
	rigid := k.rigidNodes()
	for _, link := range derived {
		if link.Now != link.Next || !rigid[link.Now.Node()] {
			now := k.c.Input()
			k.always = append(k.always, k.c.Iff(now, link.Now))
			k.linkOf[now.Node()] = encode.Link{Now: now, Next: link.Next}
		}
	}
}

func (k *compiler) rigidNodes() []bool {
	rigid := make([]bool, k.c.Nodes())
	for node := range rigid {
		l := circuit.OfNode(node)
		if link, linked := k.linkOf[node]; k.c.IsInput(l) {
			rigid[node] = linked && link.Next == l || k.c.Known(l).IsConstant()
		} else {
			rigid[node] = !slices.ContainsFunc(k.c.Operands(l), func(operand circuit.Lit) bool { return !rigid[operand.Node()] })
		}
	}
	return rigid
}

// reach finds the literals that matter, and defines each promise in just the directions in which it is used.
func (k *compiler) reach(pending []circuit.Lit) {
	for work := 1; len(pending) > 0; work++ {
		if work%pollEvery == 0 {
			poll(k.ctx)
		}
		l := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if int(l) >= len(k.used) {
			k.used = append(k.used, make([]bool, 2*k.c.Nodes()-len(k.used))...)
		}
		if k.used[l] {
			continue
		}
		k.used[l] = true
		for _, operand := range k.c.Operands(l) {
			pending = append(pending, operand.Flipped(l.Negated()))
		}
		if !k.c.IsInput(l) {
			continue
		}
		if link, linked := k.linkOf[l.Node()]; linked {
			pending = append(pending, link.Next.Flipped(l.Negated()))
		}
		if p := k.promiseOf[l.Node()]; p != nil {
			pending = append(pending, k.define(p, l.Negated())...)
		}
	}
}

// define makes a promise keep its word: that its formula holds or, if denied, that it does not.
// It returns the literals that this rests on.
func (k *compiler) define(p *encode.Promise, denied bool) []circuit.Lit {
	claim := p.Holds[0].Flipped(denied)
	if k.met[claim] {
		return nil
	}
	k.met[claim] = true
	unfolded := k.c.Or(p.Goal, k.c.And(p.Meanwhile, p.Holds[1])).Flipped(denied)
	k.always = append(k.always, k.c.Implies(claim, unfolded))
	return []circuit.Lit{claim, unfolded, p.Goal.Flipped(denied)}
}

// machine copies what matters into a circuit of its own.
func (k *compiler) machine(first []circuit.Lit) *Machine {
	m := &Machine{Circuit: circuit.New(), Lag: k.lag}
	cp := newCopier(k.ctx, k.c, m.Circuit)
	var links []encode.Link
	for node := range len(k.used) / 2 {
		l := circuit.OfNode(node)
		if !k.c.IsInput(l) {
			continue
		}
		link, linked := k.linkOf[node]
		switch known := k.c.Known(l); {
		case linked && (k.used[l] || k.used[l.Not()]):
			links = append(links, link)
		case known.IsConstant():
			cp.replace(l, known)
		}
	}
	for _, link := range links {
		latch := Latch{Now: cp.copy(link.Now), Start: StartsFree}
		if link.StartsFalse {
			latch.Start = StartsFalse
		}
		m.Latches = append(m.Latches, latch)
	}
	for i, link := range links {
		m.Latches[i].Next = cp.copy(link.Next)
	}
	always := cp.copyAll(k.always)
	m.Step = m.Circuit.All(conjuncts(m.Circuit, append(always, m.begin(cp.copyAll(first)))...)...)
	for _, fair := range cp.copyAll(k.fair) {
		if fair != circuit.True && !slices.Contains(m.Fair, fair) {
			m.Fair = append(m.Fair, fair)
		}
	}
	return m
}

// begin turns conditions on the first step into first values of latches, and returns a condition on every step for the rest.
func (m *Machine) begin(first []circuit.Lit) circuit.Lit {
	index := map[int]int{}
	for i, latch := range m.Latches {
		index[latch.Now.Node()] = i
	}
	var rest []circuit.Lit
	for _, l := range conjuncts(m.Circuit, first...) {
		switch i, latched := index[l.Node()]; {
		case !latched || m.Latches[i].Start != StartsFree:
			rest = append(rest, l)
		case l.Negated():
			m.Latches[i].Start = StartsFalse
		default:
			m.Latches[i].Start = StartsTrue
		}
	}
	if len(rest) == 0 {
		return circuit.True
	}
	started := m.latch(func(circuit.Lit) circuit.Lit { return circuit.True })
	return m.Circuit.Or(started, m.Circuit.All(rest...))
}
