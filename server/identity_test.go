package server_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// link makes name lead to target, in place of what it was.
func link(t *testing.T, c *lsptest.Client, name, target string) {
	t.Helper()
	path := filepath.Join(c.Dir, name)
	_, _ = os.Remove(path), os.MkdirAll(filepath.Dir(path), 0o700)
	if err := os.Symlink(filepath.Join(c.Dir, target), path); err != nil {
		t.Skip(err)
	}
	if _, err := os.Readlink(path); err != nil {
		t.Skip(err)
	}
}

func TestBufferHidesTheDiskUnderAnyName(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct{ link, target, main, buffer string }{
		"the buffer is in a linked folder":   {"other", "real", "real/main.als", "other/lib.als"},
		"the importer is in a linked folder": {"other", "real", "other/main.als", "real/lib.als"},
		"the buffer is a link":               {"alias.als", "real/lib.als", "real/main.als", "alias.als"},
		"the import is a link":               {"app/lib.als", "real/lib.als", "app/main.als", "real/lib.als"},
		"the importer is a link":             {"app/main.als", "real/main.als", "app/main.als", "real/lib.als"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c := start(t, lsptest.Config{})
			c.Write("real/lib.als", strictModule)
			c.Write("real/main.als", importer)
			link(t, c, test.link, test.target)
			c.Open(test.main, importer)
			awaitOutcome(t, c, test.main, "check Few", "unsat")
			c.Open(test.buffer, strictModule)
			c.Replace(test.buffer, "lone", "some")
			awaitOutcome(t, c, test.main, "check Few", "sat")
			c.Close(test.buffer)
			awaitOutcome(t, c, test.main, "check Few", "unsat")
		})
	}
}

func TestBufferHidesTheDiskInAnotherLetterCase(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Write("Models/Lib.als", strictModule)
	if _, err := os.Stat(filepath.Join(c.Dir, "models/lib.als")); err != nil {
		t.Skip("this disk tells letter cases apart")
	}
	c.Open("models/main.als", importer)
	awaitOutcome(t, c, "models/main.als", "check Few", "unsat")
	c.Open("MODELS/LIB.als", looseModule)
	awaitOutcome(t, c, "models/main.als", "check Few", "sat")
}

func TestImporterSeesTheNameLastTypedInto(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Write("lib.als", strictModule)
	link(t, c, "zlias.als", "lib.als")
	c.Open("main.als", importer)
	c.Open("lib.als", strictModule)
	c.Replace("lib.als", "lone", "some")
	c.Open("zlias.als", strictModule)
	if outcome := c.Run("main.als").Command("check Few").Outcome; outcome != "sat" {
		t.Errorf("merely opening another name made the outcome %s", outcome)
	}
	c.Replace("zlias.als", "lone", "one")
	if outcome := c.Run("main.als").Command("check Few").Outcome; outcome != "unsat" {
		t.Errorf("after typing under the other name, the outcome is %s", outcome)
	}
}

func TestLinksAreWatched(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Write("a/lib.als", strictModule)
	link(t, c, "lib.als", "a/lib.als")
	c.Open("main.als", importer)
	awaitOutcome(t, c, "main.als", "check Few", "unsat")

	// The file keeps its size and time, so only the watcher can tell.
	before, _ := os.Stat(filepath.Join(c.Dir, "a/lib.als"))
	c.Write("a/lib.als", looseModule)
	if err := os.Chtimes(filepath.Join(c.Dir, "a/lib.als"), before.ModTime(), before.ModTime()); err != nil {
		t.Fatal(err)
	}
	c.Notify("workspace/didChangeWatchedFiles", fmt.Sprintf(`{"changes":[{"uri":%q,"type":2}]}`, c.URI("a/lib.als")))
	awaitOutcome(t, c, "main.als", "check Few", "sat")

	// Nobody tells the server of these two moves, to an open buffer and away from it.
	c.Write("b/lib.als", looseModule)
	c.Open("b/lib.als", strictModule)
	link(t, c, "lib.als", "b/lib.als")
	awaitOutcome(t, c, "main.als", "check Few", "unsat")
	link(t, c, "lib.als", "a/lib.als")
	awaitOutcome(t, c, "main.als", "check Few", "sat")
}

func TestMovedFolderIsFollowedThroughItsLink(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Write("old/lib.als", strictModule)
	link(t, c, "lib.als", "old/lib.als")
	c.Open("main.als", importer)
	awaitOutcome(t, c, "main.als", "check Few", "unsat")
	// The file itself stays the same one, with its size and time.
	link(t, c, "then", "new")
	for _, move := range [][2]string{{"old", "new"}, {"then", "old"}} {
		if err := os.Rename(filepath.Join(c.Dir, move[0]), filepath.Join(c.Dir, move[1])); err != nil {
			t.Fatal(err)
		}
	}
	c.Open("new/lib.als", looseModule)
	awaitOutcome(t, c, "main.als", "check Few", "sat")
}

func TestRenameEditsEachFileOnceUnderItsOpenName(t *testing.T) {
	t.Parallel()
	for _, from := range []string{"real/main.als", "other/lib.als"} {
		c := start(t, lsptest.Config{Capabilities: "{}", Settings: noChecks})
		c.Write("real/lib.als", strictModule)
		c.Write("real/closed.ele", "open lib\nrun { no Item }\n")
		c.Write(".elsewhere/far.als", "open lib\n\nrun { one Item }\n")
		link(t, c, "other", "real")
		link(t, c, "real/loop", ".")
		link(t, c, ".elsewhere/lib.als", "real/lib.als")
		link(t, c, "far.als", ".elsewhere/far.als")
		c.Open("real/main.als", importer)
		c.Open("other/lib.als", "-- not saved\n\n"+strictModule)

		params := c.Document(from)
		params["position"], params["newName"] = c.Position(from, strings.Index(c.Text(from), "Item")), "Thing"
		var edit protocol.WorkspaceEdit
		c.Must("textDocument/rename", params, &edit)
		want := map[string]int{"real/main.als": 1, "other/lib.als": 2, "real/closed.ele": 1, "far.als": 1}
		if len(edit.Changes) != len(want) {
			t.Errorf("from %s, it edits %v", from, slices.Sorted(maps.Keys(edit.Changes)))
		}
		for name, count := range want {
			edits := edit.Changes[c.URI(name)]
			if len(edits) != count || slices.ContainsFunc(edits, func(e protocol.TextEdit) bool { return c.Covered(name, e.Range) != "Item" }) {
				t.Errorf("from %s, %s gets %+v", from, name, edits)
			}
		}
	}
}

func TestLocalhostIsThisMachine(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	local := func(name string) string {
		return strings.Replace(string(c.URI(name)), "file://", "file://LocalHost", 1)
	}
	c.Write("lib.als", strictModule)
	c.Open(local("main.als"), importer)
	awaitOutcome(t, c, local("main.als"), "check Few", "unsat")
	c.Open(local("lib.als"), strictModule)
	c.Replace(local("lib.als"), "lone", "some")
	awaitOutcome(t, c, local("main.als"), "check Few", "sat")
	if titles, _ := lensTitles(c, local("main.als")); !slices.Contains(titles, "Show counterexample") {
		t.Errorf("got lenses %q", titles)
	}
}
