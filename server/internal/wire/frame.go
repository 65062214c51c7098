package wire

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
	"time"
)

// MaxMessage is the size in bytes of the largest message that is read.
const MaxMessage = 64 << 20

const (
	excerptSize = 4 << 10
	maxBacklog  = 4 * MaxMessage
)

// readLength reads a header. After an error, nothing tells where the next message starts.
func readLength(in *bufio.Reader) (int64, error) {
	length, fields := int64(-1), 0
	for {
		line, err := in.ReadSlice('\n')
		if err != nil {
			return 0, err
		}
		line = bytes.TrimSpace(line)
		switch {
		case len(line) == 0 && fields == 0:
			continue
		case len(line) == 0 && length < 0:
			return 0, errors.New("a message has no Content-Length")
		case len(line) == 0:
			return length, nil
		}
		fields++
		name, value, _ := bytes.Cut(line, []byte(":"))
		if bytes.EqualFold(name, []byte("Content-Length")) {
			if length, err = strconv.ParseInt(string(bytes.TrimSpace(value)), 10, 64); err != nil || length < 0 {
				return 0, fmt.Errorf("bad header %q", line)
			}
		}
	}
}

// skipBody passes over a long message, keeping only its two ends.
func skipBody(in io.Reader, length int64) ([]byte, error) {
	ends := make([]byte, 2*excerptSize)
	if _, err := io.ReadFull(in, ends[:excerptSize]); err != nil {
		return nil, err
	}
	if _, err := io.CopyN(io.Discard, in, length-2*excerptSize); err != nil {
		return nil, err
	}
	_, err := io.ReadFull(in, ends[excerptSize:])
	return ends, err
}

// outbox writes messages in order without ever making their senders wait for the peer.
type outbox struct {
	mu      sync.Mutex
	filled  *sync.Cond
	backlog []byte
	closed  bool
	done    chan struct{}
	broken  func(error)
}

func newOutbox(out io.Writer, broken func(error)) *outbox {
	o := &outbox{done: make(chan struct{}), broken: broken}
	o.filled = sync.NewCond(&o.mu)
	go o.drain(out)
	return o
}

func (o *outbox) send(body []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	switch {
	case o.closed:
	case len(o.backlog) > maxBacklog:
		o.closed = true
		o.broken(errors.New("the client has stopped reading"))
	default:
		o.backlog = append(fmt.Appendf(o.backlog, "Content-Length: %d\r\n\r\n", len(body)), body...)
		o.filled.Signal()
	}
}

func (o *outbox) drain(out io.Writer) {
	defer close(o.done)
	for data := o.take(); data != nil; data = o.take() {
		if _, err := out.Write(data); err != nil {
			o.broken(err)
			return
		}
	}
}

func (o *outbox) take() []byte {
	o.mu.Lock()
	defer o.mu.Unlock()
	for o.backlog == nil && !o.closed {
		o.filled.Wait()
	}
	data := o.backlog
	o.backlog = nil
	return data
}

func (o *outbox) close(patience time.Duration) {
	o.mu.Lock()
	o.closed = true
	o.filled.Signal()
	o.mu.Unlock()
	select {
	case <-o.done:
	case <-time.After(patience):
	}
}
