package server_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

const (
	noChecks = `{"check":"request"}`
	noProofs = `{"prove":false}`
)

func startWithEncoding(t *testing.T, encoding string) *lsptest.Client {
	c := start(t, lsptest.Config{Capabilities: `{"general":{"positionEncodings":["ebcdic","` + encoding + `"]}}`, Settings: noChecks})
	if string(c.Offer.PositionEncoding) != encoding {
		t.Fatalf("the server chose %s", c.Offer.PositionEncoding)
	}
	return c
}

func TestPositions(t *testing.T) {
	t.Parallel()
	for encoding, character := range map[string]uint32{"utf-8": 23, "utf-16": 20, "utf-32": 19} {
		c := startWithEncoding(t, encoding)
		const line = "/* 😀é */ sig A { f:Missing }"
		mark := map[string]uint32{"utf-8": 3, "utf-16": 1, "utf-32": 1}[encoding]
		for before, want := range map[string]protocol.Position{
			"": {Character: character}, "\uFEFF": {Character: character + mark},
			"\uFEFF\n": {Line: 1, Character: character}, "sig B {}\r\n\r\n": {Line: 2, Character: character}, "-- c\r\r": {Line: 2, Character: character},
		} {
			name := fmt.Sprintf("%x.als", "a"+before)
			c.Open(name, before+line)
			if got := diagnosticOn(t, c, name, "Missing").Range.Start; got != want {
				t.Errorf("%s after %q: got %+v, want %+v", encoding, before, got, want)
			}
			c.Replace(name, "Missing", "A")
			if got := c.Diagnostics(name); len(got) > 0 {
				t.Errorf("%s after %q: %+v", encoding, before, got)
			}
		}
	}
}

// Each request must see every change before it, and none after it.
func TestRandomEditsKeepTextInStep(t *testing.T) {
	t.Parallel()
	pieces := []string{"", "", "sig A {}", "😀", "é", "è", "\n", "\r\n", "\r", "\t", "\uFEFF", "fact { some A }"}
	for _, encoding := range []string{"utf-8", "utf-16", "utf-32"} {
		c, random := startWithEncoding(t, encoding), rand.New(rand.NewPCG(1, 2))
		c.Open("a.als", "\uFEFFsig B {}")
		wanted := map[jsonrpc2.ID]string{}
		for range 300 {
			text := c.Text("a.als")
			from := boundary(text, random.IntN(len(text)+1)*min(1, random.IntN(4)))
			to := boundary(text, min(len(text), from+random.IntN(8)))
			piece := pieces[random.IntN(len(pieces))]
			if from > 0 && piece == "" && strings.HasPrefix(text[to:], "\uFEFF") {
				continue
			}
			if whole := text[:from] + piece + text[to:]; random.IntN(4) == 0 {
				c.Change("a.als", whole, map[string]any{"text": whole})
			} else {
				c.Edit("a.als", from, to, piece)
			}
			wanted[c.Request("test/text", c.Document("a.als"))] = strings.TrimPrefix(c.Text("a.als"), "\uFEFF")
		}
		for id, want := range wanted {
			var got string
			if err := c.Response(id, &got); err != nil || got != want {
				t.Fatalf("%s, request %v: got %q (%v), want %q", encoding, id, got, err, want)
			}
		}
	}
}

// boundary moves back to an offset that a position can name.
func boundary(text string, offset int) int {
	for offset > 0 && offset < len(text) && (!utf8.RuneStart(text[offset]) || text[offset-1:offset+1] == "\r\n") {
		offset--
	}
	return offset
}

func TestChangesApplyInOrderAndAreClamped(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	insert := func(line, character uint32, text string) any {
		at := protocol.Position{Line: line, Character: character}
		return map[string]any{"range": protocol.Range{Start: at, End: at}, "text": text}
	}
	c.Open("a.als", "a\r\nb")
	const want = "\nxa!\r\nb?"
	c.Change("a.als", want, insert(0, 0, "\n"), insert(1, 0, "x"), insert(1, 99, "!"), insert(99, 0, "?"))
	var got string
	if c.Must("test/text", c.Document("a.als"), &got); got != want {
		t.Errorf("got %q", got)
	}
}

func TestURIsComeBackAsWritten(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	for _, name := range []string{
		"my café/modèle 1.als", "untitled:Untitled-1", "file:///C:/Users/Zo%c3%ab/a+b.als", "file:///d%3A/m.als",
		"file://host/share/m.als", "git:/m.als?%7B%22ref%22%3A%22HEAD%22%7D",
	} {
		c.Open(name, doors)
		c.Settled(name)
		related := diagnosticOn(t, c, name, "check Safety").RelatedInformation
		if len(related) == 0 {
			t.Errorf("%s: no link to the assertion", name)
		}
		mustExecute(t, c, "temper.instance", name, map[string]any{"id": "check Safety"}, nil)
	}
}

