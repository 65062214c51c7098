package sat

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

// pigeons says that holes+1 pigeons each have a hole to themselves.
func pigeons(holes int) [][]Lit {
	var clauses [][]Lit
	sits := func(pigeon, hole int) Lit { return Lit(pigeon*holes + hole + 1) }
	for pigeon := range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			somewhere = append(somewhere, sits(pigeon, hole))
			for other := range pigeon {
				clauses = append(clauses, []Lit{-sits(pigeon, hole), -sits(other, hole)})
			}
		}
		clauses = append(clauses, somewhere)
	}
	return clauses
}

// chain says that each of the variables 1 to n implies the next.
func chain(n Lit) [][]Lit {
	var clauses [][]Lit
	for v := Lit(1); v < n; v++ {
		clauses = append(clauses, []Lit{-v, v + 1})
	}
	return clauses
}

func expect(t *testing.T, s Solver, want Status, assumptions ...Lit) {
	t.Helper()
	s.Assume(assumptions...)
	if got, err := s.Solve(t.Context()); got != want || err != nil {
		t.Fatalf("under %v: got %v, %v; want %v", assumptions, got, err, want)
	}
}

// testContract checks what every Solver promises.
func testContract(t *testing.T, s Solver) {
	t.Helper()
	expect(t, s, Sat)
	clause := []Lit{1, 3}
	s.Add(clause...)
	clause[1] = 1
	expect(t, s, Sat, -1)
	if s.Value(1) || !s.Value(-1) || !s.Value(3) {
		t.Error("the model is wrong")
	}
	if s.Value(2) || !s.Value(-2) || s.Value(1000) || !s.Value(-1000) {
		t.Error("a variable that was never mentioned is true")
	}
	expect(t, s, Unsat, -1, -3)
	if failed := asSet(s.Failed()); !slices.Equal(failed, []Lit{-3, -1}) {
		t.Errorf("failed: %v", failed)
	}
	expect(t, s, Unsat, 7, -7)
	expect(t, s, Sat)
	s.Add()
	expect(t, s, Unsat)
	if failed := s.Failed(); len(failed) != 0 {
		t.Errorf("failed: %v", failed)
	}
}

func TestContract(t *testing.T) { testContract(t, New(Options{})) }

func TestFailedLeavesOutInnocentAssumptions(t *testing.T) {
	s := loaded(New(Options{}), chain(5))
	expect(t, s, Unsat, 8, 1, 9, -5, 10)
	if failed := asSet(s.Failed()); !slices.Equal(failed, []Lit{-5, 1}) {
		t.Errorf("failed: %v", failed)
	}
}

func TestEliminatedVariablesComeBack(t *testing.T) {
	s := loaded(newSolver(Options{}, eager), chain(100_000))
	expect(t, s, Sat)
	if s.roles[2] != eliminated || s.roles[99_999] != eliminated {
		t.Fatal("the chain was not eliminated")
	}
	expect(t, s, Unsat, 2, -99_999)
	s.Add(50)
	expect(t, s, Sat, -49)
	if !satisfies(chain(100_000), s.Value) || !s.Value(100_000) {
		t.Error("the model is wrong")
	}
}

func TestEasyProblemsAreNotPreprocessed(t *testing.T) {
	s := loaded(newSolver(Options{}, defaultSchedule), chain(100_000))
	if expect(t, s, Sat); len(s.removed.groups) > 0 {
		t.Errorf("%d variables were eliminated", len(s.removed.groups))
	}
}

func TestOneWorkerIsDeterministic(t *testing.T) {
	var proofs [2]strings.Builder
	for i := range proofs {
		expect(t, loaded(New(Options{Proof: &proofs[i], Workers: 4}), pigeons(6)), Unsat)
	}
	if proofs[0].String() != proofs[1].String() {
		t.Error("two runs differ")
	}
	if err := newChecker(pigeons(6)).refutes(proofs[0].String(), nil); err != nil {
		t.Error(err)
	}
}

func TestCancelStopsAHardProblem(t *testing.T) {
	for _, workers := range []int{1, 3} {
		before := runtime.NumGoroutine()
		s := newSolver(Options{Workers: workers}, eager)
		const guard = 500
		for _, clause := range pigeons(16) {
			s.Add(append(clause, -guard)...)
		}
		s.Assume(guard)
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		status, err := s.Solve(ctx)
		if cancel(); status != Unknown || !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v, %v", status, err)
		}
		eventually(t, "the workers end", func() bool { return runtime.NumGoroutine() <= before })
		expect(t, s, Sat)
	}
}

// A hook is a proof writer that calls a function at each write.
type hook func()

