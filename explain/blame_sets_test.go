package explain

import (
	"strings"
	"testing"

	"temper/check"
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
