package modelgen_test

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/tools/analyzer"
	"temper/tools/modelgen"
	"temper/translate"
)

// comparison puts the same models to Temper and to the Analyzer.
type comparison struct {
	t        *testing.T
	session  *analyzer.Session
	dir      string
	text     string // of the model last offered
	spread   int    // the commands that its only command was exported as, if several
	options  check.Options
	timeout  time.Duration
	counts   map[string]int
	compared int
}

// startComparison skips the test unless the variable asks for some commands.
func startComparison(t *testing.T, variable string) (c *comparison, wanted int) {
	if wanted = setting(t, variable, 0); wanted == 0 {
		t.Skipf("set %s to the number of commands to compare with the Analyzer", variable)
	}
	return newComparison(t), wanted
}

func newComparison(t *testing.T) *comparison {
	c := &comparison{t: t, session: analyzer.Start(t), dir: t.TempDir(), timeout: 10 * time.Second, counts: map[string]int{}}
	t.Cleanup(func() {
		for _, name := range slices.Sorted(maps.Keys(c.counts)) {
			t.Logf("%6d %s", c.counts[name], name)
		}
	})
	return c
}

// needsMore turns false shortly before the test's timeout too, so that the counts are still logged.
func (c *comparison) needsMore(wanted int) bool {
	if deadline, ok := c.t.Deadline(); ok && time.Until(deadline) < 20*time.Second {
		c.t.Errorf("out of time after %d of %d commands", c.compared, wanted)
		return false
	}
	return c.compared < wanted
}

func (c *comparison) write(name, text string) string {
	path := filepath.Join(c.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		c.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		c.t.Fatal(err)
	}
	return path
}

// loadFiles is load for a text that may hold several files.
func loadFiles(text string) (*model.Model, string) {
	m := modelgen.Load(text)
	for _, d := range m.Diagnostics {
		if d.Severity == source.Error {
			return m, d.Error()
		}
	}
	return m, ""
}

const notExported = "not exported: "

// offer loads a model into the Analyzer, translated if it is in the paper's style.
func (c *comparison) offer(m *model.Model, text string) analyzer.Model {
	c.text = text
	files := modelgen.Files(text)
	for name, module := range files {
		c.write(name, module)
	}
	if text = files[modelgen.Root]; m.Trace != nil {
		exported, err := translate.Export(m)
		if err != nil {
			return analyzer.Model{Message: notExported + err.Error()}
		}
		for name, module := range exported.Modules {
			c.write(name, module)
		}
		text = exported.Root
	}
	theirs := c.session.Load(c.write(modelgen.Root, text))
	if c.spread = 0; m.Trace != nil && len(m.Commands) == 1 {
		c.spread = theirs.Commands
	}
	return theirs
}

func (c *comparison) solve(index int) analyzer.Answer {
	for ; ; index++ {
		answer := c.session.Solve(index, analyzer.Options{NoOverflow: c.options.NoOverflow, Unroll: c.options.Unroll, Timeout: c.timeout})
		if answer.Outcome != "unsat" || index+1 >= c.spread {
			return answer
		}
	}
}

// answer says how a command of the loaded model came out, and how the two differ if they do in a way that is not listed.
func (c *comparison) answer(m *model.Model, index int) (outcome, difference string) {
	theirs := c.solve(index)
	if theirs.Outcome == "timeout" {
		return "not compared: the Analyzer ran out of time", ""
	}
	ours, message := decide(m, m.Commands[index], c.options)
	switch {
	case strings.Contains(message, "internal"):
		return "differ", message
	case theirs.Outcome == "error" && ours.outcome == check.Failed:
		return "not compared: both refuse", ""
	case theirs.Outcome == "error":
		return fmt.Sprintf("not compared: the Analyzer fails (%.60s)", theirs.Message), ""
	case ours.outcome == check.Timeout:
		return "not compared: Temper ran out of time", ""
	case agree(m, ours, theirs):
		return "agree: " + theirs.Outcome, ""
	}
	if kind := c.listed(m, index, ours, theirs); kind != "" {
		return "listed: " + kind, ""
	}
	return "differ", fmt.Sprintf("Temper gives %v %s, the Analyzer %+v", ours, message, theirs)
}

