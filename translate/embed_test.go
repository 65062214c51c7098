package translate_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
	"temper/translate"
)

func TestGoals(t *testing.T) {
	const helpers = `
pred dark { no lit }
pred finally[l: set Lamp] { F some l }
pred litIn[l: Lamp, s: State] { l in lit.s }
fun glowing: set Lamp { lit }
`
	for command, want := range map[string]string{
		"run { X some lit }":                          "some first.next and some lit.(first.next)",
		"run { G some lit }":                          "infinite and all s: first.*next | some lit.s",
		"run { F some chosen }":                       "some s: first.*next | some s.chosen",
		"run { no lit U some chosen }":                "some s: first.*next | some s.chosen and all s1: upto[first, s] | no lit.s1",
		"run { no lit R some chosen }":                "infinite and (all s: first.*next | some s.chosen) or some s: first.*next | no lit.s and all s1: upto[first, s] + s | some s1.chosen",
		"check { G some lit }":                        "some s: first.*next | no lit.s",
		"check { X lit = Lamp }":                      "some first.next and lit.(first.next) != Lamp",
		"check { some Lamp }":                         "no Lamp",
		"run { some lit.first }":                      "some lit.first",
		"run { F some Lamp.twin.wired }":              "some s: first.*next | some Lamp.twin.(wired.s)",
		"run { no l: Lamp | G l in lit }":             "all l: Lamp | some s: first.*next | l not in lit.s",
		"run { F some lit implies dark }":             "infinite and (all s: first.*next | no lit.s) or no lit.first",
		"run { F some glowing }":                      "some s: first.*next | some lit.s",
		"check { finally[chosen] }":                   "infinite and all s: first.*next | no s.chosen",
		"run { let l = lit | F no l }":                "some s: first.*next | no lit.s",
		"run { let l = Lamp | F no l }":               "let l = Lamp | some s: first.*next | no l",
		"run { some l: lit | F l not in lit }":        "some l: lit.first | some s: first.*next | l not in lit.s",
		"run { some l: set lit | F l = chosen }":      "some l: set lit.first | some s: first.*next | l = s.chosen",
		"run { F litIn[chosen, first] }":              "some s: first.*next | litIn[s.chosen, first]",
		"run { some s: Lamp | F s in lit }":           "some s: Lamp | some s1: first.*next | s in lit.s1",
		"run { one l: Lamp | F l in lit }":            "infinite and one l: Lamp | some s: first.*next | l in lit.s",
		"check { no { l: Lamp | not F l in lit } }":   "infinite and some { l: Lamp | infinite and all s: first.*next | l not in lit.s }",
		"run { some (F dark implies lit else none) }": "infinite and some ((some s: first.*next | no lit.s) implies lit.first else none)",
		"check { G twin in Lamp one -> Lamp }":        "some s: first.*next | not twin in Lamp one -> Lamp",
		"run finally":                                 "some l: set Lamp | some s: first.*next | some l",
	} {
		if got := printer.Expr(goal(t, load(t, lamps+helpers+command), 0), printer.Options{}); got != want {
			t.Errorf("%s\n got %s\nwant %s", command, got, want)
		}
	}
}

func TestFacts(t *testing.T) {
	for text, want := range map[string]string{
		"sig A { f: set A } { some f }":                         "all self: A | some self.f",
		"sig A { var f: set A } { some f }":                     "always all self: A | some self.f",
		"sig A { var f: set A } fact { some f }":                "some f",
		"open trace[S] sig S {} sig A { f: A -> S } { F no f }": "all self: A | some s: first.*next | no self.(f.s)",
		"open other": "some B",
	} {
		m := load(t, text, "other.als", "sig B {} fact { some B }")
		problem, err := translate.Problem(m, m.Commands[0])
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, fact := range problem.Facts {
			if !fact.Fact.Module.Builtin {
				got = append(got, printer.Expr(fact.Formula, printer.Options{}))
			}
		}
		if !slices.Equal(got, []string{want}) {
			t.Errorf("%s\n got %q\nwant %s", text, got, want)
		}
	}
}

