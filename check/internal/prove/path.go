package prove

import (
	"context"

	"temper/check/internal/circuit"
	"temper/check/sat"
)

// A path is some consecutive steps of a machine, from any state, in a solver of its own.
type path struct {
	ctx     context.Context
	machine *Machine
	circuit *circuit.Circuit
	clauses *circuit.Clauses
	solver  sat.Solver
	states  [][]circuit.Lit // by latch; one more than there are steps
	images  [][]circuit.Lit // by step, and by node of the machine's circuit
}

func newPath(ctx context.Context, m *Machine) *path {
	p := &path{ctx: ctx, machine: m, circuit: circuit.New(), solver: sat.New(sat.Options{})}
	p.clauses = circuit.NewClauses(p.circuit, p.solver)
	first := make([]circuit.Lit, len(m.Latches))
	for i := range first {
		first[i] = p.circuit.Input()
	}
	p.states = append(p.states, first)
	return p
}

// step adds a step, and returns what some of the machine's literals are in it.
func (p *path) step(watched ...circuit.Lit) []circuit.Lit {
	cp := newCopier(p.ctx, p.machine.Circuit, p.circuit)
	for i, latch := range p.machine.Latches {
		cp.replace(latch.Now, p.last()[i])
	}
	p.clauses.Require(cp.copy(p.machine.Step))
	next := make([]circuit.Lit, len(p.machine.Latches))
	for i, latch := range p.machine.Latches {
		next[i] = cp.copy(latch.Next)
	}
	p.states, p.images = append(p.states, next), append(p.images, cp.images)
	return cp.copyAll(watched)
}

func (p *path) last() []circuit.Lit { return p.states[len(p.states)-1] }

// starts says that the path begins where a run may.
func (p *path) starts() circuit.Lit {
	var values []circuit.Lit
	for i, latch := range p.machine.Latches {
		if latch.Start != StartsFree {
			values = append(values, p.states[0][i].Flipped(latch.Start == StartsFalse))
		}
	}
	return p.circuit.All(values...)
}

// outside says that a state is in none of the cubes.
func (p *path) outside(cubes []cube, state []circuit.Lit) circuit.Lit {
	misses := make([]circuit.Lit, len(cubes))
	var lits []circuit.Lit
	for i, c := range cubes {
		if i%pollEvery == 0 {
			poll(p.ctx)
		}
		lits = lits[:0]
		for _, b := range c {
			lits = append(lits, b.in(state))
		}
		misses[i] = p.circuit.All(lits...).Not()
	}
	return p.circuit.All(misses...)
}

// exact names a literal in the solver, so that its value and its negation mean something too.
func (p *path) exact(l circuit.Lit) sat.Lit {
	p.clauses.Assumption(l.Not())
	return p.clauses.Assumption(l)
}

func (p *path) exactAll(lits []circuit.Lit) []sat.Lit {
	names := make([]sat.Lit, len(lits))
	for i, l := range lits {
		names[i] = p.exact(l)
	}
	return names
}

// fresh is a variable of the solver that nothing mentions.
func (p *path) fresh() sat.Lit { return p.clauses.Assumption(p.circuit.Input()) }

// possible asks whether the path can be taken with some literals true.
func (p *path) possible(lits ...circuit.Lit) bool {
	assumed := make([]sat.Lit, len(lits))
	for i, l := range lits {
		assumed[i] = p.clauses.Assumption(l)
	}
	return p.solve(assumed)
}

func (p *path) solve(assumed []sat.Lit) bool {
	must(p.clauses.Flush(p.ctx))
	p.solver.Assume(assumed...)
	status, err := p.solver.Solve(p.ctx)
	must(err)
	return status == sat.Sat
}
