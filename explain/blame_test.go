package explain

import (
	"context"
	"strings"
	"testing"

	"temper/check"
)

func TestReasons(t *testing.T) {
	const pair = "one sig A { f: set B } one sig B {} fact { no f }\n"
	for name, test := range map[string]struct {
		model string
		want  []string
	}{
		"one conjunct": {pair + "check { some B and some A.f and no B }", []string{"`some A.f` is false (`A.f` is {})"}},
		"each disjunct": {pair + "check { no A or not some B }", []string{
			"`no A` is false", "`some B` is true",
		}},
		"through calls": {pair + "pred owns[x: A, y: B] { y in x.f } pred full[x: A] { all b: B | owns[x, b] } check { all a: A | full[a] }", []string{
			"in `owns`, with x = A, y = B: `y in x.f` is false (`x.f` is {})",
			"through the call `full[a]`", "through the call `owns[x, b]`",
		}},
		"nothing to choose":   {pair + "check { some b: A.f | b in B }", []string{"`some b: A.f | b in B` is false (`A.f` is {})"}},
		"comments and layout": {pair + "check { (B) -- it\n  in /* all */ (A.f) }", []string{"`(B) in (A.f)` is false (`A.f` is {})"}},
		"a named formula":     {pair + "check { let p = some f | p }", []string{"`some f` is false (`f` is {})"}},
		"else": {pair + "check { no A implies some B else some f }", []string{
			"`some f` is false (`f` is {})", "the condition `no A` is false",
		}},
		"safety": {lightSteps + "check { all c: Colour - Red - Green | always Light.shows != c }", []string{
			"with c = Amber: `Light.shows != c` is false in state 2 (`Light.shows` is Amber)",
		}},
		"liveness": {lightSteps + "check { always (Light.shows = Green implies eventually Light.shows = Red) }", []string{
			"`Light.shows = Red` is false in every state of the loop 1→2→1",
			"the condition `Light.shows = Green` is true in state 1 (`Light.shows` is Green)",
		}},
		"persistence": {lightSteps + "check { eventually always Light.shows = Green }", []string{
			"`Light.shows = Green` is false in state 2, each time round the loop 1→2→1 (`Light.shows` is Amber)",
		}},
		"until": {lightSteps + "check { Light.shows = Red until Light.shows = Amber }", []string{
			"`Light.shows = Red` is false in state 1 (`Light.shows` is Green)",
			"`Light.shows = Amber` is false in every state from state 0 to state 1",
		}},
		"the past, in a later round": {lightSteps + "check { always (Light.shows = Green implies historically Light.shows != Amber) }", []string{
			"`Light.shows != Amber` is false in state 2 (`Light.shows` is Amber)",
			"the condition `Light.shows = Green` is true in state 1 (round 2 of the loop) (`Light.shows` is Green)",
		}},
		"LTL liveness": {lightTrace + "pred stopped { Light.shows = Red } check { G F stopped } for 4 State", []string{
			"in `stopped`: `Light.shows = Red` is false in every state of the loop 1→2→1", "through the call `stopped`",
		}},
		// On a trace that ends, the first conjunct is neither true nor false.
		"LTL on a prefix": {lightTrace + "check { F Light.shows = Amber and X Light.shows = Red } for 4 State", []string{
			"`Light.shows = Red` is false in State1 (`Light.shows` is Green)",
		}},
		"explicit states": {lightOrdering + "check { traces implies all s: State | Light.shows.s != Amber } for 3 State", []string{
			"with s = State2: `Light.shows.s != Amber` is false (`Light.shows.s` is Amber)", "the condition `traces` is true",
		}},
		"a run": {pair + "run {}", nil},
	} {
		t.Run(name, func(t *testing.T) {
			var got []string
			for _, reason := range explained(t, test.model, check.Sat).Reasons {
				if got = append(got, reason.Message); !strings.Contains(reason.Message, quote(reason.Span)) {
					t.Errorf("%q points at %q", reason.Message, reason.Span.Text())
				}
				for _, call := range reason.Calls {
					got = append(got, call.Message)
				}
			}
			wantLines(t, got, test.want...)
		})
	}
}

