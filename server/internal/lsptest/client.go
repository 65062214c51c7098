// Package lsptest is an editor for tests. It talks to a server through pipes, with the framing of
// package jsonrpc2 and its own counting of positions, so it shares no code with what it tests.
//
// client.go has the connection, editor.go the documents and what the server says of them, and
// heap.go a measure of memory.
package lsptest

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// patience only keeps a broken test from hanging.
const patience = 30 * time.Second

// Everything is the capabilities of a client that lacks nothing.
const Everything = `{
	"workspace": {
		"configuration": true, "workspaceFolders": true, "applyEdit": true,
		"workspaceEdit": {"documentChanges": true, "resourceOperations": ["create"]},
		"didChangeConfiguration": {"dynamicRegistration": true}, "didChangeWatchedFiles": {"dynamicRegistration": true},
		"codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}
	},
	"textDocument": {
		"publishDiagnostics": {"relatedInformation": true, "versionSupport": true},
		"hover": {"contentFormat": ["markdown", "plaintext"]},
		"completion": {"completionItem": {"snippetSupport": true, "documentationFormat": ["markdown", "plaintext"]}},
		"signatureHelp": {"signatureInformation": {"documentationFormat": ["markdown"], "parameterInformation": {"labelOffsetSupport": true}}},
		"documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
		"codeAction": {"isPreferredSupport": true, "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "refactor", "source"]}}},
		"rename": {"prepareSupport": true}
	},
	"window": {"workDoneProgress": true, "showDocument": {"support": true}},
	"experimental": {"temperStatus": true}
}`

// Server runs until its input ends or it is told to exit, and returns its exit status.
type Server func(ctx context.Context, in io.Reader, out io.Writer) int

// Config describes the client, in JSON.
type Config struct {
	Capabilities string // Everything if empty
	Settings     string // sent as initializationOptions
}

// Message is a notification or a request from the server.
type Message struct {
	Method string
	Params []byte
}

// Client is an editor with a folder of its own. Its methods fail the test if the server does not answer.
type Client struct {
	Dir   string
	Offer protocol.ServerCapabilities

	t      testing.TB
	input  *io.PipeWriter
	stream jsonrpc2.Stream
	exited chan struct{}
	code   int
	files  map[string]*file

	mu        sync.Mutex
	arrived   *sync.Cond
	lastID    int64
	responses map[jsonrpc2.ID]*jsonrpc2.Response
	log       []Message
	section   string // the answer to workspace/configuration
}

// Connect starts a server and sends it nothing. The server is stopped when the test ends.
func Connect(t testing.TB, serve Server) *Client {
	serverIn, input := io.Pipe()
	output, serverOut := io.Pipe()
	c := &Client{
		Dir: t.TempDir(), t: t, input: input, exited: make(chan struct{}), section: "null",
		files: map[string]*file{}, responses: map[jsonrpc2.ID]*jsonrpc2.Response{},
		stream: jsonrpc2.NewHeaderStream(struct {
			io.Reader
			io.WriteCloser
		}{output, input}),
	}
	c.arrived = sync.NewCond(&c.mu)
	go func() {
		c.code = serve(context.Background(), serverIn, serverOut)
		_, _ = serverIn.Close(), serverOut.Close()
	}()
	go c.listen()
	t.Cleanup(func() { c.Hangup() })
	return c
}

// Start is Connect and the handshake.
func Start(t testing.TB, serve Server, config Config) *Client {
	t.Helper()
	c := Connect(t, serve)
	var result protocol.InitializeResult
	c.Must("initialize", fmt.Sprintf(`{"processId":null,"rootUri":%q,"capabilities":%s,"initializationOptions":%s}`,
		uri.File(c.Dir), cmp.Or(config.Capabilities, Everything), cmp.Or(config.Settings, "null")), &result)
	c.Offer = result.Capabilities
	c.Notify("initialized", "{}")
	return c
}

func (c *Client) listen() {
	defer close(c.exited)
	for {
		message, _, err := c.stream.Read(context.Background())
		if err != nil {
			return
		}
		c.mu.Lock()
		switch message := message.(type) { // the stream only lends its bytes
		case *jsonrpc2.Response:
			c.responses[message.ID()] = jsonrpc2.NewResponse(message.ID(), slices.Clone(message.Result()), message.Err())
		case jsonrpc2.RequestMessage:
			c.log = append(c.log, Message{strings.Clone(message.Method()), slices.Clone(message.Params())})
		}
		if call, ok := message.(*jsonrpc2.Call); ok {
			result := map[string]string{
				"workspace/configuration": "[" + c.section + "]", "window/showDocument": `{"success":true}`, "workspace/applyEdit": `{"applied":true}`,
			}
			go c.send(jsonrpc2.NewResponse(call.ID(), []byte(result[call.Method()]), nil))
		}
		c.arrived.Broadcast()
		c.mu.Unlock()
	}
}

