//go:build unix

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

func TestInterruptLeavesNothingBehind(t *testing.T) {
	work, scratch := t.TempDir(), t.TempDir()
	for name, text := range map[string]string{
		"model.als": "sig A { r: set A }\nrun { some r and no iden & r }\n",
		"solver":    "#!/bin/sh\necho $$ > pid.new && mv pid.new pid && exec sleep 60\n",
	} {
		if err := os.WriteFile(filepath.Join(work, name), []byte(text), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	temper := exec.CommandContext(t.Context(), "temper", "check", "model.als", "--solver", "./solver", "--junit", "report.xml")
	temper.Dir, temper.Env = work, append(os.Environ(), "TMPDIR="+scratch)
	if err := temper.Start(); err != nil {
		t.Fatal(err)
	}
	solver := awaitPID(t, filepath.Join(work, "pid"))
	if err := temper.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := temper.Wait(); temper.ProcessState.ExitCode() != int(statusInterrupted) {
		t.Errorf("temper ended with %v", err)
	}
	if syscall.Kill(solver, 0) == nil {
		t.Error("the solver is still running")
	}
	if left, _ := os.ReadDir(scratch); len(left) > 0 {
		t.Errorf("temporary files are left: %v", left)
	}
	if _, err := os.Stat(filepath.Join(work, "report.xml")); err == nil {
		t.Error("an unfinished report was written")
	}
}

func awaitPID(t *testing.T, path string) int {
	t.Helper()
	for range 2000 {
		data, _ := os.ReadFile(path)
		if pid, err := strconv.Atoi(strings.TrimSpace(string(data))); err == nil {
			return pid
		}
		time.Sleep(10 * time.Millisecond)
	}
	t.Fatal("the solver never started")
	return 0
}
