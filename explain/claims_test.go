package explain

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"temper/check"
	"temper/explain/internal/relax"
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
	"temper/internal/source"
	"temper/tools/modelgen"
)

var generatedModels = flag.Int("models", 36, "how many generated models each test of the warnings' claims tries")

// otherWay decides without the shortcuts that the inquiry's own questions took.
var otherWay = check.Options{NoSymmetryBreaking: true, NoPreprocessing: true, NoIncremental: true}

// generated visits each decided command of some random models.
func generated(t *testing.T, visit func(text string, r check.Result)) {
	for seed := range *generatedModels {
		text := modelgen.Generate(uint64(seed), modelgen.Options{Style: modelgen.Styles[seed%3], Commands: 4, Tiny: seed%2 == 0})
		m := load(t, text)
		for _, command := range m.Commands {
			if r := decideSoon(t, nil, m, command); r.Outcome == check.Sat || r.Outcome == check.Unsat {
				visit(text, r)
			}
		}
	}
}

// soon ends the rare question that is hard. A test passes over what that leaves open, and counts the rest.
func soon(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), time.Second)
	t.Cleanup(cancel)
	return ctx
}

func decideSoon(t *testing.T, problem *model.Problem, m *model.Model, command *model.Command) check.Result {
	if problem != nil {
		return check.DecideProblem(soon(t), problem, otherWay)
	}
	return check.Decide(soon(t), m, command, otherWay)
}

type tally map[string]int

// confirm fails if the solver contradicts a claim.
func (seen tally) confirm(t *testing.T, claim, text string, r check.Result, got, want check.Outcome) {
	t.Helper()
	if got == want {
		seen[claim]++
	} else if got != check.Timeout {
		t.Errorf("%s: %s, want %s, for `%s` in\n%s", claim, got, want, r.Problem.Command.Span.Text(), text)
	}
}

func (seen tally) atLeast(t *testing.T, count int, claims ...string) {
	t.Helper()
	t.Log(seen)
	for _, claim := range claims {
		if seen[claim] < count {
			t.Errorf("only %d cases of: %s", seen[claim], claim)
		}
	}
}

func TestConflictsConflictAndAreMinimal(t *testing.T) {
	seen := tally{}
	generated(t, func(text string, r check.Result) {
		if r.Outcome != check.Unsat {
			return
		}
		q := &inquiry{ctx: soon(t), result: r, memory: &Memory{}}
		s := q.newConflictSearch("run", r.Problem.Goal)
		s.formulas = minimal(s.formulas, func(kept []int) bool { return s.conflicts(kept, s.declarations) })
		if s.narrowDeclarations(); s.unsure {
			return
		}
		try := func(claim string, formulas, declarations []int, want check.Outcome) {
			problem, err := s.problem(formulas, declarations, r.Problem.Command)
			if err != nil {
				t.Fatal(err)
			}
			seen.confirm(t, claim, text, r, decideSoon(t, problem, nil, nil).Outcome, want)
		}
		try("it conflicts", s.formulas, s.declarations, check.Unsat)
		for i := range s.formulas {
			try("a formula is needed", slices.Delete(slices.Clone(s.formulas), i, i+1), s.declarations, check.Sat)
		}
		for i := range s.declarations {
			try("a declaration is needed", s.formulas, slices.Delete(slices.Clone(s.declarations), i, i+1), check.Sat)
		}
	})
	seen.atLeast(t, 3, "it conflicts", "a formula is needed", "a declaration is needed")
}

// A conflict among fewer declarations says something of the model only if dropping them loses no instance.
func TestRelaxingLosesNoInstance(t *testing.T) {
	seen, random := tally{}, rand.New(rand.NewPCG(5, 6))
	generated(t, func(text string, r check.Result) {
		relaxer := relax.New(r.Problem.Model, r.Problem.Command)
		try := func(claim string, kept func(int) bool) {
			problem, err := relaxer.Problem(r.Problem, kept)
			if err != nil {
				t.Fatal(err)
			}
			seen.confirm(t, claim, text, r, decideSoon(t, problem, nil, nil).Outcome, r.Outcome)
		}
		if r.Outcome == check.Sat {
			try("some are dropped", func(int) bool { return random.IntN(2) == 0 })
		}
		try("all are kept", each)
	})
	seen.atLeast(t, 20, "some are dropped", "all are kept")
}