func TestEvents(t *testing.T) {
	turns := []string{"turn[Red, Green]", "turn[Green, Amber]", "turn[Amber, Green]"}
	const box = "one sig I {} var sig In in I {} pred put[i: I] { i not in In and In' = In + i } pred rest { In = I and In' = In }\n"
	for name, test := range map[string]struct {
		model string
		want  []string
	}{
		"Alloy 6":                 {lightSteps + "run {}", turns},
		"a lasso":                 {lightTrace + "run { infinite } for 4 State", turns},
		"a prefix":                {lightTrace + "run {} for exactly 2 State", []string{turns[0], ""}},
		"in a premise":            {lightOrdering + "check { traces implies no State } for 3 State", []string{turns[0], turns[1], ""}},
		"transitions not in use":  {lightOrdering + "run {} for 3 State", nil},
		"in a predicate of a run": {box + "pred life { no In and always (rest or some i: I | put[i]) } run life", []string{"put[I]", "rest"}},
		"beside a frame condition": {
			box + "pred frame { I' = I } fact { always frame } fact { no In and always { frame and (rest or put[I]) } } run {}", []string{"put[I]", "rest"},
		},
		"a step that no predicate took": {box + "fact { no In and always (In' = I and no In or rest) } run {}", []string{"", "rest"}},
		"with X": {
			"open trace[State] sig State { on: set I } one sig I {} pred flip[i: I] { i in on iff X i not in on } " +
				"fact { no on and G some i: I | flip[i] } run {} for 3 State", []string{"flip[I]", "flip[I]"},
		},
		"from the state before": {
			"open util/ordering[Time] sig Time { on: set I } one sig I {} pred up[t, u: Time] { no t.on and some u.on } pred down[t, u: Time] { some t.on and no u.on } " +
				"fact { no first.on and all t: Time - first | let p = t.prev | up[p, t] or down[p, t] } run {} for 3", []string{"up", "down", ""},
		},
		"with one state argument": {
			"open util/ordering[Time] sig Time { on: set I } one sig I {} pred up[t: Time] { no t.on and some t.next.on } pred down[t: Time] { some t.on and no t.next.on } " +
				"fact { no first.on and all t: Time - last | up[t] or down[t] } run {} for 3", []string{"up", "down", ""},
		},
		"reified": {
			box + "enum Event { Put, Rest } fun puts: Event -> I { { e: Put, i: I | put[i] } } fun events: set Event { puts.I + { e: Rest | rest } } " +
				"fact { no In and always some events } run {}", []string{"put[I]", "rest"},
		},
		"given the parts of states": {
			"open util/ordering[State] sig State { on: set I } one sig I {} pred add[i: I, old, new: set I] { new = old + i } " +
				"fact { all s: State, t: s.next | some i: I | add[i, s.on, t.on] } run {} for 2", []string{"add[I]", ""},
		},
		"no time": {"sig A {} pred p {} fact { p } run {}", nil},
	} {
		t.Run(name, func(t *testing.T) { wantLines(t, explained(t, test.model, check.Sat).Events, test.want...) })
	}
}

func TestValuesAt(t *testing.T) {
	const text = lightTrace + `pred showing[wanted: Colour] { wanted in Light.shows }
pred unused { some Light.shows }
check { all c: Colour | G F showing[c] } for 4 State`
	r := solve(t, text, check.Sat)
	file := r.Problem.Model.Root.Syntax.Source
	for at, want := range map[string]string{
		"shows }\npred un": "shows||State0: Light->Red\nState1: Light->Green\nState2: Light->Amber",
		"n Light.shows }":  "wanted in Light.shows|wanted = Red|State0: true\nState1: false\nState2: false",
		"c: Colour | G":    "c||Red",
		"G F showing":      "G F showing[c]|c = Red|every state: false",
		"ome Light.shows":  "",
	} {
		got := ""
		if v, found := ValuesAt(t.Context(), r, check.Options{}, file, strings.Index(text, at)); found {
			got = v.Span.Text() + "|" + v.Bindings + "|" + v.Text
		}
		if got != want {
			t.Errorf("at %q: got %q, want %q", at, got, want)
		}
	}
}

func TestCancelledExplanationClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if x := Result(ctx, solve(t, "sig A {} fact { some A and no A } check { no A }", check.Unsat), check.Options{}, nil); x.Warnings != nil {
		t.Errorf("warnings %v", x.Warnings)
	}
	if x := Result(ctx, solve(t, lightSteps+"check { always Light.shows = Red }", check.Sat), check.Options{}, nil); x.Events != nil || x.Reasons != nil {
		t.Errorf("explanation %+v", x)
	}
}
