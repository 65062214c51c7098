package analysis

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
)

type recorded struct {
	File     string
	Valid    bool
	Commands []struct {
		Index, Line int
		Name, Kind  string
	}
}

func readCorpus(t *testing.T, corpus string) (models []recorded) {
	lists, _ := filepath.Glob(filepath.Join(corpus, "*", "expected.jsonl"))
	for _, list := range lists {
		text, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(text)) {
			var r recorded
			if err := json.Unmarshal([]byte(line), &r); err != nil {
				t.Fatal(err)
			}
			r.File = filepath.Join(filepath.Dir(list), r.File)
			models = append(models, r)
		}
	}
	if len(models) == 0 {
		t.Fatalf("no models in %s", corpus)
	}
	return models
}

func load(t *testing.T, path string) *model.Model {
	t.Helper()
	root, err := Disk(path)
	if err != nil {
		t.Fatal(err)
	}
	return Analyze(root, Disk)
}

func TestCorpus(t *testing.T) {
	models := readCorpus(t, environment(t, "TEMPER_CORPUS"))
	for _, want := range models {
		m := load(t, want.File)
		checkInvariants(t, m)
		if source.HasErrors(m.Diagnostics) == want.Valid {
			t.Errorf("%s: recorded as valid: %v\n%s", want.File, want.Valid, messages(m))
			continue
		}
		if want.Valid && len(m.Commands) != len(want.Commands) {
			t.Errorf("%s: %d commands, want %d", want.File, len(m.Commands), len(want.Commands))
			continue
		}
		for _, command := range want.Commands {
			if got := m.Commands[command.Index]; got.Name != command.Name || got.Kind() != command.Kind {
				t.Errorf("%s: command %d is %s %s, want %s %s", want.File, command.Index, got.Kind(), got.Name, command.Kind, command.Name)
			}
		}
	}
	t.Logf("%d models", len(models))
}

func TestLiterateCorpus(t *testing.T) {
	loaded := 0
	err := filepath.WalkDir(filepath.Join(environment(t, "TEMPER_CORPUS"), "literate"), func(path string, _ fs.DirEntry, err error) error {
		if strings.HasSuffix(path, ".md") {
			loaded++
			if m := load(t, path); source.HasErrors(m.Diagnostics) {
				t.Error(messages(m))
			}
		}
		return err
	})
	if err != nil || loaded == 0 {
		t.Fatalf("%d files: %v", loaded, err)
	}
}

var (
	tokenPattern   = regexp.MustCompile(`[A-Za-z][\w/$]*|\d+|->|<:|:>|\+\+|<=>|=>|=<|<=|>=|!=|&&|\|\||\S`)
	commentPattern = regexp.MustCompile(`(?s)/\*.*?\*/|(//|--)[^\n]*`)

	interchangeable = [][]string{
		{"+", "-", "&", "++", "->", ".", "<:", ":>"},
		{"in", "=", "!=", "<", ">=", "!in"},
		{"one", "lone", "some", "set", "no", "seq", "all", "sum"},
		{"and", "or", "=>", "<=>", "&&", "||", "implies", "iff", "until"},
		{"~", "^", "*", "#", "@", "!"},
		{"extends", "in", "="},
		{"abstract", "var", "private", "one"},
		{"pred", "assert", "fact"},
		{"run", "check"},
		{"univ", "none", "iden", "Int", "String", "this", "1", "next", "first", "plus"},
	}
	keywords = strings.Fields("sig fun open module for but let else not disj exactly expect as enum steps always eventually after")
)

