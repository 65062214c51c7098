package server_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
	"temper/server/internal/wire"
)

func framed(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

const initializeRequest = `{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}`

func TestPhases(t *testing.T) {
	t.Parallel()
	c := lsptest.Connect(t, serveInProcess)
	wantErrorCode(t, c.Call("textDocument/codeLens", c.Document("a.als"), nil), jsonrpc2.ServerNotInitialized)
	wantErrorCode(t, c.Call("shutdown", nil, nil), jsonrpc2.ServerNotInitialized)
	c.Open("a.als", "sig A {}")
	wantErrorCode(t, c.Call("initialize", `{"capabilities":7}`, nil), jsonrpc2.InvalidParams)

	var result protocol.InitializeResult
	c.Must("initialize", `{"capabilities":{}}`, &result)
	if version, _ := result.ServerInfo.Version.Get(); version != "test" || result.Capabilities.PositionEncoding != "utf-16" {
		t.Errorf("got %+v", result)
	}
	if c.Call("test/text", c.Document("a.als"), nil) == nil {
		t.Error("a notification before initialize took effect")
	}
	wantErrorCode(t, c.Call("initialize", `{"capabilities":{}}`, nil), jsonrpc2.InvalidRequest)
	wantErrorCode(t, c.Call("no/such", nil, nil), jsonrpc2.MethodNotFound)
	wantErrorCode(t, c.Call("$/noSuch", nil, nil), jsonrpc2.MethodNotFound)
	c.Notify("no/such", nil)

	c.Must("shutdown", nil, nil)
	wantErrorCode(t, c.Call("textDocument/codeLens", c.Document("a.als"), nil), jsonrpc2.InvalidRequest)
	c.Notify("exit", nil)
	if code := c.ExitCode(); code != 0 {
		t.Errorf("exit status %d after shutdown", code)
	}
}

func TestExitWithoutShutdown(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*lsptest.Client){
		"exit":                func(c *lsptest.Client) { c.Notify("exit", nil) },
		"end of input":        func(c *lsptest.Client) { c.Hangup() },
		"header with no size": func(c *lsptest.Client) { c.Raw("Content-Type: text\r\n\r\n") },
		"negative size":       func(c *lsptest.Client) { c.Raw("Content-Length: -1\r\n\r\n") },
	} {
		t.Run(name, func(t *testing.T) {
			c := start(t, lsptest.Config{Capabilities: `{"experimental":{"temperStatus":true}}`})
			c.Open("hard.als", pigeons())
			awaitState(t, c, "hard.als", "run Hard", "running")
			end(c)
			if code := c.ExitCode(); code != 1 {
				t.Errorf("exit status %d", code)
			}
		})
	}
}

func TestWholeSessionAtOnce(t *testing.T) {
	t.Parallel()
	var out strings.Builder
	code := serveInProcess(t.Context(), strings.NewReader(framed(initializeRequest)+
		framed(`{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:a","version":1,"text":"sig A {}"}}}`)+
		framed(`{"jsonrpc":"2.0","id":"two","method":"test/text","params":{"textDocument":{"uri":"untitled:a"}}}`)+
		framed(`{"jsonrpc":"2.0","id":3,"method":"shutdown"}`)+framed(`{"jsonrpc":"2.0","method":"exit"}`)), &out)
	wantParts(t, out.String(), `"id":"two","result":"sig A {}"`, `"id":3,"result":null`)
	if code != 0 {
		t.Errorf("exit status %d", code)
	}
}

type deadClient struct{}

func (deadClient) Write([]byte) (int, error) { return 0, errors.New("broken pipe") }

