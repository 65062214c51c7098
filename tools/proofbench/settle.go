//go:build linux

package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
	"temper/translate"
)

type recorded struct {
	File     string
	Commands []struct {
		Index         int
		Kind, Outcome string
	}
}

func settleAll(folders []string, limit time.Duration) error {
	tally, total := map[string]int{}, 0
	for _, folder := range folders {
		text, err := os.ReadFile(filepath.Join(folder, "expected.jsonl"))
		if err != nil {
			return err
		}
		for line := range strings.Lines(string(text)) {
			var answers recorded
			if err := json.Unmarshal([]byte(line), &answers); err != nil {
				return err
			}
			path := filepath.Join(folder, answers.File)
			for m, command := range passingTemporalChecks(path, answers) {
				began := spent()
				verdict, detail := settle(m, command, limit)
				tally[verdict]++
				total++
				fmt.Printf("%s\t%d\t%s\t%.2f s\t%s\n", path, command.Index, verdict, (spent() - began).Seconds(), detail)
			}
		}
	}
	settled := tally["proved"] + tally["fails beyond"]
	fmt.Printf("\nSettled %d of %d (%.1f%%): %v\n", settled, total, 100*float64(settled)/float64(total), tally)
	return nil
}

func passingTemporalChecks(path string, answers recorded) func(func(*model.Model, *model.Command) bool) {
	return func(yield func(*model.Model, *model.Command) bool) {
		parsed, err := analysis.Disk(path)
		if err != nil {
			return
		}
		m := translate.Load(parsed, analysis.Disk)
		for _, answer := range answers.Commands {
			if answer.Kind != "check" || answer.Outcome != "unsat" || source.HasErrors(m.Diagnostics) {
				continue
			}
			command := m.Commands[answer.Index]
			if bounds, err := scope.Resolve(m, command, nil); err == nil && (bounds.Temporal || m.Trace != nil) && !yield(m, command) {
				return
			}
		}
	}
}

// settle does what `temper check --prove` does on one core: the bounded check and the proof share the limit.
func settle(m *model.Model, command *model.Command, limit time.Duration) (verdict, detail string) {
	end := spent() + limit
	result := finish(check.NewSearch(m, command, check.Options{}), end)
	if result.Outcome != check.Unsat {
		return "no bounded pass", string(result.Outcome)
	}
	if beyond := check.Beyond(result, check.Options{}); beyond != nil {
		result = finish(beyond, end)
	}
	switch {
	case result.Proved:
		return "proved", ""
	case result.Outcome == check.Sat:
		return "fails beyond", fmt.Sprint(result.States, " states")
	case result.NoProof != nil:
		return "no proof", result.NoProof.Message
	case result.Err != nil:
		return "error", result.Err.Message
	}
	return "out of time", fmt.Sprint(result.Finished, " states")
}

func finish(search *check.Search, end time.Duration) check.Result {
	for done := false; !done && spent() < end; {
		ctx, cancel := context.WithTimeout(context.Background(), end-spent())
		done = search.Step(ctx)
		cancel()
	}
	return search.Result()
}

// spent is this process's processor time so far.
func spent() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // it fails only for bad arguments
	return processorTime(&usage)
}
