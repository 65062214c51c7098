package sat

import (
	"cmp"
	"slices"
)

// vivifyShare is the part of the search's ticks that vivification may add.
const vivifyShare = 0.1

// vivify tries once, at level 0, to shorten each good learnt clause.
func (s *solver) vivify() {
	limit := s.ticks + int64(vivifyShare*float64(s.ticks-s.vivifiedAt))
	a, candidates := s.arena, s.candidates[:0]
	for c := ref(0); c < a.end(); c = a.next(c) {
		if a.has(c, learntFlag) && !a.has(c, deletedFlag|vivifiedFlag) && a.size(c) > 2 && a.glue(c) <= middleGlue {
			key := uint64(a.glue(c))<<26 | uint64(a.idle(c, s.conflicts))
			candidates = append(candidates, key<<32|uint64(c))
		}
	}
	slices.Sort(candidates)
	for _, candidate := range candidates {
		if s.refuted || s.ticks >= limit || s.cancelled() {
			break
		}
		s.vivifyClause(ref(candidate))
		s.refuted = s.refuted || s.propagate() != noConflict
	}
	s.candidates, s.vivifiedAt = candidates, s.ticks
}

func (s *solver) vivifyClause(c ref) {
	s.arena.set(c, vivifiedFlag)
	lits, needed := s.unassignedPart(s.clause[:0], s.arena.lits(c))
	if s.clause = lits; !needed {
		return
	}
	slices.SortFunc(lits, func(a, b lit) int {
		return cmp.Compare(s.order.rank(b.variable()), s.order.rank(a.variable()))
	})
	shorter := s.impliedPart(lits)
	s.unassign(0)
	if len(shorter) == len(lits) {
		return
	}
	s.proof.add(shorter)
	s.forget(c)
	glue := min(s.arena.glue(c), len(shorter))
	s.exchange.send(shorter, glue)
	if len(shorter) < 2 {
		s.addFact(shorter)
	} else {
		s.arena.set(s.addLearnt(shorter, glue), vivifiedFlag)
	}
}

// impliedPart falsifies the literals of a clause one by one until that cannot
// go on, and returns those that it took. It overwrites lits.
func (s *solver) impliedPart(lits []lit) []lit {
	for _, l := range lits {
		switch s.values[l] {
		case isTrue:
			return s.appendCauses(append(lits[:0], l), []lit{l})
		case unassigned:
			s.openLevel()
			s.assign(l.not(), decision)
			if conflict := s.propagate(); conflict != noConflict {
				return s.appendCauses(lits[:0], s.conflictLits(conflict))
			}
		}
	}
	return lits
}
