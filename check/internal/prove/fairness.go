package prove

import (
	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/internal/shortcut"
)

// demandFulfilment gives each `until` that may be promised again and again a fairness condition of its own.
//
// The other promises are needed only up to some step, and none need be made after it. So they can be
// asked to be fulfilled all at once. That turns the negation of a safety property, however deeply its
// operators nest, into one bad step.
func (k *compiler) demandFulfilment(promises []*encode.Promise, everyStep []circuit.Lit) {
	jointly := shortcut.Allowed(k.ctx).Has(shortcut.JointFulfilment)
	for _, p := range promises {
		if asserted, denied := k.directions(p); !jointly || denied && (asserted || p.Meanwhile != circuit.False) {
			everyStep = append(everyStep, p.Holds[0])
		}
	}
	recurs := k.promisesUnder(everyStep)
	var fulfilled []circuit.Lit
	for _, p := range promises {
		asserted, denied := k.directions(p)
		switch next := p.Meanwhile == circuit.False; {
		case !asserted && !denied:
		case !recurs[p]:
			fulfilled = append(fulfilled, k.fulfilled(p, denied))
		case next:
			k.lag = 1
		case asserted:
			k.fair = append(k.fair, k.c.Implies(p.Holds[0], p.Goal))
		}
	}
	if len(k.fair) == 0 {
		k.fair = append(k.fair, circuit.True)
	}
	for i, fair := range k.fair {
		k.fair[i] = k.c.And(fair, k.c.All(fulfilled...))
	}
}

func (k *compiler) directions(p *encode.Promise) (asserted, denied bool) {
	return k.met[p.Holds[0]], k.met[p.Holds[0].Not()]
}

// fulfilled says that a promise leaves nothing to do after this step.
func (k *compiler) fulfilled(p *encode.Promise, denied bool) circuit.Lit {
	if !p.ReadAhead && !denied {
		return k.c.Implies(p.Holds[0], p.Goal)
	}
	idle := circuit.True
	for _, later := range p.Holds[1:] {
		idle = k.c.And(idle, later.Flipped(!denied))
	}
	if p.Meanwhile == circuit.False {
		return idle
	}
	return k.c.Or(idle, k.c.And(p.Holds[0], p.Goal))
}

// promisesUnder finds those that some literals read, and those that they are defined by in turn.
func (k *compiler) promisesUnder(pending []circuit.Lit) map[*encode.Promise]bool {
	found, visited := map[*encode.Promise]bool{}, make([]bool, k.c.Nodes())
	for work := 1; len(pending) > 0; work++ {
		if work%pollEvery == 0 {
			poll(k.ctx)
		}
		l := pending[len(pending)-1]
		if pending = pending[:len(pending)-1]; visited[l.Node()] {
			continue
		}
		visited[l.Node()], pending = true, append(pending, k.c.Operands(l)...)
		if p := k.promiseOf[l.Node()]; p != nil {
			found[p], pending = true, append(pending, p.Meanwhile, p.Goal)
		}
	}
	return found
}
