package check_test

import (
	"bytes"
	"context"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/check/sat"
	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/syntax"
	"temper/tools/analyzer"
	"temper/translate"
)

func load(t testing.TB, parsed *syntax.Parsed) *model.Model {
	t.Helper()
	m := translate.Load(parsed, analysis.Disk)
	if source.HasErrors(m.Diagnostics) {
		t.Fatalf("invalid model: %v", m.Diagnostics)
	}
	return m
}

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	return load(t, syntax.Parse(source.NewFile("model.als", text)))
}

func decide(t testing.TB, text string, options check.Options) check.Result {
	t.Helper()
	m := parse(t, text)
	return check.Decide(t.Context(), m, m.Commands[0], options)
}

// expected reads a command's answer from its `expect`, and the shortest trace from a suffix such as `_3` on its name.
func expected(command *model.Command) (outcome check.Outcome, states int) {
	_, suffix, _ := strings.Cut(command.Name, "_")
	states, _ = strconv.Atoi(suffix)
	return []check.Outcome{check.Unsat, check.Sat}[command.Expect], states
}

// folders are those of testdata whose commands have an `expect`, with the options that it is for.
// To each command in differences the Analyzer gives another answer, and docs/language.md says why.
var folders = map[string]check.Options{"verdicts": {}, "no-overflow": {NoOverflow: true}, "differences": {}, "differences/no-overflow": {NoOverflow: true}}

func eachCase(t *testing.T, test func(t *testing.T, path string, m *model.Model, options check.Options)) {
	for folder, options := range folders {
		paths, _ := filepath.Glob("../testdata/" + folder + "/*.als")
		if len(paths) == 0 {
			t.Fatalf("no models in %s", folder)
		}
		for _, path := range paths {
			t.Run(folder+"/"+filepath.Base(path), func(t *testing.T) {
				parsed, err := analysis.Disk(path)
				if err != nil {
					t.Fatal(err)
				}
				test(t, path, load(t, parsed), options)
			})
		}
	}
}

func requireAnswers(ctx context.Context, t *testing.T, m *model.Model, options check.Options) {
	t.Helper()
	for _, command := range m.Commands {
		outcome, states := expected(command)
		if r := check.Decide(ctx, m, command, options); r.Outcome != outcome || r.States != states {
			t.Errorf("%s with %+v, without [%v]: %s with %d states (%v), want %s with %d",
				command.Name, options, shortcut.All&^shortcut.Allowed(ctx), r.Outcome, r.States, r.Err, outcome, states)
		}
	}
}

func TestAnswers(t *testing.T) {
	eachCase(t, func(t *testing.T, _ string, m *model.Model, options check.Options) {
		requireAnswers(t.Context(), t, m, options)
		parallel, plain := options, options
		parallel.Workers = 2
		requireAnswers(t.Context(), t, m, parallel)
		plain.NoSymmetryBreaking, plain.NoPreprocessing, plain.NoIncremental = true, true, true
		requireAnswers(t.Context(), t, m, plain)
	})
}

func TestNoShortcutChangesAnAnswer(t *testing.T) {
	eachCase(t, func(t *testing.T, _ string, m *model.Model, options check.Options) {
		for _, entry := range shortcut.Table {
			requireAnswers(shortcut.Without(t.Context(), entry.Switch), t, m, options)
		}
		requireAnswers(shortcut.Without(t.Context(), shortcut.All), t, m, options)
	})
}

func TestExpectationsAreTheAnalyzers(t *testing.T) {
	session := analyzer.Start(t)
	eachCase(t, func(t *testing.T, path string, m *model.Model, options check.Options) {
		if m.Trace != nil || m.Root.Syntax.Classic {
			t.Skip("the Analyzer reads neither LTL letters nor classic names")
		}
		for i, answer := range session.Answers(path, analyzer.Options{NoOverflow: options.NoOverflow}) {
			outcome, states := expected(m.Commands[i])
			agrees, listed := answer.Outcome == string(outcome) && (states == 0 || answer.States == states), strings.Contains(path, "differences")
			if agrees == listed && !strings.Contains(answer.Message, "higher-order") {
				t.Errorf("%s: the Analyzer says %+v", m.Commands[i].Name, answer)
			}
		}
	})
}

// A context that ends after a few looks interrupts the search at every kind of place.
type impatient struct {
	context.Context
	looks *int
}

