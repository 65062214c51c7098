// Package wire carries JSON-RPC messages over LSP's base protocol: frame.go has the framing, and
// conn.go the exchange. nulls.go is lenient with parameters.
//
// Package jsonrpc2 encodes and decodes the messages. Its own Conn is not used, because that hangs up
// on one malformed message, accepts a gigabyte in one, and blocks a sender while the peer is not reading.
package wire

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// Conn is the server's end of a connection. One goroutine reads; any may send.
type Conn struct {
	in  *bufio.Reader
	out *outbox

	mu      sync.Mutex
	lastID  int64
	waiting map[jsonrpc2.ID]chan *jsonrpc2.Response
}

// Rejected is a message that could not be read. The connection is still sound.
type Rejected struct {
	Reason *jsonrpc2.Error
	Text   []byte // the message, or the two ends of one that is too long
}

func (r *Rejected) Error() string { return r.Reason.Message }

// New starts a connection, which calls broken if it can no longer write.
func New(in io.Reader, out io.Writer, broken func(error)) *Conn {
	return &Conn{
		in:      bufio.NewReader(in),
		out:     newOutbox(out, broken),
		waiting: map[jsonrpc2.ID]chan *jsonrpc2.Response{},
	}
}

// Read returns the next request or notification, handing responses to their callers meanwhile.
// Any error but a *Rejected is final.
func (c *Conn) Read() (jsonrpc2.RequestMessage, error) {
	for {
		message, err := c.readMessage()
		if err != nil {
			return nil, err
		}
		switch message := message.(type) {
		case jsonrpc2.RequestMessage:
			return message, nil
		case *jsonrpc2.Response:
			if reply := c.claim(message.ID()); reply != nil {
				reply <- message
			}
		}
	}
}

func (c *Conn) readMessage() (jsonrpc2.Message, error) {
	length, err := readLength(c.in)
	if err != nil {
		return nil, err
	}
	if length > MaxMessage {
		ends, err := skipBody(c.in, length)
		if err != nil {
			return nil, err
		}
		return nil, &Rejected{jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is over the limit of %d MiB", MaxMessage>>20), ends}
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(c.in, body); err != nil {
		return nil, err
	}
	message, err := jsonrpc2.DecodeMessage(body)
	if err != nil {
		reason := jsonrpc2.ErrParse
		errors.As(err, &reason)
		return nil, &Rejected{reason, body}
	}
	return message, nil
}

// Reply answers a request with its result or, if there is one, its error.
func (c *Conn) Reply(id jsonrpc2.ID, result any, err error) {
	var encoded []byte
	if err == nil {
		encoded, err = protocol.Marshal(result)
	}
	if coded := (*jsonrpc2.Error)(nil); err != nil && !errors.As(err, &coded) {
		err = jsonrpc2.NewError(jsonrpc2.InternalError, err.Error())
	}
	c.out.send(jsonrpc2.AppendResponse(nil, id, encoded, err))
}

// Notify queues a notification and returns at once.
func (c *Conn) Notify(method string, params any) {
	c.out.send(jsonrpc2.AppendNotification(nil, method, JSON(params)))
}

// Call sends a request and waits for its result, which may be nil if it is not wanted. The goroutine
// that reads must not call it.
func (c *Conn) Call(ctx context.Context, method string, params, result any) error {
	reply := make(chan *jsonrpc2.Response, 1)
	c.mu.Lock()
	c.lastID++
	id := jsonrpc2.NewNumberID(c.lastID)
	c.waiting[id] = reply
	c.mu.Unlock()
	defer c.claim(id)

	c.out.send(jsonrpc2.AppendCall(nil, id, method, JSON(params)))
	select {
	case <-ctx.Done():
		return ctx.Err()
	case response := <-reply:
		if response.Err() != nil || result == nil {
			return response.Err()
		}
		return protocol.Unmarshal(response.Result(), result)
	}
}

func (c *Conn) claim(id jsonrpc2.ID) chan *jsonrpc2.Response {
	c.mu.Lock()
	defer c.mu.Unlock()
	reply := c.waiting[id]
	delete(c.waiting, id)
	return reply
}

// Close writes what is queued, waiting at most a second for the peer to take it.
func (c *Conn) Close() { c.out.close(time.Second) }

// JSON encodes a value whose type is known to have an encoding. For nil it returns nil.
func JSON(value any) []byte {
	if value == nil {
		return nil
	}
	encoded, err := protocol.Marshal(value)
	if err != nil {
		panic(err)
	}
	return encoded
}
