package source

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestRealPathIsTheSameForEveryName(t *testing.T) {
	root := RealPath(t.TempDir())
	at := func(name string) string { return filepath.Join(root, name) }
	if err := os.MkdirAll(at("real/deep"), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(at("real/Model.als"), nil, 0o644); err != nil {
		t.Fatal(err)
	}
	for link, target := range map[string]string{"folder": "real", "file.als": "real/Model.als", "deep": "real/deep", "cycle": "cycle"} {
		if err := os.Symlink(at(target), at(link)); err != nil {
			t.Skip(err)
		}
	}
	t.Chdir(root)
	for name, want := range map[string]string{
		"real/Model.als": "real/Model.als", "folder/Model.als": "real/Model.als", "file.als": "real/Model.als",
		"folder/new/unsaved.als": "real/new/unsaved.als", "cycle": "cycle",
	} {
		if relative, absolute := RealPath(name), RealPath(at(name)); relative != at(want) || absolute != at(want) {
			t.Errorf("%s: got %s and %s, want %s", name, relative, absolute, at(want))
		}
	}
}

func TestStoredCase(t *testing.T) {
	root := RealPath(t.TempDir())
	stored := filepath.Join(root, "Lib", "Shapes.als")
	if err := os.MkdirAll(stored, 0o755); err != nil {
		t.Fatal(err)
	}
	caseless := func(path string) (os.FileInfo, error) {
		if len(path) <= len(stored) && strings.EqualFold(path, stored[:len(path)]) {
			path = stored[:len(path)]
		}
		return os.Lstat(path)
	}
	if got := storedCase(filepath.Join(root, "lib", "SHAPES.als"), caseless); got != stored {
		t.Errorf("got %s, want %s", got, stored)
	}
}
