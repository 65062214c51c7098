package scope_test

import (
	"strings"
	"testing"

	"temper/analysis"
	"temper/internal/scope"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

func TestRoomiestHasWhatTheShortestTraceLeaves(t *testing.T) {
	const sigs = "open trace[State] abstract sig Thing {} sig State, Other extends Thing {} one sig A, B extends State {} "
	for scopes, want := range map[string]int{"5 but 8 State": 3, "5 Thing, 3..8 State": 2, "5 Thing, 1.. State": 3, "5 Thing, exactly 4 State": 1} {
		m := translate.Load(syntax.Parse(source.NewFile("model.als", sigs+"run {} for "+scopes)), analysis.Disk)
		bounds, err := scope.Roomiest(m, m.Commands[0])
		if err != nil {
			t.Fatal(err)
		}
		if got := bounds.Sizes[m.Root.Sigs[2]].Size; got != want {
			t.Errorf("for %s: %d of Other, want %d", scopes, got, want)
		}
	}
}

func TestScopesThatWouldNotAllBeTriedAreRefused(t *testing.T) {
	const sigs, different = "open trace[State] sig State, A {} check {} for 3 but ", "two different scopes"
	for scopes, want := range map[string]string{
		"exactly 3 State, 3..5 State":        different,
		"3..5 State, 3 State":                different,
		"1..5 State, 1..5:2 State":           different,
		"1..3 A, 1..5 A":                     different,
		"2 A, 3 A":                           different,
		"exactly 2 String, exactly 3 String": different,
		"1..1000000000 State":                "the limit is",
		"2 A, exactly 2 A":                   "",
		"1..3 A, 1..3 A":                     "",
		"2 A, 2..4 A":                        "",
	} {
		m := translate.Load(syntax.Parse(source.NewFile("model.als", sigs+scopes)), analysis.Disk)
		_, err := scope.Resolve(m, m.Commands[0], nil)
		if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("for %s: %v, want %q", scopes, err, want)
		}
	}
}
