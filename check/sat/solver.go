package sat

import (
	"context"
	"slices"

	"temper/internal/memory"
)

// A lit is a literal as an index: 2v for v, and 2v+1 for its negation.
type lit uint32

const noLit lit = 0

func fromDIMACS(l Lit) lit     { return lit(l.variable())<<1 | lit(uint32(l)>>31) }
func positive(v uint32) lit    { return lit(v << 1) }
func (l lit) not() lit         { return l ^ 1 }
func (l lit) variable() uint32 { return uint32(l >> 1) }
func (l lit) negative() bool   { return l&1 != 0 }

func (l lit) dimacs() Lit {
	if l.negative() {
		return -Lit(l.variable())
	}
	return Lit(l.variable())
}

// The values of a literal.
const (
	isFalse    int8 = -1
	unassigned int8 = 0
	isTrue     int8 = 1
)

// A role says what part a variable plays in the clauses.
type role uint8

const (
	unmentioned role = iota
	eliminated
	active
	frozen // active, and never to be eliminated: the caller has come back to it
)

// A schedule says when the solver turns to its costlier techniques. Work is
// measured in ticks, roughly clauses visited, so that runs are repeatable.
type schedule struct {
	eliminateTicks     int64 // search before elimination: this much,
	eliminateWordTicks int64 // and this much for each word of the clauses
	portfolioTicks     int64 // search in one solve before the workers start
	turnTicks          int64 // the first round of turns
	reduceConflicts    int64 // the scale of the interval between reductions
}

var defaultSchedule = schedule{
	eliminateTicks:     400_000,
	eliminateWordTicks: 2,
	turnTicks:          2_000_000,
	portfolioTicks:     500_000,
	reduceConflicts:    300,
}

// A solver is the embedded CDCL solver. Between solves it is at level 0.
// Whatever slice is added here must be copied in clone.
type solver struct {
	options  Options
	schedule schedule
	tuning   tuning
	rota     rota

	arena   arena
	watches watchLists
	watched ref  // the clauses before this one are in the watch lists
	unswept bool // a sweep was cut short
	refuted bool // the clauses alone are unsatisfiable

	values     []int8   // by literal
	roles      []role   // by variable
	origins    []origin // by variable
	phases     []uint8  // by variable: 1 if it was last true
	target     target
	trail      []lit
	propagated int   // how much of the trail has been propagated
	levels     []int // where each decision level starts in the trail
	order      order
	ordered    int // active variables from this one on may be missing from order

	assumptions []lit
	splits      [][]lit // never changed, so clones share them
	dispensable lit
	hope        float64 // the share of the work that is done without it
	model       model
	failed      []Lit
	removed     removedClauses

	scratch
	progress

	done     <-chan struct{}
	ctx      context.Context // asked only if it has no channel; it may block, to pause the solver with nothing lost
	proof    *proof
	exchange *mailbox // set during a race
}

// scratch holds buffers that carry nothing from one step to the next.
type scratch struct {
	marks       []bool // by literal
	seen        []mark // by variable
	marked      []uint32
	levelStamps []uint64
	stamp       uint64
	clause      []lit
	pair        [2]lit
	conflict    [2]lit
	visits      []uint32
	prefetched  lit
	demand      []uint32 // by literal
	candidates  []uint64
}

// progress holds the counters that drive the schedule.
type progress struct {
	ticks     int64
	conflicts int64
	restarts  restarts

	reductions    int64
	reducedAt     int64 // in conflicts
	vivifiedAt    int64 // in ticks
	sweptAt       int64 // in ticks
	sweptUnits    int
	answeredAt    int64 // in ticks
	addedWords    int64 // since the last elimination
	survivorWords int64 // left by the last elimination
}

func newSolver(options Options, schedule schedule) *solver {
	s := &solver{options: options, schedule: schedule, tuning: tunings[0]}
	s.order.increment = 1
	if options.Proof != nil {
		s.proof = &proof{writer: options.Proof}
		s.options.Workers = 1
	}
	return s
}

// extended returns items with zero values added to make it at least n long.
func extended[T any](items []T, n int) []T {
	if n <= len(items) {
		return items
	}
	items = memory.WithRoom(items, n-len(items))
	clear(items[len(items):n])
	return items[:n]
}

// mention makes sure that the variables of lits exist and are not eliminated.
func (s *solver) mention(lits []Lit) {
	for _, l := range lits {
		v := l.variable()
		if v >= len(s.roles) {
			n := (v + 16) &^ 15
			s.roles = extended(s.roles, n)
			s.values = extended(s.values, 2*n)
			s.marks = extended(s.marks, 2*n)
		}
		switch s.roles[v] {
		case unmentioned:
			s.roles[v], s.ordered = active, min(s.ordered, v)
		case eliminated:
			s.restore(uint32(v))
		}
	}
}

