package analysis

import (
	"strings"
	"testing"

	"temper/internal/source"
)

func TestTraps(t *testing.T) {
	const boats = "sig Boat { crew: set Hand } sig Hand {} one sig Raft extends Boat {} sig Tool {} one sig Oar extends Tool {}\n"
	for _, r := range []rule{
		// Literals.
		{"sig A { n: Int } fact { A.n <= 100 } run {} run {} for 8 Int", "wide-literal 100"},
		{"run { 7 > -8 and 0-8 < 0 } run { 8 > -9 }", "wide-literal 8; wide-literal -9"},
		{"pred far { 9 > 0 } pred unused { 99 > 0 } run far", "wide-literal 9"},
		{"sig A { n: 1 + 12 } run {}", "wide-literal 12"},
		{"let big { 20 } run { big > 0 }", "wide-literal 20"},
		{"run { 3 > 0 } for 2 Int", "wide-literal 3"},
		{"sig A { n: Int } fact { A.n <= 100 }", ""},

		// Labels.
		{"pred p { some univ } run p { no none }", "label-not-call p"},
		{"assert A { no none } check A { some univ }", "label-not-call A"},
		{"pred p { some univ } check p {}", "label-not-call p"},
		{"pred p { some univ } pred q { p } run p { q }", ""},
		{"pred p { some univ } fact { p } run p {}", ""},
		{"open lib run p {} run q {}\n== lib.als\npred p { some univ } private pred q { some univ }", "label-not-call p"},
		{"open util/relation run acyclic {}", ""},
		{"pred p { some univ } p: run {} run q {}", ""},

		// Branches.
		{boats + "run { some b: Boat | b = (some Tool implies Raft else Oar) }", "irrelevant-branch Oar"},
		{boats + "run { some b: Boat | let k = (some Tool implies Raft else Oar) | b = k }", "irrelevant-branch Oar"},
		{boats + "run { some b: Boat | b in Raft + (no Tool implies Oar else Boat) }", "irrelevant-branch Oar"},
		{boats + "run { some (Raft + Oar).crew }", "irrelevant-branch Oar"},
		{boats + "run { some Boat - (Oar + Raft) }", "irrelevant-branch Oar"},
		{boats + "run { let k = Raft + Oar | some k & Boat and some k & Tool }", ""},
		{boats + "run { Raft + Oar in Boat and (some Tool implies Raft else none) in Boat }", ""},
		{boats + "run { crew in (Boat + Tool) -> one Hand }", ""},
		{boats + "let thing { Raft + Oar } run { some thing & Boat }", ""},
		{boats + "run { some (Oar + Hand) & Boat }", "always-empty (Oar + Hand) & Boat"},

		// What only looks idle.
		{"sig P {} let inner[a] { some y: P | a != y } let outer { some y: P | inner[y] } run { outer }", ""},
		{"sig P {} run { { x: P | no x } = { x: P | no x } }", "same-operands { x: P | no x } = { x: P | no x }"},
		{"sig P {} sig Q in P {} let within[s] { s in Q } run { within[Q] and within[P] }", ""},
		{"var sig A {} sig B { r: set B } run { (*r)' != *r }", ""},
	} {
		if got := summary(analyze(r.text)); got != r.want {
			t.Errorf("%s\ngot %q, want %q", r.text, got, r.want)
		}
	}
}

func TestFixesOfTraps(t *testing.T) {
	for text, want := range map[string]string{
		"fact { 20 > 0 } run {} check { 100 > 0 } for 2 run {} for 5 int run {} for 6 Int": "fact { 20 > 0 } run {} for 6 Int check { 100 > 0 } for 2 but 8 Int run {} for 6 int run {} for 6 Int",
		"pred p { some univ } run p { } for 2":                                             "pred p { some univ } run p for 2",
	} {
		got := source.Apply(text, analyze(text).Diagnostics[0].Fixes[0].Edits)
		if left := summary(analyze(got)); got != want || left != "" {
			t.Errorf("%s\nbecame %s, with %q", text, got, left)
		}
	}
}

func TestABranchStillMattersToEquality(t *testing.T) {
	for formula, want := range map[string]bool{"A = A + B": true, "let x = A + B | x = A": true, "A = A + none and A in A + B": false} {
		got := analyze("sig A {} sig B {} run { " + formula + " }").Diagnostics
		if last := got[len(got)-1]; last.Code != "irrelevant-branch" || strings.Contains(last.Message, "whether the two sides differ") != want {
			t.Errorf("%s: %s", formula, last.Message)
		}
	}
}

func TestWideLiteralSaysWhatItBecomes(t *testing.T) {
	const want = "100 does not fit in `4 Int` (-8 to 7), so it becomes 4 in `check Small`; it needs `8 Int`"
	if got := analyze("check Small { 100 > 0 }").Diagnostics[0].Message; got != want {
		t.Error(got)
	}
}

func TestNoFixBreaksTheCommand(t *testing.T) {
	for _, text := range []string{"sig A {} sig B {} pred p[a: A] { some a } pred p[b: B] { some b } run p {}", "run { 0-8 < 9 }"} {
		if got := analyze(text).Diagnostics; len(got) != 1 || got[0].Fixes != nil {
			t.Errorf("%s: %+v", text, got)
		}
	}
}
