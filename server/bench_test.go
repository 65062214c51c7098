package server_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// keystrokeGap is the time between two measurements: that of a fast typist.
const keystrokeGap = 60 * time.Millisecond

// process is the real program, so that a benchmark's client shares no heap or scheduler with it.
type process struct {
	binary string
	pid    int
}

func buildTemper(b *testing.B) *process {
	p := &process{binary: filepath.Join(b.TempDir(), "temper")}
	build := exec.Command("go", "build", "-o", p.binary, "temper/cmd/temper")
	build.Env = userEnvironment
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	return p
}

func (p *process) start(b *testing.B) *lsptest.Client {
	return lsptest.Start(b, func(ctx context.Context, in io.Reader, out io.Writer) int {
		command := exec.CommandContext(ctx, p.binary, "lsp")
		command.Stdin, command.Stdout = in, out
		if err := command.Start(); err != nil {
			panic(err)
		}
		p.pid = command.Process.Pid
		_ = command.Wait() // the exit status tells
		return command.ProcessState.ExitCode()
	}, lsptest.Config{Settings: `{"budget":3600}`})
}

// startSolving keeps the worker busy with a document of its own, which no edit pauses.
func (p *process) startSolving(b *testing.B) *lsptest.Client {
	c := p.start(b)
	c.Open("hard.als", pigeons())
	awaitState(b, c, "hard.als", "run Hard", "running")
	return c
}

// generatedModel has a command for every 100 lines.
func generatedModel(lines int) string {
	const part = `-- Part #
sig Node# {
  next#: lone Node#,
  keys#: set Key
}
fun reach#[n: Node#]: set Node# { n.^next# }
pred owns#[n: Node#, k: Key] {
  k in n.keys#
  no m: reach#[n] | k in m.keys#
}
pred linear# {
  all n: Node# | lone next#.n
  some Node# implies one Node# - Node#.next#
}
fact Acyclic# {
  all n: Node# | n not in reach#[n]
  all n: Node#, k: n.keys# | owns#[n, k]
}


`
	var text strings.Builder
	text.WriteString("sig Key {}\n")
	for i := range lines / strings.Count(part, "\n") {
		text.WriteString(strings.ReplaceAll(part, "#", fmt.Sprint(i)))
		if i%5 == 0 {
			fmt.Fprintf(&text, "check Linear%d { linear%d } for 2\n", i, i)
		}
	}
	return text.String()
}

// reportLatency times an action, each time after an untimed preparation.
func reportLatency(b *testing.B, prepare, action func()) {
	var times []time.Duration
	for b.Loop() {
		prepare()
		began := time.Now()
		action()
		times = append(times, time.Since(began))
	}
	slices.Sort(times)
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(times[len(times)/2].Seconds()*1000, "p50-ms")
	b.ReportMetric(times[len(times)*95/100].Seconds()*1000, "p95-ms")
}

func rest(c *lsptest.Client) func() {
	return func() {
		time.Sleep(keystrokeGap)
		c.Forget()
	}
}

// BenchmarkKeystroke types and deletes ` and some Key` in the middle of a model, through syntax
// errors, unknown names and valid text.
func BenchmarkKeystroke(b *testing.B) {
	temper := buildTemper(b)
	for _, lines := range []int{2_000, 20_000} {
		b.Run(fmt.Sprint(lines, "-lines"), func(b *testing.B) {
			const phrase = " and some Key"
			c, text := temper.startSolving(b), generatedModel(lines)
			c.Open("big.als", text)
			if found := c.Diagnostics("big.als"); hasErrors(found) {
				b.Fatal(found)
			}
			at := len(text)/2 + strings.Index(text[len(text)/2:], "\n}\n\n")
			from, typed := c.Position("big.als", at), 0
			var change map[string]any
			var next string
			reportLatency(b, func() {
				rest(c)()
				to := from
				to.Character += uint32(typed)
				typed = (typed + 1) % (len(phrase) + 1)
				change = map[string]any{"range": protocol.Range{Start: from, End: to}, "text": ""}
				if typed > 0 {
					change = map[string]any{"range": protocol.Range{Start: to, End: to}, "text": phrase[typed-1 : typed]}
				}
				next = text[:at] + phrase[:typed] + text[at:]
			}, func() {
				c.Change("big.als", next, change)
				c.Diagnostics("big.als")
			})
		})
	}
}

// paperModel is empty without the corpus.
func paperModel(b *testing.B) string {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		return ""
	}
	text, err := os.ReadFile(filepath.Join(corpus, "paper", "pifp.als"))
	if err != nil {
		b.Fatal(err)
	}
	return string(text)
}

func BenchmarkRequest(b *testing.B) {
	temper := buildTemper(b)
	requests := []struct{ name, method, text, before string }{
		{"hover-2000-lines", "hover", generatedModel(2_000), "no m: reach50[n] | k i"},
		{"completion-2000-lines", "completion", generatedModel(2_000), "no m: reach50[n] | k in m."},
		{"hover-LTL", "hover", doors, "all d: Locked | "},
		{"hover-pifp", "hover", paperModel(b), "all p : Partition, m : Message |\n  "},
	}
	for _, test := range requests {
		b.Run(test.name, func(b *testing.B) {
			if test.text == "" {
				b.Skip("TEMPER_CORPUS is not set")
			}
			c := temper.startSolving(b)
			c.Open("a.als", test.text)
			c.Diagnostics("a.als")
			params := c.Document("a.als")
			params["position"] = c.Position("a.als", strings.Index(test.text, test.before)+len(test.before))
			reportLatency(b, rest(c), func() {
				var result protocol.LSPAny
				if c.Must("textDocument/"+test.method, params, &result); len(result) < 20 {
					b.Fatalf("got %s", result)
				}
			})
		})
	}
}

// BenchmarkCancel times a cancellation until another command has its verdict. With one lane, that
// one starts only when the solver has really stopped.
func BenchmarkCancel(b *testing.B) {
	temper := buildTemper(b)
	b.Setenv("GOMAXPROCS", "2")
	c := temper.start(b)
	c.Configure(noChecks)
	c.Open("hard.als", pigeons())
	c.Open("easy.als", "sig A {}\nrun { #A = 0 }\n")
	size := 0
	reportLatency(b, func() {
		c.Replace("easy.als", fmt.Sprint("= ", size), fmt.Sprint("= ", 1-size))
		size = 1 - size
		mustExecute(b, c, "temper.runAll", "hard.als", nil, nil)
		time.Sleep(300 * time.Millisecond)
	}, func() {
		mustExecute(b, c, "temper.cancel", "hard.als", nil, nil)
		c.Run("easy.als")
	})
}

func BenchmarkIdleMemory(b *testing.B) {
	temper := buildTemper(b)
	for _, test := range []struct{ name, text string }{{"LTL", doors}, {"2000-lines", generatedModel(2_000)}} {
		b.Run(test.name, func(b *testing.B) {
			var resident float64
			for b.Loop() {
				c := temper.start(b)
				c.Open("a.als", test.text)
				c.Settled("a.als")
				time.Sleep(2 * time.Second)
				status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", temper.pid))
				if err != nil {
					b.Skip(err)
				}
				_, field, _ := strings.Cut(string(status), "VmRSS:")
				if _, err := fmt.Sscan(field, &resident); err != nil {
					b.Fatal(err)
				}
				c.Hangup()
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(resident/1024, "MB")
		})
	}
}
