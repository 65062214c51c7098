package explain

import (
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/explain/internal/tree"
	"temper/internal/source"
)

func TestOverflowInAnInstance(t *testing.T) {
	const sum = "one sig A { n: Int } fact { A.n > 0 and A.n <= 7 }\nassert Grows { plus[A.n, 1] > A.n }\n"
	for command, fixed := range map[string]string{
		"check Grows":                  "check Grows for 5 Int",
		"check Grows for 2 expect 0":   "check Grows for 2 but 5 Int expect 0",
		"check Grows for 2 but 1 A":    "check Grows for 2 but 1 A, 5 Int",
		"check Grows for 4 Int, 1 A":   "check Grows for 5 Int, 1 A",
		"check { A.n < 100 } expect 0": "check { A.n < 100 } for 8 Int expect 0",
	} {
		x := questioned(t, solve(t, sum+command, check.Sat))
		place := "plus[A.n, 1]"
		if strings.Contains(command, "100") {
			place = "100"
		}
		wantLines(t, outline(x), codeOverflow+": "+place)
		line, whole := mended(sum+command, x.Warnings)
		wantLines(t, []string{line}, fixed)
		solve(t, whole, check.Unsat)
	}
}

func TestOverflowThatChangesNothing(t *testing.T) {
	for _, text := range []string{
		"one sig A { n: Int } run { A.n = 7 and (plus[A.n, 1] > 0 or some A) }",
		"sig A { r: set A } check { all a: A | #a.r < 100 implies some a.r }",
		"run { minus[plus[7, 1], 1] = 7 and 7.next = none and fun/max = 7 and 0-8 < 0 }",
		"one sig A { n: Int } run { #A < 100 and A.n = 0 and (A.n = 0 or div[1, A.n] > 5) }",
	} {
		wantLines(t, outline(questioned(t, solve(t, text, check.Sat))))
	}
}

func TestOverflowThatNoWidthMends(t *testing.T) {
	for text, says := range map[string]string{
		"one sig A { n: Int } check { A.n >= 0 implies div[6, A.n] >= 0 }": "division by zero in `div[6, A.n]`",
		"one sig A { n: Int } check { plus[A.n, 1] > A.n }":                "`5 Int` overflows too",
	} {
		if x := questioned(t, solve(t, text, check.Sat)); len(x.Warnings) != 1 || !strings.Contains(x.Warnings[0].Message, says) || x.Warnings[0].Fixes != nil {
			t.Errorf("%s: %+v", text, x.Warnings)
		}
	}
}

func TestOverflowInAFieldsBound(t *testing.T) {
	x := questioned(t, solve(t, "sig B {} one sig A { r: set B, size = #r } run { A.size < 0 } for 8", check.Sat))
	wantLines(t, outline(x), codeOverflow+": #r")
}

func TestOverflowBehindAPass(t *testing.T) {
	const accounts = "sig Account { balance: Int }\n"
	for text, want := range map[string][2]string{
		accounts + "fact { all a: Account | a.balance >= 0 and a.balance <= 100 }\ncheck { all a: Account | a.balance < 5 }": {"100", "for 8 Int"},
		accounts + "fact { all a: Account | a.balance = 5 }\ncheck { all a: Account | plus[a.balance, 5] < 7 }":              {"plus[a.balance, 5]", "for 5 Int"},
		accounts + "fact { all a: Account | a.balance = 7 }\ncheck { all a: Account | mul[a.balance, 7] < 7 }":               {"mul[a.balance, 7]", "for 8 Int"},
		accounts + "fact { all a: Account | a.balance = 4 }\ncheck { (sum a: Account | a.balance) < 5 }":                     {"sum a: Account | a.balance", "for 5 Int"},
		accounts + "fact { Account.balance in 4 + 5 }\ncheck { Account.balance < 6 }":                                        {"Account.balance", "for 5 Int"},
		"sig Seat {}\ncheck { #Seat <= 7 } for 12":                                                                           {"#Seat", "for 12 but 5 Int"},
		"sig Seat {}\nrun { #Seat > 7 } for 20 expect 0":                                                                     {"#Seat", "for 20 but 6 Int expect 0"},
		"sig A { r: set A }\ncheck { #r <= 7 }":                                                                              {"#r", "for 5 Int"},
		"sig Seat {} fact { #Seat = 9 and #Seat > 0 }\nrun {} for 12":                                                        {"9", "for 12 but 5 Int"},
	} {
		x := questioned(t, solve(t, text, check.Unsat))
		i := slices.IndexFunc(x.Warnings, func(d source.Diagnostic) bool { return d.Code == codeOverflow })
		if i < 0 || x.Doubt() == "" {
			t.Errorf("%s: %+v", text, x.Warnings)
			continue
		}
		line, whole := mended(text, x.Warnings[i:])
		if x.Warnings[i].Span.Text() != want[0] || !strings.HasSuffix(line, "} "+want[1]) {
			t.Errorf("%s: %s, and then %s", text, x.Warnings[i].Message, line)
		}
		solve(t, whole, check.Sat)
	}
}

