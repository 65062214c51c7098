package sat

import "temper/internal/memory"

// An arena holds all clauses of two or more literals, one after another: a
// header, then the literals. A clause that shrinks leaves zeros behind it.
type arena []lit

// A ref is the position of a clause in the arena.
type ref uint32

// The words of a header.
const (
	sizeWord    = iota // the size, shifted above the flags
	resumeWord         // where the last search for a new watch stopped
	usageWord          // if learnt: the conflict it last took part in, shifted above its glue
	headerWords        // the length of a header
)

// The flags of a clause.
const (
	learntFlag lit = 1 << iota
	deletedFlag
	vivifiedFlag
	flagBits = iota
)

const (
	glueBits = 6
	maxGlue  = 1<<glueBits - 1
	// maxWords keeps the top bit of a ref free for binaryReason.
	maxWords = 1<<31 - 1
)

func (a *arena) add(lits []lit) ref {
	c := len(*a)
	if headerWords+len(lits) > maxWords-c {
		panic("sat: the clauses need more than 8 GB")
	}
	grown := memory.WithRoom(*a, headerWords+len(lits))
	*a = append(append(grown, lit(len(lits))<<flagBits, 2, 0), lits...)
	return ref(c)
}

func (a arena) end() ref                 { return ref(len(a)) }
func (a arena) size(c ref) int           { return int(a[c] >> flagBits) }
func (a arena) has(c ref, flag lit) bool { return a[c]&flag != 0 }
func (a arena) set(c ref, flag lit)      { a[c] |= flag }

func (a arena) lits(c ref) []lit {
	first := int(c) + headerWords
	return a[first : first+a.size(c)]
}

// next returns the clause after c, or the end.
func (a arena) next(c ref) ref {
	c += ref(headerWords + a.size(c))
	for c < a.end() && a[c] == 0 {
		c++
	}
	return c
}

// glue returns the least number of decision levels seen in a learnt clause.
func (a arena) glue(c ref) int { return int(a[c+usageWord] & maxGlue) }

// idle returns how many conflicts ago a learnt clause was last used. The count
// wraps, which at worst keeps a stale clause for longer.
func (a arena) idle(c ref, conflicts int64) int64 {
	return int64((lit(conflicts)<<glueBits - a[c+usageWord]&^maxGlue) >> glueBits)
}

func (a arena) use(c ref, glue int, conflicts int64) {
	a[c+usageWord] = lit(conflicts)<<glueBits | lit(min(glue, maxGlue))
}

// drop removes l from the clause c, which must not be watched.
func (a arena) drop(c ref, l lit) {
	lits := a.lits(c)
	last := len(lits) - 1
	for i := range last {
		if lits[i] == l {
			lits[i] = lits[last]
		}
	}
	lits[last] = 0
	a[c] -= 1 << flagBits
}

// blank makes next skip the words between from and to.
func (a arena) blank(from, to ref) {
	clear(a[from:to])
	if from == 0 && to > 0 {
		a.set(0, deletedFlag) // no clause is before it to skip from
	}
}

// sweep compacts the arena at level 0. It leaves out deleted and satisfied
// clauses, false literals, and learnt clauses over eliminated variables.
// No clause is watched afterwards. If it is cancelled, it leaves s.unswept set
// and must be run again before anything else reads the arena.
func (s *solver) sweep() {
	a := s.arena
	s.propagated, s.sweptUnits, s.sweptAt = len(s.trail), len(s.trail), s.ticks
	s.watched, s.unswept = 0, true
	s.watches.reset()
	to := 0
	for c, next, n := ref(0), ref(0), 1; c < a.end(); c, n = next, n+1 {
		if n%pollEvery == 0 && s.cancelled() {
			a.blank(ref(to), c)
			return
		}
		next = a.next(c)
		if a.has(c, deletedFlag) {
			continue
		}
		flags, usage, size := a[c]&(1<<flagBits-1), a[c+usageWord], a.size(c)
		kept, needed := s.unassignedPart(a[to+headerWords:to+headerWords], a.lits(c))
		if !needed {
			continue
		}
		if len(kept) < size {
			s.proof.add(kept)
		}
		if len(kept) < 2 {
			s.addFact(kept)
			continue
		}
		a[to+sizeWord], a[to+resumeWord], a[to+usageWord] = lit(len(kept))<<flagBits|flags, 2, usage
		to += headerWords + len(kept)
	}
	s.arena, s.unswept = a[:to], false
}

// unassignedPart appends the unassigned literals of a clause to buffer. It
// reports false if the clause is satisfied or has an eliminated variable.
func (s *solver) unassignedPart(buffer, lits []lit) ([]lit, bool) {
	for _, l := range lits {
		if s.values[l] == isTrue || s.roles[l.variable()] == eliminated {
			return buffer, false
		}
		if s.values[l] == unassigned {
			buffer = append(buffer, l)
		}
	}
	return buffer, true
}
