package sat

import "slices"

// A mark is what conflict analysis knows of a variable.
type mark uint8

const (
	unseen    mark = iota
	implied        // in the learnt clause, resolved away, or implied by the clause's literals
	essential      // not implied by the clause's literals
)

// maxMinimizeDepth bounds the recursion of redundant.
const maxMinimizeDepth = 200

// conflictLits returns the literals of what propagate returned.
func (s *solver) conflictLits(conflict ref) []lit {
	if conflict == binary {
		return s.conflict[:]
	}
	return s.arena.lits(conflict)
}

// reasonLits returns the literals of a reason, perhaps without the implied
// one. They are valid until the next call.
func (s *solver) reasonLits(reason ref) []lit {
	if reason&binaryReason != 0 {
		s.pair[0] = lit(reason &^ binaryReason)
		return s.pair[:1]
	}
	return s.arena.lits(reason)
}

func (s *solver) see(v uint32, m mark) {
	s.seen[v] = m
	s.marked = append(s.marked, v)
}

func (s *solver) forgetSeen() {
	for _, v := range s.marked {
		s.seen[v] = unseen
	}
	s.marked = s.marked[:0]
}

// learn derives a clause from a conflict, backjumps, and asserts the clause.
func (s *solver) learn(conflict ref) {
	lits := s.minimize(s.firstUIP(conflict))
	s.forgetSeen()
	lits = s.minimizeByBinaries(lits)
	glue := s.glue(lits)
	s.restarts.observe(glue)
	s.order.decay(s.tuning.decay)
	s.proof.add(lits)
	s.exchange.send(lits, glue)
	if len(lits) == 1 {
		s.backtrack(0)
		s.addFact(lits)
		return
	}
	for i := 2; i < len(lits); i++ {
		if s.levelOf(lits[i]) > s.levelOf(lits[1]) {
			lits[1], lits[i] = lits[i], lits[1]
		}
	}
	s.backtrack(int(s.levelOf(lits[1])))
	s.assign(lits[0], s.addLearnt(lits, glue))
}

func (s *solver) levelOf(l lit) uint32 { return at(s.origins, l.variable()).level }

// firstUIP resolves the conflict until one literal of the current level is
// left, and returns the resolvent with that literal first.
func (s *solver) firstUIP(conflict ref) []lit {
	learnt := append(s.clause[:0], noLit)
	current, open, next := uint32(s.level()), 0, len(s.trail)
	s.touch(conflict)
	for lits := s.conflictLits(conflict); ; {
		for _, l := range lits {
			v := l.variable()
			if *at(s.seen, v) != unseen || s.levelOf(l) == 0 {
				continue
			}
			s.see(v, implied)
			s.order.bump(v)
			if s.levelOf(l) == current {
				open++
			} else {
				learnt = append(learnt, l)
			}
		}
		for next--; *at(s.seen, s.trail[next].variable()) == unseen; {
			next--
		}
		if open--; open == 0 {
			learnt[0], s.clause = s.trail[next].not(), learnt
			return learnt
		}
		reason := s.origins[s.trail[next].variable()].reason
		s.touch(reason)
		lits = s.reasonLits(reason)
	}
}

// touch notes that a clause took part in a conflict.
func (s *solver) touch(c ref) {
	if c&binaryReason != 0 || !s.arena.has(c, learntFlag) {
		return
	}
	glue := s.arena.glue(c)
	if glue > coreGlue {
		glue = min(glue, s.glue(s.arena.lits(c)))
	}
	s.arena.use(c, glue, s.conflicts)
}

// glue counts the decision levels of lits, and gives each the current stamp.
func (s *solver) glue(lits []lit) int {
	s.stamp++
	count := 0
	for _, l := range lits {
		if stamp := at(s.levelStamps, s.levelOf(l)); *stamp != s.stamp {
			*stamp = s.stamp
			count++
		}
	}
	return count
}

// minimize drops the literals of a learnt clause that the others imply.
func (s *solver) minimize(lits []lit) []lit {
	s.glue(lits)
	kept := lits[:1]
	for _, l := range lits[1:] {
		if !s.redundant(l.variable(), 0) {
			kept = append(kept, l)
		}
	}
	return kept
}

// minimizeByBinaries resolves a learnt clause with the binary clauses of its
// first literal, where that drops a literal and adds none.
func (s *solver) minimizeByBinaries(lits []lit) []lit {
	s.setMarks(lits, true)
	for _, w := range s.watches.of(lits[0]) {
		if w.clause == binary {
			s.marks[w.blocker.not()] = false
		}
	}
	lits = slices.DeleteFunc(lits, func(l lit) bool { return !s.marks[l] })
	s.setMarks(lits, false)
	return lits
}

// redundant reports whether the learnt clause's literals imply v's reason.
func (s *solver) redundant(v uint32, depth int) bool {
	reason := s.origins[v].reason
	if reason == decision || depth > maxMinimizeDepth {
		return false
	}
	for _, l := range s.reasonLits(reason) {
		u := l.variable()
		seen := *at(s.seen, u)
		if seen == implied || u == v {
			continue
		}
		level := s.levelOf(l)
		if level == 0 {
			continue
		}
		if seen == essential || *at(s.levelStamps, level) != s.stamp {
			return false
		}
		if !s.redundant(u, depth+1) {
			s.see(u, essential)
			return false
		}
		s.see(u, implied)
	}
	return true
}

// appendCauses appends to causes the negations of the decisions that gave
// lits their values.
func (s *solver) appendCauses(causes, lits []lit) []lit {
	for next := 0; ; next++ {
		for _, l := range lits {
			if s.seen[l.variable()] == unseen && s.levelOf(l) > 0 {
				s.see(l.variable(), implied)
			}
		}
		if next == len(s.marked) {
			s.forgetSeen()
			return causes
		}
		v := s.marked[next]
		if reason := s.origins[v].reason; reason != decision {
			lits = s.reasonLits(reason)
			continue
		}
		cause := positive(v)
		if s.values[cause] == isTrue {
			cause = cause.not()
		}
		causes, lits = append(causes, cause), nil
	}
}

// blame records the assumptions that made the given assumption false, and itself.
func (s *solver) blame(assumption lit) {
	s.clause = s.appendCauses(append(s.clause[:0], assumption.not()), []lit{assumption})
	for _, l := range s.clause {
		s.failed = append(s.failed, l.not().dimacs())
	}
}