// shrink cuts down a model with one command on which the two differ.
func (c *comparison) shrink(text string) (small, difference string) {
	small = modelgen.Shrink(text, func(text string) bool {
		m, problem := loadFiles(text)
		if problem != "" || len(m.Commands) != 1 || !c.offer(m, text).Valid || m.Trace != nil && !exactStates.MatchString(text) {
			return false
		}
		_, found := c.answer(m, 0)
		if found != "" {
			difference = found
		}
		return found != ""
	})
	return small, difference
}

// disputed says how the two differ on whether a model is valid, if they do.
func (c *comparison) disputed(text string) string {
	m, problem := loadFiles(text)
	if problem != "" && m.Trace != nil {
		return ""
	}
	if theirs := c.offer(m, text); theirs.Valid != (problem == "") {
		return fmt.Sprintf("Temper says %q, the Analyzer %+v", problem, theirs)
	}
	return ""
}

var exactStates = regexp.MustCompile(`exactly \d State`)

func (c *comparison) count(group, outcome string) {
	if c.options.NoOverflow {
		group += ", noOverflow"
	}
	c.counts[group+": "+outcome]++
	if !strings.HasPrefix(outcome, "not compared") {
		c.compared++
	}
}

// TestGeneratedModelsAgainstTheAnalyzer uses seeds from TEMPER_FIRST_SEED on, in the styles that TEMPER_STYLES
// names or else all. With TEMPER_NO_OVERFLOW=1 both prevent overflows, and with TEMPER_FEATURES=1 each model has some
// of modelgen.Features. It shrinks the first TEMPER_SHRINKS faults.
func TestGeneratedModelsAgainstTheAnalyzer(t *testing.T) {
	c, wanted := startComparison(t, "TEMPER_GENERATED_COMMANDS")
	c.options.NoOverflow = setting(t, "TEMPER_NO_OVERFLOW", 0) == 1
	shrinks := setting(t, "TEMPER_SHRINKS", 10)
	for seed := uint64(setting(t, "TEMPER_FIRST_SEED", 0)); c.needsMore(wanted); seed++ {
		style := modelgen.Styles[seed%3]
		if only := os.Getenv("TEMPER_STYLES"); only != "" && !strings.Contains(only, style.String()) {
			continue
		}
		options := modelgen.Options{Style: style, Commands: 16, ExactStates: true}
		if setting(t, "TEMPER_FEATURES", 0) == 1 {
			options.Features = modelgen.SomeFeatures(seed, style)
		}
		text := modelgen.Respell(modelgen.Generate(seed, options))
		c.options.Unroll = modelgen.Unroll(text)
		m, problem := loadFiles(text)
		var theirs analyzer.Model
		if problem == "" {
			theirs = c.offer(m, text)
		}
		if strings.HasPrefix(theirs.Message, notExported) && strings.Contains(theirs.Message, "$") {
			c.count(style.String(), "not compared: a meta signature cannot be exported")
			continue
		}
		if !theirs.Valid {
			if shrinks--; shrinks >= 0 {
				text = modelgen.Shrink(text, func(text string) bool { return c.disputed(text) != "" })
			}
			t.Errorf("seed %d: %s\n%s", seed, cmp.Or(c.disputed(text), "both reject it: "+problem), text)
			c.count(style.String(), "not compared: rejected")
			continue
		}
		differing, difference := -1, ""
		for index := range m.Commands {
			asked, at := m, index
			if theirs.Commands != len(m.Commands) { // a range is exported as several commands
				alone := onlyCommand(text, index)
				asked, _ = loadFiles(alone)
				at = 0
				c.offer(asked, alone)
			}
			outcome, found := c.answer(asked, at)
			if c.count(style.String(), outcome); found != "" {
				differing, difference = index, found
			}
		}
		if differing >= 0 {
			text = onlyCommand(text, differing)
			if shrinks--; shrinks >= 0 {
				if small, found := c.shrink(text); found != "" {
					text, difference = small, found
				}
			}
			t.Errorf("seed %d: %s\n%s", seed, difference, text)
		}
	}
}

