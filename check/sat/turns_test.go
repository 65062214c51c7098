package sat

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// restless changes turns many times within a small problem.
var restless = schedule{reduceConflicts: eager.reduceConflicts, portfolioTicks: eager.portfolioTicks, turnTicks: 20}

var shares = []float64{0.15, 0.5, 0.8, 1}

// A narrowedSession is a session in which some clauses hold only under a dispensable assumption.
type narrowedSession struct {
	session
	narrowing Lit
	verdicts  map[Status]int
	dispensed int // models that deny it, although it was assumed
	blamed    int // refutations that need it
}

func (s *narrowedSession) run(t *testing.T, seed uint64) {
	t.Helper()
	g := generator{Rand: rand.New(rand.NewPCG(seed, 2)), variables: s.variables}
	var clauses [][]Lit
	for round := range 12 {
		for range g.IntN(2) * (1 + g.IntN(2*s.variables)) { // often none, so the same clauses are solved again
			narrows := g.IntN(3) == 0
			for _, clause := range g.clauses() {
				if narrows {
					clause = append(clause, -s.narrowing)
				}
				clauses = append(clauses, clause)
				s.solver.Add(clause...)
			}
		}
		assumptions := g.lits(g.IntN(4))
		if roll := g.IntN(10); roll < 8 {
			assumptions = slices.Insert(assumptions, g.IntN(len(assumptions)+1), s.narrowing)
		} else if roll == 8 {
			assumptions = append(assumptions, -s.narrowing)
		}
		if err := s.solve(t, clauses, assumptions); err != nil {
			t.Fatalf("seed %d, round %d, under %v: %v", seed, round, assumptions, err)
		}
	}
}

// solve lets a model deny the dispensable assumption, but no other.
func (s *narrowedSession) solve(t *testing.T, clauses [][]Lit, assumptions []Lit) error {
	t.Helper()
	s.solver.Assume(assumptions...)
	status, err := s.solver.Solve(t.Context())
	if err != nil {
		return err
	}
	s.verdicts[status]++
	if i := slices.Index(assumptions, s.narrowing); status == Sat && i >= 0 && !s.solver.Value(s.narrowing) {
		s.dispensed++
		assumptions = slices.Concat(assumptions[:i], assumptions[i+1:])
	}
	if status == Unsat && slices.Contains(s.solver.Failed(), s.narrowing) {
		s.blamed++
	}
	return s.judge(status, clauses, assumptions)
}

// randomCases need not exclude each other, nor cover every model.
func randomCases(seed uint64, variables int) [][]Lit {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 3)), variables: variables}
	groups := make([][]Lit, 1+g.IntN(4))
	for i := range groups {
		groups[i] = g.lits(1 + g.IntN(4))
	}
	return groups
}

func TestAnswersHoldWhileTakingTurns(t *testing.T) {
	for _, c := range []struct{ workers, fewest, seeds int }{{1, 3, 600}, {2, 3, 200}, {1, 100, 60}, {3, 100, 20}, {4, 100, 20}} {
		t.Run(fmt.Sprintf("workers=%d,variables=%d", c.workers, c.fewest), func(t *testing.T) {
			s := narrowedSession{verdicts: map[Status]int{}}
			for seed := range c.seeds {
				solver, variables := newSolver(Options{Workers: c.workers}, restless), c.fewest+seed%7
				s.session = session{solver: solver, variables: variables, refuted: byProof(t)}
				if variables < 10 {
					s.refuted = byBruteForce(variables + 1)
				}
				s.narrowing = Lit((variables + 1) * (1 - 2*(seed/len(shares)%2)))
				solver.Dispense(s.narrowing, shares[seed%len(shares)])
				if seed%3 == 0 {
					solver.Split(randomCases(uint64(seed), variables))
				}
				s.run(t, uint64(seed))
			}
			requireBoth(t, s.verdicts)
			// Which of several workers answers is a matter of chance.
			if c.workers == 1 && min(s.dispensed, s.blamed) < c.seeds/10 {
				t.Errorf("%d models did without the assumption, and %d refutations needed it", s.dispensed, s.blamed)
			}
		})
	}
}

// No solver refutes so many pigeons, so only a seeker can answer, in the first solve and in later ones.
func TestSeekersFindWhatTheAssumptionHides(t *testing.T) {
	const holes = 20
	const narrowing, other = Lit(holes*(holes+1) + 1), Lit(holes*(holes+1) + 2)
	for _, workers := range []int{1, 2, 3} {
		s := newSolver(Options{Workers: workers}, restless)
		for _, clause := range pigeons(holes) {
			s.Add(append(clause, -narrowing)...)
		}
		s.Dispense(narrowing, shares[0])
		for _, further := range []Lit{other, -other, other} {
			if expect(t, s, Sat, further, narrowing); s.Value(narrowing) || !s.Value(further) {
				t.Errorf("%d workers: the model under %d is wrong", workers, further)
			}
		}
	}
}