func TestPassThatWidthDoesNotChange(t *testing.T) {
	for _, text := range []string{
		"sig A { r: set A } check { #r >= 0 implies #r = #~r }",
		"check { all i: Int | minus[plus[i, 1], 1] = i }",
		"check { all i: Int | i != 7 implies plus[i, 1] > i }", // at 5 bits it fails, but only by overflow
		"sig A {} check { #A < 100 }",
	} {
		wantLines(t, outline(questioned(t, solve(t, text, check.Unsat))))
	}
}

func TestAnExactInstanceIsPreferred(t *testing.T) {
	r := solve(t, "one sig A { n: Int } fact { plus[A.n, 1] < 0 } run { A.n = 7 }", check.Sat)
	r.Problem.Goal = tree.Constant(true) // which leaves n free
	if !reliesOnOverflow(t.Context(), r, check.Options{}) || reliesOnOverflow(t.Context(), preferExact(t.Context(), r, check.Options{}), check.Options{}) {
		t.Error("the instance that overflows was kept")
	}
}

func TestEvaluateMarksWhatWrapped(t *testing.T) {
	r := solve(t, "sig Room { n: Int } one sig Hotel {} run { #Room = 2 and Room.n = 7 }", check.Sat)
	for text, want := range map[string]string{
		"plus[Room0.n, 1]":  "-8 (wrapped: `plus[Room0.n, 1]` does not fit in `4 Int`)",
		"Room1.n < 100":     "false (wrapped: `100` does not fit in `4 Int`)",
		"div[1, 0]":         "-1 (`div[1, 0]` divides by zero)",
		"minus[Room0.n, 1]": "6",
		"Room$1 + Hotel$0":  "{Room1, Hotel}",
	} {
		if got, err := Evaluate(t.Context(), r, check.Options{}, text, 0); got != want {
			t.Errorf("%s is %s (%v), want %s", text, got, err, want)
		}
	}
}

// With more bits `0-8` is a difference of sets, so a counterexample there says nothing of overflow.
func TestTheLeastIntegerIsNotWidened(t *testing.T) {
	for _, command := range []string{"check { A.x >= 0-8 }", "run { A.x = 0-8 and A.x >= 0 }"} {
		for _, d := range questioned(t, solve(t, "one sig A { x: Int } "+command, check.Unsat)).Warnings {
			if d.Code == codeOverflow || d.Fixes != nil {
				t.Errorf("%s: %s", command, d.Message)
			}
		}
	}
}

// Every width overflows here, and at the wider ones there are too many sets for the evaluator to try.
func TestAWiderInstanceThatOverflowsIsNotCalledExact(t *testing.T) {
	const text = "one sig A { x: Int } run { A.x > 0 and all s: set Int | s = A.x implies plus[s, 1] < 0 } for 3 Int"
	if got := questioned(t, solve(t, text, check.Sat)).Warnings; len(got) != 1 || strings.Contains(got[0].Message, "which does not") {
		t.Errorf("got %+v", got)
	}
}
