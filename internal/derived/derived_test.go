package derived_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/derived"
	"temper/internal/eval"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// describe gives a line for the trace, then for each of the user's functions and each witness, with its value in each state.
func describe(t *testing.T, text string) []string {
	t.Helper()
	m := translate.Load(syntax.Parse(source.NewFile("test.als", text)), nil)
	if source.HasErrors(m.Diagnostics) {
		t.Fatal(m.Diagnostics)
	}
	r := check.Decide(t.Context(), m, m.Commands[0], check.Options{})
	values := derived.Of(m, m.Commands[0], r.Instance, eval.Options{})
	lines := []string{fmt.Sprintf("%d states, loop %d", len(values.Instance.States), values.Instance.Loop)}
	add := func(name string, series derived.Series) {
		var states []string
		for _, relation := range series {
			var atoms []string
			for _, tuple := range relation.Tuples {
				atoms = append(atoms, r.Instance.Atoms[tuple[0]].Name)
			}
			states = append(states, "{"+strings.Join(atoms, " ")+"}")
		}
		lines = append(lines, name+" "+strings.Join(states, ""))
	}
	for _, f := range values.Functions {
		if !f.Library {
			add(f.Label, f.Value)
		}
	}
	for _, w := range values.Witnesses {
		add(w.Name+" "+w.Label, w.Value)
	}
	return lines
}

func TestValues(t *testing.T) {
	const pair = "enum E { A, B } "
	for text, want := range map[string][]string{
		pair + "fun rest: set E { E - A } fun size: Int { #E } fun of[e: E]: E { e } pred p {} run {}": {
			"1 states, loop 0", "$this/rest {B}", "$this/size {2}",
		},
		"one var sig Lamp {} fun fresh: set Lamp { { l: Lamp | not before l in Lamp } } run { always Lamp = Lamp' }": {
			"2 states, loop 1", "$this/fresh {Lamp0}{}",
		},
		"open trace[S] " + pair + "sig S { on: one E } fun off: set E { E - on } run { on = A and X on = B } for exactly 2 S": {
			"1 states, loop 0", "$this/off {B}{A}",
		},
		pair + "var sig Busy in E {} run Turn { Busy = A and always (some e: E | Busy = e and e not in Busy') }": {
			"2 states, loop 0", "e $Turn_e {A}{B}",
		},
		pair + "var sig Busy in E {} check { Busy = A implies eventually (all e: E | Busy = e implies e in Busy') }": {
			"2 states, loop 0", "e $e {A}{B}",
		},
		pair + "pred p { some e: E | e = B }\nrun Both { (some e: E | e = A) and p }": {
			"1 states, loop 0", "e (line 2) $Both_e {A}", "e (line 1) $p_e {B}",
		},
	} {
		if got := describe(t, text); !slices.Equal(got, want) {
			t.Errorf("%s\n got %q\nwant %q", text, got, want)
		}
	}
}
