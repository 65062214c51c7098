package translate_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/tools/analyzer"
	"temper/translate"
)

var exportCases = []struct {
	name, text string
	files      []string
	has        []string // in the root, with layout ignored
}{
	{name: "kept text", text: lamps + `// A comment.
fact Steps { all s: State, s': s.next | lit.s in lit.s' }
assert Stays { all s: State, t: s.*next | lit.s in lit.t } // another
assert Never { /* inside */ G (no lit implies X no lit) }
check Stays for 2 expect 0
check Never for 2 but 3 State expect 1`, has: []string{
		"// A comment. fact Steps { all s: State, s_: s.next | lit.s in lit.s_ }", "t: s.*trace/next | lit.s in lit.t } // another", "/* inside */",
		"Stays_2: check Stays for 2 but 2 State expect 0", "Never_1: check Never for 2 but 1 State Never_2",
	}},
	{name: "functions and macros", text: lamps + `pred dark { no lit }
pred blinks[l: Lamp] { l in lit U dark }
let ever[p] = F p
sig Spare, Broken { after: set Spare } { ever[dark] }
run blinks
run { some lit and blinks[lit] } for 2 but exactly 3 State
check named { ever[dark] R some chosen }`, has: []string{"pred dark { no lit }", "blinks_3: run blinks1 for 3 but 3 State", "named_1: check named for 3 but 1 State"}},
	{name: "recursion", text: lamps + `pred inTurn[l: set Lamp] { no l or some x: l | F (lit = x and inTurn[l - x]) }
run { #Lamp = 2 and inTurn[Lamp] } for 2`, has: []string{"pred inTurn_at[l: set Lamp, s: State]"}},
	{name: "bounds too small", text: `open util/traces[State]
sig State {} one sig Start, Stop extends State {}
run { X Stop != Start } for 4`, has: []string{"} run1_2: run run1 for 4 but 2 State"}},
	{name: "default command", text: lamps + "fact { no lit and X some lit }", has: []string{"Default_3: run {} for 3 but 3 State"}},
	{name: "local trace", text: lamps + "run { no lit and X (no lit U G some lit) } check { lit = Lamp R some lit }", files: []string{"trace.als", sparseTrace}},
	{name: "modules", text: "open parts/lamp run { some Lamp and settles } for 2", files: []string{"parts/lamp.als", `module parts/lamp
open trace[State]
sig State {} sig Lamp { lit: set State }
private fun every: set Lamp { Lamp }
pred settles { no lit and F G lit = every }
run settles`}},
	{name: "private names declared together", text: `open parts/lamp
sig Spare { like: set Spare } one sig Green {}
run { no Spare and some Green and glows } for 2`, files: []string{"parts/lamp.als", `module parts/lamp
open trace[State]
sig State {} private sig Lamp, Spare {} private enum Colour { Red, Green }
pred glows { F (some Lamp and some Red) }`}},
	{name: "overloaded fields", text: `open trace[S]
sig S {} sig A { next: set A, f: set S } sig B { f: set S }
fact { all a: A | A in a.*next }
run { no A <: f and F (some A <: f and no B <: f) } for 2`, has: []string{"a.*(A <: next)"}},
}

// write exports a model to a new folder, and returns the root's path.
func write(t *testing.T, m *model.Model) string {
	t.Helper()
	exported, err := translate.Export(m)
	if err != nil {
		t.Fatal(err)
	}
	folder := filepath.Join(t.TempDir(), "a/b/c/d")
	exported.Modules["exported.als"] = exported.Root
	for name, text := range exported.Modules {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(folder, "exported.als")
}

func loadFile(t *testing.T, path string) *model.Model {
	t.Helper()
	parsed, err := analysis.Disk(path)
	if err != nil {
		t.Fatal(err)
	}
	m := translate.Load(parsed, analysis.Disk)
	if at := slices.IndexFunc(m.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }); at >= 0 {
		t.Fatalf("%s: %s, at %q\n%s", path, m.Diagnostics[at].Message, m.Diagnostics[at].Span.Text(), parsed.File.Source.Text)
	}
	return m
}

// merged turns the answers to the exported commands into answers to the original ones.
func merged(exported *model.Model, sat func(command int) bool) (answers []string) {
	previous := ""
	for i, c := range exported.Commands {
		name, states := c.Name, 0
		for _, scope := range c.Scopes {
			if scope.Sig == exported.Trace.State {
				name, states = strings.TrimSuffix(name, fmt.Sprint("_", scope.Size)), scope.Size
			}
		}
		if name != previous {
			answers, previous = append(answers, "unsat"), name
		}
		if answers[len(answers)-1] == "unsat" && sat(i) {
			answers[len(answers)-1] = fmt.Sprint("sat ", states)
		}
	}
	return answers
}

