package explain

import (
	"context"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/source"
)

// outline has a line for each warning, and one for each place that it marks.
func outline(x Explanation) (lines []string) {
	for _, d := range x.Warnings {
		if d.Code == codeFacts || d.Code == codeRun {
			lines = append(lines, d.Code)
		} else {
			lines = append(lines, d.Code+": "+d.Span.Text())
		}
		for _, note := range d.Related {
			lines = append(lines, note.Message)
		}
	}
	return lines
}

// burning has no infinite trace.
const burning = `open trace[State]
sig State { left: set Match }
some sig Match {}
fact { first.left = Match and all s: State, t: s.next | some m: s.left | t.left = s.left - m }
`

func TestWarnings(t *testing.T) {
	const graph = "sig N { e: set N }\n"
	for name, test := range map[string]struct {
		model string
		want  []string
	}{
		"an honest pass": {graph + "fact { no e } check { all n: N | some N implies no n.e }", nil},
		"facts in conflict": {
			graph + "pred acyclic { all n: N { n not in n.^e\n lone n.e } } fact { some N and #N < 3 } fact { acyclic } fact { all n: N | some n.e } check { no e }",
			[]string{codeFacts, "`some N`", "`n not in n.^e`", "`all n: N | some n.e`"},
		},
		"an appended fact": {"one sig N { e: set N } { some e and e in N } fact { no e } run {}", []string{codeFacts, "`no e`", "`some e`", "`one sig N`"}},
		"the declarations alone": {"one sig A { f: one B } sig B {} fact { some A } run {} for 0 B", []string{
			codeFacts, "`f: one B`", "`one sig A`", "the scope allows `B` at most 0 atoms",
		}},
		"the library's facts stay": {
			"open util/ordering[T] sig T {} fact { some T and first = last } run {} for 2",
			[]string{codeFacts, "`first = last`", "`open util/ordering[T]` makes the scope of `T` exact, so it has 2 atoms"},
		},
		"a run": {
			graph + "fact { lone N } fact { no iden & e } pred linked[n: N] { n in N and some n.e } run linked",
			[]string{codeRun, "`some n.e`", "`lone N`", "`no iden & e`"},
		},
		"a run's parameter":      {graph + "fact { no N } pred p[n: N] { no n.e } run p", []string{codeRun, "`n: N` needs a value", "`no N`"}},
		"a run that should fail": {graph + "fact { no e } run { some e } expect 0", nil},
		"Alloy 6 without a next step": {
			"sig I {} var sig On in I {} fact { always (some On - On' and On' in On) } check { eventually no I }",
			[]string{codeFacts, "`some On - On'`", "`On' in On`"},
		},
		"a run that needs a loop": {
			burning + "run { G some Match } for 3", []string{codeRun, "`G some Match` needs an infinite trace", "`some m: s.left | t.left = s.left - m`"},
		},
		"liveness without loops":          {burning + "check { G (some left implies F no Match) } for 3", []string{codeLiveness + ": F no Match"}},
		"liveness by hand, without loops": {burning + "check { finite or some s: State | no s.left } for 3", []string{codeLiveness + ": finite"}},
		"liveness that holds at once":     {burning + "check { F some left } for 3", nil},
		"safety without loops":            {burning + "check { G left in Match } for 3", nil},
		"liveness with loops":             {lightTrace + "check { F Light.shows = Amber } for 4 State", nil},
		"a premise under all":             {graph + "fact { no e } check { all n: N | some n.e implies (some N implies no N) }", []string{codePremise + ": some n.e"}},
		"a premise under always": {
			lightSteps + "check { always (Light.shows = Amber implies (before Light.shows = Red implies no Light)) }",
			[]string{codePremise + ": before Light.shows = Red"},
		},
		"a premise under G":                        {lightTrace + "check { X G (Light.shows = Red implies no Light) } for 4 State", []string{codePremise + ": Light.shows = Red"}},
		"a signature without atoms":                {graph + "fact { no N } check { all n: N | some n.e implies no N }", []string{codePremise + ": N"}},
		"a premise that is true late":              {lightTrace + "check { G (Light.shows = Amber implies some Light) } for 4 State", nil},
		"a premise that a call under or meets":     {graph + "pred p[s: set N] { some s implies some N } check { p[none] and (no N or p[N]) }", nil},
		"a premise that a macro's other use meets": {graph + "let p[s] { some s & N implies some N } check { p[N - N] and (no N or p[N]) }", nil},
		"the default length of a sequence stays": {
			"sig B {} one sig A { s: seq B, g: one B } run { 3 in A.s.inds implies no A.g else no univ }",
			[]string{codeRun, "`3 in A.s.inds implies no A.g else no univ`", "`g: one B`"},
		},
		"a premise that one call meets": {graph + "pred p[s: set N] { some s implies some N } check { p[none] and p[N] }", nil},
	} {
		t.Run(name, func(t *testing.T) {
			wantLines(t, outline(questioned(t, solve(t, test.model, check.Unsat))), test.want...)
		})
	}
}

func TestMemorySurvivesAComment(t *testing.T) {
	const text = "sig A {} fact { some A } fact { lone A } fact { no A } check { no A }"
	memory := &Memory{}
	first := solve(t, text, check.Unsat)
	Result(t.Context(), first, check.Options{}, memory)

	m := load(t, "-- moved\n"+text)
	broken := check.Options{Solver: "no-such-solver"} // so every answer has to be remembered
	x := Result(t.Context(), check.Carry(first, m, m.Commands[0]), broken, memory)
	wantLines(t, outline(x), codeFacts, "`some A`", "`no A`")
	if line, _ := x.Warnings[0].Related[0].Span.Position(); line != 2 {
		t.Errorf("the mark is on line %d", line)
	}
}

func TestConflictOutOfTime(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := solve(t, "sig A {} fact { some A } fact { lone A } fact { no A } run {}", check.Unsat)
	d := (&inquiry{ctx: ctx, result: r, memory: &Memory{}}).newConflictSearch("facts", nil).warning(codeFacts, "none")
	if !strings.Contains(d.Message, "may not be minimal") || len(d.Related) != 3 {
		t.Errorf("%+v", d)
	}
}

func TestMemoryHasEveryKindOfAnswer(t *testing.T) {
	for _, text := range []string{
		"open util/ordering[T] sig T { f: T } run { #T = 2 and no f }",
		"sig A {} run { #A = 5 }",
		"sig A { r: set A } run { iden in r }",
		"sig Seat {} check { #Seat <= 7 } for 12",
		lightSteps + "check { always (Light.shows = Red and once Light.shows = Green implies no Light) }",
		"var sig A {} pred a { no A' } pred b { #A' = 4 } fact { always (a or b) } check { after no A } for 3 but 2 steps",
	} {
		first := solve(t, text, check.Unsat)
		q := patiently(t, first)
		want := q.warnings()
		q.memory.seal()

		m := load(t, "-- moved\n"+text)
		got := Result(t.Context(), check.Carry(first, m, m.Commands[0]), check.Options{Solver: "no-such-solver"}, q.memory).Warnings
		if len(want) == 0 || !slices.EqualFunc(got, want, func(a, b source.Diagnostic) bool {
			return a.Message == b.Message && a.Span.Text() == b.Span.Text() && len(a.Related) == len(b.Related) && len(a.Fixes) == len(b.Fixes)
		}) {
			t.Errorf("%s\ngot %+v\nwant %+v", text, got, want)
		}
	}
}
