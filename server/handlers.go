package server

import (
	"cmp"
	"context"
	"errors"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/server/internal/verdict"
	"temper/server/internal/wire"
)

// handler takes a message's parameters under the server's lock, before the next message is read.
// If a request's result is an answer, that then runs on a goroutine of its own.
type handler struct {
	notification func(s *server, params []byte) error
	request      func(s *server, params []byte) (any, error)
}

type answer func(ctx context.Context) (any, error)

// onNotification handles a notification, in the order of arrival.
func onNotification[P any](handle func(*server, *P)) handler {
	return handler{notification: func(s *server, raw []byte) error {
		params, err := decode[P](raw)
		if err == nil {
			handle(s, params)
		}
		return err
	}}
}

// atOnce answers a request before the next message is read.
func atOnce[P, R any](handle func(*server, *P) (R, error)) handler {
	return handler{request: func(s *server, raw []byte) (any, error) {
		params, err := decode[P](raw)
		if err != nil {
			return nil, err
		}
		return handle(s, params)
	}}
}

// onRequest handles a request that takes what it needs of the server's state, and is answered later.
func onRequest[P any](handle func(*server, *P) (answer, error)) handler { return atOnce(handle) }

// onView answers a request from the workspace as it was when the request came.
func onView[P, R any](handle func(context.Context, *view, *P) (R, error)) handler {
	return onRequest(func(s *server, params *P) (answer, error) {
		v := s.viewOf(s.files.View())
		return func(ctx context.Context) (any, error) { return handle(ctx, v, params) }, nil
	})
}

// onDocument answers a request about the document that its `textDocument` or `item` names.
func onDocument[P, R any](handle func(context.Context, *snapshot, *P) (R, error)) handler {
	return onView(func(ctx context.Context, v *view, raw *protocol.LSPAny) (any, error) {
		params, target, err := decodeWithDocument[P](*raw)
		if err != nil {
			return nil, err
		}
		snapshot, err := v.snapshot(target)
		if err != nil {
			return nil, requestFailed("%s is not open, and cannot be read: %v", target, err)
		}
		return handle(ctx, snapshot, params)
	})
}

// board is the commands of a document's latest text, as one client sees them.
type board struct {
	*snapshot
	rows  verdict.Rows
	hints hintSettings
}

// onBoard answers a request about the commands of a document, with null if that is not open.
func onBoard[P, R any](handle func(*board, *P) R) handler {
	return onRequest(func(s *server, raw *protocol.LSPAny) (answer, error) {
		params, target, err := decodeWithDocument[P](*raw)
		hints := s.settings.hints
		return func(ctx context.Context) (any, error) {
			latest, err := s.verdicts.Board(ctx, target)
			if err != nil {
				return nil, ctx.Err()
			}
			return handle(&board{s.snapshotOf(latest), latest.Rows, hints}, params), nil
		}, err
	})
}

func decodeWithDocument[P any](raw []byte) (*P, uri.URI, error) {
	params, err := decode[P](raw)
	if err != nil {
		return nil, "", err
	}
	named, err := decode[struct {
		TextDocument protocol.TextDocumentIdentifier `json:"textDocument"`
		Item         protocol.TextDocumentIdentifier `json:"item"`
	}](raw)
	if err != nil {
		return nil, "", err
	}
	if target := cmp.Or(named.TextDocument.URI, named.Item.URI); target != "" {
		return params, target, nil
	}
	return nil, "", invalidParams("the request names no document")
}

func decode[P any](raw []byte) (*P, error) {
	if len(raw) == 0 || string(raw) == "null" {
		raw = []byte("{}")
	}
	params := new(P)
	if err := protocol.Unmarshal(wire.WithoutNulls(raw), params); err != nil {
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

// refusal passes on an error that is worded for the user, under the code for that unless it has its own.
func refusal(err error) error {
	if _, coded := errors.AsType[*jsonrpc2.Error](err); coded || err == nil {
		return err
	}
	return requestFailed("%v", err)
}
