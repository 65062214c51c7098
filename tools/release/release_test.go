package main

import (
	"bytes"
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func TestNoticesAreCurrent(t *testing.T) {
	root := must(findCheckout())(t)
	if !bytes.Equal(must(os.ReadFile(root.path(noticesFile)))(t), must(root.notices())(t)) {
		t.Error("NOTICES.md is out of date: run `go run ./tools/release -notices`")
	}
}

func TestModuleWithoutLicenceIsRefused(t *testing.T) {
	if _, err := (component{name: "example.org/bare"}).terms(); err == nil || !strings.Contains(err.Error(), "example.org/bare") {
		t.Errorf("got %v", err)
	}
}

func TestBadVersionIsRefused(t *testing.T) {
	for _, version := range []string{"", "release/1", "1 beta", "-1"} {
		if _, err := checkout(".").release(version, t.TempDir()); err == nil || !strings.Contains(err.Error(), "file name") {
			t.Errorf("%q: got %v", version, err)
		}
	}
}

func TestArchiveWorksOutsideTheCheckout(t *testing.T) {
	root := must(findCheckout())(t)
	if _, err := os.Stat(root.path(".git")); err != nil {
		t.Skip("a release is built from a git clone")
	}
	elsewhere := checkout(t.TempDir())
	archive := must(root.release("v1.2.3", t.TempDir()))(t) // without -trimpath, the build cache serves
	must(elsewhere.output("tar", "xzf", archive))(t)
	unpacked := checkout(elsewhere.path(strings.TrimSuffix(filepath.Base(archive), ".tar.gz")))
	program := must(exec.LookPath(unpacked.path(programName())))(t)

	if got := must(elsewhere.output(program, "version"))(t); got != "temper v1.2.3" {
		t.Errorf("got the version %q", got)
	}
	if got := must(elsewhere.output(program, "check", unpacked.path("examples/tunnel.als")))(t); !strings.Contains(got, "counterexample with 3 states") {
		t.Errorf("got:\n%s", got)
	}
	for _, name := range []string{
		"LICENSE", "docs/install.md", "completions/_temper", "editors/nvim/lsp/temper.lua", "editors/nvim/doc/tags",
		"editors/nvim/grammar/src/parser.c", "editors/nvim/grammar/src/scanner.c",
		"editors/nvim/grammar/src/tree_sitter/parser.h", "editors/nvim/grammar/queries/highlights.scm",
	} {
		if info, err := os.Stat(unpacked.path(name)); err != nil || info.Size() == 0 {
			t.Errorf("the archive lacks %s", name)
		}
	}
	if _, err := os.Stat(unpacked.path("editors/nvim/test")); err == nil {
		t.Error("the archive holds the plugin's tests")
	}
	notices := string(must(os.ReadFile(unpacked.path(noticesFile)))(t))
	for _, module := range must(buildinfo.ReadFile(program))(t).Deps {
		if !strings.Contains(notices, module.Path) {
			t.Errorf("%s is in the binary, but has no notice", module.Path)
		}
	}
}