func TestGoalKeepsVariablesAndSpans(t *testing.T) {
	m := load(t, lamps+"check { all l: Lamp | G l in lit }")
	outer := goal(t, m, 0)
	inner := outer.Args[0]
	if outer.Decls[0].Vars[0] != m.Commands[0].Formula.Decls[0].Vars[0] {
		t.Error("the user's variable was replaced")
	}
	if inner.Span.Text() != "G l in lit" || inner.Args[0].Span.Text() != "l in lit" || inner.Decls[0].Vars[0].NameSpan.File != nil {
		t.Errorf("spans are %q and %q", inner.Span.Text(), inner.Args[0].Span.Text())
	}
}

func nodes(e *model.Expr) int {
	seen := map[*model.Expr]bool{}
	model.Walk(e, func(e *model.Expr) bool {
		fresh := !seen[e]
		seen[e] = true
		return fresh
	})
	return len(seen)
}

func nestedIffs(link string) string {
	return strings.Repeat("("+link+" ", 40) + "some lit" + strings.Repeat(")", 40)
}

func TestNestingStaysSmall(t *testing.T) {
	calls := "pred p0[l: Lamp] { F l in lit }\n"
	for i := range 40 {
		calls += fmt.Sprintf("pred p%d[l: Lamp] { p%d[l] iff G p%d[l] }\n", i+1, i, i)
	}
	for _, formula := range []string{
		nestedIffs("F no lit iff"), nestedIffs("no lit iff G"), nestedIffs("no lit iff X"), nestedIffs("no lit R"),
		nestedIffs("no lit iff no chosen U"), "all l: Lamp | p40[l]",
	} {
		if n := nodes(goal(t, load(t, lamps+calls+"check {"+formula+"}"), 0)); n > 30_000 {
			t.Errorf("%.30s… has %d nodes", formula, n)
		}
	}
}

func TestExpansionHasALimit(t *testing.T) {
	text := lamps + "pred p0[l: set Lamp] { F some l }\n"
	for i := range 40 {
		text += fmt.Sprintf("pred p%d[l: set Lamp] { p%d[l + lit] or p%d[l - lit] }\n", i+1, i, i)
	}
	m := load(t, text+"run { p40[Lamp] }")
	var d *source.Diagnostic
	if _, err := translate.Problem(m, m.Commands[0]); !errors.As(err, &d) || d.Code != "too-large" || d.Span.Text() != "p40[Lamp]" {
		t.Errorf("got %v", err)
	}
}

func TestRecursionIsPassedTheState(t *testing.T) {
	m := load(t, lamps+`
fun reach[l: set Lamp]: set Lamp { l.wired in l implies l else reach[l + l.wired] }
pred inTurn[l: set Lamp] { no l or some x: l | F (lit = x and inTurn[l - x]) }
check { G all l: Lamp | reach[l] = l.*wired } for 2
check { G all l: Lamp | reach[l] = l + l.wired } for 3
run { #Lamp = 2 and inTurn[Lamp] } for 3
check { #Lamp = 1 and G lit = Lamp implies inTurn[Lamp] } for 3
check { inTurn[Lamp] } for 3
`)
	if got, want := verdicts(t, m), []string{"unsat", "sat 1", "sat 2", "unsat", "sat 1"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTraceWithoutNext(t *testing.T) {
	m := analyse(lamps+"run { F some lit }", "trace.als", "module trace[exactly elem] fun first: elem { elem }")
	if !slices.ContainsFunc(m.Diagnostics, func(d source.Diagnostic) bool {
		return d.Code == "incomplete-trace" && strings.Contains(d.Message, "`next`")
	}) {
		t.Errorf("got %v", m.Diagnostics)
	}
}

func TestRecursionInBothPolaritiesIsRefused(t *testing.T) {
	for text, refused := range map[string]bool{
		"pred a { F not a } run { not a }":                          true,
		"pred b { {} iff G not b } run b":                           true,
		"pred c { not d } pred d { F c } run { c }":                 true,
		"pred e { not f } pred f { F not e } run { e and X not e }": false,
		"pred g { no lit or X g } run { g and F not g }":            false,
		"pred h { no lit or not h } run { F h and F not h }":        false,
	} {
		m := load(t, lamps+text)
		if _, err := translate.Problem(m, m.Commands[0]); (err != nil) != refused {
			t.Errorf("%s: got %v", text, err)
		}
	}
}
