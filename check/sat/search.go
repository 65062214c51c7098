package sat

import "math"

// forever is a limit on ticks that is never reached.
const forever = math.MaxInt64

// search runs until it has an answer, is cancelled, or s.ticks passes limit.
// On Sat the model is on the trail.
func (s *solver) search(limit int64) Status {
	for !s.refuted {
		if s.ticks > limit || s.cancelled() || s.watched != s.arena.end() && !s.watchPending() {
			return Unknown
		}
		if conflict := s.propagate(); conflict != noConflict {
			s.conflicts++
			if s.refuted = s.level() == 0; !s.refuted {
				if s.tuning.aims {
					s.aim()
				}
				s.learn(conflict)
			}
		} else if !s.maintain() {
			if status := s.decide(); status != Unknown {
				return status
			}
		}
	}
	return Unsat
}

// maintain does one chore that is due, and reports whether there was one.
func (s *solver) maintain() bool {
	switch {
	case s.eliminationDue():
		s.backtrack(0)
		s.eliminate()
	case s.reductionDue():
		s.backtrack(0)
		s.reduce()
	case s.turnDue():
		s.backtrack(0)
		s.takeTurn()
	case s.rephaseDue():
		s.backtrack(0)
		s.rephase()
	case s.level() == 0 && s.sweepDue():
		s.sweep()
	case s.restarts.due(s.tuning):
		s.restart()
	default:
		return false
	}
	return true
}

// sweepDue reports whether there are new units, and the search since the last
// sweep has cost much more than another will.
func (s *solver) sweepDue() bool {
	return len(s.trail) > s.sweptUnits && s.ticks-s.sweptAt > 4*int64(len(s.arena))
}

// decide opens a level for the next assumption, the next case or the most active variable.
// It returns Sat if none is left, and Unsat if an assumption is false.
func (s *solver) decide() Status {
	for s.level() < len(s.assumptions) {
		assumption := s.assumption(s.level())
		if s.values[assumption] == isFalse {
			s.blame(assumption)
			return Unsat
		}
		s.openLevel()
		if s.values[assumption] == unassigned {
			s.assign(assumption, decision)
			return Unknown
		}
	}
	if s.decideCase() {
		return Unknown
	}
	v, ok := s.mostActive()
	if !ok {
		return Sat
	}
	s.openLevel()
	s.assign(s.preferred(v), decision)
	return Unknown
}

// mostActive returns the best variable to decide, if any is unassigned.
func (s *solver) mostActive() (uint32, bool) {
	for ; !s.order.empty(); s.order.pop() {
		if v := s.order.top(); s.values[positive(v)] == unassigned && s.roles[v] != eliminated {
			return v, true
		}
	}
	return 0, false
}

// restart undoes the decisions, but for those that would be made again at once.
func (s *solver) restart() {
	s.restarts.begin()
	if s.exchange.ready() {
		s.backtrack(0)
		s.receive()
		return
	}
	v, ok := s.mostActive()
	if !ok {
		return
	}
	level := s.fixedLevels()
	for level < s.level() && s.order.rank(s.trail[s.levels[level]].variable()) > s.order.rank(v) {
		level++
	}
	s.backtrack(level)
}

// restarts decides when to restart.
type restarts struct {
	conflicts  int64   // since the last restart
	count      uint64  // of restarts
	luby       int64   // the current term of the Luby sequence, less one
	samples    float64 // of glue
	fast, slow float64 // moving averages of glue
}

func (r *restarts) observe(glue int) {
	r.conflicts++
	r.samples++
	r.fast += (float64(glue) - r.fast) / min(r.samples, 32)
	r.slow += (float64(glue) - r.slow) / min(r.samples, 8192)
}

func (r *restarts) due(t tuning) bool {
	if t.lubyUnit > 0 {
		return r.conflicts >= (r.luby+1)*t.lubyUnit
	}
	const minRun, margin = 30, 1.25
	return r.conflicts >= minRun && r.fast > margin*r.slow
}

// begin starts a run. The Luby sequence 1 1 2 1 1 2 4 ... is, for n = 1, 2, ...,
// the powers of two that divide n.
func (r *restarts) begin() {
	r.conflicts = 0
	if (r.count+1)%uint64(2*(r.luby+1)) == 0 {
		r.luby = 2*r.luby + 1
	} else {
		r.count, r.luby = r.count+1, 0
	}
}