func (c impatient) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestInterruptedSearchResumes(t *testing.T) {
	eachCase(t, func(t *testing.T, _ string, m *model.Model, options check.Options) {
		for _, command := range m.Commands {
			search := check.NewSearch(m, command, options)
			for patience := 0; ; patience++ {
				if looks := patience; search.StepUnguarded(impatient{t.Context(), &looks}) {
					break
				}
			}
			if outcome, states := expected(command); search.Result().Outcome != outcome || search.Result().States != states {
				t.Errorf("%s: %+v", command.Name, search.Result())
			}
		}
	})
}

func TestWrittenCNFHasTheSameAnswer(t *testing.T) {
	m := parse(t, "sig A {} var sig B in A {} run { no B ; one B ; #B = 2 }")
	for states, want := range map[int]sat.Status{2: sat.Unsat, 3: sat.Sat, 0: sat.Sat} {
		var dimacs bytes.Buffer
		if err := check.WriteCNF(t.Context(), &dimacs, m, m.Commands[0], check.Options{}, states); err != nil {
			t.Fatal(err)
		}
		solver := sat.New(sat.Options{})
		for _, line := range strings.Split(strings.TrimSpace(dimacs.String()), "\n")[1:] {
			var clause []sat.Lit
			for word := range strings.FieldsSeq(strings.TrimSuffix(line, "0")) {
				n, _ := strconv.Atoi(word)
				clause = append(clause, sat.Lit(n))
			}
			solver.Add(clause...)
		}
		if got, _ := solver.Solve(t.Context()); got != want {
			t.Errorf("%d states: %v, want %v", states, got, want)
		}
	}
}

func TestFailuresNameTheirCauseAndPlace(t *testing.T) {
	for _, c := range []struct{ text, code, at string }{
		{"sig A {} pred p [a : A] { p[a] } run { some a : A | p[a] }", "recursion", "p[a]"},
		{"var sig A, B {} one sig S = A + B { f: Int } run {}", "unsupported", "S"},
		{"one sig A {} run {} for 3 but 2 A", "scope", "2 A"},
		{"sig A {} sig B {} run {} for 2 A", "scope", "run {} for 2 A"},
		{"sig A {} run {} for 4 steps", "scope", "run {} for 4 steps"},
		{"sig A {} run {} for 3 but 30 Int", "scope", "run {} for 3 but 30 Int"},
		{"sig A { r : set A } run { some r } for 1000", "too-large", "run { some r } for 1000"},
		{"sig A { r : A->A->A->A->A->A->A->A->A } run { some r } for 5", "too-large", "run { some r } for 5"},
	} {
		r := decide(t, c.text, check.Options{})
		if r.Outcome != check.Failed || r.Err.Code != c.code || r.Err.Span.Text() != c.at {
			t.Errorf("%s: %s, %+v", c.text, r.Outcome, r.Err)
		}
	}
}

func TestNoOverflow(t *testing.T) {
	for formula, want := range map[string]check.Outcome{
		"run { some i : Int | plus[i, 1] < i }":                                     check.Unsat,
		"check { all i : Int | plus[i, 1] > i }":                                    check.Unsat,
		"run { all i : Int | plus[i, 1] > i }":                                      check.Sat,
		"check { 0 < Int }":                                                         check.Unsat,
		"run { #A = 8 } for 8":                                                      check.Unsat,
		"run { not #A >= 0 } for 8":                                                 check.Unsat,
		"run { some i : Int | div[1, i] = -1 and i = 0 }":                           check.Unsat,
		"run { (some A implies plus[7, 1] else 1) = 1 }":                            check.Sat,
		"check { all a, b : Int | b > 0 implies (plus[a, b] > a => 1 else 0) = 1 }": check.Unsat,
		"run { no (#A > 0 => A else none) } for exactly 8 A":                        check.Unsat,
		"run { some ((some A or #A > 0) => A else none) } for exactly 8 A":          check.Sat,
		"check { all a, b : Int | plus[a, b] < a implies b < 0 }":                   check.Unsat,
		"check { all a, b : Int | b >= 0 iff plus[a, b] >= a }":                     check.Unsat,
		"run { no { a : A | #A > 0 } } for exactly 8 A":                             check.Sat,
		"run { some i : Int, j : plus[i, 1] | j < i }":                              check.Unsat,
		"run { some { i : Int, j : plus[i, 1] | j < i } }":                          check.Unsat,
		"run { all i : Int, j : plus[i, 1] | j > i }":                               check.Sat,
		"run { #A = 3 and (sum a : A | 3) = (sum a : A | 3) } for 3":                check.Unsat,
	} {
		if r := decide(t, "sig A {} "+formula, check.Options{NoOverflow: true}); r.Outcome != want {
			t.Errorf("%s: %s (%v), want %s", formula, r.Outcome, r.Err, want)
		}
	}
}

