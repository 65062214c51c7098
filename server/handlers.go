package server

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"go.uber.org/zap"
)

// A request is handled in two parts. The handler runs under the lock, before the next message is
// read, and takes what it needs. The answer that it returns runs on a goroutine of its own.
type (
	requestHandler      func(s *server, params []byte) (answer, error)
	answer              func(ctx context.Context) (any, error)
	notificationHandler func(s *server, params []byte) error
)

// Each file fills these in for its own methods, in an init function.
var (
	requestHandlers      = map[string]requestHandler{}
	notificationHandlers = map[string]notificationHandler{}
	announcements        []func(client *protocol.ClientCapabilities, offer *protocol.ServerCapabilities)
)

// announce adds to the capabilities that the server offers.
func announce(add func(client *protocol.ClientCapabilities, offer *protocol.ServerCapabilities)) {
	announcements = append(announcements, add)
}

// onNotification handles a notification, under the lock and in the order of arrival.
func onNotification[P any](method string, handle func(*server, *P)) {
	notificationHandlers[method] = func(s *server, raw []byte) error {
		params, err := decode[P](raw)
		if err == nil {
			handle(s, params)
		}
		return err
	}
}

// onRequest handles a request that needs the server's own state.
func onRequest[P any](method string, handle func(*server, *P) (answer, error)) {
	requestHandlers[method] = func(s *server, raw []byte) (answer, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		return handle(s, params)
	}
}

// onWorkspace answers a request from the open files as they were when it came.
func onWorkspace[P, R any](method string, handle func(context.Context, *workspace, *P) (R, error)) {
	onRequest(method, func(s *server, params *P) (answer, error) {
		w := s.workspace
		return func(ctx context.Context) (any, error) { return handle(ctx, w, params) }, nil
	})
}

// onDocument answers a request about the document that its `textDocument` or `item` names.
func onDocument[P, R any](method string, handle func(context.Context, *snapshot, *P) (R, error)) {
	onWorkspace(method, func(ctx context.Context, w *workspace, raw *protocol.LSPAny) (any, error) {
		params, err := decode[P](*raw)
		if err != nil {
			return nil, err
		}
		target, err := documentOf(*raw)
		if err != nil {
			return nil, err
		}
		snapshot, err := w.Snapshot(w.Path(target))
		if err != nil {
			return nil, requestFailed("%s is not open, and cannot be read: %v", target, err)
		}
		return handle(ctx, snapshot, params)
	})
}

func documentOf(raw []byte) (uri.URI, error) {
	params, err := decode[struct {
		TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
		Item         protocol.TextDocumentIdentifier `json:"item"`
	}](raw)
	if err != nil {
		return "", err
	}
	if target := cmp.Or(params.TextDocument.URI, params.Item.URI); target != "" {
		return target, nil
	}
	return "", invalidParams("the request names no document")
}

func decode[P any](raw []byte) (*P, error) {
	if len(raw) == 0 {
		raw = []byte("{}")
	}
	params := new(P)
	if err := protocol.Unmarshal(raw, params); err != nil {
		return nil, invalidParams("%v", err)
	}
	return params, nil
}

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}

// requestFailed refuses a well-formed request, with a message for the user.
func requestFailed(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.Code(protocol.LSPErrorCodesRequestFailed), format, args...)
}

// enabled reads a capability that the client may have left out.
func enabled(flag *bool) bool { return flag != nil && *flag }

func init() {
	onNotification(protocol.MethodCancelRequest, (*server).cancelRequest)
}

func (s *server) cancelRequest(params *protocol.CancelParams) {
	var id jsonrpc2.ID
	switch token := params.ID.(type) {
	case protocol.Integer:
		id = jsonrpc2.NewNumberID(int64(token))
	case protocol.String:
		id = jsonrpc2.NewStringID(string(token))
	}
	if cancel := s.requests[id]; cancel != nil {
		cancel()
	}
}

func (s *server) dispatch(message jsonrpc2.RequestMessage) {
	s.mu.Lock()
	defer s.mu.Unlock()
	call, isCall := message.(*jsonrpc2.Call)
	if !isCall {
		s.notified(message.Method(), message.Params())
		return
	}
	var result any
	err := s.guard(call.Method(), func() (err error) {
		result, err = s.called(call)
		return err
	})
	if later, ok := result.(answer); ok && err == nil {
		s.answerLater(call, later)
	} else {
		s.conn.Reply(call.ID(), result, err)
	}
}

func (s *server) notified(method string, params []byte) {
	if method == protocol.MethodExit {
		s.quit(errExit)
		return
	}
	handle := notificationHandlers[method]
	if handle == nil || s.phase != serving {
		s.log.Debug("ignored a notification", zap.String("method", method))
		return
	}
	if err := s.guard(method, func() error { return handle(s, params) }); err != nil {
		s.log.Warn("cannot apply a notification", zap.String("method", method), zap.Error(err))
		s.lostMessage(append([]byte(method), params...), err)
	}
}

// called returns a request's result, or the answer that will compute it.
func (s *server) called(call *jsonrpc2.Call) (any, error) {
	method := call.Method()
	switch {
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case method == protocol.MethodInitialize:
		return s.initialize(call.Params())
	case s.phase == starting:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "send `initialize` first")
	case method == protocol.MethodShutdown:
		s.shutdown()
		return nil, nil
	case requestHandlers[method] == nil:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %q", method)
	}
	return requestHandlers[method](s, call.Params())
}

func (s *server) answerLater(call *jsonrpc2.Call, compute answer) {
	ctx, cancel := context.WithCancel(s.ctx)
	s.requests[call.ID()] = cancel
	go func() {
		defer cancel()
		began := time.Now()
		err := s.guard(call.Method(), func() error {
			result, err := compute(ctx)
			if err == nil {
				s.conn.Reply(call.ID(), result, nil)
			}
			return err
		})
		if err != nil && ctx.Err() != nil {
			err = protocol.ErrRequestCancelled
		}
		if err != nil {
			s.conn.Reply(call.ID(), nil, err)
		}
		s.log.Debug("answered", zap.String("method", call.Method()), zap.Duration("in", time.Since(began)), zap.Error(err))

		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.requests, call.ID())
		s.changed.Broadcast()
	}()
}

// guard turns a panic into an error.
func (s *server) guard(what string, run func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			s.log.Error("panic", zap.String("in", what), zap.Any("cause", cause), zap.Stack("stack"))
			err = fmt.Errorf("internal error in Temper (%s): %v", what, cause)
		}
	}()
	return run()
}