// send ignores errors: a test learns of a dead server from the answer that does not come.
func (c *Client) send(message jsonrpc2.Message) { _, _ = c.stream.Write(context.Background(), message) }

// Raw sends bytes as they are. Nothing else may be on its way.
func (c *Client) Raw(text string) { _, _ = io.WriteString(c.input, text) }

func (c *Client) encode(params any) []byte {
	c.t.Helper()
	if text, ok := params.(string); ok || params == nil {
		return []byte(text)
	}
	encoded, err := protocol.Marshal(params)
	if err != nil {
		c.t.Fatal(err)
	}
	return encoded
}

// Notify sends a notification. As everywhere, params that are a string are JSON.
func (c *Client) Notify(method string, params any) {
	c.send(jsonrpc2.NewNotification(method, c.encode(params)))
}

// Request sends a request and does not wait.
func (c *Client) Request(method string, params any) jsonrpc2.ID {
	c.mu.Lock()
	c.lastID++
	id := jsonrpc2.NewNumberID(c.lastID)
	c.mu.Unlock()
	c.send(jsonrpc2.NewCall(id, method, c.encode(params)))
	return id
}

// Response waits for the answer to a request. The zero ID stands for null.
func (c *Client) Response(id jsonrpc2.ID, result any) error {
	c.t.Helper()
	var response *jsonrpc2.Response
	c.wait(fmt.Sprintf("the response to request %v", id), func() bool {
		response = c.responses[id]
		delete(c.responses, id)
		return response != nil
	})
	if response.Err() != nil || result == nil || string(response.Result()) == "null" {
		return response.Err()
	}
	return protocol.Unmarshal(response.Result(), result)
}

// Call sends a request and waits for its result.
func (c *Client) Call(method string, params, result any) error {
	c.t.Helper()
	return c.Response(c.Request(method, params), result)
}

// Must is Call for a request that has to succeed.
func (c *Client) Must(method string, params, result any) {
	c.t.Helper()
	if err := c.Call(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

func (c *Client) wait(what string, ready func() bool) {
	c.t.Helper()
	c.mu.Lock()
	defer c.mu.Unlock()
	expired := false
	defer time.AfterFunc(patience, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		expired = true
		c.arrived.Broadcast()
	}).Stop()
	for !ready() {
		if expired {
			c.t.Fatalf("gave up waiting for %s; the last messages were\n%s", what, c.log[max(0, len(c.log)-5):])
		}
		c.arrived.Wait()
	}
}

// All decodes the messages of one method that the client has had, oldest first.
func All[P any](c *Client, method string) []P {
	c.mu.Lock()
	defer c.mu.Unlock()
	var all []P
	for _, message := range c.log {
		if message.Method == method {
			all = append(all, decode[P](c, message))
		}
	}
	return all
}

// Await returns the newest message of a method that satisfies wanted, waiting if there is none.
func Await[P any](c *Client, method string, wanted func(P) bool) P {
	c.t.Helper()
	return latest(c, method, wanted, func(P) bool { return true })
}

// latest waits until, of the messages that are relevant, the newest is wanted.
func latest[P any](c *Client, method string, relevant, wanted func(P) bool) (params P) {
	c.t.Helper()
	seen := 0
	c.wait(method, func() bool {
		fresh := c.log[seen:]
		seen = len(c.log)
		for _, message := range slices.Backward(fresh) {
			if message.Method != method {
				continue
			}
			if params = decode[P](c, message); relevant(params) {
				return wanted(params)
			}
		}
		return false
	})
	return params
}

func decode[P any](c *Client, message Message) (params P) {
	if len(message.Params) > 0 {
		if err := protocol.Unmarshal(message.Params, &params); err != nil {
			c.t.Fatalf("%s: %v", message, err)
		}
	}
	return params
}

// Forget drops the messages so far.
func (c *Client) Forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.log = nil
}

// Configure changes the settings that the server can ask for, and tells it that they have changed.
func (c *Client) Configure(section string) {
	c.mu.Lock()
	c.section = section
	c.mu.Unlock()
	c.Notify("workspace/didChangeConfiguration", `{"settings":null}`)
}

// ExitCode waits for the server to stop.
func (c *Client) ExitCode() int {
	c.t.Helper()
	select {
	case <-c.exited:
	case <-time.After(patience):
		c.t.Fatal("the server did not stop")
	}
	return c.code
}

// Hangup ends the server's input, as the death of an editor does, and returns its exit status.
func (c *Client) Hangup() int {
	c.t.Helper()
	_ = c.input.Close() // a pipe always closes
	return c.ExitCode()
}
