package check_test

import (
	"testing"

	"temper/check"
	"temper/internal/eval"
	"temper/internal/instance"
)

// count is how many instances a variation yields before there are no more.
func count(t *testing.T, text string, variation check.Variation) int {
	t.Helper()
	first := decide(t, text, check.Options{})
	var shown []*instance.Instance
	for r := first; r.Outcome != check.Unsat; r = check.Next(t.Context(), first, shown, variation, 0, check.Options{}) {
		if r.Outcome != check.Sat || len(shown) > 50 {
			t.Fatalf("after %d instances: %+v", len(shown), r)
		}
		shown = append(shown, r.Instance)
	}
	return len(shown)
}

func TestNextRunsOutAfterEveryInstance(t *testing.T) {
	const switches = "one sig S { var on : lone S, wired : lone S } "
	const paper = "open trace[T] sig T { on : lone S } one sig S { wired : lone S } "
	for _, c := range []struct {
		text      string
		variation check.Variation
		want      int
	}{
		{"sig A {} run {} for 3", check.OtherInstance, 4},
		{"abstract sig A {} sig B, C extends A {} run {} for 2", check.OtherInstance, 6},
		// Of the eight lassos of two states, four are a lasso of one state unrolled.
		{switches + "run { no wired } for 2 steps", check.OtherInstance, 6},
		{switches + "run {} for 3 steps", check.OtherConfiguration, 2},
		{switches + "run {} for 3 steps", check.OtherStep, 2},
		{paper + "run { G no wired } for 2", check.OtherInstance, 2 + 4*2},
		{paper + "run { F some S } for 3", check.OtherConfiguration, 2},
		{paper + "run { X some S and #T > 1 } for 3", check.OtherStep, 2},
	} {
		if got := count(t, c.text, c.variation); got != c.want {
			t.Errorf("%s: %d of kind %s, want %d", c.text, got, c.variation, c.want)
		}
	}
}

func TestMinimizeLeavesOnlyWhatIsNeeded(t *testing.T) {
	m := parse(t, "sig A { r : set A } sig B {} run { some disj a, b : A | b in a.r } for 3")
	r := check.Decide(t.Context(), m, m.Commands[0], check.Options{})
	// Start from the largest instance, which the solver would not find by itself.
	state, a, b := r.Instance.States[0], m.Root.Sigs[0], m.Root.Sigs[1]
	state.Sigs[a] = instance.NewRelation(1, []instance.Tuple{{0}, {1}, {2}})
	state.Sigs[b] = instance.NewRelation(1, []instance.Tuple{{3}, {4}})
	state.Fields[a.Fields[0]] = instance.NewRelation(2, []instance.Tuple{{0, 0}, {0, 1}, {0, 2}, {1, 0}, {1, 2}, {2, 0}, {2, 1}})
	state = check.Minimize(t.Context(), r, check.Options{}).Instance.States[0]
	if len(state.Sigs[a].Tuples) != 2 || len(state.Sigs[b].Tuples) != 0 || len(state.Fields[a.Fields[0]].Tuples) != 1 {
		t.Errorf("%v", state)
	}
}

func TestFingerprintFollowsMeaningAlone(t *testing.T) {
	const sigs, command = "sig A { r : set A } pred p [a : A] { some a.r } ", "check { all a : A | p[a] } for 3"
	fingerprint := func(text string) [32]byte {
		m := parse(t, text)
		return check.Fingerprint(m, m.Commands[len(m.Commands)-1])
	}
	for text, same := range map[string]bool{
		"-- a note\n" + sigs + "\n\n" + command:                      true,
		sigs + "assert other { no A } check other " + command:        true,
		sigs + "pred unused { no r } " + command:                     true,
		sigs + "fact { no r } " + command:                            false,
		sigs + command + " but 5 Int":                                false,
		sigs + "run { all a : A | p[a] } for 3":                      false,
		"sig A { r : set A } pred p [a : A] { no a.r } " + command:   false,
		"sig A { r : one A } pred p [a : A] { some a.r } " + command: false,
		"lone " + sigs + command:                                     false,
	} {
		if (fingerprint(text) == fingerprint(sigs+command)) != same {
			t.Errorf("%s: want the same fingerprint: %v", text, same)
		}
	}
}

func TestCarriedInstanceReplaysOnTheNewModel(t *testing.T) {
	const text = "open trace[T] sig T { on : set A } sig A {} check { all s : set A | G s != on }"
	moved := parse(t, "-- a note\n"+text)
	r := check.Carry(decide(t, text, check.Options{}), moved, moved.Commands[0])
	if err := eval.Replay(t.Context(), r.Problem, r.Instance, eval.Options{}); err != nil || r.Problem.Model != moved {
		t.Error(err)
	}
}
