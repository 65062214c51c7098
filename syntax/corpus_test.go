package syntax

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"temper/internal/source"
)

// validCorpus reads the models that the Analyzer accepts, and the literate ones.
func validCorpus(t *testing.T) (files []*source.File) {
	root := os.Getenv("TEMPER_CORPUS")
	if root == "" {
		t.Skip("TEMPER_CORPUS is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(root, "literate", "echo*.md"))
	lists, _ := filepath.Glob(filepath.Join(root, "*", "expected.jsonl"))
	for _, list := range lists {
		raw, err := os.ReadFile(list)
		if err != nil {
			t.Fatal(err)
		}
		for line := range strings.Lines(string(raw)) {
			var model struct {
				File  string
				Valid bool
			}
			if err := json.Unmarshal([]byte(line), &model); err != nil {
				t.Fatal(err)
			}
			if model.Valid {
				paths = append(paths, filepath.Join(filepath.Dir(list), model.File))
			}
		}
	}
	for _, path := range paths {
		f, _, err := source.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	if len(files) == 0 {
		t.Fatal("no models under", root)
	}
	return files
}

func TestCorpusParses(t *testing.T) {
	for _, f := range validCorpus(t) {
		p := Parse(f)
		for _, d := range p.Diagnostics {
			line, column := d.Span.Position()
			t.Errorf("%s:%d:%d: %s", f.Path, line, column, d.Message)
		}
		if len(p.File.Paragraphs) == 0 && strings.Contains(f.Text, "\nsig ") {
			t.Errorf("%s: no paragraphs", f.Path)
		}
	}
}