func TestExportKeepsAnswersAndText(t *testing.T) {
	for _, c := range exportCases {
		t.Run(c.name, func(t *testing.T) {
			m := load(t, c.text, c.files...)
			exported := loadFile(t, write(t, m))
			text := exported.Root.Syntax.Source.Text
			for _, want := range c.has {
				if !strings.Contains(oneLine(text), want) {
					t.Errorf("%q is not in\n%s", want, text)
				}
			}
			answers := verdicts(t, exported)
			if got, want := merged(exported, func(i int) bool { return answers[i] != "unsat" }), verdicts(t, m); !slices.Equal(got, want) {
				t.Errorf("got %q, want %q, from\n%s", got, want, text)
			}
		})
	}
}

func TestExportLeavesAlloy6Alone(t *testing.T) {
	const text = "open util/ordering[A]\r\nsig A { var f: set A } // note\r\nrun { always f' = f + first.next -> last } for 3 steps\r\n"
	if exported, err := translate.Export(load(t, text)); err != nil || exported.Root != text || len(exported.Modules) > 0 {
		t.Errorf("got %+v, %v", exported, err)
	}
}

func TestExportOfMarkdownIsAlloy(t *testing.T) {
	m := translate.Load(syntax.Parse(source.NewFile("model.md", "# Title\n```alloy\nsig A {} // kept\n```\nProse.\n```alloy\nrun { some A }\n```\n")), nil)
	if exported, err := translate.Export(m); err != nil || oneLine(exported.Root) != "sig A {} // kept run { some A }" {
		t.Errorf("got %+v, %v", exported, err)
	}
}

func TestExportRefusesAHugeFormula(t *testing.T) {
	if _, err := translate.Export(load(t, lamps+"check {"+nestedIffs("F no lit iff")+"}")); err == nil || !strings.Contains(err.Error(), "more than") {
		t.Errorf("got %v", err)
	}
}

func analyzerAnswers(t *testing.T, session *analyzer.Session, m *model.Model) []string {
	path := write(t, m)
	exported := loadFile(t, path)
	if loaded := session.Load(path); !loaded.Valid {
		t.Fatalf("the Analyzer rejects line %d: %s\n%s", loaded.Line, loaded.Message, exported.Root.Syntax.Source.Text)
	}
	return merged(exported, func(i int) bool {
		answer := session.Solve(i, analyzer.Options{Unroll: 3})
		if answer.Outcome != "sat" && answer.Outcome != "unsat" {
			t.Fatalf("%s: %+v", exported.Commands[i].Name, answer)
		}
		return answer.Outcome == "sat"
	})
}

func TestAnalyzerAgreesOnExports(t *testing.T) {
	session := analyzer.Start(t)
	for _, c := range exportCases {
		m := load(t, c.text, c.files...)
		if got, want := analyzerAnswers(t, session, m), verdicts(t, m); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", c.name, got, want)
		}
	}
}

type recorded struct {
	File     string
	Valid    bool
	Commands []struct {
		Outcome string
		States  int
	}
}

// corpusSet lists the valid models of a set, with their paths completed.
func corpusSet(t *testing.T, set string) (models []recorded) {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		t.Skip("set TEMPER_CORPUS to export the corpus")
	}
	text, err := os.ReadFile(filepath.Join(corpus, set, "expected.jsonl"))
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		var r recorded
		if err := json.Unmarshal([]byte(line), &r); err != nil {
			t.Fatal(err)
		}
		if r.File = filepath.Join(corpus, set, r.File); r.Valid {
			models = append(models, r)
		}
	}
	return models
}

func TestAnalyzerAgreesOnExportedCorpus(t *testing.T) {
	models := append(corpusSet(t, "paper"), corpusSet(t, "ltl")...)
	session := analyzer.Start(t)
	for _, r := range models {
		var want []string
		for _, c := range r.Commands {
			want = append(want, strings.TrimSuffix(fmt.Sprint(c.Outcome, " ", c.States), " 0"))
		}
		if got := analyzerAnswers(t, session, loadFile(t, r.File)); !slices.Equal(got, want) {
			t.Errorf("%s:\n got %q\nwant %q", r.File, got, want)
		}
	}
}

func TestAnalyzerAcceptsExportedClassics(t *testing.T) {
	models := corpusSet(t, "classic")
	session := analyzer.Start(t)
	for _, r := range models {
		t.Run(filepath.Base(r.File), func(t *testing.T) {
			if loaded := session.Load(write(t, loadFile(t, r.File))); !loaded.Valid || loaded.Commands != len(r.Commands) {
				t.Errorf("got %+v", loaded)
			}
		})
	}
}
