package sat

// A tuning is a style of search.
type tuning struct {
	decay     float32 // of variable activities, at each conflict
	lubyUnit  int64   // conflicts in the shortest Luby run, or 0 to restart when glue rises
	backwards bool    // takes cases from the last
	aims      bool    // decides towards a target
	dispenses bool    // denies the dispensable assumption, and takes no cases
}

// tunings are dealt to the workers in turn. A lone solver has the first.
var tunings = []tuning{
	{decay: 0.92},
	{decay: 0.95, lubyUnit: 100, backwards: true},
	{decay: 0.85},
	{decay: 0.98, lubyUnit: 512, backwards: true},
}

// seeker is the style that is best at finding a model.
var seeker = tuning{decay: 0.95, lubyUnit: 100, aims: true, dispenses: true}

// turns divides a solver's work between its own style and the seeker's.
type turns struct {
	own         tuning
	dispensable lit
	share       float64 // of the work that goes to the seeker
	count       int     // of the turns begun since the last answer
	endsAt      int64   // in ticks
}

// Dispense names an assumption that only narrows the search, such as a breaking of symmetries. That shortens
// a refutation but leaves fewer models to find, so a share of the work is done without it.
// Clauses that have a model with l must have one with its negation.
func (s *solver) Dispense(l Lit, share float64) {
	s.turns.dispensable, s.turns.share = fromDIMACS(l), share
}

// assumption is the one to decide at a level.
func (s *solver) assumption(level int) lit {
	l := s.assumptions[level]
	if l == s.turns.dispensable && s.tuning.dispenses {
		return l.not()
	}
	return l
}

func (s *solver) turnDue() bool { return s.turns.share > 0 && s.ticks >= s.turns.endsAt }

// takeTurn changes the style at level 0. Turns get longer, since each begins by finding its way again.
func (s *solver) takeTurn() {
	t := &s.turns
	round, part := t.count/2, 1-t.share
	if s.tuning = t.own; t.count%2 == 1 {
		s.tuning, part = seeker, t.share
	}
	t.count++
	t.endsAt = s.ticks + int64(part*float64(round+1)*float64(s.schedule.turnTicks+2*int64(len(s.arena))))
}