func (h hook) Write(text []byte) (int, error) {
	h()
	return len(text), nil
}

func TestCancelStopsElimination(t *testing.T) {
	const n = 200_000
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	// The first resolvents fill the proof's buffer, and so cancel.
	s := loaded(newSolver(Options{Proof: hook(cancel)}, eager), append(chain(n), []Lit{-n, 1}))
	if status, err := s.Solve(ctx); status != Unknown || !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v, %v", status, err)
	}
	if gone := len(s.removed.groups); gone == 0 || gone > n/10 {
		t.Errorf("%d of %d variables were eliminated", gone, n)
	}
	expect(t, s, Unsat, n, -7)
	expect(t, s, Sat, 7)
	if !s.Value(1) || !s.Value(n) {
		t.Error("the model is wrong")
	}
}

func TestCancelledSweepIsFinishedLater(t *testing.T) {
	const n = 3 * pollEvery
	done := make(chan struct{})
	close(done)
	for _, unit := range []Lit{-10, -2 * pollEvery, n - 10} {
		s := loaded(newSolver(Options{}, defaultSchedule), append(chain(n), []Lit{unit}))
		expect(t, s, Sat)
		s.done = done
		if s.sweep(); !s.unswept {
			t.Fatal("the sweep was not cut short")
		}
		s.Add(-n, n+1)
		expect(t, s, Unsat, n-20, -(n - 15))
		if expect(t, s, Sat, n-20); !satisfies(chain(n+1), s.Value) || !s.Value(unit) {
			t.Error("the model is wrong")
		}
	}
}

// An impatient solver cancels and resumes each solve until it gets through.
type impatient struct {
	Solver
	assumptions []Lit
	cancelled   *int
}

func (s *impatient) Assume(lits ...Lit) { s.assumptions = lits }

func (s *impatient) Solve(ctx context.Context) (Status, error) {
	for patience := time.Microsecond; ; patience += patience / 4 {
		s.Solver.Assume(s.assumptions...)
		brief, cancel := context.WithTimeout(ctx, patience)
		status, err := s.Solver.Solve(brief)
		if cancel(); !errors.Is(err, context.DeadlineExceeded) {
			return status, err
		}
		*s.cancelled++
	}
}

func TestCancelledSolvesResume(t *testing.T) {
	verdicts, cancelled := map[Status]int{}, new(int)
	for seed := range uint64(30) {
		s := &impatient{Solver: newSolver(Options{Workers: 1 + int(seed%2)}, eager), cancelled: cancelled}
		session{solver: s, variables: 170, refuted: byProof(t)}.run(t, seed, verdicts)
	}
	if requireBoth(t, verdicts); *cancelled == 0 {
		t.Error("no solve was cancelled")
	}
}

func TestWorkerPanicReachesTheCaller(t *testing.T) {
	s := loaded(newSolver(Options{Workers: 3}, eager), pigeons(16))
	// Clones write no proof, so the other workers end only if they are told to.
	s.proof = &proof{writer: hook(func() { panic("broken worker") })}
	cause := panicOf(func() { _, _ = s.Solve(t.Context()) })
	if !strings.Contains(cause, "worker 0: broken worker") {
		t.Errorf("got %q", cause)
	}
}

func TestProofWriteErrorIsReported(t *testing.T) {
	reader, writer := io.Pipe()
	_ = reader.Close()
	status, err := loaded(New(Options{Proof: writer}), pigeons(3)).Solve(t.Context())
	if status != Unknown || !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, %v", status, err)
	}
}

func TestZeroIsNotALiteral(t *testing.T) {
	if cause := panicOf(func() { New(Options{}).Add(1, 0) }); !strings.Contains(cause, "v >= 1") {
		t.Errorf("got %q", cause)
	}
}

func panicOf(f func()) (cause string) {
	defer func() { cause = fmt.Sprint(recover()) }()
	f()
	return ""
}

func TestCNFWritesDIMACS(t *testing.T) {
	var f CNF
	f.Add(1, -12)
	f.Add()
	var text strings.Builder
	if _, err := f.WriteTo(&text); err != nil || text.String() != "p cnf 12 2\n1 -12 0\n0\n" {
		t.Errorf("got %q, %v", text.String(), err)
	}

	f, text = CNF{}, strings.Builder{}
	for _, clause := range chain(20_000) {
		f.Add(clause...)
	}
	n, err := f.WriteTo(&text)
	read, _ := parseClauses(text.String())
	if err != nil || n != int64(text.Len()) || !slices.EqualFunc(read, chain(20_000), slices.Equal) {
		t.Errorf("a long formula does not read back: %d of %d bytes, %v", n, text.Len(), err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
