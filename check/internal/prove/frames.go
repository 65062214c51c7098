package prove

import (
	"slices"

	"temper/check/internal/circuit"
	"temper/check/sat"
)

// frames is a solver that has the lemmas, each level behind a switch.
type frames struct {
	*path
	now, next []sat.Lit   // by latch
	inputs    [][]sat.Lit // by step, and by node of the machine's circuit; 0 for a gate
	switches  []sat.Lit   // by level; each turns on the next
	spent     int         // switches that served one question
	buffer    []sat.Lit
}

// maxSpent is how many questions a solver answers before the litter that they leave is worth a new one.
const maxSpent = 2000

func (e *ic3) newFrames(thenBad bool) *frames {
	f := &frames{path: newPath(e.ctx, e.Machine)}
	if bad := f.step(e.bad)[0]; e.trusting || thenBad {
		f.clauses.Require(bad.Not())
	}
	if thenBad {
		f.clauses.Require(f.step(e.bad)[0])
	}
	f.now, f.next = f.exactAll(f.states[0]), f.exactAll(f.states[1])
	for _, images := range f.images {
		names := make([]sat.Lit, len(images))
		for node, image := range images {
			if image != uncopied && e.Circuit.IsInput(circuit.OfNode(node)) {
				names[node] = f.exact(image)
			}
		}
		f.inputs = append(f.inputs, names)
	}
	f.solver.Add(-f.frame(0), f.clauses.Assumption(f.starts()))
	for level, lemmas := range e.levels {
		for _, l := range lemmas {
			f.exclude(l.cube, level)
		}
		poll(e.ctx)
	}
	return f
}

func (f *frames) worn() bool { return f.spent > maxSpent }

func (f *frames) frame(level int) sat.Lit {
	for len(f.switches) <= level {
		on := f.fresh()
		if len(f.switches) > 0 {
			f.solver.Add(-f.switches[len(f.switches)-1], on)
		}
		f.switches = append(f.switches, on)
	}
	return f.switches[level]
}

func (b bit) named(state []sat.Lit) sat.Lit {
	if b.value() {
		return state[b.latch()]
	}
	return -state[b.latch()]
}

func (f *frames) exclude(c cube, level int) { f.excludeWhen(f.frame(level), c) }

func (f *frames) excludeWhen(on sat.Lit, c []bit) {
	f.buffer = append(f.buffer[:0], -on)
	for _, b := range c {
		f.buffer = append(f.buffer, -b.named(f.now))
	}
	f.solver.Add(f.buffer...)
}

// closed asks whether no step leads into the bits from outside them, and which of them that needs.
func (f *frames) closed(bits []bit, level int) (needed cube, holds bool) {
	outside := f.fresh()
	f.spent++
	f.excludeWhen(outside, bits)
	f.buffer = append(f.buffer[:0], f.frame(level), outside)
	for _, b := range bits {
		f.buffer = append(f.buffer, b.named(f.next))
	}
	if holds = !f.solve(f.buffer); holds {
		failed := f.solver.Failed()
		needed = slices.DeleteFunc(slices.Clone(bits), func(b bit) bool { return !slices.Contains(failed, b.named(f.next)) })
	}
	f.solver.Add(-outside)
	return needed, holds
}

// state is where the steps that were last found begin.
func (f *frames) state() cube {
	c := make(cube, len(f.now))
	for i, name := range f.now {
		c[i] = bitOf(i, f.solver.Value(name))
	}
	return c
}

// values gives the machine's inputs and latches their values in one of those steps.
func (f *frames) values(step int) func(node int) bool {
	return func(node int) bool { return f.inputs[step][node] != 0 && f.solver.Value(f.inputs[step][node]) }
}
