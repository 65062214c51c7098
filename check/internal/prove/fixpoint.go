package prove

import (
	"context"

	"temper/check/internal/circuit"
)

// maxLatches is the largest state for which diagrams are tried.
const maxLatches = 150

// fixpoints computes the reachable states, and strikes out those that cannot meet some fairness condition
// again, until none is left (Emerson and Lei). That is quick where the state is small, even if runs are
// long or complete many rounds, which is where IC3 is slow.
func fixpoints(ctx context.Context, m *Machine) (found certificate, fairRun bool) {
	if len(m.Latches) > maxLatches {
		return nil, false
	}
	defer func() {
		if cause := recover(); cause != nil && cause != (outgrown{}) {
			panic(cause)
		}
	}()
	s := newSymbolic(ctx, m)
	left := s.reachable()
	proof := ranking{circuit: s.circuit, state: s.state, reachable: s.literal(left)}
	for fair, idle := 0, 0; left != nothing; fair = (fair + 1) % len(s.fairSteps) {
		hopeful := s.leadingTo(s.before(left, s.fairSteps[fair]), left)
		if hopeful != left {
			left, idle = hopeful, 0
			proof.ranks = append(proof.ranks, rank{starved: fair, above: s.literal(left)})
		} else if idle++; idle == len(s.fairSteps) {
			return nil, true
		}
	}
	return proof, false
}

// symbolic is a machine as diagrams.
type symbolic struct {
	*diagram
	machine       *Machine
	sets          map[int]set // by node of the machine's circuit
	configuration set         // what is known of the rigid bits; sets is right only within it
	first         set
	step          set
	fairSteps     []set

	// Sets of states are handed out as literals of a circuit, whose inputs are the latches.
	circuit  *circuit.Circuit
	state    []circuit.Lit
	latchOf  map[int32]int // by variable
	literals map[set]circuit.Lit
}

func newSymbolic(ctx context.Context, m *Machine) *symbolic {
	s := &symbolic{
		diagram: newDiagram(ctx), machine: m, sets: map[int]set{circuit.True.Node(): everything},
		circuit: circuit.New(), latchOf: map[int32]int{}, literals: map[set]circuit.Lit{everything: circuit.True},
	}
	next := make([]set, len(m.Latches))
	for _, rigid := range []bool{true, false} {
		for i, latch := range m.Latches {
			if latch.rigid() == rigid {
				next[i] = s.declare(i, latch)
			}
		}
	}
	for i, latch := range m.Latches {
		s.state = append(s.state, s.circuit.Input())
		// An input that only becomes a latch's next value needs no variable of its own.
		if _, taken := s.sets[latch.Next.Node()]; !taken && m.Circuit.IsInput(latch.Next) && !latch.Next.Negated() {
			s.sets[latch.Next.Node()] = next[i]
		}
	}
	// The configuration is settled first, since most values of its bits make no sense.
	rigid := m.functionsOf(Latch.rigid)
	all := conjuncts(m.Circuit, m.Step)
	for _, conjunct := range all {
		if rigid[conjunct.Node()] {
			s.configuration = s.and(s.configuration, s.of(conjunct))
		}
	}
	step := s.configuration
	for _, conjunct := range all {
		step = s.and(step, s.of(conjunct))
	}
	for i, latch := range m.Latches {
		step = s.and(step, s.iff(next[i], s.of(latch.Next)))
	}
	s.step = s.product(step, everything, inputBit)
	for _, fair := range m.fairness() {
		s.fairSteps = append(s.fairSteps, s.product(step, s.of(fair), inputBit))
	}
	return s
}

// declare makes the variables of a latch, and returns the one for its next value.
func (s *symbolic) declare(i int, latch Latch) (next set) {
	var now set
	if latch.rigid() {
		now = s.variable(rigidBit)
		next = now
	} else {
		now, next = s.variable(presentBit), s.variable(nextBit)
	}
	s.sets[latch.Now.Node()], s.latchOf[s.top(now)] = now, i
	switch latch.Start {
	case StartsFalse:
		s.first = s.and(s.first, now.not())
	case StartsTrue:
		s.first = s.and(s.first, now)
	}
	return next
}

func (s *symbolic) of(l circuit.Lit) set {
	if l.Negated() {
		return s.of(l.Not()).not()
	}
	result, known := s.sets[l.Node()]
	if known {
		return result
	}
	if s.machine.Circuit.IsInput(l) {
		result = s.variable(inputBit)
	}
	for _, operand := range s.machine.Circuit.Operands(l) {
		result = s.simplified(s.and(result, s.of(operand)), s.configuration)
	}
	s.sets[l.Node()] = result
	return result
}

func (s *symbolic) reachable() set {
	reached := s.first
	for frontier := reached; frontier != nothing; reached = s.or(reached, frontier) {
		frontier = s.and(s.shifted(s.product(frontier, s.step, presentBit)), reached.not())
	}
	return reached
}

// before is the states that have one of some steps into target.
func (s *symbolic) before(target, steps set) set { return s.product(s.shifted(target), steps, nextBit) }

// leadingTo is the states of within that can come to target without leaving it.
func (s *symbolic) leadingTo(target, within set) set {
	found := s.and(target, within)
	for frontier := found; frontier != nothing; found = s.or(found, frontier) {
		frontier = s.and(s.and(s.before(frontier, s.step), within), found.not())
	}
	return found
}

func (s *symbolic) literal(states set) circuit.Lit {
	if states&1 != 0 {
		return s.literal(states.not()).Not()
	}
	l, known := s.literals[states]
	if !known {
		s.spend()
		low, high := s.split(states, s.top(states))
		l = s.circuit.IfElse(s.state[s.latchOf[s.top(states)]], s.literal(high), s.literal(low))
		s.literals[states] = l
	}
	return l
}
