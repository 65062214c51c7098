package explain

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

// TestCorpus calls the parts of an explanation without the guard that would hide a panic.
func TestCorpus(t *testing.T) {
	root := os.Getenv("TEMPER_CORPUS")
	if root == "" {
		t.Skip("TEMPER_CORPUS is not set")
	}
	counts := map[check.Outcome]int{}
	err := filepath.WalkDir(root, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".als" {
			return err
		}
		parsed, err := analysis.Disk(path)
		if err != nil {
			return err
		}
		if m := translate.Load(parsed, analysis.Disk); !source.HasErrors(m.Diagnostics) {
			for _, command := range m.Commands {
				counts[explainUnguarded(t, m, command)]++
			}
		}
		return nil
	})
	if t.Log(counts); err != nil || counts[check.Sat] == 0 {
		t.Fatal("nothing was explained:", err)
	}
}

func explainUnguarded(t *testing.T, m *model.Model, command *model.Command) check.Outcome {
	brief, cancel := context.WithTimeout(t.Context(), 100*time.Millisecond)
	defer cancel()
	r := check.Decide(brief, m, command, check.Options{})
	switch r.Outcome {
	case check.Unsat:
		(&inquiry{ctx: brief, result: r, memory: &Memory{}}).warnings()
	case check.Sat:
		s := newScene(t.Context(), r, check.Options{})
		s.events()
		(&inquiry{ctx: brief, result: r, memory: &Memory{}}).overflow()
		b := s.blame()
		if command.Check && len(b.reasons) == 0 {
			t.Errorf("%s: no reason for %s", command.Span.File.Path, command.Span.Text())
		}
		for _, reason := range b.reasons {
			if _, found := ValuesAt(t.Context(), r, check.Options{}, reason.Span.File, reason.Span.Start); !found {
				t.Errorf("%s: no value at %s", command.Span.File.Path, reason.Message)
			}
		}
	}
	return r.Outcome
}
