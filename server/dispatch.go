package server

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"temper/server/internal/wire"
)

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

func (s *server) handlerOf(name string) handler {
	if i := slices.IndexFunc(s.methods, func(m method) bool { return m.name == name }); i >= 0 {
		return s.methods[i].handler
	}
	return handler{}
}

func (s *server) notified(method string, params []byte) {
	handle := s.handlerOf(method).notification
	if handle == nil || s.phase != serving && method != protocol.MethodExit {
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
	handle := s.handlerOf(method).request
	switch {
	case s.phase == shutDown:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server has been shut down")
	case s.phase == serving && method == protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	case s.phase == starting && method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "send `initialize` first")
	case handle == nil:
		return nil, jsonrpc2.Errorf(jsonrpc2.MethodNotFound, "unknown method %q", method)
	}
	return handle(s, call.Params())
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
		s.answered.Broadcast()
	}()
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

// awaitRequests gives the requests that are being answered a moment to end. It needs the lock, and
// releases it meanwhile.
func (s *server) awaitRequests() {
	impatient := false
	defer time.AfterFunc(exitPatience, func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		impatient = true
		s.answered.Broadcast()
	}).Stop()
	for len(s.requests) > 0 && !impatient {
		s.answered.Wait()
	}
	if len(s.requests) > 0 {
		s.log.Warn("some requests are still unanswered", zap.Int("count", len(s.requests)))
	}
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
