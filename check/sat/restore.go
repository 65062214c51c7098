package sat

import (
	"iter"
	"slices"

	"temper/internal/memory"
)

// removedClauses keeps the clauses that went with each eliminated variable.
// Those of one variable mention no variable that was eliminated before it.
type removedClauses struct {
	lits    []lit     // each clause: its size, the eliminated literal, the other literals
	groups  []removal // in the order of elimination
	groupOf []uint32  // by variable
}

// A removal is the range of removedClauses.lits that went with a variable.
// It is empty once the variable is restored.
type removal struct{ start, end int }

// open starts the group of v.
func (r *removedClauses) open(v uint32) {
	r.groupOf = extended(r.groupOf, int(v)+1)
	r.groupOf[v] = uint32(len(r.groups))
	r.groups = append(memory.WithRoom(r.groups, 1), removal{len(r.lits), len(r.lits)})
}

// add puts a clause in the last group, whose variable it has as pivot.
func (r *removedClauses) add(pivot lit, lits []lit) {
	r.lits = append(memory.WithRoom(r.lits, len(lits)+1), lit(len(lits)), pivot)
	for _, l := range lits {
		if l != pivot {
			r.lits = append(r.lits, l)
		}
	}
	r.groups[len(r.groups)-1].end = len(r.lits)
}

func (r *removedClauses) clauses(group removal) iter.Seq[[]lit] {
	return func(yield func([]lit) bool) {
		for i := group.start; i < group.end; i += 1 + int(r.lits[i]) {
			if !yield(r.lits[i+1 : i+1+int(r.lits[i])]) {
				return
			}
		}
	}
}

// saveModel reads the model off the trail, and extends it to the eliminated
// variables, last first: each is false unless one of its clauses needs it.
func (s *solver) saveModel() {
	m := extended(s.model[:0], len(s.roles))
	for _, l := range s.trail {
		m[l.variable()] = !l.negative()
	}
	holds := func(l lit) bool { return m[l.variable()] != l.negative() }
	for _, group := range slices.Backward(s.removed.groups) {
		for lits := range s.removed.clauses(group) {
			if lits[0].negative() {
				break // the positive clauses come first
			}
			if !slices.ContainsFunc(lits[1:], holds) {
				m[lits[0].variable()] = true
				break
			}
		}
	}
	s.model = m
}

// restore brings back an eliminated variable with its clauses, and so every
// eliminated variable that those mention.
func (s *solver) restore(v uint32) {
	s.roles[v], s.ordered = frozen, 0
	pending := append(s.marked[:0], v)
	for next := 0; next < len(pending); next++ {
		group := &s.removed.groups[s.removed.groupOf[pending[next]]]
		for lits := range s.removed.clauses(*group) {
			for _, l := range lits {
				if s.roles[l.variable()] == eliminated {
					s.roles[l.variable()] = active
					pending = append(pending, l.variable())
				}
			}
			s.addedWords += int64(headerWords + len(lits))
			s.addClause(lits)
		}
		group.end = group.start
	}
	s.marked = pending[:0]
}
