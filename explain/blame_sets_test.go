package explain

import (
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/source"
)

func TestReasonShowsTheRefutingSet(t *testing.T) {
	// There are too many sets to try, and too many atoms in one for the usual abbreviation.
	const (
		head  = "abstract sig V {} one sig A, B, C, D, E, H, I, J, K, L, M, N, O, P extends V {} pred large[s: set V] { V - A in s }\n"
		large = "B, C, D, E, H, I, J, K, L, M, N, O, P}"
	)
	for assertion, want := range map[string][]string{
		"all t: set V | large[t] implies A in t":              {"t = {" + large},
		"some V iff no t: set V | large[t] and A not in t":    {"s = {" + large, "t = {" + large},
		"lone t: set V | large[t]":                            {"s = {" + large, "s = {A, " + large},
		"some V iff all r: A -> V | A.r != V - A or some r.A": {"r = {A->B, A->C,", "A->P}"},
		"some v: A | all t: set V | t != V - v or some t & A": {"t = {" + large},
	} {
		var reasons []string
		for _, reason := range newScene(t.Context(), solve(t, head+"check { "+assertion+" }", check.Sat), check.Options{}).blame().reasons {
			reasons = append(reasons, reason.Message)
		}
		for _, part := range want {
			if text := strings.Join(reasons, "\n"); !strings.Contains(text, part) {
				t.Errorf("%s: no %q in\n%s", assertion, part, text)
			}
		}
	}
}

// With 14 atoms there are too many sets for the evaluator to try, so it meets no overflow by itself.
func TestOverflowAmongSetsThatAreNotTried(t *testing.T) {
	const (
		head     = "sig V {} sig S in V {} "
		largest  = "{ S != V and no t: set V | #t > #S }"
		nested   = "{ some s: set V | s != V and all t: set V | #t <= #s }"
		inInt    = "{ all t: set V | #t in Int }"
		harmless = "{ all t: set V | #t = #(t - S + t & S) and (#t = #V implies t = V) }"
	)
	for command, want := range map[string]struct {
		outcome check.Outcome
		warned  bool
	}{
		"run " + largest:    {check.Sat, true},
		"run " + nested:     {check.Sat, true},
		"run " + inInt:      {check.Sat, true},
		"check " + nested:   {check.Unsat, true},
		"run " + harmless:   {check.Sat, false},
		"check " + harmless: {check.Unsat, false},
		"run { all t: set V | #t = #(t + t) and no 7.next and 7 + 1 in Int }": {check.Sat, false},
		"run { no t: set V | some { v: V | #t > 7 } }":                        {check.Sat, true},
		"run { all t: set V | t = V implies div[1, #(V - t)] < 0 }":           {check.Sat, true},
		"check { no t: set V | #t > 7 }":                                      {check.Unsat, true},
	} {
		x := questioned(t, solve(t, head+command+" for exactly 14 V", want.outcome))
		if slices.ContainsFunc(x.Warnings, func(d source.Diagnostic) bool { return d.Code == codeOverflow }) != want.warned {
			t.Errorf("%s: %+v", command, x.Warnings)
		}
	}
}
