package server_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/report"
	"temper/server/internal/lsptest"
)

const requestFailed jsonrpc2.Code = -32803

func TestInstance(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("doors.als", doors)
	inAssertion := map[string]any{"position": c.Position("doors.als", strings.Index(doors, "G (")), "wait": true}
	wantErrorCode(t, c.Execute("temper.instance", "doors.als", inAssertion, nil), requestFailed)

	var status lsptest.Status
	mustExecute(t, c, "temper.run", "doors.als", inAssertion, &status)
	if safety := status.Command("check Safety"); !safety.HasInstance || safety.Expected || status.Command("check Liveness").State != "idle" {
		t.Errorf("got %+v", status)
	}
	var found struct {
		ID   string      `json:"id"`
		View report.View `json:"view"`
		Text string      `json:"text"`
		HTML string      `json:"html"`
	}
	mustExecute(t, c, "temper.instance", "doors.als", inAssertion, &found)
	if found.ID != "check Safety" || len(found.View.States) != 2 {
		t.Errorf("got %s with %+v", found.ID, found.View)
	}
	wantParts(t, found.Text, "d = Door")
	wantParts(t, found.HTML, "<html", "counterexample with 2 states")
}

func TestTemporaryFilesEndWithTheServer(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("doors.als", doors)
	c.Settled("doors.als")
	mustExecute(t, c, "temper.showInstance", "doors.als", map[string]any{"id": "check Safety"}, nil)
	shown := lsptest.All[protocol.ShowDocumentParams](c, "window/showDocument")[0].URI
	wantParts(t, c.Text(string(shown)), "counterexample with 2 states")

	c.Hangup()
	if _, err := os.Stat(filepath.Dir(filepath.Dir(shown.FsPath()))); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("the temporary folder is left: %v", err)
	}
}

func TestTranslate(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("doors.als", doors)
	var result struct {
		Root    string            `json:"root"`
		Modules map[string]string `json:"modules"`
		URI     uri.URI           `json:"uri"`
	}
	mustExecute(t, c, "temper.translate", "doors.als", map[string]any{"show": true}, &result)
	name := string(result.URI)
	if c.Text(name) != result.Root || len(result.Modules) == 0 {
		t.Fatalf("got %+v", result)
	}
	c.Open(name, result.Root)
	if status := c.Run(name); status.Command("check Safety_1").Outcome != "unsat" || status.Command("check Safety_2").Outcome != "sat" {
		t.Errorf("the translation gives %+v", status)
	}
}

func TestCommandsRefuseClearly(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("doors.als", doors)
	c.Open("broken.als", "run {")
	for _, test := range []struct {
		command, name string
		fields        map[string]any
		code          jsonrpc2.Code
		message       string
	}{
		{"temper.nothing", "doors.als", nil, jsonrpc2.InvalidParams, "unknown command"},
		{"temper.run", "doors.als", nil, jsonrpc2.InvalidParams, "`id` or a `position`"},
		{"temper.run", "doors.als", map[string]any{"uri": ""}, jsonrpc2.InvalidParams, "`uri`"},
		{"temper.run", "doors.als", map[string]any{"id": "check Other"}, requestFailed, "no command `check Other`"},
		{"temper.run", "doors.als", map[string]any{"position": protocol.Position{}}, requestFailed, "line 1"},
		{"temper.runAll", "closed.als", nil, requestFailed, "is not open"},
		{"temper.translate", "broken.als", nil, requestFailed, "has errors"},
	} {
		err := c.Execute(test.command, test.name, test.fields, nil)
		wantErrorCode(t, err, test.code)
		wantParts(t, err.Error(), test.message)
	}
}

func TestCancelEverything(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	for _, name := range []string{"a.als", "b.als", "c.als"} {
		c.Open(name, pigeons())
		awaitState(t, c, name, "run Hard", "running")
	}
	mustExecute(t, c, "temper.cancel", "a.als", nil, nil)
	awaitState(t, c, "a.als", "run Hard", "cancelled")
	if titles, _ := lensTitles(c, "b.als"); titles[len(titles)-1] != "Cancel" {
		t.Errorf("the other document has lenses %q", titles)
	}
	c.Must("workspace/executeCommand", `{"command":"temper.cancel"}`, nil)
	awaitState(t, c, "b.als", "run Hard", "cancelled")
	awaitState(t, c, "c.als", "run Hard", "cancelled")
}

func TestCancelNeverOvertakesItsRun(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("hard.als", pigeons())
	for range 30 {
		c.Edit("hard.als", 0, 0, "\n")
		run := c.Request("workspace/executeCommand", `{"command":"temper.runAll","arguments":[{"uri":"`+string(c.URI("hard.als"))+`","wait":true}]}`)
		c.Must("workspace/executeCommand", `{"command":"temper.cancel"}`, nil)
		var status lsptest.Status
		if err := c.Response(run, &status); err != nil || status.Commands[0].State != "cancelled" {
			t.Fatalf("got %+v, %v", status, err)
		}
	}
}
