package translate_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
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

func eachSample(t *testing.T, test func(t *testing.T, m *model.Model)) {
	for _, pattern := range []string{"rewrites/*.als", "reading/*.als", "reading/*.ele", "reading/app/*.als"} {
		paths, _ := filepath.Glob("../testdata/" + pattern)
		if len(paths) == 0 {
			t.Fatal("no models in", pattern)
		}
		for _, path := range paths {
			t.Run(filepath.Base(path), func(t *testing.T) { test(t, loadFile(t, path)) })
		}
	}
}

func wantExpected(t *testing.T, m *model.Model, answers []string, how string) {
	t.Helper()
	if !slices.EqualFunc(m.Commands, answers, func(c *model.Command, answer string) bool { return (c.Expect == 0) == (answer == "unsat") }) {
		t.Errorf("got %q from %s", answers, how)
	}
}

// byOrigin gives each command of m the first answer among those that it was exported as.
func byOrigin(m, exported *model.Model, sat func(command int) bool) []string {
	answers := slices.Repeat([]string{"unsat"}, len(m.Commands))
	origin, previous := -1, ""
	for i, c := range exported.Commands {
		if name, _, _ := strings.Cut(c.Name, "_"); name != previous {
			origin, previous = origin+1, name
		}
		if sat(i) {
			answers[origin] = "sat"
		}
	}
	return answers
}

func TestSamplesKeepTheirAnswersWhenExported(t *testing.T) {
	eachSample(t, func(t *testing.T, m *model.Model) {
		wantExpected(t, m, verdicts(t, m), "the model itself")
		exported := loadFile(t, write(t, m))
		answers := verdicts(t, exported)
		wantExpected(t, m, byOrigin(m, exported, func(i int) bool { return answers[i] != "unsat" }), exported.Root.Syntax.Source.Text)
	})
}

func TestAnalyzerAgreesOnExportedSamples(t *testing.T) {
	session := analyzer.Start(t)
	eachSample(t, func(t *testing.T, m *model.Model) {
		path := write(t, m)
		exported := loadFile(t, path)
		if loaded := session.Load(path); !loaded.Valid {
			t.Fatalf("line %d: %s\n%s", loaded.Line, loaded.Message, exported.Root.Syntax.Source.Text)
		}
		wantExpected(t, m, byOrigin(m, exported, func(i int) bool { return session.Solve(i, analyzer.Options{}).Outcome == "sat" }), exported.Root.Syntax.Source.Text)
	})
}

// Every rewrite at every token is tried. A line `// offers: title` names one that must be among them.
func TestSamplesKeepTheirAnswersWhenRewritten(t *testing.T) {
	eachSample(t, func(t *testing.T, m *model.Model) {
		file, offered, tried := m.Root.Syntax.Source, map[string]bool{}, map[string]bool{}
		for _, token := range syntax.Parse(file).Tokens() {
			for _, fix := range translate.Rewrites(m, source.Span{File: file, Start: token.Span.Start, End: token.Span.Start}) {
				if slices.ContainsFunc(fix.Edits, func(edit source.Edit) bool { return edit.Span.File != file }) {
					continue
				}
				if text := source.Apply(file.Text, fix.Edits); !tried[text] {
					offered[fix.Title], tried[text] = true, true
					wantExpected(t, m, verdicts(t, translate.Load(syntax.Parse(source.NewFile(file.Path, text)), analysis.Disk)), text)
				}
			}
		}
		for _, line := range regexp.MustCompile(`// offers: ([ \w]+)`).FindAllStringSubmatch(file.Text, -1) {
			if !offered[line[1]] {
				t.Errorf("%q is not offered", line[1])
			}
		}
	})
}

