package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

// editor speaks to the real program through its standard streams.
type editor struct {
	*testing.T
	in  io.Writer
	out *bufio.Reader
}

// TestEditingSession covers what differs between systems: streams, file URIs and line ends.
func TestEditingSession(t *testing.T) {
	const text = "open parts\r\ncheck Few { lone Key }\r\n"
	folder := filepath.Join(t.TempDir(), "my café")
	for name, text := range map[string]string{"main.als": text, "parts.als": "module parts\r\nsig Key {}\r\n"} {
		if err := createFile(filepath.Join(folder, name), text); err != nil {
			t.Fatal(err)
		}
	}
	model, module := editorURI(filepath.Join(folder, "main.als")), editorURI(filepath.Join(folder, "parts.als"))

	server := exec.CommandContext(t.Context(), "temper", "lsp")
	in, _ := server.StdinPipe()
	out, _ := server.StdoutPipe()
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(2*time.Minute, func() { _ = server.Process.Kill() }).Stop()
	e := editor{t, in, bufio.NewReader(out)}

	e.send(`"id":1,"method":"initialize","params":{"processId":null,"rootUri":null,"capabilities":{}}`)
	e.await(`"serverInfo"`)
	e.send(`"method":"initialized","params":{}`)
	const open = `"method":"textDocument/didOpen","params":{"textDocument":{"uri":%q,"languageId":"alloy","version":1,"text":%q}}`
	e.send(open, model, text)
	e.await(`"code":"counterexample"`)
	e.send(`"id":2,"method":"textDocument/definition","params":{"textDocument":{"uri":%q},"position":{"line":1,"character":18}}`, model)
	e.await(`"id":2`, `parts.als`, `"line":1`)
	e.send(open, module, "module parts\r\none sig Key {}\r\n") // unsaved
	e.await(`"code":"no-counterexample"`)
	e.send(`"id":3,"method":"shutdown"`)
	e.await(`"id":3`)
	e.send(`"method":"exit"`)
	if err := server.Wait(); err != nil {
		t.Error(err)
	}
}

// editorURI spells a path as VS Code does, with a drive as in file:///c%3A/.
func editorURI(path string) string {
	drive := filepath.VolumeName(path)
	rest := url.URL{Path: filepath.ToSlash(path[len(drive):])}
	if drive != "" {
		drive = "/" + url.QueryEscape(strings.ToLower(drive))
	}
	return "file://" + drive + rest.EscapedPath()
}

func (e editor) send(members string, args ...any) {
	e.Helper()
	body := `{"jsonrpc":"2.0",` + fmt.Sprintf(members, args...) + "}"
	if _, err := fmt.Fprintf(e.in, "Content-Length: %d\r\n\r\n%s", len(body), body); err != nil {
		e.Fatal(err)
	}
}

// await reads up to the first message that has the mark, which must have the other parts too.
func (e editor) await(mark string, parts ...string) {
	e.Helper()
	for {
		header, err := textproto.NewReader(e.out).ReadMIMEHeader()
		if err != nil {
			e.Fatalf("no message has %s: %v", mark, err)
		}
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, length)
		if _, err := io.ReadFull(e.out, body); err != nil || !json.Valid(body) {
			e.Fatalf("bad message %q: %v", body, err)
		}
		if !strings.Contains(string(body), mark) {
			continue
		}
		for _, part := range parts {
			if !strings.Contains(string(body), part) {
				e.Errorf("no %s in %s", part, body)
			}
		}
		return
	}
}
