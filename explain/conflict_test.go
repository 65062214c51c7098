package explain

import (
	"strings"
	"testing"

	"temper/check"
)

func TestCauses(t *testing.T) {
	for name, test := range map[string]struct {
		model, fixed string // the last line after the quick fix, which must give it an instance
		want         []string
	}{
		"a field's multiplicity": {
			"sig Stop { onward: some Stop } sig Bus {} fact { some Stop } fact { lone Bus }\nrun { no onward }", "",
			[]string{codeRun, "`no onward`", "`some Stop`", "`onward: some Stop`"},
		},
		"a field's bound": {
			"sig A { f: set A, g: set f }\nrun { some g - f }", "", []string{codeRun, "`some g - f`", "`g: set f`"},
		},
		"disjoint fields": {"sig A { disj f, g: set A }\nrun { some f & g }", "", []string{codeRun, "`some f & g`", "`disj f, g: set A`"}},
		"arrows between enumerations": {
			"enum Key {A, B, C} enum Bit {On, Off} one sig Pad { down: Key one -> one Bit }\ncheck { no Pad }", "",
			[]string{
				codeFacts, "`down: Key one -> one Bit`", "`enum Key {A, B, C}` has exactly 3 atoms", "`enum Bit {On, Off}` has exactly 2 atoms", "`one sig Pad`",
			},
		},
		"an abstract signature of singletons": {
			"abstract sig P {} one sig A, B extends P {}\nrun { #P = 3 }", "",
			[]string{codeRun, "`#P = 3`", "`abstract sig P` has only the atoms of its extensions", "`one sig A, B`"},
		},
		"an exact scope": {
			"sig Key, Val {} sig Table { cell: Key -> one Val } pred single[t: Table] { #t.cell = 1 }\nrun single for exactly 2 Table, exactly 2 Key, exactly 2 Val", "",
			[]string{codeRun, "`#t.cell = 1`", "`cell: Key -> one Val`", "`exactly 2 Key`"},
		},
		"an order that is too long": {
			"open util/ordering[Floor] sig Floor {}\nrun { #Floor = 2 } for 4", "run { #Floor = 2 } for 4 but 2 Floor",
			[]string{codeRun, "`#Floor = 2`", "`open util/ordering[Floor]` makes the scope of `Floor` exact, so it has 4 atoms"},
		},
		"an order that is too short": {
			"open util/ordering[Floor] sig Floor {}\nrun { #Floor = 7 } for 4", "run { #Floor = 7 } for 4 but 7 Floor",
			[]string{codeRun, "`#Floor = 7`", "the scope allows `Floor` at most 4 atoms"},
		},
		"the default scope": {
			"sig A {} sig B {}\nrun { #A = 6 } for 5 Int", "run { #A = 6 } for 3 but 5 Int, 6 A",
			[]string{codeRun, "`#A = 6`", "the scope allows `A` at most 3 atoms"},
		},
		"two scopes, one after the other": {
			"sig A {} sig B {}\nrun { #A = 4 and #B = 5 } for 3 A, 2 B", "run { #A = 4 and #B = 5 } for 4 A, 5 B",
			[]string{codeRun, "`#A = 4`", "the scope allows `A` at most 3 atoms"},
		},
		"a count that needs atoms and bits": {
			"sig A {}\nrun { #A > 8 and #A >= 0 and #A < 10 }", "run { #A > 8 and #A >= 0 and #A < 10 } for 3 but 9 A, 5 Int",
			[]string{codeRun, "`#A < 10`", "the scope is `4 Int`, so the integers are -8 to 7"},
		},
		"sequences": {
			"sig A {} one sig L { items: seq A }\nrun { #L.items = 5 }", "run { #L.items = 5 } for 5 seq",
			[]string{codeRun, "`#L.items = 5`", "`items: seq A`", "`one sig L`", "the scope is `4 seq`, so no sequence is longer than 4"},
		},
		"no strings": {
			"sig Tag { text: String }\nrun { some Tag }", "run { some Tag } for 3 but exactly 1 String",
			[]string{
				codeRun, "`some Tag`", "`text: String` needs exactly one value, as a field with no multiplicity does",
				"`String` is empty: it holds the literals that the command uses, and more only with `exactly N String`",
			},
		},
		"steps": {
			"var sig A {}\nrun { no A; one A; #A = 2 } for 2 steps", "run { no A; one A; #A = 2 } for 3 steps",
			[]string{codeRun, "`no A`", "`one A`", "`#A = 2`", "the scope is `2 steps`, so a trace must loop by then"},
		},
		"the largest integer": {
			"sig A { n: Int }\nrun { some a: A | a.n > 7 }", "run { some a: A | a.n > 7 } for 5 Int", nil,
		},
		"what a sibling leaves over": {
			"abstract sig Object {} sig Dir, File extends Object {}\nrun { some File } for 3 but 3 Dir", "run { some File } for 3 but 3 Dir, 4 Object",
			[]string{codeRun, "`some File`", "the scope allows `File` at most 0 atoms"},
		},
		"no integers": {
			"sig A { n: Int }\nrun { some A } for 0 Int", "run { some A } for 1 Int",
			[]string{codeRun, "`some A`", "`n: Int` needs exactly one value, as a field with no multiplicity does", "the scope is `0 Int`, so there are no integers"},
		},
		"a count far beyond the scope": {
			"sig A {}\nrun { #A > 20 } for 6 Int", "run { #A > 20 } for 3 but 6 Int, 21 A", nil,
		},
		"a reflexive closure": {
			"sig Spot {} one sig Map { step, reach: Spot -> Spot }\nrun { Map.reach = *(Map.step) }", "run { Map.reach = (Spot <: *(Map.step)) }",
			[]string{codeRun, "`Map.reach = *(Map.step)`", "`*(Map.step)` pairs every atom with itself, the integers too"},
		},
		"iden": {
			"sig A { r: set A }\nrun { iden in r }", "run { (A <: iden) in r }", []string{codeRun, "`iden in r`", "`iden` pairs every atom with itself, the integers too"},
		},
		"univ": {"sig A {}\nrun { univ = A }", "run { (univ - Int) = A }", []string{codeRun, "`univ = A`", "`univ` holds the integers too"}},
		"a closure that a join trims": {
			"sig A { r: set A }\nrun { some a: A | a not in a.*r }", "", []string{codeRun, "`some a: A | a not in a.*r`"},
		},
		"two calls of one predicate": {
			"sig P {} one sig Car { owner: set P } pred owns[p: set P] { Car.owner = p }\nrun { some P and owns[P] and owns[none] }", "",
			[]string{codeRun, "`some P`", "`Car.owner = p`, through the call `owns[P]`", "`Car.owner = p`, through the call `owns[none]`"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			x := questioned(t, solve(t, test.model, check.Unsat))
			if test.want != nil {
				wantLines(t, outline(x), test.want...)
			}
			line, whole := mended(test.model, x.Warnings)
			if wantLines(t, []string{line}, test.fixed); line != "" {
				solve(t, whole, check.Sat)
			}
		})
	}
}

