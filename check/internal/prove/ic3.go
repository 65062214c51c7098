package prove

import (
	"cmp"
	"context"
	"slices"

	"temper/check/internal/circuit"
	"temper/check/sat"
)

// countRounds is k-liveness: it has IC3 show that runs complete at most so many rounds, for ever larger numbers.
// A safety property is settled by the first. It returns only with a certificate.
func countRounds(ctx context.Context, m *Machine) (_ certificate, fairRun bool) {
	first := &ic3{ctx: ctx, trusting: true}
	if excluded, safe := first.prove(m.exceeding(m.Lag)); safe {
		return limit{rounds: m.Lag, excluded: excluded, depth: 1}, false
	}
	settlings := findSettlings(ctx, m)
	if len(settlings) > 0 {
		m = m.calmed(settlings)
	}
	later := &ic3{ctx: ctx}
	for rounds := m.Lag; ; rounds += 1 + rounds/2 {
		if excluded, safe := later.prove(m.exceeding(rounds)); safe {
			return limit{settlings: settlings, rounds: rounds, excluded: excluded, depth: 1}, false
		}
	}
}

// ic3 is property-directed reachability. Frame i is the states outside the cubes of levels i and
// above, and has every state that is reached in i steps or fewer. Frame 0 is the first states.
type ic3 struct {
	ctx context.Context
	safety
	// trusting takes no step to be bad before the one asked about. That makes for shorter lemmas,
	// but they say nothing of a later question.
	trusting bool

	levels   [][]lemma
	activity []float64 // by latch: how often it has been in a lemma lately
	bump     float64

	stepper *frames // one step
	seeker  *frames // a step that is not bad, and then one that is
	lifter  *lifter
}

type lemma struct {
	cube
	mask uint64 // of the bits, to rule out subsumption quickly
}

func newLemma(c cube) lemma {
	l := lemma{cube: c}
	for _, b := range c {
		l.mask |= 1 << (b % 64)
	}
	return l
}

// covers reports whether l has every state of other.
func (l lemma) covers(other lemma) bool {
	if l.mask&^other.mask != 0 {
		return false
	}
	rest := l.cube
	for _, b := range other.cube {
		if len(rest) > 0 && rest[0] == b {
			rest = rest[1:]
		}
	}
	return len(rest) == 0
}

func (e *ic3) top() int { return len(e.levels) - 1 }

// prove answers a question with the cubes that an inductive invariant excludes. Unless e is trusting,
// it may be asked again of a machine with more latches, and keeps its lemmas.
func (e *ic3) prove(question safety) (excluded []cube, safe bool) {
	base := newPath(e.ctx, question.Machine)
	if base.possible(base.starts(), base.step(question.bad)[0]) {
		return nil, false
	}
	if e.safety = question; e.levels == nil {
		e.levels, e.bump = make([][]lemma, 2), 1
	}
	e.activity = append(e.activity, make([]float64, len(e.Latches)-len(e.activity))...)
	e.lifter = newLifter(e.ctx, question)
	e.stepper, e.seeker = e.newFrames(false), e.newFrames(true)
	for {
		for e.seeker.solve([]sat.Lit{e.seeker.frame(e.top())}) {
			bad := e.lifter.lift(e.seeker.values(1), nil, e.bad)
			if doomed, first := e.predecessors(e.seeker, bad); first || !e.block(doomed) {
				return nil, false
			}
		}
		e.levels = append(e.levels, nil)
		if level, closed := e.propagate(); closed {
			for _, l := range slices.Concat(e.levels[level:]...) {
				excluded = append(excluded, l.cube)
			}
			return excluded, true
		}
	}
}

// block rids the top frame of a cube, or reports that a run reaches it.
func (e *ic3) block(c cube) bool {
	queue := make([][]cube, len(e.levels)) // by level; the newest goes first
	queue[e.top()] = append(queue[e.top()], c)
	for level := e.top(); level <= e.top(); {
		if len(queue[level]) == 0 {
			level++
			continue
		}
		last := len(queue[level]) - 1
		c := queue[level][last]
		blocked := e.blockedAt(c, level)
		if blocked < level {
			core, unreachable := e.inductive(c, level-1)
			if !unreachable {
				state, first := e.predecessors(e.stepper, c)
				if first {
					return false
				}
				level--
				queue[level] = append(queue[level], state)
				continue
			}
			blocked = e.learn(core, level)
		}
		// Asking again a level higher finds runs that are longer than the frames are many.
		if queue[level] = queue[level][:last]; blocked < e.top() {
			queue[blocked+1] = append(queue[blocked+1], c)
		}
	}
	return true
}

