package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// buildTemper gives the real program, which starts sooner than the test binary does.
func buildTemper(b *testing.B) string {
	binary := filepath.Join(b.TempDir(), "temper")
	if output, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return binary
}

// timeCheck times a whole process, which must decide every command that it is given.
func timeCheck(b *testing.B, binary string, args ...string) time.Duration {
	command, start := exec.Command(binary, append([]string{"check"}, args...)...), time.Now()
	output, err := command.CombinedOutput()
	if status := command.ProcessState.ExitCode(); status != 0 && status != 1 {
		b.Fatalf("%v: %v\n%s", args, err, output)
	}
	return time.Since(start)
}

// BenchmarkCheck decides and explains all the commands of each example, and of the paper's model if
// TEMPER_CORPUS is set.
func BenchmarkCheck(b *testing.B) {
	binary := buildTemper(b)
	models, _ := filepath.Glob("../../examples/*.als")
	if corpus := os.Getenv("TEMPER_CORPUS"); corpus != "" {
		models = append(models, filepath.Join(corpus, "paper", "pifp.als"))
	}
	for _, model := range models {
		b.Run(filepath.Base(model), func(b *testing.B) {
			for b.Loop() {
				timeCheck(b, binary, model)
			}
		})
	}
}

// BenchmarkEasyCommands starts a process for each command of the corpus that the Analyzer answers within a second.
func BenchmarkEasyCommands(b *testing.B) {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		b.Skip("TEMPER_CORPUS is not set")
	}
	binary, commands := buildTemper(b), easyCommands(b, corpus)
	var times []time.Duration
	for b.Loop() {
		for _, args := range commands {
			times = append(times, timeCheck(b, binary, args...))
		}
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(len(commands)), "commands")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
	b.ReportMetric(times[len(times)-1].Seconds()*1000, "worst-ms")
}

func easyCommands(b *testing.B, corpus string) (commands [][]string) {
	lists, _ := filepath.Glob(filepath.Join(corpus, "*", "expected.jsonl"))
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			b.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			var model struct {
				File     string
				Commands []struct {
					Index   int
					Millis  *int // not recorded for the LTL sets
					Outcome string
				}
			}
			if err := json.Unmarshal([]byte(line), &model); err != nil {
				b.Fatal(err)
			}
			for _, c := range model.Commands {
				if c.Millis != nil && *c.Millis < 1000 && (c.Outcome == "sat" || c.Outcome == "unsat") {
					commands = append(commands, []string{"--json", "--command", strconv.Itoa(c.Index), filepath.Join(filepath.Dir(list), model.File)})
				}
			}
		}
	}
	if len(commands) == 0 {
		b.Fatalf("no recorded answers in %s", corpus)
	}
	return commands
}
