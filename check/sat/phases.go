package sat

// rephaseConflicts is the scale of the interval after which a target is given up.
const rephaseConflicts = 500

// A target is the longest assignment without a conflict. Deciding towards it finds models sooner.
type target struct {
	values    []int8 // by variable
	size      int
	rephases  int64
	rephaseAt int64 // in conflicts
}

// aim is called at a conflict, and takes the levels before it as the target if they are longer.
func (s *solver) aim() {
	sound := s.trail[:s.levels[s.level()-1]]
	if len(sound) <= s.target.size {
		return
	}
	s.target.size = len(sound)
	for _, l := range sound[s.levels[0]:] {
		*at(s.target.values, l.variable()) = 1 - 2*int8(l&1)
	}
}

// preferred is the literal of v to decide.
func (s *solver) preferred(v uint32) lit {
	if aimed := s.target.values[v]; s.tuning.aims && aimed != unassigned {
		return positive(v) ^ lit(uint8(aimed)>>7)
	}
	return positive(v).not() ^ lit(s.phases[v])
}

func (s *solver) rephaseDue() bool { return s.tuning.aims && s.conflicts >= s.target.rephaseAt }

// rephase lets a shorter assignment replace the target, which may lead nowhere.
func (s *solver) rephase() {
	t := &s.target
	t.rephases++
	t.size, t.rephaseAt = 0, s.conflicts+t.rephases*rephaseConflicts
}
