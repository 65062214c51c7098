package scope_test

import (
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
