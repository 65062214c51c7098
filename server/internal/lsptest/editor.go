package lsptest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

type object = map[string]any

type file struct {
	text    string
	version int32
}

// URI names a file of the client's folder. A name with a colon is a URI already.
func (c *Client) URI(name string) uri.URI {
	if strings.Contains(name, ":") {
		return uri.URI(name)
	}
	return uri.File(filepath.Join(c.Dir, name))
}

// Document is the part of a request that names a file.
func (c *Client) Document(name string) map[string]any {
	return object{"textDocument": object{"uri": string(c.URI(name))}}
}

// Write saves a file without telling the server.
func (c *Client) Write(name, text string) {
	c.t.Helper()
	path := filepath.Join(c.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		c.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		c.t.Fatal(err)
	}
}

// Open opens a buffer, whatever is on disk.
func (c *Client) Open(name, text string) { c.OpenAs(name, "alloy", text) }

// OpenAs is Open with a language.
func (c *Client) OpenAs(name, language, text string) {
	c.files[name] = &file{text: text, version: 1}
	c.Notify("textDocument/didOpen", object{"textDocument": object{"uri": string(c.URI(name)), "languageId": language, "version": 1, "text": text}})
}

// Close closes a buffer.
func (c *Client) Close(name string) {
	delete(c.files, name)
	c.Notify("textDocument/didClose", c.Document(name))
}

// Save writes a buffer and says so.
func (c *Client) Save(name string) {
	c.Write(name, c.Text(name))
	c.Notify("textDocument/didSave", c.Document(name))
}

// Text is the text of a buffer, or else of the file on disk.
func (c *Client) Text(name string) string {
	c.t.Helper()
	if open := c.files[name]; open != nil {
		return open.text
	}
	text, err := os.ReadFile(c.URI(name).FsPath())
	if err != nil {
		c.t.Fatal(err)
	}
	return string(text)
}

// Change sends content changes that turn a buffer into text.
func (c *Client) Change(name, text string, changes ...any) {
	open := c.files[name]
	open.text = text
	open.version++
	c.Notify("textDocument/didChange", object{
		"textDocument": object{"uri": string(c.URI(name)), "version": open.version}, "contentChanges": changes,
	})
}

// Edit replaces the bytes of a buffer from start up to end.
func (c *Client) Edit(name string, start, end int, text string) {
	old, at := c.Text(name), protocol.Range{Start: c.Position(name, start), End: c.Position(name, end)}
	c.Change(name, old[:start]+text+old[end:], object{"range": at, "text": text})
}

// Replace edits the first occurrence of old.
func (c *Client) Replace(name, old, text string) {
	c.t.Helper()
	start := strings.Index(c.Text(name), old)
	if start < 0 {
		c.t.Fatalf("%s has no %q", name, old)
	}
	c.Edit(name, start, start+len(old), text)
}

// Position converts a byte offset, in the encoding that the server chose.
func (c *Client) Position(name string, offset int) protocol.Position {
	before := c.Text(name)[:offset]
	lines := strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	return protocol.Position{Line: uint32(lines), Character: c.width(before[strings.LastIndexAny(before, "\r\n")+1:])}
}

// Offset is the inverse of Position.
func (c *Client) Offset(name string, p protocol.Position) int {
	text := c.Text(name)
	var at protocol.Position
	for i, r := range text {
		ends := r == '\n' || r == '\r'
		switch {
		case at.Line == p.Line && (at.Character >= p.Character || ends):
			return i
		case ends && !strings.HasPrefix(text[i:], "\r\n"):
			at = protocol.Position{Line: at.Line + 1}
		default:
			at.Character += c.width(string(r))
		}
	}
	return len(text)
}

// Covered is the text in a range.
func (c *Client) Covered(name string, r protocol.Range) string {
	return c.Text(name)[c.Offset(name, r.Start):c.Offset(name, r.End)]
}

