//go:build unix

package sat

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// solvesProbe is the start of a fake solver that is honest about the probe.
const solvesProbe = `if grep -q '^p cnf 4 5$' "$1"; then echo 's SATISFIABLE'; echo 'v 1 2 -3 4 0'; exit 10; fi` + "\n"

// fake writes a shell script, under a name that a shell would trip over.
func fake(t *testing.T, script string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my solver; $(é)")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+script+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

// leavesNoFiles fails the test if it leaves temporary files.
func leavesNoFiles(t *testing.T) {
	t.Helper()
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	t.Cleanup(func() {
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Errorf("left behind: %v", left)
		}
	})
}

// onlyModel is a formula whose one model is 1, -2.
var onlyModel = [][]Lit{{1}, {-1, -2}}

func TestInstalledSolvers(t *testing.T) {
	for _, name := range []string{"minisat", "cadical", "kissat", "glucose"} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skip("not installed")
			}
			leavesNoFiles(t)
			testContract(t, External(name))
			verdicts := map[Status]int{}
			for seed := range uint64(4) {
				session{solver: External(name), variables: 10, refuted: byBruteForce(10)}.run(t, seed, verdicts)
			}
			requireBoth(t, verdicts)
		})
	}
}

func TestExternalAnswerStyles(t *testing.T) {
	for name, script := range map[string]string{
		"competition":      solvesProbe + `printf 'c UNSATISFIABLE?\nUNSAT cores: 0\ns SATISFIABLE\nv 1\nv -2\nv 0\n'; exit 10`,
		"exit status zero": solvesProbe + `printf 's SATISFIABLE\r\nv 1 -2 0'`,
		"partial model":    solvesProbe + `printf 's SATISFIABLE\nv 1 0\n'; exit 10`,
		"result file": `echo SATISFIABLE; [ -n "$2" ] || exit 10
			if grep -q '^p cnf 4' "$1"; then printf 'SAT\n1 2 -3 4 0\n'; else printf 'SAT\n1 -2 0\n'; fi > "$2"; exit 10`,
		"bare result file": `echo s SATISFIABLE; [ -n "$2" ] || exit 10
			if grep -q '^p cnf 4' "$1"; then echo 1 2 -3 4 0; else echo 1 -2 0; fi > "$2"; exit 10`,
	} {
		t.Run(name, func(t *testing.T) {
			leavesNoFiles(t)
			s := loaded(External(fake(t, script)), onlyModel)
			if expect(t, s, Sat); !s.Value(1) || s.Value(2) {
				t.Error("the model is wrong")
			}
		})
	}
}

func TestBadExternalSolverGivesNoVerdict(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{`echo s UNSATISFIABLE; exit 20`, "cannot be trusted"},
		{`echo s SATISFIABLE; exit 10`, "gives no model"},
		{`true`, "gave no answer"},
		{solvesProbe + `exit 20`, "gave no answer (exit status 20)"},
		{solvesProbe + `echo s UNKNOWN`, "gave no answer"},
		{solvesProbe + `echo s UNSATISFIABLE; kill -KILL $$`, "failed (signal: killed)"},
		{solvesProbe + `echo s UNSATISFIABLE; echo out of memory >&2; exit 1`, `failed (exit status 1): "out of memory"`},
		{solvesProbe + `echo s UNSATISFIABLE; exit 10`, "means the opposite"},
		{solvesProbe + `echo s SATISFIABLE; echo v 1 -2 0; exit 20`, "means the opposite"},
		{solvesProbe + `echo s SATISFIABLE; echo s UNSATISFIABLE; exit 20`, "says both"},
		{solvesProbe + `echo s SATISFIABLE; exit 10`, "gives no model"},
		{solvesProbe + `echo s SATISFIABLE; echo v 1 2 0; exit 10`, "does not satisfy clause 2"},
		{solvesProbe + `echo s SATISFIABLE; echo v 1 -2 3 0; exit 10`, `"3", which is not a literal`},
		{solvesProbe + `echo s SATISFIABLE; echo v 1 x 0; exit 10`, `"x", which is not a literal`},
	} {
		t.Run(c.want, func(t *testing.T) {
			leavesNoFiles(t)
			path := fake(t, c.script)
			status, err := loaded(External(path), onlyModel).Solve(t.Context())
			if status != Unknown || err == nil || !strings.Contains(err.Error(), path+" ") ||
				!strings.Contains(strings.Replace(err.Error(), path, "", 1), c.want) {
				t.Errorf("got %v, %v", status, err)
			}
		})
	}
}

func TestMissingExternalSolver(t *testing.T) {
	leavesNoFiles(t)
	status, err := External(filepath.Join(t.TempDir(), "absent")).Solve(t.Context())
	if status != Unknown || !errors.Is(err, os.ErrNotExist) || !strings.Contains(err.Error(), "cannot be started") {
		t.Errorf("got %v, %v", status, err)
	}
}

func TestProbeRunsOncePerPath(t *testing.T) {
	path := fake(t, `echo run >> "$0.log"`+"\n"+solvesProbe+`echo s UNSATISFIABLE; exit 20`)
	for range 3 {
		expect(t, External(path), Unsat, 1, -1)
	}
	if log, _ := os.ReadFile(path + ".log"); strings.Count(string(log), "run") != 4 {
		t.Errorf("the runs: %q", log)
	}
}

// awaitPID returns the process id that the fake at path writes beside itself.
func awaitPID(t *testing.T, path string) string {
	t.Helper()
	var text []byte
	eventually(t, "the solver runs", func() bool {
		text, _ = os.ReadFile(path + ".pid")
		return strings.HasSuffix(string(text), "\n")
	})
	return strings.TrimSpace(string(text))
}

func awaitDeath(t *testing.T, pid string) {
	t.Helper()
	if runtime.GOOS != "linux" {
		return
	}
	eventually(t, "the solver dies", func() bool {
		stat, err := os.ReadFile("/proc/" + pid + "/stat")
		return err != nil || strings.Contains(string(stat), ") Z ")
	})
}

func TestCancelKillsExternalSolverAndItsChildren(t *testing.T) {
	leavesNoFiles(t)
	path := fake(t, solvesProbe+`sleep 60 & echo $! > "$0.pid"; wait`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	outcome := make(chan error, 1)
	go func() {
		_, err := loaded(External(path), onlyModel).Solve(ctx)
		outcome <- err
	}()
	pid := awaitPID(t, path)
	cancel()
	if err := <-outcome; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	awaitDeath(t, pid)
}

func TestExternalSolverDiesWithUs(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a parent-death signal")
	}
	const variable = "TEMPER_TEST_FAKE_SOLVER"
	if path := os.Getenv(variable); path != "" {
		_, _ = External(path).Solve(t.Context())
		return
	}
	path := fake(t, `echo $$ > "$0.pid"; exec sleep 60`)
	parent := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), variable+"="+path, "TMPDIR="+t.TempDir())
	if err := parent.Start(); err != nil {
		t.Fatal(err)
	}
	pid := awaitPID(t, path)
	_ = parent.Process.Kill()
	_ = parent.Wait()
	awaitDeath(t, pid)
}
