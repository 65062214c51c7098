package refutation_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"temper/check/internal/refutation"
	"temper/check/sat"
)

func verify(ctx context.Context, clauses [][]int32, proof string) error {
	var flat []int32
	for _, clause := range clauses {
		flat = append(append(flat, clause...), 0)
	}
	checker := refutation.New(flat)
	for piece := range slices.Chunk([]byte(proof), 7) { // a write may end inside a line
		if _, err := checker.Write(piece); err != nil {
			return err
		}
	}
	return checker.Check(ctx)
}

func solve(t *testing.T, clauses [][]int32, proof io.Writer) sat.Status {
	solver := sat.New(sat.Options{Proof: proof})
	for _, clause := range clauses {
		var lits []sat.Lit
		for _, l := range clause {
			lits = append(lits, sat.Lit(l))
		}
		solver.Add(lits...)
	}
	status, err := solver.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return status
}

func randomClause(random *rand.Rand, variables, length int) (clause []int32) {
	for range length {
		clause = append(clause, int32((1+random.IntN(variables))*(1-2*random.IntN(2))))
	}
	return clause
}

func TestSmallProofs(t *testing.T) {
	var cube [][]int32
	for i := range int32(8) {
		cube = append(cube, []int32{1 - i&1*2, 2 - i&2*2, 3 - i&4/4*6})
	}
	if err := verify(t.Context(), cube, "1 2 0\n1 0\nd 1 2 0\n-1 1 0\n2 2 0\n0\n"); err != nil {
		t.Errorf("a good proof is rejected: %v", err)
	}
	for name, proof := range map[string]string{
		"no lines":              "",
		"only its conclusion":   "0\n",
		"a missing step":        "1 0\n2 0\n0\n",
		"steps out of order":    "1 0\n1 2 0\n2 0\n0\n",
		"no conflict":           "1 2 0\n1 0\n",
		"a deleted lemma":       "1 2 0\nd 2 1 0\n1 0\n2 0\n0\n",
		"an unknown variable":   "4 0\n1 2 0\n1 0\n2 0\n0\n",
		"a line without an end": "1 2\n1 0\n2 0\n0\n",
		"a word":                "1 two 0\n1 0\n2 0\n0\n",
	} {
		if verify(t.Context(), cube, proof) == nil {
			t.Errorf("a proof with %s is accepted", name)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := verify(ended, cube, "0\n"); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context ended: %v", err)
	}
}

// The solver's proof is accepted, and then rejected once so many clauses are gone that the rest is satisfiable.
func TestSolversProofs(t *testing.T) {
	random, refuted, deletions := rand.New(rand.NewPCG(1, 2)), 0, 0
	for round := range 40 {
		variables := 10 + 3*round
		var clauses [][]int32
		for range variables * 9 / 2 {
			clauses = append(clauses, randomClause(random, variables, 3))
		}
		var proof bytes.Buffer
		if solve(t, clauses, &proof) != sat.Unsat {
			continue
		}
		refuted, deletions = refuted+1, deletions+strings.Count(proof.String(), "d ")
		if err := verify(t.Context(), clauses, proof.String()); err != nil {
			t.Fatalf("round %d: %v", round, err)
		}
		for solve(t, clauses, nil) == sat.Unsat {
			clauses = clauses[1+variables/20:]
		}
		if verify(t.Context(), clauses, proof.String()) == nil {
			t.Fatalf("round %d: satisfiable clauses are refuted", round)
		}
	}
	if refuted < 15 || deletions == 0 {
		t.Errorf("only %d refutations, with %d deletions", refuted, deletions)
	}
}

func TestNoRandomProofRefutesSatisfiableClauses(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(3, 4)), 0
	for range 5_000 {
		var clauses [][]int32
		for range 8 + random.IntN(12) {
			clauses = append(clauses, randomClause(random, 5, 2+random.IntN(2)))
		}
		var proof string
		for range random.IntN(12) {
			lemma := strings.Trim(fmt.Sprint(randomClause(random, 5, 1+random.IntN(2))), "[]")
			proof += []string{"", "", "d "}[random.IntN(3)] + lemma + " 0\n"
		}
		if verify(t.Context(), clauses, proof+"0\n") == nil {
			if accepted++; solve(t, clauses, nil) != sat.Unsat {
				t.Fatalf("%v is refuted by %q", clauses, proof)
			}
		}
	}
	if accepted < 100 {
		t.Errorf("only %d proofs were accepted", accepted)
	}
}