func (s *solver) Add(clause ...Lit) {
	s.mention(clause)
	lits := s.clause[:0]
	for _, l := range clause {
		lits = append(lits, fromDIMACS(l))
	}
	s.clause = lits
	s.addedWords += int64(headerWords + len(lits))
	s.addClause(lits)
}

// addClause adds an irredundant clause at level 0, and overwrites lits.
// The clause is watched later, in bulk.
func (s *solver) addClause(lits []lit) {
	kept, satisfied := lits[:0], false
	for _, l := range lits {
		if s.values[l] == isTrue || s.marks[l.not()] {
			satisfied = true
			break
		}
		if s.values[l] == unassigned && !s.marks[l] {
			s.marks[l] = true
			kept = append(kept, l)
		}
	}
	s.setMarks(kept, false)
	switch {
	case satisfied:
	case len(kept) < 2:
		s.addFact(kept)
	default:
		s.arena.add(kept)
	}
}

// addFact records, at level 0, the empty clause or an unassigned unit.
func (s *solver) addFact(lits []lit) {
	if len(lits) == 0 {
		s.refuted = true
		return
	}
	l := lits[0]
	s.values[l], s.values[l.not()] = isTrue, isFalse
	s.trail = append(s.trail, l)
	if int(l.variable()) < len(s.origins) {
		s.origins[l.variable()] = origin{}
	}
}

func (s *solver) setMarks(lits []lit, marked bool) {
	for _, l := range lits {
		s.marks[l] = marked
	}
}

func (s *solver) Assume(lits ...Lit) {
	s.mention(lits)
	for _, l := range lits {
		s.roles[l.variable()] = frozen
		s.assumptions = append(s.assumptions, fromDIMACS(l))
	}
}

func (s *solver) Solve(ctx context.Context) (Status, error) {
	s.model, s.failed = s.model[:0], s.failed[:0]
	status := s.solve(ctx)
	switch status {
	case Sat:
		s.saveModel()
	case Unsat:
		s.proof.conclude(s.failed)
	}
	if status != Unknown {
		s.answeredAt = s.ticks
		if len(s.rota.turns) > 1 {
			s.planAlone() // the next question starts a new round
		}
	}
	s.backtrack(0)
	s.dropAssumptions()
	if err := s.proof.flush(); err != nil {
		return Unknown, err
	}
	if status == Unknown {
		return Unknown, ctx.Err()
	}
	return status, nil
}

// dropAssumptions also has later searches try the opposite of each first: an
// assumption often switches on a hard problem that is no longer asked.
func (s *solver) dropAssumptions() {
	for _, l := range s.assumptions {
		s.phases[l.variable()] = uint8(l & 1)
	}
	s.assumptions = s.assumptions[:0]
}

func (s *solver) solve(ctx context.Context) Status {
	s.prepare()
	if s.done, s.ctx = ctx.Done(), ctx; s.cancelled() {
		return Unknown
	}
	if s.unswept {
		s.sweep()
	}
	if s.options.Workers <= 1 {
		return s.search(forever)
	}
	// Cloning costs about a tick a word, which a large formula must earn too.
	status := s.search(s.ticks + s.schedule.portfolioTicks + int64(len(s.arena)))
	if status != Unknown || s.cancelled() {
		return status
	}
	return s.race(ctx)
}

// prepare sizes the tables that only the search needs.
func (s *solver) prepare() {
	n := len(s.roles)
	s.origins = extended(s.origins, n)
	s.phases = extended(s.phases, n)
	s.target.values = extended(s.target.values, n)
	s.seen = extended(s.seen, n)
	s.levelStamps = extended(s.levelStamps, n+len(s.assumptions)+len(s.splits)+1)
	s.trail = memory.WithRoom(s.trail, n-len(s.trail))
	s.watches.spans = extended(s.watches.spans, 2*n)
	s.order.resize(n)
	for ; s.ordered < n; s.ordered++ {
		if s.roles[s.ordered] >= active && s.values[2*s.ordered] == unassigned {
			s.order.insert(uint32(s.ordered))
		}
	}
}

func (s *solver) cancelled() bool {
	if s.done == nil && s.ctx != nil {
		return s.ctx.Err() != nil
	}
	select {
	case <-s.done:
		return true
	default:
		return false
	}
}

func (s *solver) Value(l Lit) bool { return s.model.value(l) }

func (s *solver) Failed() []Lit { return slices.Clone(s.failed) }