func TestRecursionStopsAtItsDepth(t *testing.T) {
	const text = "sig N { next : lone N } pred ends [n : N] { no n.next or ends[n.next] } run { some n : N | some n.next.next and ends[n] }"
	for unroll, want := range map[int]check.Outcome{1: check.Unsat, 2: check.Sat} {
		if r := decide(t, text, check.Options{Unroll: unroll}); r.Outcome != want {
			t.Errorf("depth %d: %s (%v)", unroll, r.Outcome, r.Err)
		}
	}
}

func TestScopeNamesTheSizesThatAreTried(t *testing.T) {
	for scope, want := range map[string]string{
		"check {} for 1..6:2 A, 2 B, exactly 1 State": "1..5:2 A, 2 B, exactly 1 State",
		"check {} for 1..5 A, 1..2 B, 2 State":        "1..2 A, 1..2 B, 1..2 State",
		"run {} for 1..5 A, 2 B, 3..5 State":          "1 A, 2 B, 3..5 State",
		"check {} for 2 but 2.. State":                "2 but 2.. State",
	} {
		m := parse(t, "open trace[State] sig A, B, State {} "+scope)
		if got := check.NewSearch(m, m.Commands[0], check.Options{}).Result().Scope; got != want {
			t.Errorf("%s: %s", scope, got)
		}
	}
}

func TestCutOffCallStaysANumber(t *testing.T) {
	const text = "sig B {} fun f [x : set B] : Int { f[x] } run { no B and (some B => f[B] else 1 + 2) = 3 }"
	if r := decide(t, text, check.Options{Unroll: 2}); r.Outcome != check.Sat {
		t.Errorf("%s (%v)", r.Outcome, r.Err)
	}
}

func TestEndlessSearchSaysHowFarItGot(t *testing.T) {
	// The higher-order quantifier over time rules out a proof.
	m := parse(t, "var sig A {} fact { always some s : set A | eventually s = A } check { always A in A } for 1.. steps")
	search := check.NewSearch(m, m.Commands[0], check.Options{})
	for search.Result().Finished < 12 && !search.Step(t.Context()) {
	}
	if r := search.Result(); r.Outcome != check.Timeout || r.Finished < 12 || r.Scope != "3 but 1.. steps" {
		t.Errorf("%+v", r)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if r := check.Decide(ctx, m, m.Commands[0], check.Options{}); r.Outcome != check.Timeout {
		t.Errorf("%+v", r)
	}
}

func TestNoLengthIsFinishedWhileLargerSizesRemain(t *testing.T) {
	for text, want := range map[string]int{
		"sig A {} var sig B in A {} check { always #A < 3 } for 1..3 A, 4 steps": 0,
		`open trace[State] open util/ordering[Other] abstract sig Thing {} sig State, Other extends Thing {}
		 check { #State = 2 implies #Other != 3 } for 5 Thing, 3 State`: 1,
	} {
		m := parse(t, text)
		search := check.NewSearch(m, m.Commands[0], check.Options{})
		for !search.Step(t.Context()) {
			if finished := search.Result().Finished; finished > want {
				t.Errorf("finished %d states, but %d have a counterexample: %s", finished, want+1, text)
			}
		}
		if r := search.Result(); r.Outcome != check.Sat || r.States != want+1 {
			t.Errorf("%s with %d states (%v): %s", r.Outcome, r.States, r.Err, text)
		}
	}
}

func TestScopeNamesOnlyTheStatesThatAreTried(t *testing.T) {
	const sigs = "open trace[State] abstract sig Thing {} sig State, Other extends Thing {} check {} for "
	for scopes, want := range map[string]string{
		"5 Thing, 1..3:2 Other":    "5 Thing, 1..3:2 Other",
		"5..7 Thing, 1..3 Other":   "5..7 Thing, 1..3 Other, 1..4 State",
		"0..1:2 State, 1..3 Other": "0 State, 1..3 Other",
	} {
		m := parse(t, sigs+scopes)
		if got := check.NewSearch(m, m.Commands[0], check.Options{}).Result().Scope; got != want {
			t.Errorf("for %s: within %s, want %s", scopes, got, want)
		}
	}
}
