package reference

import (
	"context"
	"encoding/binary"
	"slices"
)

// lit is a variable or a gate, by its number; -l is its negation.
type lit int32

const (
	yes lit = 1
	no  lit = -1
)

func constant(b bool) lit {
	if b {
		return yes
	}
	return no
}

// gates is a circuit of conjunctions, in which equal gates are one.
type gates struct {
	ctx      context.Context
	inputs   [][]lit // by number; nil for a variable
	pairs    map[[2]lit]lit
	wide     map[string]lit
	required []lit

	wires, ticks int
}

func newGates(ctx context.Context) *gates {
	return &gates{ctx: ctx, inputs: make([][]lit, 2), pairs: map[[2]lit]lit{}, wide: map[string]lit{}}
}

func (g *gates) tick() {
	if g.ticks++; g.ticks%4096 == 0 && g.ctx.Err() != nil {
		panic(stop{g.ctx.Err()})
	}
}

func (g *gates) add(inputs []lit) lit {
	if g.wires += 1 + len(inputs); g.wires > maxWires {
		refuse("too large: its circuit has more than %d wires", maxWires)
	}
	g.inputs = append(g.inputs, inputs)
	return lit(len(g.inputs) - 1)
}

func (g *gates) variable() lit { return g.add(nil) }

func (g *gates) require(l lit) { g.required = append(g.required, l) }

func (g *gates) and(a, b lit) lit {
	g.tick()
	switch {
	case a == no || b == no || a == -b:
		return no
	case a == yes || a == b:
		return b
	case b == yes:
		return a
	}
	pair := [2]lit{min(a, b), max(a, b)}
	gate := g.pairs[pair]
	if gate == 0 {
		gate = g.add([]lit{pair[0], pair[1]})
		g.pairs[pair] = gate
	}
	return gate
}

func (g *gates) all(lits ...lit) lit {
	if slices.Contains(lits, no) {
		return no
	}
	lits = slices.DeleteFunc(slices.Clone(lits), func(l lit) bool { return l == yes })
	slices.Sort(lits)
	switch lits = slices.Compact(lits); len(lits) {
	case 0:
		return yes
	case 1, 2:
		return g.and(lits[0], lits[len(lits)-1])
	}
	key := make([]byte, 0, 4*len(lits))
	for _, l := range lits {
		key = binary.LittleEndian.AppendUint32(key, uint32(l))
	}
	if g.wide[string(key)] == 0 {
		g.wide[string(key)] = g.add(lits)
	}
	return g.wide[string(key)]
}

func (g *gates) any(lits ...lit) lit { return -g.all(negated(lits)...) }

func negated(lits []lit) []lit {
	result := make([]lit, len(lits))
	for i, l := range lits {
		result[i] = -l
	}
	return result
}

func (g *gates) or(a, b lit) lit      { return -g.and(-a, -b) }
func (g *gates) implies(a, b lit) lit { return g.or(-a, b) }
func (g *gates) iff(a, b lit) lit     { return g.and(g.implies(a, b), g.implies(b, a)) }

func (g *gates) choose(condition, then, otherwise lit) lit {
	if then == otherwise {
		return then
	}
	return g.or(g.and(condition, then), g.and(-condition, otherwise))
}

// atLeast says that n or more of the lits hold.
func (g *gates) atLeast(n int, lits []lit) lit {
	switch {
	case n <= 0 || n > len(lits):
		return constant(n <= 0)
	case n == 1:
		return g.any(lits...)
	}
	reached := slices.Repeat([]lit{no}, n) // by the lits so far: 0, 1, … n-1 of them
	reached[0] = yes
	var enough []lit
	for _, l := range lits {
		enough = append(enough, g.and(l, reached[n-1]))
		for count := n - 1; count > 0; count-- {
			reached[count] = g.or(reached[count], g.and(l, reached[count-1]))
		}
	}
	return g.any(enough...)
}

// clauses says that all that is required holds. A gate in a clause implies its definition, which is
// all that a clause can need of it. One that has a single reader is written out in its place.
func (g *gates) clauses() (clauses []int32) {
	root := g.all(g.required...)
	readers := make([]int32, len(g.inputs))
	readers[max(root, -root)] = 1
	for gate := len(g.inputs) - 1; gate > 1; gate-- {
		if readers[gate] > 0 {
			for _, input := range g.inputs[gate] {
				readers[max(input, -input)]++
			}
		}
	}
	// operands lists the conjuncts of l if it is a conjunction, and l itself otherwise.
	var operands func(list []lit, l lit, open bool) []lit
	operands = func(list []lit, l lit, open bool) []lit {
		if l < 0 || g.inputs[l] == nil || !open && readers[l] > 1 {
			return append(list, l)
		}
		for _, input := range g.inputs[l] {
			list = operands(list, input, false)
		}
		return list
	}

	numbers, used := make([]int32, len(g.inputs)), int32(0)
	write := func(l lit) {
		if numbers[max(l, -l)] == 0 {
			used++
			numbers[max(l, -l)] = used
		}
		clauses = append(clauses, numbers[max(l, -l)]*int32(l/max(l, -l)))
	}
	write(yes)
	clauses = append(clauses, 0)
	write(root)
	clauses = append(clauses, 0)
	defined := make([]bool, 2*len(g.inputs))
	for pending := []lit{root}; len(pending) > 0; {
		gate := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if g.inputs[max(gate, -gate)] == nil || defined[len(g.inputs)+int(gate)] {
			continue
		}
		defined[len(g.inputs)+int(gate)] = true
		for _, conjunct := range operands(nil, gate, true) {
			g.tick()
			write(-gate)
			for _, disjunct := range negated(operands(nil, -conjunct, conjunct == gate)) {
				write(disjunct)
				pending = append(pending, disjunct)
			}
			clauses = append(clauses, 0)
		}
	}
	return clauses
}
