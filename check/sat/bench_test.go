package sat

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// BenchmarkDIMACS solves each .cnf file in the folder TEMPER_CNF_DIR, reading
// included. With minisat on PATH it takes turns with that, checks that the two
// agree, and reports our time over its time:
//
//	TEMPER_CNF_DIR=cnf go test ./check/sat -run '^$' -bench DIMACS -benchtime 3x -v
func BenchmarkDIMACS(b *testing.B) {
	folder := os.Getenv("TEMPER_CNF_DIR")
	if folder == "" {
		b.Skip("TEMPER_CNF_DIR is not set")
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*.cnf"))
	if len(files) == 0 {
		b.Fatalf("no .cnf files in %s", folder)
	}
	minisat, _ := exec.LookPath("minisat")
	logSum, count := 0.0, 0
	for _, file := range files {
		b.Run(filepath.Base(file), func(b *testing.B) {
			var theirs time.Duration
			for b.Loop() {
				if status := solveFile(b, file); minisat != "" {
					b.StopTimer()
					theirs += timeMinisat(b, minisat, file, status)
					b.StartTimer()
				}
			}
			if theirs > 0 {
				ratio := float64(b.Elapsed()) / float64(theirs)
				b.ReportMetric(ratio, "x-minisat")
				logSum, count = logSum+math.Log(ratio), count+1
			}
		})
	}
	if count > 0 {
		b.Logf("geometric mean: %.2f times minisat's time", math.Exp(logSum/float64(count)))
	}
}

func solveFile(b *testing.B, file string) Status {
	text, err := os.ReadFile(file)
	if err != nil {
		b.Fatal(err)
	}
	s := New(Options{})
	if err := scanClauses(string(text), s.Add); err != nil {
		b.Fatal(err)
	}
	status, err := s.Solve(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	return status
}

func timeMinisat(b *testing.B, minisat, file string, want Status) time.Duration {
	command, start := exec.CommandContext(b.Context(), minisat, "-verb=0", file), time.Now()
	err := command.Run()
	if command.ProcessState.ExitCode() != map[Status]int{Sat: exitSat, Unsat: exitUnsat}[want] {
		b.Fatalf("we say %v, but minisat ends with %v", want, err)
	}
	return time.Since(start)
}

// BenchmarkTrivial measures the cost of starting up.
func BenchmarkTrivial(b *testing.B) {
	clauses := pigeons(2)
	b.ReportAllocs()
	for b.Loop() {
		if status, _ := loaded(New(Options{}), clauses).Solve(b.Context()); status != Unsat {
			b.Fatal(status)
		}
	}
}

// BenchmarkCancel measures how long a cancelled solve of two million clauses
// takes to return, at moments spread over its first seconds.
func BenchmarkCancel(b *testing.B) {
	g := generator{rand.New(rand.NewPCG(1, 1)), 480_000}
	s := newSolver(Options{}, schedule{reduceConflicts: defaultSchedule.reduceConflicts})
	for range 2_000_000 {
		s.Add(g.lits(3)...)
	}
	var worst time.Duration
	for b.Loop() {
		ctx, cancel := context.WithTimeout(b.Context(), time.Duration(g.IntN(500))*time.Millisecond)
		_, _ = s.Solve(ctx)
		deadline, _ := ctx.Deadline()
		worst = max(worst, time.Since(deadline))
		cancel()
	}
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
}
