package sat

import (
	"slices"

	"temper/internal/memory"
)

const (
	maxResolventSize = 20
	maxResolutions   = 400 // pairs of clauses, for one variable
	maxRounds        = 8
)

// eliminationWanted reports whether the clauses have grown much since the last elimination.
func (s *solver) eliminationWanted() bool {
	return 2*s.addedWords > s.survivorWords && !s.options.NoPreprocessing
}

// eliminationDue reports whether the question in hand has also proved hard
// enough to earn one. Many easy questions in a row do not.
func (s *solver) eliminationDue() bool {
	price := s.schedule.eliminateTicks + s.schedule.eliminateWordTicks*(s.addedWords+s.survivorWords)
	return s.eliminationWanted() && s.ticks-s.answeredAt >= price && s.exchange == nil
}

// An eliminator replaces the clauses of a variable by their resolvents, where
// that makes no more clauses. While it runs, the watch lists serve as lists of
// the irredundant clauses that a literal occurs in, with each clause's
// signature for a blocker. Deleted clauses leave those lists lazily.
type eliminator struct {
	*solver
	counts     []uint32 // by literal: the clauses that it occurs in
	touched    []bool   // by variable: its clauses changed since it was last tried
	subsumers  []ref    // clauses that are new or shorter
	resolvents []lit    // each ends in noLit
	victims    []victim
}

// eliminate simplifies the clauses at level 0. It may stop at any point.
func (s *solver) eliminate() {
	if s.sweep(); s.cancelled() {
		return
	}
	e := eliminator{solver: s, counts: make([]uint32, len(s.values)), touched: make([]bool, len(s.roles))}
	e.listOccurrences()
	for range maxRounds {
		if e.subsumeAll(); e.stopped() || !e.round() {
			break
		}
	}
	s.sweep()
	if s.cancelled() {
		return
	}
	s.addedWords, s.survivorWords = 0, 0
	for c := ref(0); c < s.arena.end(); c = s.arena.next(c) {
		if !s.arena.has(c, learntFlag) {
			s.survivorWords += int64(headerWords + s.arena.size(c))
		}
	}
}

func (e *eliminator) stopped() bool { return e.refuted || e.cancelled() }

func (e *eliminator) listOccurrences() {
	a := e.arena
	for c, n := ref(0), 0; c < a.end(); c, n = a.next(c), n+1 {
		if n%pollEvery == 0 && e.cancelled() {
			return
		}
		if !a.has(c, learntFlag) {
			for _, l := range a.lits(c) {
				e.counts[l]++
			}
		}
	}
	e.watches.reserve(e.counts)
	for c, n := ref(0), 0; c < a.end(); c, n = a.next(c), n+1 {
		if n%pollEvery == 0 && e.cancelled() {
			return
		}
		if !a.has(c, learntFlag) {
			e.enter(c)
		}
	}
}

func (e *eliminator) enter(c ref) {
	lits := e.arena.lits(c)
	entry := watch{signature(lits), c}
	for _, l := range lits {
		e.watches.push(l, entry)
		e.counts[l]++
		e.touched[l.variable()] = true
	}
	e.subsumers = append(memory.WithRoom(e.subsumers, 1), c)
}

func (e *eliminator) remove(c ref) {
	e.arena.set(c, deletedFlag)
	for _, l := range e.arena.lits(c) {
		e.counts[l]--
		e.touched[l.variable()] = true
	}
}

// occurrences returns the clauses that l occurs in, valid until one is entered.
func (e *eliminator) occurrences(l lit) []watch {
	list := e.watches.of(l)
	if len(list) != int(e.counts[l]) {
		list = slices.DeleteFunc(list, func(w watch) bool { return e.arena.has(w.clause, deletedFlag) })
		e.watches.spans[l].size = uint32(len(list))
	}
	return list
}

// resolutions returns how many pairs of clauses resolve on v.
func (e *eliminator) resolutions(v uint32) uint64 {
	return uint64(e.counts[positive(v)]) * uint64(e.counts[positive(v).not()])
}

// round tries the touched variables, cheapest first, and reports whether any went.
func (e *eliminator) round() bool {
	byCost := make([][]uint32, maxResolutions+1)
	for v, touched := range e.touched {
		if cost := e.resolutions(uint32(v)); touched && e.roles[v] == active && cost <= maxResolutions {
			byCost[cost] = append(byCost[cost], uint32(v))
		}
	}
	progressed := false
	for cost := range byCost {
		for i := 0; i < len(byCost[cost]); i++ {
			if e.stopped() {
				return false
			}
			v := byCost[cost][i]
			if now := e.resolutions(v); now > uint64(cost) {
				if now <= maxResolutions {
					byCost[now] = append(byCost[now], v)
				}
				continue
			}
			e.touched[v] = false
			if e.values[positive(v)] == unassigned && e.resolve(positive(v)) {
				e.replace(v)
				e.subsumeAll()
				progressed = true
			}
		}
	}
	return progressed
}

// resolve collects the resolvents on l's variable, and reports whether they
// are few and short enough.
func (e *eliminator) resolve(l lit) bool {
	with, against := e.occurrences(l), e.occurrences(l.not())
	e.resolvents = e.resolvents[:0]
	room := len(with) + len(against)
	for _, w := range with {
		if room = e.resolveClause(e.arena.lits(w.clause), l, against, room); room < 0 {
			return false
		}
	}
	return true
}

// resolveClause collects the resolvents of lits with partners on pivot, and
// returns how many more there is room for: less than none if it gave up.
func (e *eliminator) resolveClause(lits []lit, pivot lit, partners []watch, room int) int {
	e.setMarks(lits, true)
	e.marks[pivot] = false
	out := e.resolvents
nextPartner:
	for _, w := range partners {
		start := len(out)
		for _, l := range e.arena.lits(w.clause) {
			if e.marks[l.not()] {
				out = out[:start]
				continue nextPartner
			}
			if !e.marks[l] && l != pivot.not() {
				out = append(out, l)
			}
		}
		if room--; room < 0 || len(out)-start+len(lits)-1 > maxResolventSize {
			room = -1
			break
		}
		for _, l := range lits {
			if l != pivot {
				out = append(out, l)
			}
		}
		out = append(out, noLit)
	}
	e.resolvents = out
	e.setMarks(lits, false)
	return room
}

// replace swaps the clauses of v for the collected resolvents.
func (e *eliminator) replace(v uint32) {
	e.roles[v] = eliminated
	e.removed.open(v)
	for _, l := range [2]lit{positive(v), positive(v).not()} {
		for _, w := range e.occurrences(l) {
			e.removed.add(l, e.arena.lits(w.clause))
			e.remove(w.clause)
		}
	}
	for rest := e.resolvents; len(rest) > 0; {
		size := slices.Index(rest, noLit)
		e.proof.add(rest[:size])
		c := e.arena.end()
		if e.addClause(rest[:size]); c != e.arena.end() {
			e.enter(c)
		}
		rest = rest[size+1:]
	}
}
