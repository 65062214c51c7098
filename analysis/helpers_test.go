package analysis

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// split reads a root file followed by others, each after a line "== path".
func split(text string) map[string]string {
	parts := strings.Split(text, "\n== ")
	files := map[string]string{"main.als": parts[0]}
	for _, part := range parts[1:] {
		path, content, _ := strings.Cut(part, "\n")
		files[path] = content
	}
	return files
}

func analyze(text string) *model.Model {
	files := split(text)
	read := func(path string) (*syntax.Parsed, error) {
		content, ok := files[path]
		if !ok {
			return nil, fs.ErrNotExist
		}
		return syntax.Parse(source.NewFile(path, content)), nil
	}
	root, _ := read("main.als")
	return Analyze(root, read)
}

func valid(t *testing.T, text string) *model.Model {
	t.Helper()
	m := analyze(text)
	if source.HasErrors(m.Diagnostics) {
		t.Fatalf("errors in %s:\n%s", text, messages(m))
	}
	return m
}

// summary lists each diagnostic as its code and the text it marks.
func summary(m *model.Model) string {
	var parts []string
	for _, d := range m.Diagnostics {
		parts = append(parts, d.Code+" "+d.Span.Text())
	}
	return strings.Join(parts, "; ")
}

func messages(m *model.Model) string {
	var out strings.Builder
	for _, d := range m.Diagnostics {
		line, column := d.Span.Position()
		fmt.Fprintf(&out, "%s:%d:%d: %s: %s\n", d.Span.File.Path, line, column, d.Severity, d.Message)
	}
	return out.String()
}

func named[T model.Object](t *testing.T, objects []T, name string) T {
	t.Helper()
	for _, o := range objects {
		if o.Declaration().Name == name {
			return o
		}
	}
	t.Fatalf("nothing is named %s", name)
	return objects[0]
}

func environment(t *testing.T, variable string) string {
	t.Helper()
	value := os.Getenv(variable)
	if value == "" {
		t.Skip(variable + " is not set")
	}
	return value
}

// askAnalyzer gives "ok" or an error message for each model.
func askAnalyzer(t *testing.T, jar string, paths []string) []string {
	t.Helper()
	java := exec.CommandContext(t.Context(), "java", "-Xss64m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-cp", jar, "testdata/Accepts.java")
	java.Stdin = strings.NewReader(strings.Join(paths, "\n") + "\n")
	out, err := java.Output()
	answers := strings.Split(strings.TrimSpace(string(out)), "\n")
	if err != nil || len(answers) != len(paths) {
		t.Fatalf("the Analyzer gave %d answers for %d models: %v", len(answers), len(paths), err)
	}
	return answers
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}
