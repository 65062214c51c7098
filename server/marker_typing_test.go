package server_test

import (
	"flag"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/lsptest"
)

var (
	typedKeys   = flag.Int("typing.keys", 40, "keystrokes replayed in each model of the corpus")
	randomEdits = flag.Int("typing.edits", 20, "random edits made in each model")
	typingSeed  = flag.Uint64("typing.seed", 1, "seed of the half-typed tests")
)

// A typist edits one model, and after each edit asks what an editor would.
type typist struct {
	markerRun
	random *rand.Rand
	stops  int
}

func newTypist(t *testing.T, path string) (*typist, string) {
	file, _, err := source.Read(path)
	if err != nil {
		t.Skip(err)
	}
	absolute, err := filepath.Abs(path)
	if err != nil {
		t.Fatal(err)
	}
	c := start(t, lsptest.Config{Settings: `{"check":"request"}`})
	// The buffer has the model's own path, so that its modules are found. It is never saved.
	name := string(uri.File(absolute))
	c.Open(name, file.Text)
	return &typist{markerRun: markerRun{Client: c, t: t, name: name}, random: rand.New(rand.NewPCG(*typingSeed, uint64(len(file.Text))))}, file.Text
}

func (p *typist) edit(start, end int, text string) {
	p.Edit(p.name, start, end, text)
	p.offset = start + len(text)
	p.stops++
	methods := []string{"hover", "completion", "signatureHelp", "semanticTokens/full", "codeAction"}
	occasional := []string{"definition", "documentHighlight", "documentSymbol", "foldingRange", "selectionRange", "formatting", "prepareTypeHierarchy"}
	params := p.params(jsonObject{"context": jsonObject{"diagnostics": []any{}}, "positions": []any{p.Position(p.name, p.offset)}})
	for _, method := range append(methods, occasional[p.stops%len(occasional)]) {
		if err := p.Call("textDocument/"+method, params, new(protocol.LSPAny)); err != nil {
			p.fail("%s: %v", method, err)
		}
	}
	p.compareWithFresh()
}

func (p *typist) fail(format string, args ...any) {
	text := p.Text(p.name)
	p.t.Fatalf("%s\nat the ‸ in:\n%s‸%s", fmt.Sprintf(format, args...), text[:p.offset], text[p.offset:])
}

// compareWithFresh opens the same text beside the buffer, which has only been edited.
func (p *typist) compareWithFresh() {
	mark := fmt.Sprint("-twin", p.stops)
	twin := strings.TrimSuffix(p.name, filepath.Ext(p.name)) + mark + filepath.Ext(p.name)
	edited := p.diagnosticsOf(p.name)
	p.Open(twin, p.Text(p.name))
	fresh := strings.ReplaceAll(p.diagnosticsOf(twin), mark, "")
	p.Close(twin)
	if edited != fresh {
		p.fail("after edits:\n%s\nfreshly opened:\n%s", edited, fresh)
	}
	if strings.Contains(edited, "internal error") {
		p.fail("%s", edited)
	}
}

func (p *typist) diagnosticsOf(name string) string {
	return joinLines(p.Diagnostics(name), func(d protocol.Diagnostic) string { return fmt.Sprint(d.Range, d.Severity, d.Code, d.Message) })
}

// cursorBoundary moves an offset back to where an editor's cursor can be.
func cursorBoundary(text string, offset int) int {
	offset = min(offset, len(text))
	for offset > 0 && offset < len(text) && (!utf8.RuneStart(text[offset]) || text[offset-1:offset+1] == "\r\n") {
		offset--
	}
	return offset
}

// retype deletes a stretch of the text and types it again.
func (p *typist) retype(start, end int) {
	text := p.Text(p.name)
	start, end = cursorBoundary(text, start), cursorBoundary(text, end)
	p.edit(start, end, "")
	for next := start + 1; next <= end; next++ {
		if cursorBoundary(text, next) == next {
			p.edit(start, start, text[start:next])
			start = next
		}
	}
}

var strayText = strings.Fields("{ } ( ) [ ] . , | : ' \" /* */ -- // -> @ ^ # = ; $ / all some let sig pred open check for G U always var this 😀 é ∩ 99")

func (p *typist) editAtRandom() {
	text := p.Text(p.name)
	stretch := func() (int, int) {
		start := cursorBoundary(text, p.random.IntN(len(text)+1))
		return start, cursorBoundary(text, start+p.random.IntN(20))
	}
	start, end := stretch()
	switch p.random.IntN(3) {
	case 0:
		p.edit(start, end, "")
	case 1:
		p.edit(start, start, strayText[p.random.IntN(len(strayText))]+" "[:p.random.IntN(2)])
	default:
		from, to := stretch()
		p.edit(start, end, text[from:to])
	}
}

// damage restores the text now and then, so that most of it stays a model.
func (p *typist) damage(original string) {
	for i := range *randomEdits {
		if p.editAtRandom(); i%5 == 4 {
			p.Edit(p.name, 0, len(p.Text(p.name)), original)
		}
	}
}

func TestHalfTypedText(t *testing.T) {
	examples, _ := filepath.Glob("../examples/*.als")
	own, _ := filepath.Glob("testdata/markers/typed.*")
	if len(examples) == 0 || len(own) == 0 {
		t.Fatal("no models")
	}
	for _, path := range append(examples, own...) {
		t.Run(filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			p, text := newTypist(t, path)
			if slices.Contains(own, path) {
				p.retype(0, len(text))
			} else {
				p.retypeSomewhere()
			}
			p.damage(text)
		})
	}
}

func (p *typist) retypeSomewhere() {
	start := p.random.IntN(max(1, len(p.Text(p.name))-*typedKeys))
	p.retype(start, start+*typedKeys)
}

func TestHalfTypedCorpus(t *testing.T) {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		t.Skip("TEMPER_CORPUS is not set")
	}
	models, stops := 0, 0
	err := filepath.WalkDir(corpus, func(path string, _ fs.DirEntry, err error) error {
		if err == nil && (filepath.Ext(path) == ".als" || filepath.Ext(path) == ".md") {
			t.Run(strings.TrimPrefix(path, corpus), func(t *testing.T) {
				p, text := newTypist(t, path)
				p.retypeSomewhere()
				p.damage(text)
				models, stops = models+1, stops+p.stops
			})
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%d models, %d stops", models, stops)
}
