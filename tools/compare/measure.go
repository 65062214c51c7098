//go:build linux

package main

import (
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

//go:embed Timed.java
var driver []byte

// startAllowance is the time that a program gets to start, read the model and stop, on top of its own limit.
const startAllowance = time.Minute

// longRun is the time after which a first run is not repeated.
const longRun = 15 * time.Second

type contestants struct {
	temper, earlier, jar, classes string
	race, export                  bool
	solvers                       []string
	timeout                       time.Duration
	runs                          int
}

type measurement struct {
	outcome, solver string
	states          int
	temporal        bool
	elapsed         time.Duration
	megabytes       int64
}

func (m measurement) decided() bool { return m.outcome == "sat" || m.outcome == "unsat" }

func (m measurement) String() string {
	switch {
	case m.outcome == "error":
		return "refused"
	case !m.decided():
		return fmt.Sprintf("over %.1f s", m.elapsed.Seconds())
	case m.solver != "":
		return fmt.Sprintf("%.2f s (%s)", m.elapsed.Seconds(), m.solver)
	}
	return fmt.Sprintf("%.3f s", m.elapsed.Seconds())
}

// execute runs a program to its end, whatever its exit status, and measures the whole process.
func execute(limit time.Duration, program string, args ...string) (output string, m measurement, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	process, start := exec.CommandContext(ctx, program, args...), time.Now()
	printed, err := process.Output()
	if process.ProcessState == nil {
		return "", m, err
	}
	m.elapsed, m.megabytes = time.Since(start), process.ProcessState.SysUsage().(*syscall.Rusage).Maxrss>>10
	return string(printed), m, ctx.Err()
}

func (c *contestants) compileDriver() error {
	path := filepath.Join(c.classes, "Timed.java")
	if err := os.WriteFile(path, driver, 0o600); err != nil {
		return err
	}
	if output, err := exec.Command("javac", "-cp", c.jar, path).CombinedOutput(); err != nil {
		return fmt.Errorf("javac: %w\n%s", err, output)
	}
	return nil
}

func (c *contestants) exported(model string) (string, error) {
	folder, err := os.MkdirTemp(c.classes, "export")
	if err != nil {
		return "", err
	}
	if output, err := exec.Command(c.temper, "translate", "--output", folder, model).CombinedOutput(); err != nil {
		return "", fmt.Errorf("translate: %w\n%s", err, output)
	}
	return filepath.Join(folder, filepath.Base(model)), nil
}

// fastestAnalyzer gives each solver a JVM of its own, and stops one that can no longer win.
func (c *contestants) fastestAnalyzer(model, index string, limit time.Duration) (best measurement, err error) {
	if c.export {
		if model, err = c.exported(model); err != nil {
			return best, err
		}
	}
	for _, solver := range c.solvers {
		output, m, err := execute(limit+startAllowance, "java", "-Xss16m", "-Djava.io.tmpdir="+c.classes,
			"-cp", c.jar+string(os.PathListSeparator)+c.classes, "Timed", solver, model, index, fmt.Sprint(limit.Milliseconds()))
		_, report, _ := strings.Cut(output, "timed ")
		if _, unread := fmt.Sscan(report, &m.outcome, &m.states, &m.temporal, &m.elapsed); err != nil || unread != nil {
			return best, fmt.Errorf("the Analyzer gave no answer with %s: %w", solver, errors.Join(err, unread))
		}
		if m.solver = solver; !best.decided() || m.decided() && m.elapsed < best.elapsed {
			best, limit = m, min(limit, m.elapsed)
		}
	}
	return best, nil
}

func (c *contestants) medianTemper(binary, model, index string) (measurement, error) {
	var runs []measurement
	for range c.runs {
		output, m, err := execute(c.timeout+startAllowance, binary, "check", "--json", "--timeout", c.timeout.String(), "--command", index, model)
		if err != nil {
			return m, err
		}
		var report struct {
			Commands []struct {
				Outcome string
				States  int
			}
		}
		if err := json.Unmarshal([]byte(output), &report); err != nil || len(report.Commands) != 1 {
			return m, fmt.Errorf("no answer from Temper: %s", output)
		}
		answer := report.Commands[0]
		m.outcome, m.states = answer.Outcome, answer.States
		if runs = append(runs, m); len(runs) == 1 && (!m.decided() || m.elapsed > longRun) {
			break
		}
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(c.counted(a), c.counted(b)) })
	return runs[len(runs)/2], nil
}
