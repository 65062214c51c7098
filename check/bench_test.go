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
)

// patience is what a command that runs out of time counts as.
const patience = 20 * time.Second

// BenchmarkWithout says how many times slower the commands of the corpus's bench.tsv are with one
// technique off: the geometric mean, and the worst.
func BenchmarkWithout(b *testing.B) {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		b.Skip("TEMPER_CORPUS is not set")
	}
	commands, cores := benchCommands(b, corpus), runtime.GOMAXPROCS(0)
	for _, without := range []struct {
		name    string
		options check.Options
	}{
		{"symmetry-breaking", check.Options{Workers: cores, NoSymmetryBreaking: true}},
		{"preprocessing", check.Options{Workers: cores, NoPreprocessing: true}},
		{"incremental-solving", check.Options{Workers: cores, NoIncremental: true}},
		{"other-cores", check.Options{Workers: 1}},
	} {
		b.Run(without.name, func(b *testing.B) {
			with, off := make([]float64, len(commands)), make([]float64, len(commands))
			for b.Loop() {
				for i, c := range commands {
					with[i] += c.seconds(b, check.Options{Workers: cores})
					off[i] += c.seconds(b, without.options)
				}
			}
			logs, worst := 0.0, 0.0
			for i := range commands {
				logs, worst = logs+math.Log(off[i]/with[i]), max(worst, off[i]/with[i])
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(math.Exp(logs/float64(len(commands))), "x-mean")
			b.ReportMetric(worst, "x-worst")
		})
	}
}

type benchCommand struct {
	model *model.Model
	index int
}

func benchCommands(b *testing.B, corpus string) (commands []benchCommand) {
	list, err := os.ReadFile(filepath.Join(corpus, "bench.tsv"))
	if err != nil {
		b.Fatal(err)
	}
	for line := range strings.Lines(string(list)) {
		var path string
		var index int
		if _, err := fmt.Sscan(line, &path, &index); err != nil {
			b.Fatal(err)
		}
		parsed, err := analysis.Disk(filepath.Join(corpus, path))
		if err != nil {
			b.Fatal(err)
		}
		commands = append(commands, benchCommand{load(b, parsed), index})
	}
	return commands
}

func (c benchCommand) seconds(b *testing.B, options check.Options) float64 {
	ctx, cancel := context.WithTimeout(b.Context(), patience)
	defer cancel()
	start := time.Now()
	if r := check.Decide(ctx, c.model, c.model.Commands[c.index], options); r.Outcome == check.Failed {
		b.Fatal(r.Err)
	}
	return time.Since(start).Seconds()
}
