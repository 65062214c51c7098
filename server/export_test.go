package server

import (
	"context"

	"go.lsp.dev/protocol"
)

// Handlers that misbehave, for the tests of the lifecycle.
func init() {
	panicNow := onRequest(func(*server, *protocol.LSPAny) (answer, error) { panic("on purpose") })
	panicNow.notification = onNotification(func(*server, *protocol.LSPAny) { panic("on purpose") }).notification
	hang := func(ctx context.Context, _ *view, _ *protocol.LSPAny) (any, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	}
	methods = append(methods, []method{
		{"test/panicNow", panicNow, nil},
		{"test/panicLater", onView(func(context.Context, *view, *protocol.LSPAny) (any, error) { panic("on purpose") }), nil},
		{"test/hang", onView(hang), nil},
		{"test/text", onDocument(func(_ context.Context, s *snapshot, _ *protocol.LSPAny) (string, error) { return s.File.Text, nil }), nil},
	}...)
}