func TestHoverQualifiesWhatWouldBeCaptured(t *testing.T) {
	const keys = "module keys[S] open trace[S] private open util/ordering[Key] as ko sig Key { used: set S } pred started { F ko/first in used }"
	for _, c := range []struct{ text, nnf, embedding, note string }{
		{lamps + "run { some first: Lamp | ‸F first in lit }", "F first in lit", "some s: trace/first.*trace/next | first in lit.s", ""},
		{lamps + "run { some next: Lamp -> Lamp | no next and ‸X no lit }", "X no lit", "some first.trace/next and no lit.(first.trace/next)", ""},
		{lamps + "pred on { some lit } run { some lit: Lamp | ‸F (on and some lit) }", "F (some @lit and some lit)", "some s: first.*trace/next | some @lit.s and some lit", ""},
		{"open util/ordering[Lamp] as o\n" + lamps + "run { ‸F o/first in lit }", "F o/first in lit", "some s: trace/first.*trace/next | o/first in lit.s", ""},
		{"open keys[S] open trace[S] sig S {} run { ‸started }", "F keys/ko/first in used", "some s: first.*trace/next | keys/ko/first in used.s", "private"},
		{lamps + "run { some l: Lamp | let on = l & lit | some l: Lamp | ‸F l in on }", "", "", "would mean something else"},
		{"open keys[S] open trace[S] sig S {} run { some k: Key | let on = k & used | some k: Key | ‸F (started and no on) }", "", "", "would mean something else"},
		{lamps + "run { some l: Lamp | let on = l & lit | some l: Lamp | ‸F " + nestedIffs("no on iff") + " }", "", "", "would mean something else"},
		{"sig A { var f: set A } run { some a: A | let on = a.f | some a: A | ‸always no on }", "", "", "would mean something else"},
	} {
		m, at := loadAt(t, c.text, "keys.als", keys)
		r, _ := translate.At(m, at.File, at.Start)
		printed := func(e *model.Expr) string {
			if e == nil {
				return ""
			}
			return r.Print(e, 0, 0)
		}
		if notes := strings.Join(r.Notes, " "); printed(r.NNF) != c.nnf || printed(r.Embedding) != c.embedding || !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s\nNNF       %s\nembedding %s\nnotes     %s", c.text, printed(r.NNF), printed(r.Embedding), notes)
		}
	}
}

func TestHoverShowsNoEmbeddingThatItSaysItLacks(t *testing.T) {
	text := lamps + "pred p0[x: set Lamp] { F no x }"
	for i := range 16 {
		text += fmt.Sprintf(" pred p%d[x: set Lamp] { p%d[x + lit] and p%[2]d[x - lit] }", i+1, i)
	}
	m, at := loadAt(t, text+" run { p16[lit] and some first: Lamp | ‸F first in lit }")
	if r, _ := translate.At(m, at.File, at.Start); r.Embedding != nil || !strings.Contains(strings.Join(r.Notes, " "), "no embedding to show") {
		t.Errorf("got an embedding, with %q", r.Notes)
	}
}

func TestExportFailsWhereNoTextServesEveryInstance(t *testing.T) {
	m := load(t, "open outer[S, A, A] as same open outer[S, A, B] as other sig S, A, B {} run {}",
		"outer.als", "module outer[S, P, Q] open trace[S] open inner[S, P] as p open inner[S, Q] as q fact { p/soon implies q/soon }",
		"inner.als", "module inner[S, T] open trace[S] pred soon { F some T }")
	if exported, err := translate.Export(m); err == nil || !strings.Contains(err.Error(), "would mean something else") {
		t.Errorf("got %+v, %v", exported, err)
	}
}

func TestExportPutsLinkedModulesWhereTheyAreOpened(t *testing.T) {
	folder := t.TempDir()
	if err := os.CopyFS(filepath.Join(folder, "far"), os.DirFS("../testdata/reading")); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(filepath.Join(folder, "far", "classic-module.als"), filepath.Join(folder, "linked.als")); err != nil {
		t.Skip(err)
	}
	m := translate.Load(syntax.Parse(source.NewFile(filepath.Join(folder, "root.als"), "open linked run { some A }")), analysis.Disk)
	if answers := verdicts(t, loadFile(t, write(t, m))); answers[0] == "unsat" {
		t.Error(answers)
	}
}
