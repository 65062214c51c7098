package modelgen_test

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/tools/modelgen"
	"temper/translate"
)

// load returns the first error as well, or "" for a valid model.
func load(text string) (*model.Model, string) {
	noFiles := func(string) (*syntax.Parsed, error) { return nil, fs.ErrNotExist }
	m := translate.Load(syntax.Parse(source.NewFile("model.als", text)), noFiles)
	for _, d := range m.Diagnostics {
		if d.Severity == source.Error {
			line, column := d.Span.Position()
			return m, fmt.Sprintf("%d:%d: %s", line, column, d.Message)
		}
	}
	return m, ""
}

func generate(t *testing.T, seed uint64, o modelgen.Options) (*model.Model, string) {
	t.Helper()
	text := modelgen.Generate(seed, o)
	m, problem := load(text)
	if problem != "" {
		t.Fatalf("seed %d: %s\n%s", seed, problem, text)
	}
	return m, text
}

// verdict is an answer, with the length of the trace where there is time.
type verdict struct {
	outcome check.Outcome
	states  int
}

func decide(m *model.Model, c *model.Command, o check.Options) (v verdict, message string) {
	ctx, cancel := context.WithTimeout(context.Background(), 20*time.Second)
	defer cancel()
	result := check.Decide(ctx, m, c, o)
	switch result.Outcome {
	case check.Sat:
		v.states = max(result.States, 1)
	case check.Failed:
		message = result.Err.Message
	}
	v.outcome = result.Outcome
	return v, message
}

// setting reads a number from the environment.
func setting(t *testing.T, name string, fallback int) int {
	t.Helper()
	text := os.Getenv(name)
	if text == "" {
		return fallback
	}
	n, err := strconv.Atoi(text)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return n
}

// onlyCommand drops the other commands of a generated model.
func onlyCommand(text string, index int) string {
	var kept strings.Builder
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "run ") || strings.HasPrefix(line, "check ") {
			if index--; index != -1 {
				continue
			}
		}
		kept.WriteString(line)
	}
	return kept.String()
}

func TestOptimisationsChangeNoVerdict(t *testing.T) {
	settings := []check.Options{{NoSymmetryBreaking: true}, {NoPreprocessing: true}, {NoIncremental: true}}
	for _, style := range modelgen.Styles {
		outcomes := map[check.Outcome]int{}
		for seed := range uint64(setting(t, "TEMPER_SEEDS", 25)) {
			m, text := generate(t, seed, modelgen.Options{Style: style, Commands: 4})
			for i, c := range m.Commands {
				want, _ := decide(m, c, check.Options{NoOverflow: i == 0})
				outcomes[want.outcome]++
				for _, o := range settings {
					o.NoOverflow = i == 0
					if got, message := decide(m, c, o); got != want && got.outcome != check.Timeout && want.outcome != check.Timeout {
						t.Errorf("%v %s with %+v, but otherwise %v:\n%s", got, message, o, want, onlyCommand(text, i))
					}
				}
			}
		}
		requireBalance(t, style, outcomes)
	}
}

func requireBalance(t *testing.T, style modelgen.Style, outcomes map[check.Outcome]int) {
	t.Helper()
	t.Logf("%v: %v", style, outcomes)
	sat, unsat := outcomes[check.Sat], outcomes[check.Unsat]
	if sat == 0 || sat > 5*unsat || unsat > 5*sat || outcomes[check.Failed]+outcomes[check.Timeout] > (sat+unsat)/5 {
		t.Errorf("the %v commands are too one-sided to test much: %v", style, outcomes)
	}
}

func TestSeedSettlesTheText(t *testing.T) {
	o := modelgen.Options{Style: modelgen.Temporal, Commands: 3}
	text := modelgen.Generate(1, o)
	if text != modelgen.Generate(1, o) || text == modelgen.Generate(2, o) {
		t.Error("Generate is not a function of its seed")
	}
	if mutant := modelgen.Mutate(1, text); mutant == text || mutant != modelgen.Mutate(1, text) {
		t.Errorf("Mutate gave %q", mutant)
	}
}

func TestMutateSparesComments(t *testing.T) {
	const comment = "/* all and some */ -- one or lone\n"
	for seed := range uint64(50) {
		if mutant := modelgen.Mutate(seed, comment+"run { some univ }"); !strings.HasPrefix(mutant, comment) {
			t.Fatalf("seed %d: %q", seed, mutant)
		}
	}
}

func TestShrink(t *testing.T) {
	got := modelgen.Shrink("sig A {}\nsig B {}\nrun { ((some A) and ((no B) or (lone A))) } for 2 but 1 B\n", func(text string) bool {
		_, problem := load(text)
		return problem == "" && strings.Contains(text, "no B")
	})
	if want := "sig B {}\nrun { (no B) } for 2\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
