// Package server is Temper's language server. It converts LSP and calls down, to three packages under internal/:
//
//   - workspace keeps the open documents and their imports, and gives out immutable views of them.
//   - verdict follows those views, has the worker solve their commands, and says what to publish.
//   - feature computes hover, completion and the like from one typed model.
//
// The server, the workspace and the verdicts each have their own state and lock, taken in that order.
//
// methods.go lists every message with its handler and capability. One goroutine reads them (dispatch.go).
// It applies each notification before it reads on, and gives each request a view (handlers.go, view.go,
// convert.go) and a goroutine of its own. lifecycle.go, documents.go and settings.go take the client's news,
// and the files named feature_*.go answer the language's requests.
//
// publisher.go, status.go, hints.go and progress.go show the verdicts. controls.go offers lenses and
// actions for the commands that steer them (commands.go, invocation.go) and that explore an instance
// (explore.go). runtime.go tunes the Go runtime for short answers.
package server

import (
	"context"
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"
	"go.uber.org/zap/zapcore"

	"temper/server/internal/bell"
	"temper/server/internal/scratch"
	"temper/server/internal/verdict"
	"temper/server/internal/wire"
	"temper/server/internal/workspace"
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
	methods  []method
	conn     *wire.Conn
	log      *zap.Logger
	logLevel zap.AtomicLevel
	verdicts *verdict.Tracker
	scratch  scratch.Folder
	ctx      context.Context // ends when the server does
	quit     context.CancelCauseFunc

	activity, staleLenses, staleHints bell.Bell

	// `initialize` sets these, and they never change again.
	client        *protocol.ClientCapabilities // its Workspace, TextDocument, Window and General are not nil
	wantsStatus   bool
	registrations []protocol.Registration
	files         *workspace.Store

	mu          sync.Mutex
	answered    *sync.Cond // a request has ended
	phase       phase
	greeted     bool // by `initialized`
	requests    map[jsonrpc2.ID]context.CancelFunc
	lastCommand <-chan struct{} // closed once the latest command has taken effect; nil before the first
	configuration
}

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
		version: options.Version, methods: methods, log: zap.NewNop(), logLevel: zap.NewAtomicLevel(),
		activity: bell.New(), staleLenses: bell.New(), staleHints: bell.New(),
		requests: map[jsonrpc2.ID]context.CancelFunc{},
	}
	if options.Log != nil {
		encoder := zapcore.NewConsoleEncoder(zap.NewDevelopmentEncoderConfig())
		s.log = zap.New(zapcore.NewCore(encoder, zapcore.Lock(zapcore.AddSync(options.Log)), s.logLevel))
	}
	s.answered = sync.NewCond(&s.mu)
	s.ctx, s.quit = context.WithCancelCause(ctx)
	s.conn = wire.New(in, out, s.quit)
	s.verdicts = verdict.NewTracker(tuneRuntime().solverCores, s.log, publisher{s})
	return s
}

func (s *server) stop() (exitCode int) {
	s.log.Info("stopping", zap.NamedError("reason", context.Cause(s.ctx)))
	s.mu.Lock()
	if s.phase != shutDown {
		exitCode = 1
	}
	s.stopServing()
	s.mu.Unlock()

	s.verdicts.Close()
	if err := s.scratch.Remove(); err != nil {
		s.log.Warn("cannot remove temporary files", zap.Error(err))
	}
	s.conn.Close()
	return exitCode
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

// onRing answers a bell until the server stops, and rests after each answer.
func (s *server) onRing(b bell.Bell, rest time.Duration, answer func()) {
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

func (s *server) every(interval time.Duration, run func()) {
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		select {
		case <-s.ctx.Done():
			return
		case <-ticker.C:
			run()
		}
	}
}
