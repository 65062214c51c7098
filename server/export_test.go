package server

import (
	"context"

	"go.lsp.dev/protocol"
)

// Handlers that misbehave, for the tests of the lifecycle.
func init() {
	onNotification("test/panicNow", func(*server, *protocol.LSPAny) { panic("on purpose") })
	onRequest("test/panicNow", func(*server, *protocol.LSPAny) (answer, error) { panic("on purpose") })
	onWorkspace("test/panicLater", func(context.Context, *workspace, *protocol.LSPAny) (any, error) { panic("on purpose") })
	onWorkspace("test/hang", func(ctx context.Context, _ *workspace, _ *protocol.LSPAny) (any, error) {
		<-ctx.Done()
		return nil, ctx.Err()
	})
	onDocument("test/text", func(_ context.Context, s *snapshot, _ *protocol.LSPAny) (string, error) { return s.File.Text, nil })
}
