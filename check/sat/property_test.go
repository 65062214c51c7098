package sat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// eager makes small problems take the paths that are meant for hard ones.
var eager = schedule{reduceConflicts: 2, portfolioTicks: -1 << 40}

type generator struct {
	*rand.Rand
	variables int
}

func (g generator) lits(n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = Lit((1 + g.IntN(g.variables)) * (1 - 2*g.IntN(2)))
	}
	return lits
}

// clauses returns a random clause or the definition of a gate, with repeated
// and opposite literals as they come.
func (g generator) clauses() [][]Lit {
	switch roll := g.IntN(200); {
	case roll < 2:
		return [][]Lit{g.lits(1)}
	case roll < 10:
		return [][]Lit{g.lits(2)}
	case roll < 20:
		output := g.lits(1)[0]
		gate := [][]Lit{{output}}
		for _, input := range g.lits(1 + g.IntN(3)) {
			gate[0] = append(gate[0], -input)
			gate = append(gate, []Lit{-output, input})
		}
		return gate
	case roll < 60:
		return [][]Lit{g.lits(4 + g.IntN(3))}
	}
	return [][]Lit{g.lits(3)}
}

func withUnits(clauses [][]Lit, units []Lit) [][]Lit {
	clauses = slices.Clone(clauses)
	for _, l := range units {
		clauses = append(clauses, []Lit{l})
	}
	return clauses
}

func bruteForce(clauses [][]Lit, variables int) bool {
	for bits := range 1 << variables {
		if satisfies(clauses, func(l Lit) bool { return (bits>>(max(l, -l)-1)&1 == 1) == (l > 0) }) {
			return true
		}
	}
	return false
}

func satisfies(clauses [][]Lit, value func(Lit) bool) bool {
	for _, clause := range clauses {
		if !slices.ContainsFunc(clause, value) {
			return false
		}
	}
	return true
}

// A session grows a random formula in a solver, and solves it now and then.
type session struct {
	solver    Solver
	variables int
	onAdd     func(clause []Lit)                        // optional
	refuted   func(clauses [][]Lit, failed []Lit) error // vouches for an Unsat
}

func (s session) run(t *testing.T, seed uint64, verdicts map[Status]int) {
	t.Helper()
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	var clauses [][]Lit
	for round := range 10 {
		g.variables = min(s.variables, s.variables*(round+6)/9)
		for range 1 + g.IntN(s.variables) {
			for _, clause := range g.clauses() {
				if clauses = append(clauses, clause); s.onAdd != nil {
					s.onAdd(clause)
				}
				s.solver.Add(clause...)
			}
		}
		assumptions := g.lits(g.IntN(5))
		s.solver.Assume(assumptions...)
		status, err := s.solver.Solve(t.Context())
		if err == nil {
			err = s.judge(status, clauses, assumptions)
		}
		if err != nil {
			t.Fatalf("seed %d, round %d: %v", seed, round, err)
		}
		verdicts[status]++
	}
}

func (s session) judge(status Status, clauses [][]Lit, assumptions []Lit) error {
	if status == Sat {
		if !satisfies(withUnits(clauses, assumptions), s.solver.Value) {
			return fmt.Errorf("the model is wrong")
		}
		return nil
	}
	failed := s.solver.Failed()
	if slices.ContainsFunc(failed, func(l Lit) bool { return !slices.Contains(assumptions, l) }) {
		return fmt.Errorf("%v failed, but %v were assumed", failed, assumptions)
	}
	return s.refuted(clauses, failed)
}

func byBruteForce(variables int) func([][]Lit, []Lit) error {
	return func(clauses [][]Lit, failed []Lit) error {
		if bruteForce(withUnits(clauses, failed), variables) {
			return fmt.Errorf("satisfiable under %v, which are said to fail", failed)
		}
		return nil
	}
}

// byProof has a new solver prove the same, and checks its proof.
func byProof(t *testing.T) func([][]Lit, []Lit) error {
	return func(clauses [][]Lit, failed []Lit) error {
		var proof strings.Builder
		clauses = withUnits(clauses, failed)
		if _, err := loaded(New(Options{Proof: &proof}), clauses).Solve(t.Context()); err != nil {
			return err
		}
		return newChecker(clauses).refutes(proof.String(), nil)
	}
}

func loaded[S Solver](s S, clauses [][]Lit) S {
	for _, clause := range clauses {
		s.Add(clause...)
	}
	return s
}

func requireBoth(t *testing.T, verdicts map[Status]int) {
	t.Helper()
	if total := verdicts[Sat] + verdicts[Unsat]; min(verdicts[Sat], verdicts[Unsat]) <= total/20 {
		t.Errorf("the problems are one-sided: %v", verdicts)
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	for name, create := range map[string]func() *solver{
		"default":          func() *solver { return newSolver(Options{}, defaultSchedule) },
		"eager":            func() *solver { return newSolver(Options{}, eager) },
		"no preprocessing": func() *solver { return newSolver(Options{NoPreprocessing: true}, eager) },
		"portfolio":        func() *solver { return newSolver(Options{Workers: 3}, eager) },
	} {
		t.Run(name, func(t *testing.T) {
			verdicts, eliminations, restorations := map[Status]int{}, 0, 0
			for seed := range uint64(1000) {
				s, variables := create(), 3+int(seed%9)
				session{solver: s, variables: variables, refuted: byBruteForce(variables)}.run(t, seed, verdicts)
				eliminations += len(s.removed.groups)
				for _, group := range s.removed.groups {
					if group.start == group.end {
						restorations++
					}
				}
			}
			requireBoth(t, verdicts)
			if name == "eager" && restorations < 1000 || name == "no preprocessing" && eliminations > 0 {
				t.Errorf("%d eliminations and %d restorations", eliminations, restorations)
			}
		})
	}
}

func TestUnsatAnswersHaveProofs(t *testing.T) {
	verdicts, reductions := map[Status]int{}, int64(0)
	for seed := range uint64(300) {
		var proof strings.Builder
		s, checker := newSolver(Options{Proof: &proof}, eager), newChecker(nil)
		s.tuning = tunings[int(seed)%len(tunings)]
		session{
			solver: s, variables: 20 + int(seed%140), onAdd: checker.add,
			refuted: func(_ [][]Lit, failed []Lit) error {
				defer proof.Reset()
				return checker.refutes(proof.String(), failed)
			},
		}.run(t, seed, verdicts)
		reductions += s.reductions
	}
	if requireBoth(t, verdicts); reductions < 300 {
		t.Errorf("only %d reductions", reductions)
	}
}

func TestPortfolioAnswersHold(t *testing.T) {
	verdicts := map[Status]int{}
	for seed := range uint64(40) {
		s := newSolver(Options{Workers: 2 + int(seed%5)}, eager)
		session{solver: s, variables: 150, refuted: byProof(t)}.run(t, seed, verdicts)
	}
	requireBoth(t, verdicts)
}