func TestServerStopsWhileInputIsOpen(t *testing.T) {
	t.Parallel()
	silence, _ := io.Pipe()
	defer func() { _ = silence.Close() }()
	if code := serveInProcess(t.Context(), io.MultiReader(strings.NewReader(framed(initializeRequest)), silence), deadClient{}); code != 1 {
		t.Errorf("exit status %d with broken output", code)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if code := serveInProcess(ctx, silence, io.Discard); code != 1 {
		t.Errorf("exit status %d with a cancelled context", code)
	}
}

func TestServerStopsWithItsParent(t *testing.T) {
	t.Parallel()
	editor := exec.CommandContext(t.Context(), "sleep", "60")
	if err := editor.Start(); err != nil {
		t.Skip(err)
	}
	c := lsptest.Connect(t, serveInProcess)
	c.Must("initialize", fmt.Sprintf(`{"processId":%d,"capabilities":{}}`, editor.Process.Pid), nil)
	_, _ = editor.Process.Kill(), editor.Wait()
	if code := c.ExitCode(); code != 1 {
		t.Errorf("exit status %d", code)
	}
}

// It is not parallel: a script cannot be run while a process that another test forked has it open.
func TestNoSolverOutlivesTheServer(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the solver is a shell script")
	}
	solver := filepath.Join(t.TempDir(), "solver")
	if err := os.WriteFile(solver, []byte("#!/bin/sh\necho $$ > \"$0.pid\"\nexec sleep 600\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	c := start(t, lsptest.Config{Settings: fmt.Sprintf(`{"solver":%q,"budget":600}`, solver)})
	c.Open("hard.als", pigeons())
	pid := 0
	for pid == 0 {
		if status := c.StatusWhen("hard.als", func(lsptest.Status) bool { return true }); status.Commands[0].State == "done" {
			t.Fatalf("got %+v", status)
		}
		time.Sleep(10 * time.Millisecond)
		written, _ := os.ReadFile(solver + ".pid")
		pid, _ = strconv.Atoi(strings.TrimSpace(string(written)))
	}
	c.Hangup()
	if process, err := os.FindProcess(pid); err == nil && process.Signal(syscall.Signal(0)) == nil {
		t.Errorf("the solver is still running: %v", process.Kill())
	}
}

func TestMalformedMessages(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Capabilities: "{}"})
	for body, code := range map[string]jsonrpc2.Code{
		``:                                      jsonrpc2.ParseError,
		`{"jsonrpc":"2.0","id":1,"method":`:     jsonrpc2.ParseError,
		`{"a":` + strings.Repeat("[", 1<<20):    jsonrpc2.ParseError,
		`[]`:                                    jsonrpc2.InvalidRequest,
		`{"jsonrpc":"1.0","id":1,"method":"m"}`: jsonrpc2.InvalidRequest,
	} {
		c.Raw(framed(body))
		wantErrorCode(t, c.Response(jsonrpc2.ID{}, nil), code)
	}
	wantErrorCode(t, c.Call("textDocument/codeLens", `{"textDocument":5}`, nil), jsonrpc2.InvalidParams)
	wantErrorCode(t, c.Call("test/text", `{}`, nil), jsonrpc2.InvalidParams)
	c.Must("shutdown", nil, nil)
}

func TestLostChangeWithdrawsTheDocument(t *testing.T) {
	t.Parallel()
	for name, change := range map[string]string{
		"too long": `{"text":"` + strings.Repeat("x", wire.MaxMessage) + `"}`, "not JSON": `{"text":"`, "not a change": `7`,
	} {
		t.Run(name, func(t *testing.T) {
			c := start(t, lsptest.Config{Capabilities: "{}"})
			c.Open("a.als", "sig A { f: Missing }")
			c.DiagnosticsWhen("a.als", hasErrors)
			c.Raw(framed(fmt.Sprintf(`{"jsonrpc":"2.0","method":"textDocument/didChange","params":{"contentChanges":[%s],"textDocument":{"uri":%q,"version":2}}}`,
				change, c.URI("a.als"))))
			awaitShown(c, "missed a change to a.als")
			if all := lsptest.All[lsptest.Published](c, "textDocument/publishDiagnostics"); len(all[len(all)-1].Diagnostics) > 0 {
				t.Errorf("still published: %+v", all)
			}
		})
	}
}

func TestCancelRequest(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	id := c.Request("test/hang", nil)
	c.Must("textDocument/codeLens", c.Document("a.als"), nil)
	c.Notify("$/cancelRequest", `{"id":"unknown"}`)
	number, _ := id.Number()
	c.Notify("$/cancelRequest", map[string]any{"id": number})
	wantErrorCode(t, c.Response(id, nil), protocol.CodeRequestCancelled)
}

func TestPanicFailsOneMessage(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Notify("test/panicNow", nil)
	wantErrorCode(t, c.Call("test/panicNow", nil, nil), jsonrpc2.InternalError)
	wantErrorCode(t, c.Call("test/panicLater", nil, nil), jsonrpc2.InternalError)
	c.Open("doors.als", doors)
	awaitOutcome(t, c, "doors.als", "check Safety", "sat")
}

func TestNullStandsForAFieldLeftOut(t *testing.T) {
	t.Parallel()
	c := lsptest.Connect(t, serveInProcess)
	c.Must("initialize", `{"processId":null,"clientInfo":null,"locale":null,"rootPath":null,"rootUri":null,"trace":null,
		"workDoneToken":null,"workspaceFolders":null,"initializationOptions":null,"capabilities":{"general":null,"experimental":null,
		"window":{"showDocument":null},"workspace":{"configuration":null,"workspaceEdit":null},
		"textDocument":{"codeAction":{"codeActionLiteralSupport":null,"resolveSupport":null},"semanticTokens":{"requests":{"range":null,"full":null}}}}}`, nil)
	c.Notify("initialized", "null")
	c.Open("a.als", "sig A {}")
	const want = "sig B {} -- null <😀>"
	c.Change("a.als", want, map[string]any{"range": nil, "rangeLength": nil, "text": want})
	var got string
	if c.Must("test/text", c.Document("a.als"), &got); got != want {
		t.Errorf("got %q", got)
	}
	at := `{"line":0,"character":0}`
	c.Must("textDocument/completion", fmt.Sprintf(`{"textDocument":{"uri":%q},"position":%s,"context":null,"workDoneToken":null}`, c.URI("a.als"), at), nil)
	c.Must("workspace/executeCommand", `{"command":"temper.cancel","arguments":[null]}`, nil)
}
