//go:build unix

package check_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
)

// TestCertifyCorpus certifies each command that the corpus records as unsatisfiable, and fails only on a
// contradiction. Each has TEMPER_CERTIFY_SECONDS of CPU time, so the count does not depend on the load.
func TestCertifyCorpus(t *testing.T) {
	seconds, _ := strconv.Atoi(os.Getenv("TEMPER_CERTIFY_SECONDS"))
	records, _ := filepath.Glob(filepath.Join(os.Getenv("TEMPER_CORPUS"), "*", "expected.jsonl"))
	if seconds == 0 || len(records) == 0 {
		t.Skip("set TEMPER_CORPUS and TEMPER_CERTIFY_SECONDS")
	}
	var times []time.Duration
	passes := 0
	for _, record := range records {
		for _, pass := range recordedPasses(t, record) {
			folder := filepath.Dir(record)
			t.Run(fmt.Sprint(filepath.Base(folder), ":", strings.ReplaceAll(pass.file, "/", ":"), ":", pass.index), func(t *testing.T) {
				parsed, err := analysis.Disk(filepath.Join(folder, pass.file))
				if err != nil {
					t.Fatal(err)
				}
				m, start := load(t, parsed), cpuTime()
				certificate, err := check.Certify(untilCPUTime(t.Context(), start+time.Duration(seconds)*time.Second), claimedPass(m, m.Commands[pass.index]), check.Options{})
				if passes++; err != nil {
					t.Error(err)
				} else if certificate.Certified {
					times = append(times, cpuTime()-start)
				}
				t.Logf("%.2f s, %+v", (cpuTime() - start).Seconds(), certificate)
			})
		}
	}
	slices.Sort(times)
	for _, limit := range []time.Duration{time.Second, 10 * time.Second, time.Duration(seconds) * time.Second} {
		within, _ := slices.BinarySearch(times, limit)
		t.Logf("%d of %d passes certified within %v", within, passes, limit)
	}
}

type recordedPass struct {
	file  string
	index int
}

func recordedPasses(t *testing.T, path string) (passes []recordedPass) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		var record struct {
			File     string
			Commands []struct {
				Index   int
				Outcome check.Outcome
			}
		}
		if err := json.Unmarshal([]byte(line), &record); err != nil {
			t.Fatal(err)
		}
		for _, command := range record.Commands {
			if command.Outcome == check.Unsat {
				passes = append(passes, recordedPass{record.File, command.Index})
			}
		}
	}
	return passes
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