// mutate changes one token: it drops it, swaps it for one of its kind, or puts an operator by it.
func mutate(random *rand.Rand, text string) (mutant, change string) {
	pick := func(words []string) string { return words[random.IntN(len(words))] }
	tokens := tokenPattern.FindAllStringIndex(text, -1)
	kind := func(word string) int {
		return slices.IndexFunc(interchangeable, func(kind []string) bool { return slices.Contains(kind, word) })
	}
	isName := func(word string) bool {
		return word[0]|0x20 >= 'a' && word[0]|0x20 <= 'z' && !slices.Contains(keywords, word) && (kind(word) < 0 || kind(word) == len(interchangeable)-1)
	}
	for {
		at, other := tokens[random.IntN(len(tokens))], tokens[random.IntN(len(tokens))]
		old, stranger, replacement := text[at[0]:at[1]], text[other[0]:other[1]], ""
		switch roll := random.IntN(20); {
		case roll == 0:
		case isName(old) && roll < 3:
			replacement = pick(interchangeable[len(interchangeable)-1])
		case isName(old) && roll < 6:
			replacement = pick(interchangeable[4]) + old
		case isName(old) && isName(stranger) && roll < 10:
			replacement = "(" + old + pick(interchangeable[0]) + stranger + ")"
		case isName(old) && isName(stranger):
			replacement = stranger
		case kind(old) >= 0:
			replacement = pick(interchangeable[kind(old)])
		default:
			continue
		}
		line := strings.Count(text[:at[0]], "\n") + 1
		return text[:at[0]] + " " + replacement + " " + text[at[1]:], fmt.Sprintf("line %d: %q to %q", line, old, replacement)
	}
}

// TestMutantsAgainstAnalyzer compares acceptance of TEMPER_MUTANTS (default 300) mutated corpus
// models, drawn with TEMPER_SEED. Where Temper means to accept more, the difference is only counted.
func TestMutantsAgainstAnalyzer(t *testing.T) {
	corpus, jar, copied := environment(t, "TEMPER_CORPUS"), environment(t, "TEMPER_ANALYZER_JAR"), t.TempDir()
	if err := os.CopyFS(copied, os.DirFS(corpus)); err != nil {
		t.Fatal(err)
	}
	total, err := strconv.Atoi(os.Getenv("TEMPER_MUTANTS"))
	if err != nil {
		total = 300
	}
	seed, _ := strconv.ParseUint(os.Getenv("TEMPER_SEED"), 10, 64)
	random := rand.New(rand.NewPCG(seed, 0))

	originals := mutableModels(t, jar, readCorpus(t, copied))
	var paths, changes []string
	for i := range total {
		original := originals[random.IntN(len(originals))]
		mutant, change := mutate(random, commentPattern.ReplaceAllStringFunc(original.Text, func(comment string) string {
			return " " + strings.Repeat("\n", strings.Count(comment, "\n"))
		}))
		paths = append(paths, filepath.Join(filepath.Dir(original.Path), fmt.Sprintf("mutant%d.als", i)))
		changes = append(changes, strings.TrimPrefix(original.Path, copied)+" "+change)
		write(t, paths[i], mutant)
	}
	tally := map[string]int{}
	for i, answer := range askAnalyzer(t, jar, paths) {
		m := load(t, paths[i])
		checkInvariants(t, m)
		switch accepted := !source.HasErrors(m.Diagnostics); {
		case accepted == (answer == "ok"):
			tally[fmt.Sprint("both accept: ", accepted)]++
		case accepted && strings.Contains(answer, "ambiguous") && strings.Contains(answer, "integer/"):
			tally["util/integer loses a tie"]++
		case accepted && m.Root.Syntax.Classic:
			tally["classic Alloy"]++
		default:
			tally["disagree"]++
			t.Errorf("%s\nAnalyzer: %.300s\nTemper: %s", changes[i], answer, messages(m))
		}
	}
	t.Log(tally)
}

// mutableModels are those that the Analyzer accepts as they are.
func mutableModels(t *testing.T, jar string, models []recorded) (files []*source.File) {
	var paths []string
	for _, r := range models {
		if r.Valid {
			paths = append(paths, r.File)
		}
	}
	for i, answer := range askAnalyzer(t, jar, paths) {
		if file, _, err := source.Read(paths[i]); err == nil && answer == "ok" {
			files = append(files, file)
		}
	}
	return files
}
