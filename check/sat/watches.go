package sat

import "temper/internal/memory"

// A watch is an entry in a literal's list of clauses to visit when it turns false.
type watch struct {
	blocker lit // another literal of the clause: while it is true, nothing is to do
	clause  ref // or binary, and then the blocker is the rest of the clause
}

const binary = ^ref(0)

// A span is the part of the pool that holds one list.
type span struct{ start, size, room uint32 }

// watchLists holds a list for each literal in one pool, so that a million
// lists cost one allocation and the garbage collector nothing. A list that
// outgrows its span moves to the end; reset reclaims the gaps.
type watchLists struct {
	spans []span
	pool  []watch
}

// of returns the list of l, which is valid until any list grows.
func (w *watchLists) of(l lit) []watch {
	s := w.spans[l]
	return w.pool[s.start : s.start+s.size]
}

func (w *watchLists) push(l lit, entry watch) {
	s := &w.spans[l]
	if s.size == s.room {
		w.move(s, 2*s.size+2)
	}
	w.pool[s.start+s.size] = entry
	s.size++
}

func (w *watchLists) move(s *span, room uint32) {
	start := len(w.pool)
	if int(room) > maxWords-start {
		panic("sat: the watch lists need more than 16 GB")
	}
	w.pool = memory.WithRoom(w.pool, int(room))[:start+int(room)]
	copy(w.pool[start:], w.pool[s.start:s.start+s.size])
	s.start, s.room = uint32(start), room
}

// reserve makes room in each literal's list for its demand, and clears that.
func (w *watchLists) reserve(demand []uint32) {
	roomFor := func(l int) uint32 {
		s := w.spans[l]
		if need := s.size + demand[l]; need > s.room {
			return need + s.size/2 + 1
		}
		return 0
	}
	total := 0
	for l := range demand {
		total += int(roomFor(l))
	}
	if len(w.pool)+total > cap(w.pool) {
		w.pool = memory.WithRoom(w.pool, total+total/2)
	}
	for l := range demand {
		if room := roomFor(l); room > 0 {
			w.move(&w.spans[l], room)
		}
	}
	clear(demand)
}

func (w *watchLists) reset() {
	clear(w.spans)
	w.pool = w.pool[:0]
}

// watch enters c in the lists of its first two literals.
func (s *solver) watch(c ref) {
	lits := s.arena.lits(c)
	if len(lits) == 2 {
		c = binary
	}
	s.watches.push(lits[0], watch{lits[1], c})
	s.watches.push(lits[1], watch{lits[0], c})
}

// pollEvery is how many clauses a linear pass handles between looks at the context.
const pollEvery = 1 << 12

// watchPending watches the clauses that are not watched yet, and reports false
// if it is cancelled first. Nothing may be propagated until it has succeeded.
func (s *solver) watchPending() bool {
	a := s.arena
	if len(a)-int(s.watched) > len(s.roles) {
		s.demand = extended(s.demand, len(s.values))
		for c, n := s.watched, 1; c < a.end(); c, n = a.next(c), n+1 {
			if n%pollEvery == 0 && s.cancelled() {
				clear(s.demand)
				return false
			}
			s.demand[a[c+headerWords]]++
			s.demand[a[c+headerWords+1]]++
		}
		s.watches.reserve(s.demand)
	}
	for n := 0; s.watched < a.end(); n++ {
		if n%pollEvery == 0 && s.cancelled() {
			return false
		}
		s.watch(s.watched)
		s.watched = a.next(s.watched)
	}
	return true
}

// addLearnt adds and watches a learnt clause. No other may be pending.
func (s *solver) addLearnt(lits []lit, glue int) ref {
	c := s.arena.add(lits)
	s.arena.set(c, learntFlag)
	s.arena.use(c, glue, s.conflicts)
	s.watch(c)
	s.watched = s.arena.end()
	return c
}
