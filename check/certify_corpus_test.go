//go:build unix

package check_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/check/internal/reference"
	"temper/internal/model"
)

// recorded is a model of the corpus, with the Analyzer's answers.
type recorded struct {
	File     string
	Commands []struct {
		Index, States int
		Outcome       check.Outcome
	}
}

// eachRecorded visits the corpus's commands with one outcome. Each has TEMPER_CERTIFY_SECONDS of CPU time,
// so that the result does not depend on the load.
func eachRecorded(t *testing.T, outcome check.Outcome, test func(ctx context.Context, t *testing.T, m *model.Model, command *model.Command, states int)) {
	limit := time.Duration(numberFrom(t, "TEMPER_CERTIFY_SECONDS", 0)) * time.Second
	paths, _ := filepath.Glob(filepath.Join(os.Getenv("TEMPER_CORPUS"), "*", "expected.jsonl"))
	if limit == 0 || len(paths) == 0 {
		t.Skip("set TEMPER_CORPUS and TEMPER_CERTIFY_SECONDS")
	}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		folder := filepath.Dir(path)
		for line := range strings.Lines(string(text)) {
			var record recorded
			if err := json.Unmarshal([]byte(line), &record); err != nil {
				t.Fatal(err)
			}
			for _, c := range record.Commands {
				name := fmt.Sprint(filepath.Base(folder), ":", strings.ReplaceAll(record.File, "/", ":"), ":", c.Index)
				// That record is wrong: see docs/correctness.md.
				if c.Outcome != outcome || name == "classic:benchmarks:hotel.als:1" {
					continue
				}
				t.Run(name, func(t *testing.T) {
					parsed, err := analysis.Disk(filepath.Join(folder, record.File))
					if err != nil {
						t.Fatal(err)
					}
					m := load(t, parsed)
					test(untilCPUTime(t.Context(), cpuTime()+limit), t, m, m.Commands[c.Index], c.States)
				})
			}
		}
	}
}

// TestCertifyCorpus counts the recorded passes that are certified, and fails on a contradiction.
func TestCertifyCorpus(t *testing.T) {
	var times []time.Duration
	passes := 0
	eachRecorded(t, check.Unsat, func(ctx context.Context, t *testing.T, m *model.Model, command *model.Command, _ int) {
		start := cpuTime()
		certificate, err := check.Certify(ctx, claimedPass(m, command), check.Options{})
		if passes++; err != nil {
			t.Error(err)
		} else if certificate.Certified {
			times = append(times, cpuTime()-start)
		}
		t.Logf("%.2f s, %+v", (cpuTime() - start).Seconds(), certificate)
	})
	slices.Sort(times)
	for _, limit := range []time.Duration{time.Second, 10 * time.Second} {
		within, _ := slices.BinarySearch(times, limit)
		t.Logf("%d certified within %v", within, limit)
	}
	t.Logf("%d of %d passes certified", len(times), passes)
}

// TestReferenceFindsTheCorpusInstances would fail of an encoder that certified too much.
func TestReferenceFindsTheCorpusInstances(t *testing.T) {
	found, all := 0, 0
	eachRecorded(t, check.Sat, func(ctx context.Context, t *testing.T, m *model.Model, command *model.Command, states int) {
		for bound := range reference.Bounds(m, command, model.Unbounded) {
			if bound.States == 0 { // the Analyzer gives an instance without time one state
				states = 0
			}
			break
		}
		difference, compared := differs(ctx, m, command, check.Result{Outcome: check.Sat, States: states}, reference.Options{})
		if all++; difference != "" {
			t.Error(difference)
		} else if compared {
			found++
		} else {
			t.Log("undecided")
		}
	})
	t.Logf("%d of %d instances found", found, all)
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

func untilCPUTime(ctx context.Context, limit time.Duration) context.Context {
	ctx, cancel := context.WithCancel(ctx)
	go func() {
		defer cancel()
		for ctx.Err() == nil && cpuTime() < limit {
			time.Sleep(50 * time.Millisecond)
		}
	}()
	return ctx
}
