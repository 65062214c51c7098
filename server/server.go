// Package server is Temper's language server.
//
// One goroutine reads messages (server.go, lifecycle.go, handlers.go). It applies each notification
// before it reads on, and gives each request an immutable view of the open files (workspace.go,
// revision.go) and a goroutine of its own. The files named feature_*.go answer the language's requests.
//
// Each open document (documents.go) has a goroutine that analyses its latest text, gives its commands
// to the background worker (plan.go), and publishes what is known (publish.go, diagnostics.go,
// status.go). It publishes under the lock that edits take, so nothing said of older text is sent.
//
// lenses.go, hints.go and progress.go show the worker, and commands.go and invocation.go steer it.
// explanations.go shows what follows a verdict, and explore.go answers questions about an instance.
// settings.go and watch.go follow the settings and the disk. library.go and scratch.go write the files
// that editors open. runtime.go tunes the Go runtime for short answers.
package server

import (
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"temper/server/internal/wire"
	"temper/server/internal/worker"
)

// Options configure Serve.
type Options struct {
	Version string    // reported to the client
	Log     io.Writer // nil for no log; never the writer that carries the protocol
}

const (
	clientPatience = 5 * time.Second // for the client's answer to a request
	exitPatience   = time.Second     // for requests that are being answered when the server stops
)

type server struct {
	version  string
	conn     *wire.Conn
	log      *zap.Logger
	logLevel zap.AtomicLevel
	worker   *worker.Worker
	scratch  scratch
	ctx      context.Context // ends when the server does
	quit     context.CancelCauseFunc

	activity, staleLenses, staleHints bell

	mu        sync.Mutex
	changed   *sync.Cond // a plan was made, a task moved on, a request ended or a document closed
	phase     phase
	greeted   bool       // by `initialized`
	workspace *workspace // replaced, never changed
	documents map[uri.URI]*document
	requests  map[jsonrpc2.ID]context.CancelFunc
	configuration

	commandsSent, commandsTaken int
}

var errExit = errors.New("the client said exit")

// Serve speaks LSP until the client says `exit`, goes away, or ctx ends. It returns the status that
// the process should exit with. A read from in may still be blocked when it returns.
// It expects to have the process to itself, and changes GOMAXPROCS.
func Serve(ctx context.Context, in io.Reader, out io.Writer, options Options) (exitCode int) {
	// Otherwise a write to a dead client would end the process before it has cleaned up.
	brokenPipe := make(chan os.Signal, 1)
	signal.Notify(brokenPipe, syscall.SIGPIPE)
	defer signal.Stop(brokenPipe)

	s := newServer(ctx, in, out, options)
	go s.read()
	<-s.ctx.Done()
	return s.stop()
}

func newServer(ctx context.Context, in io.Reader, out io.Writer, options Options) *server {
	s := &server{
		version: options.Version, log: zap.NewNop(), logLevel: zap.NewAtomicLevel(),
		activity: newBell(), staleLenses: newBell(), staleHints: newBell(),
		documents: map[uri.URI]*document{}, requests: map[jsonrpc2.ID]context.CancelFunc{},
	}
	if options.Log != nil {
		encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
		s.log = zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(options.Log)), s.logLevel))
	}
	s.changed = sync.NewCond(&s.mu)
	s.ctx, s.quit = context.WithCancelCause(ctx)
	s.conn = wire.New(in, out, s.quit)
	s.worker = worker.New(tuneRuntime().solverCores, s.log, s.activity.ring)
	return s
}

func (s *server) read() {
	for s.ctx.Err() == nil {
		message, err := s.conn.Read()
		if rejected, ok := errors.AsType[*wire.Rejected](err); ok {
			s.reject(rejected)
		} else if err != nil {
			s.quit(err)
		} else {
			s.dispatch(message)
		}
	}
}

func (s *server) reject(message *wire.Rejected) {
	s.log.Warn("rejected a message", zap.Error(message))
	s.conn.Reply(jsonrpc2.ID{}, nil, message.Reason)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lostMessage(message.Text, message)
}

func (s *server) stop() (exitCode int) {
	s.log.Info("stopping", zap.NamedError("reason", context.Cause(s.ctx)))
	s.mu.Lock()
	if s.phase != shutDown {
		exitCode = 1
	}
	s.phase = shutDown
	s.closeDocuments()
	s.awaitRequests()
	s.mu.Unlock()

	s.worker.Close()
	if err := s.scratch.remove(); err != nil {
		s.log.Warn("cannot remove temporary files", zap.Error(err))
	}
	s.conn.Close()
	return exitCode
}

// await releases the lock until ready holds or ctx ends.
func (s *server) await(ctx context.Context, ready func() bool) error {
	stop := context.AfterFunc(ctx, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.changed.Broadcast()
	})
	defer stop()
	for !ready() {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		s.changed.Wait()
	}
	return nil
}

func (s *server) awaitRequests() {
	ctx, cancel := context.WithTimeout(context.Background(), exitPatience)
	defer cancel()
	if s.await(ctx, func() bool { return len(s.requests) == 0 }) != nil {
		s.log.Warn("some requests are still unanswered", zap.Int("count", len(s.requests)))
	}
}

// ask sends the client a request whose failure the server can live with.
func (s *server) ask(method string, params, result any) (ok bool) {
	ctx, cancel := context.WithTimeout(s.ctx, clientPatience)
	defer cancel()
	err := s.conn.Call(ctx, method, params, result)
	if err != nil && s.ctx.Err() == nil {
		s.log.Warn("the client did not grant a request", zap.String("method", method), zap.Error(err))
	}
	return err == nil
}

func (s *server) tell(kind protocol.MessageType, message string) {
	s.conn.Notify(protocol.MethodWindowShowMessage, &protocol.ShowMessageParams{Type: kind, Message: message})
}

// bell wakes one goroutine. Rings that come while it is busy count as one.
type bell chan struct{}

func newBell() bell { return make(bell, 1) }

func (b bell) ring() {
	select {
	case b <- struct{}{}:
	default:
	}
}

// onRing answers a bell until the server stops, and rests after each answer.
func (s *server) onRing(b bell, rest time.Duration, answer func()) {
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-b:
			answer()
			time.Sleep(rest)
		}
	}
}