func TestMarkdown(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	for _, name := range []string{"notes.md", "untitled:Untitled-2"} {
		c.OpenAs(name, "markdown", "# Notes\n\n```alloy\nsig A {}\n```\n\nProse, not Alloy.\n\n```alloy\ncheck Few { lone A }\n```\n")
		c.Settled(name)
		if d := diagnosticOn(t, c, name, "check Few"); d.Range.Start.Line != 9 || fmt.Sprint(d.Code) != "counterexample" {
			t.Errorf("%s: got %+v", name, d)
		}
	}
	c.OpenAs("README.md", "markdown", "# No Alloy here\n")
	if status := c.Settled("README.md"); len(status.Commands) > 0 || len(c.Diagnostics("README.md")) > 0 {
		t.Errorf("got %+v and %+v", status, c.Diagnostics("README.md"))
	}
}

const (
	importer     = "open lib\ncheck Few { lone Item }\n"
	strictModule = "module lib\nsig Item {}\nfact { lone Item }\n"
	looseModule  = "module lib\nsig Item {}\nfact { some Item }\n"
)

func TestImportedBufferHidesTheDisk(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	const main, lib = "my café/main.als", "my café/lib.als"
	c.Write(lib, strictModule)
	c.Open(main, importer)
	awaitOutcome(t, c, main, "check Few", "unsat")

	c.Open(lib, looseModule)
	awaitOutcome(t, c, main, "check Few", "sat")
	c.Replace(lib, "some Item", "some Iten")
	c.DiagnosticsWhen(main, func(all []protocol.Diagnostic) bool {
		return slices.Equal(diagnosticCodes(all), []string{"broken-module"})
	})
	d := diagnosticOn(t, c, main, "open lib")
	wantParts(t, d.RelatedInformation[0].Message, "Iten")
	if at := d.RelatedInformation[0].Location; at.URI != c.URI(lib) || c.Covered(lib, at.Range) != "Iten" {
		t.Errorf("the error is linked to %+v", at)
	}
	c.Close(lib)
	awaitOutcome(t, c, main, "check Few", "unsat")
}

func TestImportedFileIsPolled(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("main.als", importer)
	awaitState(t, c, "main.als", "check Few", "blocked")
	c.Write("lib.als", strictModule)
	awaitOutcome(t, c, "main.als", "check Few", "unsat")
	c.Write("lib.als", looseModule+"\n")
	awaitOutcome(t, c, "main.als", "check Few", "sat")
	if err := os.Remove(filepath.Join(c.Dir, "lib.als")); err != nil {
		t.Fatal(err)
	}
	awaitState(t, c, "main.als", "check Few", "blocked")
}

// The file keeps its size and time, so only the watcher can tell.
func TestImportedFileIsWatched(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	lsptest.Await(c, "client/registerCapability", func(p protocol.RegistrationParams) bool {
		return p.Registrations[0].Method == "workspace/didChangeWatchedFiles"
	})
	c.Write("lib.als", strictModule)
	c.Open("main.als", importer)
	awaitOutcome(t, c, "main.als", "check Few", "unsat")

	path := filepath.Join(c.Dir, "lib.als")
	before, _ := os.Stat(path)
	c.Write("lib.als", looseModule)
	if err := os.Chtimes(path, before.ModTime(), before.ModTime()); err != nil {
		t.Fatal(err)
	}
	c.Notify("workspace/didChangeWatchedFiles", fmt.Sprintf(`{"changes":[{"uri":%q,"type":2}]}`, c.URI("lib.als")))
	awaitOutcome(t, c, "main.als", "check Few", "sat")
}

func TestLibraryOpensAsAReadOnlyFile(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("doors.als", doors)
	params := c.Document("doors.als")
	params["position"] = c.Position("doors.als", strings.Index(doors, "first"))
	var found []protocol.Location
	if c.Must("textDocument/definition", params, &found); len(found) != 1 {
		t.Fatalf("got %+v", found)
	}
	name := string(found[0].URI)
	info, err := os.Stat(found[0].URI.FsPath())
	if err != nil || info.Mode()&0o222 != 0 || c.Covered(name, found[0].Range) != "first" {
		t.Fatalf("%s: %v, %v", name, info, err)
	}
	c.Open(name, c.Text(name))
	if status := c.Settled(name); len(status.Commands) > 0 || len(c.Diagnostics(name)) > 0 {
		t.Errorf("the library was checked: %+v", status)
	}
}
