package report_test

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"

	"temper/analysis"
	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
	"temper/syntax"
	"temper/translate"
)

var update = flag.Bool("update", false, "rewrite the golden traces")

// solve finds an instance for a model's first command.
func solve(t *testing.T, text string) (*model.Model, check.Result) {
	t.Helper()
	m := translate.Load(syntax.Parse(source.NewFile("model.als", text)), analysis.Disk)
	if source.HasErrors(m.Diagnostics) {
		t.Fatal(m.Diagnostics[0].Message)
	}
	r := check.Decide(t.Context(), m, m.Commands[0], check.Options{})
	if r.Outcome != check.Sat {
		t.Fatal(report.Headline(m.Commands[0], r))
	}
	return m, r
}

func readCase(t *testing.T, name string) *txtar.Archive {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return archive
}

func TestTrace(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	if len(paths) == 0 {
		t.Fatal("no cases")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive := readCase(t, filepath.Base(path))
			m, r := solve(t, string(archive.Files[0].Data))
			got := report.Headline(m.Commands[0], r) + "\n" + report.ViewOf(r, check.Options{}).Text() + "\n"
			if *update {
				archive.Files[1].Data = []byte(got)
				if err := os.WriteFile(path, txtar.Format(archive), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			if diff := cmp.Diff(string(archive.Files[1].Data), got); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestEventsAndNotes(t *testing.T) {
	_, r := solve(t, "var lone sig On {}\nrun { always (some On iff no On') and no On }")
	view := report.ViewOf(r, check.Options{})
	view.States[0].Event, view.States[1].Event, view.Notes = "press", "release", []string{"it blinks"}
	for _, want := range []string{"\nstate 1, after press:\n", "\nthen, after release, back to state 0, for ever\nnote: it blinks"} {
		if !strings.Contains(view.Text(), want) {
			t.Errorf("no %q in\n%s", want, view.Text())
		}
	}
}

func TestLongTracesAreCutAndSaySo(t *testing.T) {
	_, r := solve(t, `open util/ordering[Time]
		sig Time { now: one Time }
		sig Cell { near: set Cell }
		run { now in iden and near = Cell -> Cell } for 60 Time, exactly 8 Cell`)
	text := report.ViewOf(r, check.Options{}).Text()
	for _, want := range []string{"… and 24 more}", "… 20 more lines are cut", "the trace ends at Time59"} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	if got := len(report.ViewOf(r, check.Options{}).States); got != 60 {
		t.Errorf("the view has %d states, want all 60", got)
	}
}

func TestVerdicts(t *testing.T) {
	const run, assert, unset = false, true, model.Unset
	for _, c := range []struct {
		check    bool
		expect   int
		result   check.Result
		headline string
		severity source.Severity
	}{
		{assert, unset, check.Result{Outcome: check.Sat, States: 2}, "counterexample with 2 states", source.Error},
		{assert, 1, check.Result{Outcome: check.Sat, States: 1}, "counterexample with 1 state, as expected", source.Hint},
		{assert, unset, check.Result{Outcome: check.Unsat, Scope: "3 but 1..8 State"}, "no counterexample within 3 but 1..8 State", source.Hint},
		{assert, 1, check.Result{Outcome: check.Unsat, Scope: "3"}, "no counterexample within scope 3, against `expect 1`", source.Error},
		{run, unset, check.Result{Outcome: check.Sat}, "instance found", source.Hint},
		{run, 0, check.Result{Outcome: check.Sat}, "instance found, against `expect 0`", source.Error},
		{run, unset, check.Result{Outcome: check.Unsat, Scope: "4"}, "no instance within scope 4", source.Warning},
		{run, 0, check.Result{Outcome: check.Unsat, Scope: "4"}, "no instance within scope 4, as expected", source.Hint},
		{assert, 0, check.Result{Outcome: check.Timeout, Finished: 5}, "out of time; finished 5 states with no counterexample", source.Information},
		{assert, unset, check.Result{Outcome: check.Timeout}, "out of time; no bound finished", source.Information},
		{assert, unset, check.Result{Outcome: check.Failed, Err: &source.Diagnostic{Message: "too large"}}, "too large", source.Error},
	} {
		command := &model.Command{Check: c.check, Expect: c.expect}
		if got := report.Headline(command, c.result); got != c.headline {
			t.Errorf("headline %q, want %q", got, c.headline)
		}
		if got := report.Severity(command, c.result); got != c.severity {
			t.Errorf("%s: severity %v, want %v", c.headline, got, c.severity)
		}
	}
}

func TestExcerpts(t *testing.T) {
	long := strings.Repeat("a", 500)
	for _, c := range []struct{ text, want string }{
		{"x\r\té\x1b bad\r", "m.als:2:5: error: no\n    \té\ufffd bad\n    \t   ^^^\n"},
		{long + "bad" + long, "m.als:1:501: error: no\n    " + long[:60] + "bad" + long[:57] + "\n" + strings.Repeat(" ", 64) + "^^^\n"},
	} {
		start := strings.Index(c.text, "bad")
		d := source.Errorf(source.Span{File: source.NewFile("m.als", c.text), Start: start, End: start + 3}, "", "no")
		if got := (report.Style{}).Diagnostic("m.als", *d); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