// Each fix is made in the text, which is then read and decided afresh.
func TestWarningsHoldInTheText(t *testing.T) {
	seen := tally{}
	generated(t, func(text string, r check.Result) {
		q := &inquiry{ctx: soon(t), result: r, memory: &Memory{}}
		warnings := q.overflow
		if r.Outcome == check.Unsat {
			warnings = q.warnings
		}
		for _, d := range warnings() {
			if d.Code == codePremise {
				seen.confirm(t, "the premise is idle", text, r, withFalseConclusion(t, r, d.Span), check.Unsat)
			}
			if len(d.Fixes) == 0 || strings.Contains(d.Message, "; try ") || d.Code == codePremise || d.Code == codeDeadEvent {
				continue
			}
			m := load(t, source.Apply(text, d.Fixes[0].Edits))
			command, want := m.Commands[r.Problem.Command.Index], check.Sat
			if strings.HasPrefix(d.Message, "the facts have no instance") {
				command.Formula = tree.Constant(!command.Check)
			}
			if strings.HasSuffix(d.Message, "there is none") {
				want = check.Unsat
			}
			seen.confirm(t, "the fix for "+d.Code+" works", text, r, decideSoon(t, nil, m, command).Outcome, want)
		}
	})
	seen.atLeast(t, 1, "the premise is idle", "the fix for conflicting-run works")
}

// withFalseConclusion decides a check whose premise, if it is ever true where it counts, now makes it fail.
func withFalseConclusion(t *testing.T, r check.Result, premise source.Span) check.Outcome {
	command := *r.Problem.Command
	command.Formula = recast.NewRewriter(r.Problem.Model, func(e *model.Expr) {
		if e.Op == model.Implies && e.Args[0].Span == premise || e.Op == model.ForAll && e.Decls[0].Bound.Span == premise {
			e.Args[len(e.Args)-1] = tree.Constant(false)
		}
	}).Rewrite(command.Formula)
	return decideSoon(t, nil, r.Problem.Model, &command).Outcome
}

// Each model has two small numbers, so exact arithmetic in Go can tell what the verdict should be.
func TestOverflowVerdictsDifferWithExactNumbers(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(7, 8)), tally{}
	var term func(depth, x, y int) (string, int)
	term = func(depth, x, y int) (string, int) {
		if depth == 0 {
			n := random.IntN(12)
			i := random.IntN(3)
			return []string{"A.x", "#B", strconv.Itoa(n)}[i], []int{x, y, n}[i]
		}
		left, a := term(depth-1, x, y)
		right, b := term(random.IntN(depth), x, y)
		i := random.IntN(3)
		return []string{"plus", "minus", "mul"}[i] + "[" + left + ", " + right + "]", []int{a + b, a - b, a * b}[i]
	}
	for range 3 * *generatedModels {
		x, y := random.IntN(16)-8, random.IntN(10)
		left, a := term(1+random.IntN(2), x, y)
		right, b := term(0, x, y)
		text := fmt.Sprintf("one sig A { x: Int } sig B {} fact { A.x = %d } check { %s < %s } for exactly %d B", x, left, right, y)
		m := load(t, text)
		r := check.Decide(t.Context(), m, m.Commands[0], check.Options{})
		misleads, warned := (r.Outcome == check.Unsat) != (a < b), questioned(t, r).Doubt() != ""
		seen[fmt.Sprint(r.Outcome, " warned ", warned)]++
		if beyondReach := max(a, -a) >= 1<<11; warned != misleads && (warned || !beyondReach) {
			t.Errorf("%s\nis %s, and %d < %d; warned: %v", text, r.Outcome, a, b, warned)
		}
	}
	seen.atLeast(t, 3, "sat warned true", "sat warned false", "unsat warned true", "unsat warned false")
}
