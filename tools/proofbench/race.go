//go:build linux

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

type racers struct {
	temper, abc string
	limit       time.Duration
}

type run struct {
	output    string
	spent     time.Duration
	megabytes int64
}

func (r *racers) raceAll(root, list string) error {
	text, err := os.ReadFile(list)
	if err != nil {
		return err
	}
	scratch, err := os.MkdirTemp("", "temper-proofbench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	fmt.Println("| command | Temper | memory | `pdr`, prefix | `pdr`, lasso | times faster |\n|---|--:|--:|--:|--:|--:|")
	var logs, count float64
	var faults []error
	for line := range strings.Lines(strings.TrimSpace(string(text))) {
		file, index, _ := strings.Cut(strings.TrimSpace(line), "\t")
		ratio, err := r.race(filepath.Join(root, file), index, scratch)
		if err != nil {
			faults = append(faults, fmt.Errorf("%s, command %s: %w", file, index, err))
			continue
		}
		logs, count = logs+math.Log(ratio), count+1
	}
	fmt.Printf("\nGeometric mean: %.2f times faster on %.0f commands.\n", math.Exp(logs/count), count)
	return errors.Join(faults...)
}

// race sets all of Temper's work against ABC's on the export that suits it best. Out of time counts as the limit.
func (r *racers) race(model, index, scratch string) (ratio float64, err error) {
	ours, err := r.measure(r.temper, "check", "--json", "--no-explain", "--timeout", "0", "--command", index, model)
	if err != nil {
		return 0, err
	}
	var report struct{ Commands []struct{ Proved bool } }
	if json.Unmarshal([]byte(ours.output), &report) != nil || len(report.Commands) != 1 || !report.Commands[0].Proved {
		return 0, errors.New("not proved by Temper")
	}
	best, cells := r.limit, ""
	for _, form := range []string{"prefix", "lasso"} {
		circuit, err := exec.Command(r.temper, "aiger", "--form", form, "--command", index, model).Output()
		if err != nil {
			return 0, err
		}
		path := filepath.Join(scratch, form+".aig")
		if err := os.WriteFile(path, circuit, 0o600); err != nil {
			return 0, err
		}
		theirs, err := r.measure(r.abc, "-s", "-c", "read "+path+"; pdr")
		switch refuted := strings.Contains(theirs.output, "was asserted in frame"); {
		case err != nil:
			return 0, err
		case strings.Contains(theirs.output, "Property proved"):
			best, cells = min(best, theirs.spent), cells+fmt.Sprintf(" %.2f s |", theirs.spent.Seconds())
		case refuted && form == "lasso":
			return 0, errors.New("ABC has a counterexample to what Temper proved")
		case refuted:
			cells += " no proof |"
		case theirs.spent > r.limit*9/10:
			cells += " out of time |"
		default:
			return 0, fmt.Errorf("ABC gave no answer: %s", theirs.output)
		}
	}
	ratio = best.Seconds() / ours.spent.Seconds()
	fmt.Printf("| %s %s | %.2f s | %d MB |%s %.1f |\n", filepath.Base(model), index, ours.spent.Seconds(), ours.megabytes, cells, ratio)
	return ratio, nil
}

// measure runs a program until it ends or has used up the limit. Its exit status is left to its output to explain.
func (r *racers) measure(program string, args ...string) (run, error) {
	seconds := strconv.Itoa(int(math.Ceil(r.limit.Seconds())))
	cmd := exec.Command("sh", append([]string{"-c", `ulimit -t "$0"; exec "$@"`, seconds, program}, args...)...)
	output, err := cmd.Output()
	if cmd.ProcessState == nil {
		return run{}, err
	}
	usage := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	return run{string(output), processorTime(usage), int64(usage.Maxrss) >> 10}, nil
}

func processorTime(usage *syscall.Rusage) time.Duration {
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
