package explain

import (
	"strings"
	"testing"

	"temper/check"
)

func TestEvaluate(t *testing.T) {
	lasso := solve(t, lightTrace+"check { all c: Colour | G F Light.shows = c } for 4 State", check.Sat)
	prefix := solve(t, lightTrace+"run {} for exactly 2 State", check.Sat)
	steps := solve(t, lightSteps+"run {}", check.Sat)
	ordered := solve(t, lightOrdering+"run traces for 3 State", check.Sat)
	static := solve(t, "sig N { e: one N } run { some n: N | n.e != n and n.e.e = n.e } for 2", check.Sat)
	for _, test := range []struct {
		on         check.Result
		state      int
		text, want string
	}{
		{lasso, 1, "Light.shows", "Green"},
		{lasso, EveryState, "shows", "State0: Light->Red\nState1: Light->Green\nState2: Light->Amber"},
		{lasso, EveryState, "c", "Red"},
		{lasso, 0, "Light.shows.State2", "Amber"},
		{lasso, 0, "State2.next", "State1"},
		{lasso, 2, "X Light.shows = Green", "true"},
		{lasso, 1, "F Light.shows = c", "false"},
		{lasso, 1, "{ k: Colour | F Light.shows = k }", "{Green, Amber}"},
		{lasso, 0, "#State -- how many", "3"},
		{lasso, 3, "Light", "error: there is no state 3: this trace has states 0 to 2"},
		{prefix, 0, "F Light.shows = Amber", "undecided: the trace ends too soon to tell"},
		{prefix, 0, "G Light.shows = Red", "false"},
		{prefix, 0, "{ k: Colour | F Light.shows = k }", "error: " + errNeedsLoop.Error()},
		{steps, 2, "Light.shows'", "Green"},
		{steps, 1, "once Light.shows = Red", "true"},
		{ordered, 2, "Light.shows.State1", "Green"},
		{static, 0, "n in N0 + N1 and n.e != n", "true"},
		{static, 0, "n.e - N", "{}"},
		{static, 0, " ", "error: there is no expression to evaluate"},
		{static, -1, "N", "error: there is no state -1: this instance has only state 0"},
	} {
		got, err := Evaluate(t.Context(), test.on, check.Options{}, test.text, test.state)
		if err != nil {
			got = "error: " + err.Error()
		}
		if got != test.want {
			t.Errorf("%s in state %d is %q, want %q", test.text, test.state, got, test.want)
		}
	}
	for _, text := range []string{"Lihgt", "Light.", "shows) | G (some shows", "} fact {"} {
		if got, err := Evaluate(t.Context(), lasso, check.Options{}, text, 0); err == nil || strings.Contains(err.Error(), "internal") {
			t.Errorf("%s is %q, with error %v", text, got, err)
		}
	}
}

func TestNextRunsOut(t *testing.T) {
	const dial = colours + "one sig Dial { home: Colour - Amber, var at: Colour } fact { Dial.at = Dial.home and after always at' = at } run {} for 2 steps"
	for variation, want := range map[Variation]struct {
		count int
		end   string
	}{
		{Kind: check.OtherInstance}:      {6, "there is no other instance within 3 but 1..2 steps"},
		{Kind: check.OtherConfiguration}: {2, "there is no other configuration within 3 but 1..2 steps"},
		{Kind: check.OtherStep}:          {3, "there is no other step from state 0 within 3 but 1..2 steps"},
	} {
		for shown := []check.Result{solve(t, dial, check.Sat)}; ; {
			next, err := Next(t.Context(), shown, variation, check.Options{})
			if err != nil || len(shown) > want.count {
				if len(shown) != want.count || err.Error() != want.end {
					t.Errorf("%v: %d instances, then %v", variation, len(shown), err)
				}
				break
			}
			shown = append(shown, next)
		}
	}
}
