package main

import (
	"archive/zip"
	"bytes"
	"debug/buildinfo"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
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
		if err := (release{version: version, out: t.TempDir()}).write(nil); err == nil || !strings.Contains(err.Error(), "file name") {
			t.Errorf("%q: got %v", version, err)
		}
	}
}

func TestChoosingPlatforms(t *testing.T) {
	if got := must(choosePlatforms("darwin-arm64,windows-amd64"))(t); fmt.Sprint(got) != "[darwin-arm64 windows-amd64]" {
		t.Errorf("got %v", got)
	}
	if _, err := choosePlatforms("linux-amd64,macos"); err == nil || !strings.Contains(err.Error(), "darwin-arm64") {
		t.Errorf("got %v", err)
	}
}

func TestZipHoldsOneFolder(t *testing.T) {
	packed := must(archive{folder: "temper-v1", files: contents{"docs/a.md": []byte("text")}}.zip())(t)
	unpacked := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))(t)
	if got := must(fs.ReadFile(unpacked, "temper-v1/docs/a.md"))(t); string(got) != "text" {
		t.Errorf("got %q", got)
	}
}

func TestArchiveWorksOutsideTheCheckout(t *testing.T) {
	root := must(findCheckout())(t)
	if _, err := os.Stat(root.path(".git")); err != nil {
		t.Skip("a release is built from a git clone")
	}
	elsewhere := checkout(t.TempDir())
	var archive string
	// Without -trimpath, the build cache serves.
	r := release{checkout: root, version: "v1.2.3", out: t.TempDir(), platforms: []platform{thisMachine}}
	if err := r.write(func(path string) { archive = path }); err != nil {
		t.Fatal(err)
	}
	must(elsewhere.output("tar", "xf", archive))(t)
	unpacked := checkout(elsewhere.path("temper-v1.2.3-" + thisMachine.String()))
	program := must(exec.LookPath(unpacked.path(thisMachine.programName())))(t)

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