// predecessors widens the state in which a solver's answer begins to others that also step into target.
// None of them is a first state, unless that one is.
func (e *ic3) predecessors(f *frames, target cube) (c cube, first bool) {
	state := f.state()
	late := slices.IndexFunc(state, e.neverFirst)
	if late < 0 {
		return nil, true
	}
	if c = e.lifter.lift(f.values(0), target, circuit.True); e.mayStartIn(c) {
		c = append(c, state[late])
		slices.Sort(c)
	}
	return c, false
}

// blockedAt is the highest level from lowest on at which a lemma covers c, or less than lowest.
func (e *ic3) blockedAt(c cube, lowest int) int {
	wanted, level := newLemma(c), e.top()
	for level >= lowest && !slices.ContainsFunc(e.levels[level], func(l lemma) bool { return l.covers(wanted) }) {
		level--
	}
	return level
}

// inductive asks whether no step leads into c from outside it in the frame of a level. If none does,
// core is the part of c that is to blame, and has no first state. Otherwise the stepper has such a step.
func (e *ic3) inductive(c cube, level int) (core cube, holds bool) {
	if e.stepper.worn() {
		e.stepper = e.newFrames(false)
	}
	if core, holds = e.stepper.closed(e.byActivity(c), level); !holds {
		return nil, false
	}
	if e.mayStartIn(core) {
		ordered := e.byActivity(c)
		core = append(core, ordered[slices.IndexFunc(ordered, e.neverFirst)])
	}
	slices.Sort(core)
	return core, true
}

// byActivity lists the bits of c, the most active first.
func (e *ic3) byActivity(c cube) []bit {
	ordered := slices.Clone(c)
	slices.SortStableFunc(ordered, func(a, b bit) int { return cmp.Compare(e.activity[b.latch()], e.activity[a.latch()]) })
	return ordered
}

// learn widens a cube that the frame of a level cannot have, and adds it as high as it holds. It returns that level.
func (e *ic3) learn(c cube, level int) int {
	c = e.widen(c, level)
	for level < e.top() {
		core, holds := e.inductive(c, level)
		if !holds {
			break
		}
		c, level = core, level+1
	}
	e.add(c, level)
	if e.bump *= 1.02; e.bump > 1e100 {
		for i := range e.activity {
			e.activity[i] /= e.bump
		}
		e.bump = 1
	}
	for _, b := range c {
		e.activity[b.latch()] += e.bump
	}
	return level
}

// widen drops the bits that the cube stays inductive without, the least active first.
func (e *ic3) widen(c cube, level int) cube {
	for _, b := range slices.Backward(e.byActivity(c)) {
		at, present := slices.BinarySearch(c, b)
		if !present {
			continue
		}
		wider := slices.Delete(slices.Clone(c), at, at+1)
		if e.mayStartIn(wider) {
			continue
		}
		if core, holds := e.inductive(wider, level-1); holds {
			c = core
		}
	}
	return c
}

func (e *ic3) add(c cube, level int) {
	added := newLemma(c)
	for i := 1; i <= level; i++ {
		e.levels[i] = slices.DeleteFunc(e.levels[i], added.covers)
	}
	e.levels[level] = append(e.levels[level], added)
	e.stepper.exclude(c, level)
	e.seeker.exclude(c, level)
}

// propagate moves each lemma up that holds a level higher. A level that is left empty is an inductive invariant.
func (e *ic3) propagate() (level int, closed bool) {
	for level = 1; level < e.top(); level++ {
		for _, l := range slices.Clone(e.levels[level]) {
			if e.blockedAt(l.cube, level+1) > level {
				continue // a wider one has moved up, and taken its place
			}
			if core, holds := e.inductive(l.cube, level); holds {
				e.add(core, level+1)
			}
		}
		if len(e.levels[level]) == 0 {
			return level, true
		}
	}
	return 0, false
}
