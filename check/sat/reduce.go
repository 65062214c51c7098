package sat

import (
	"math"
	"slices"
)

const (
	coreGlue   = 2    // learnt clauses up to this glue stay for ever,
	middleGlue = 6    // and those up to this one
	middleIdle = 2000 // until they are unused for so many conflicts
)

func (s *solver) reductionDue() bool {
	since := float64(s.conflicts - s.reducedAt)
	scale := float64(s.schedule.reduceConflicts)
	return since >= scale && since >= scale*math.Sqrt(float64(s.reductions+1))
}

// reduce forgets, at level 0, the longest unused half of the learnt clauses
// that their glue does not protect, and shortens the protected ones.
func (s *solver) reduce() {
	s.reductions++
	s.reducedAt = s.conflicts
	a, candidates := s.arena, s.candidates[:0]
	for c := ref(0); c < a.end(); c = a.next(c) {
		if a.has(c, learntFlag) && !s.protected(c) {
			candidates = append(candidates, uint64(a.idle(c, s.conflicts))<<32|uint64(c))
		}
	}
	slices.Sort(candidates)
	for _, candidate := range candidates[len(candidates)/2:] {
		s.forget(ref(candidate))
	}
	s.candidates = candidates
	s.vivify()
	if !s.refuted {
		s.proof.commitDeletions(s.trail[s.sweptUnits:])
	}
	s.sweep()
}

func (s *solver) protected(c ref) bool {
	glue := s.arena.glue(c)
	return glue <= coreGlue || s.arena.size(c) == 2 ||
		glue <= middleGlue && s.arena.idle(c, s.conflicts) < middleIdle
}

// forget deletes a learnt clause. It stays watched until the next sweep.
func (s *solver) forget(c ref) {
	s.arena.set(c, deletedFlag)
	s.proof.deleteLater(s.arena.lits(c))
}
