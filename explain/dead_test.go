package explain

import (
	"testing"

	"temper/check"
	"temper/explain/internal/action"
)

func TestEachEventTakesItsOwnStep(t *testing.T) {
	for _, text := range []string{
		lightSteps + "run {}",
		lightTrace + "run {} for 4 State",
		lightOrdering + "check { traces implies no State } for 4 State",
		"open trace[State] " + colours + "sig State { shows: Colour } pred turn[from, to: Colour] { shows = from and X shows = to } " +
			"fact { shows = Red and G (turn[Red, Green] or turn[Green, Amber] or turn[Amber, Green]) } run {} for 3 State",
	} {
		m := load(t, text)
		events := action.List(m, m.Commands[0])
		if len(events) != 1 || len(events[0].Uses) != 3 || events[0].Shared {
			t.Fatalf("%s\nhas the events %+v", text, events)
		}
		for i, use := range events[0].Uses {
			for state := action.AnyState; state < 3; state++ {
				r := check.Decide(t.Context(), m, use.Run(m.Commands[0], state), check.Options{})
				if possible := state == i || state == action.AnyState; (r.Outcome == check.Sat) != possible {
					t.Errorf("%s\n%s from state %d is %s (%v)", text, use.Call.Span.Text(), state, r.Outcome, r.Err)
				}
			}
		}
	}
}
