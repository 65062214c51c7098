package sat

import "slices"

// A tuning is a style of search.
type tuning struct {
	decay     float32 // of variable activities, at each conflict
	lubyUnit  int64   // conflicts in the shortest Luby run, or 0 to restart when glue rises
	splits    bool    // takes cases one at a time
	backwards bool    // from the last
	aims      bool    // decides towards a target
	dispenses bool    // denies the dispensable assumption
}

// tunings are dealt to the workers in turn. A lone solver has the first.
var tunings = []tuning{
	{decay: 0.92, splits: true},
	{decay: 0.95, lubyUnit: 100},
	{decay: 0.85, splits: true, backwards: true},
	{decay: 0.98, lubyUnit: 512},
}

// seeker is the style that is best at finding a model.
var seeker = tuning{decay: 0.95, lubyUnit: 100, aims: true, dispenses: true}

// wholeShare is how much of a lone solver's refuting ignores the cases, which is quicker where they all need the same lemmas.
const wholeShare = 0.35

// A turn is a style, with its share of the work.
type turn struct {
	tuning
	share float64
}

// rota is the turns that a solver takes, round and round.
type rota struct {
	turns  []turn
	begun  int
	endsAt int64 // in ticks
}

// Dispense names an assumption that only narrows the search, such as a breaking of symmetries. That shortens
// a refutation but leaves fewer models to find, so a share of the work is done without it.
// Clauses that have a model with l must have one with its negation.
func (s *solver) Dispense(l Lit, share float64) {
	s.dispensable, s.hope = fromDIMACS(l), share
	s.planAlone()
}

// assumption is the one to decide at a level.
func (s *solver) assumption(level int) lit {
	l := s.assumptions[level]
	if l == s.dispensable && s.tuning.dispenses {
		return l.not()
	}
	return l
}

func (s *solver) planAlone() {
	split, whole := turn{tunings[0], 1 - s.hope}, turn{tuning: tunings[0]}
	if len(s.splits) > 0 {
		whole.splits, whole.share = false, split.share*wholeShare
		split.share -= whole.share
	}
	s.plan(split, whole, turn{seeker, s.hope})
}

// planWorker has every other worker do the seeking of two.
func (s *solver) planWorker(n int) {
	seeking := min(1, 2*s.hope) * float64(n%2)
	s.plan(turn{tunings[n%len(tunings)], 1 - seeking}, turn{seeker, seeking})
}

// plan must be called at level 0, or when the search is over.
func (s *solver) plan(turns ...turn) {
	s.rota = rota{turns: slices.DeleteFunc(turns, func(t turn) bool { return t.share <= 0 })}
	s.tuning = s.rota.turns[0].tuning
}

func (s *solver) turnDue() bool { return len(s.rota.turns) > 1 && s.ticks >= s.rota.endsAt }

// takeTurn changes the style at level 0. Turns get longer, since each begins by finding its way again.
func (s *solver) takeTurn() {
	r := &s.rota
	next, round := r.turns[r.begun%len(r.turns)], r.begun/len(r.turns)+1
	r.begun++
	s.tuning, r.endsAt = next.tuning, s.ticks+int64(next.share*float64(round)*float64(s.schedule.turnTicks+2*int64(len(s.arena))))
}