// One macro makes two constraints of one text, which must not pass for one that fails by itself.
func TestConflictOfOneText(t *testing.T) {
	x := questioned(t, solve(t, "sig A {} let is[x] { A = x }\nrun { is[none] and is[univ] }", check.Unsat))
	y := questioned(t, solve(t, "sig A { f: set A } let is[x] { #f = x }\nrun { is[1] and is[2] }", check.Unsat))
	if !strings.Contains(x.Warnings[0].Message, "by itself") || !strings.Contains(y.Warnings[0].Message, "each is needed") {
		t.Errorf("%s\n%s", x.Warnings[0].Message, y.Warnings[0].Message)
	}
}

func TestConflictsNameEachMember(t *testing.T) {
	const pigeons = "sig A { hole: disj one B } sig B {}\n"
	for text, want := range map[string][]string{
		"sig P {} one sig X, Y extends P {} one sig C { o: lone P } let has[p] { C.o = p } run { has[X] and has[Y] }": {
			"`C.o = p`, in 2 of its uses", "`one sig X, Y`",
		},
		pigeons + "run {} for exactly 4 A, 3 B": {"`hole: disj one B`", "`exactly 4 A`", "the scope allows `B` at most 3 atoms"},
		"open util/ordering[A] " + pigeons + "run {} for 4 A, 3 B": {
			"`hole: disj one B`", "`open util/ordering[A]` makes the scope of `A` exact, so it has 4 atoms", "the scope allows `B` at most 3 atoms",
		},
	} {
		var got []string
		for _, note := range questioned(t, solve(t, text, check.Unsat)).Warnings[0].Related {
			got = append(got, note.Message)
		}
		wantLines(t, got, want...)
	}
}

func TestALargerScopeKeepsTheLengthOfSequences(t *testing.T) {
	const text = "sig A {} one sig Q { s: seq A }\nrun { #Q.s = 4 and #A = 4 }"
	line, whole := mended(text, questioned(t, solve(t, text, check.Unsat)).Warnings)
	wantLines(t, []string{line}, "run { #Q.s = 4 and #A = 4 } for 3 but 4 A, 4 seq")
	solve(t, whole, check.Sat)
}

func TestASiblingOfTheStateHasTheRoomOfAShortTrace(t *testing.T) {
	const text = "open trace[State] abstract sig Thing {} sig State, Other extends Thing {} run { #Other = 5 } for 5 but 8 State"
	for _, note := range questioned(t, solve(t, text, check.Unsat)).Warnings[0].Related {
		if strings.Contains(note.Message, "`Other` at most") && !strings.HasSuffix(note.Message, "4 atoms") {
			t.Error(note.Message)
		}
	}
}