func (c *Client) width(text string) uint32 {
	switch c.Offer.PositionEncoding {
	case protocol.PositionEncodingKindUTF8:
		return uint32(len(text))
	case protocol.PositionEncodingKindUTF32:
		return uint32(len([]rune(text)))
	}
	return uint32(len(utf16.Encode([]rune(text))))
}

// Published is the notification textDocument/publishDiagnostics, with its URI as it was written.
type Published struct {
	URI         string                `json:"uri"`
	Version     int32                 `json:"version"`
	Diagnostics []protocol.Diagnostic `json:"diagnostics"`
}

// Diagnostics waits for those of a buffer's current version.
func (c *Client) Diagnostics(name string) []protocol.Diagnostic {
	c.t.Helper()
	return c.DiagnosticsWhen(name, func([]protocol.Diagnostic) bool { return true })
}

// DiagnosticsWhen also waits until they are as wanted.
func (c *Client) DiagnosticsWhen(name string, wanted func([]protocol.Diagnostic) bool) []protocol.Diagnostic {
	c.t.Helper()
	return latest(c, "textDocument/publishDiagnostics",
		func(p Published) bool { return p.URI == string(c.URI(name)) },
		func(p Published) bool { return p.Version == c.files[name].version && wanted(p.Diagnostics) }).Diagnostics
}

// Status is the notification temper/status.
type Status struct {
	URI      string    `json:"uri"`
	Version  int32     `json:"version"`
	Commands []Command `json:"commands"`
}

// Command is a part of a Status.
type Command struct {
	ID           string         `json:"id"`
	Implicit     bool           `json:"implicit"`
	Range        protocol.Range `json:"range"`
	State        string         `json:"state"`
	Outcome      string         `json:"outcome"`
	Headline     string         `json:"headline"`
	Expected     bool           `json:"expected"`
	HasInstance  bool           `json:"hasInstance"`
	Milliseconds int            `json:"milliseconds"`
	Title        string         `json:"title"`
	Severity     int            `json:"severity"`
	Explaining   bool           `json:"explaining"`
	Doubt        string         `json:"doubt"`
	Proved       bool           `json:"proved"`
	Certifiable  bool           `json:"certifiable"`
	Certifying   bool           `json:"certifying"`
	Certified    bool           `json:"certified"`
}

// Command finds a command by its ID. It returns the zero Command if there is none.
func (s Status) Command(id string) Command {
	if i := slices.IndexFunc(s.Commands, func(c Command) bool { return c.ID == id }); i >= 0 {
		return s.Commands[i]
	}
	return Command{}
}

// StatusWhen waits until the status of a buffer's current version is as wanted.
func (c *Client) StatusWhen(name string, wanted func(Status) bool) Status {
	c.t.Helper()
	return latest(c, "temper/status",
		func(s Status) bool { return s.URI == string(c.URI(name)) },
		func(s Status) bool { return s.Version == c.files[name].version && wanted(s) })
}

// Settled waits until none of a buffer's commands is queued or running.
func (c *Client) Settled(name string) Status {
	c.t.Helper()
	return c.StatusWhen(name, func(s Status) bool {
		return !slices.ContainsFunc(s.Commands, func(c Command) bool { return c.State == "queued" || c.State == "running" })
	})
}

// Execute runs one of the server's commands on a buffer, with more fields for its argument.
func (c *Client) Execute(command, name string, fields map[string]any, result any) error {
	c.t.Helper()
	argument := object{"uri": string(c.URI(name))}
	for key, value := range fields {
		argument[key] = value
	}
	return c.Call("workspace/executeCommand", object{"command": command, "arguments": []any{argument}}, result)
}

// Run solves all the commands of a buffer.
func (c *Client) Run(name string) (status Status) {
	c.t.Helper()
	if err := c.Execute("temper.runAll", name, object{"wait": true}, &status); err != nil {
		c.t.Fatalf("temper.runAll: %v", err)
	}
	return status
}
