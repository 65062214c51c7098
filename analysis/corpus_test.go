package analysis

import (
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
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
