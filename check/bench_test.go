package check_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/internal/model"
	"temper/internal/shortcut"
)

const (
	patience = 10 * time.Second // what a command that runs out of time counts as
	brisk    = 3 * time.Second  // a command that takes longer with every shortcut on is left out
)

// BenchmarkWithout says how many times slower the commands in the list TEMPER_LIST are with one
// shortcut off, or with one core: the geometric mean, and the worst.
func BenchmarkWithout(b *testing.B) {
	if os.Getenv("TEMPER_LIST") == "" {
		b.Skip("TEMPER_LIST is not set")
	}
	cores := runtime.GOMAXPROCS(0)
	var commands []benchCommand
	var with []float64
	for _, c := range benchCommands(b, os.Getenv("TEMPER_LIST")) {
		if seconds := c.seconds(b, 0, cores, brisk); seconds < brisk.Seconds() {
			commands, with = append(commands, c), append(with, seconds)
		}
	}
	without := func(name string, off shortcut.Set, workers int) {
		b.Run(name, func(b *testing.B) {
			sums := make([]float64, len(commands))
			for b.Loop() {
				for i, c := range commands {
					sums[i] += c.seconds(b, off, workers, patience)
				}
			}
			logs, worst := 0.0, 0.0
			for i := range commands {
				ratio := sums[i] / float64(b.N) / with[i]
				logs, worst = logs+math.Log(ratio), max(worst, ratio)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(float64(len(commands)), "commands")
			b.ReportMetric(math.Exp(logs/float64(len(commands))), "x-mean")
			b.ReportMetric(worst, "x-worst")
		})
	}
	without("nothing", 0, cores)
	without("other-cores", 0, 1)
	for _, entry := range shortcut.Table {
		without(entry.Name, entry.Switch, cores)
	}
}

type benchCommand struct {
	model *model.Model
	index int
}

func benchCommands(b *testing.B, listPath string) (commands []benchCommand) {
	list, err := os.ReadFile(listPath)
	if err != nil {
		b.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		var path string
		var index int
		if _, err := fmt.Sscan(line, &path, &index); err != nil {
			b.Fatal(err)
		}
		parsed, err := analysis.Disk(filepath.Join(filepath.Dir(listPath), path))
		if err != nil {
			b.Fatal(err)
		}
		commands = append(commands, benchCommand{load(b, parsed), index})
	}
	return commands
}

func (c benchCommand) seconds(b *testing.B, off shortcut.Set, workers int, limit time.Duration) float64 {
	runtime.GC()
	start := time.Now()
	ctx, cancel := context.WithTimeout(shortcut.Without(b.Context(), off), limit)
	defer cancel()
	r := check.Decide(ctx, c.model, c.model.Commands[c.index], check.Options{Workers: workers})
	if r.Outcome == check.Failed && r.Err.Code != "too-large" {
		b.Fatal(r.Err)
	}
	if r.Outcome != check.Sat && r.Outcome != check.Unsat {
		return limit.Seconds()
	}
	return time.Since(start).Seconds()
}