// TestMutatedCorpusAgainstTheAnalyzer compares which mutants are valid, and one command of each that is.
func TestMutatedCorpusAgainstTheAnalyzer(t *testing.T) {
	c, wanted := startComparison(t, "TEMPER_MUTATED_COMMANDS")
	c.timeout = 3 * time.Second
	paths, texts := c.quickCorpus()
	for seed := uint64(setting(t, "TEMPER_FIRST_SEED", 0)); c.needsMore(wanted); seed++ {
		path := paths[seed%uint64(len(paths))]
		text := modelgen.Mutate(seed, texts[path])
		line, changed := changedLine(texts[path], text)
		m, problem := loadFiles(text)
		switch theirs := c.offer(m, text); {
		case theirs.Valid != (problem == "") || theirs.Valid && theirs.Commands != len(m.Commands):
			c.counts["sources: differ"]++
			t.Errorf("seed %d, %s:%d: %s\nTemper: %q\nthe Analyzer: %+v", seed, path, line, changed, problem, theirs)
		case !theirs.Valid:
			c.counts["sources: both reject"]++
		default:
			c.counts["sources: both accept"]++
			index := commandAt(m, line, int(seed/uint64(len(paths))))
			outcome, difference := c.answer(m, index)
			if c.count("commands", outcome); difference != "" {
				t.Errorf("seed %d, %s:%d: %s\ncommand %d: %s", seed, path, line, changed, index, difference)
			}
		}
	}
}

// TestCorpusWithoutOverflowAgainstTheAnalyzer asks the Analyzer, as few of the corpus's records cover this option.
func TestCorpusWithoutOverflowAgainstTheAnalyzer(t *testing.T) {
	c, _ := startComparison(t, "TEMPER_NO_OVERFLOW")
	c.options.NoOverflow = true
	paths, texts := c.quickCorpus()
	for _, path := range paths {
		m, _ := loadFiles(texts[path])
		c.offer(m, texts[path])
		for index := range m.Commands {
			outcome, difference := c.answer(m, index)
			if c.count("commands", outcome); difference != "" {
				t.Errorf("%s, command %d: %s", path, index, difference)
			}
		}
	}
}

// commandAt is the command written on a line, or else any other.
func commandAt(m *model.Model, line, turn int) int {
	for index, command := range m.Commands {
		if start, _ := command.Span.Position(); start == line {
			return index
		}
	}
	return turn % len(m.Commands)
}

func changedLine(before, after string) (number int, text string) {
	old := strings.Split(before, "\n")
	for i, line := range strings.Split(after, "\n") {
		if line != old[i] {
			return i + 1, strings.TrimSpace(line)
		}
	}
	return 0, ""
}

// quickCorpus lists the corpus models that stand alone, are Alloy 6, and took the Analyzer little time.
func (c *comparison) quickCorpus() (paths []string, texts map[string]string) {
	dir := os.Getenv("TEMPER_CORPUS")
	if dir == "" {
		c.t.Skip("set TEMPER_CORPUS to the folder of the corpus")
	}
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			c.t.Fatal(err)
		}
		return string(text)
	}
	sets, _ := fs.Glob(os.DirFS(dir), "*/expected.jsonl") // the pattern is well formed
	file, slow := regexp.MustCompile(`"file": ?"([^"]+\.als)"`), regexp.MustCompile(`"millis": ?\d{4}|"timeout"`)
	texts = map[string]string{}
	for _, set := range sets {
		for line := range strings.Lines(read(set)) {
			name := file.FindStringSubmatch(line)
			if name == nil || slow.MatchString(line) {
				continue
			}
			path := filepath.Join(filepath.Dir(set), name[1])
			text := read(path)
			if m, problem := loadFiles(text); problem == "" && m.Trace == nil && c.offer(m, text).Valid {
				paths, texts[path] = append(paths, path), text
			}
		}
	}
	if len(paths) == 0 {
		c.t.Fatalf("no usable model in %s", dir)
	}
	c.t.Logf("using %d models", len(paths))
	return paths, texts
}
