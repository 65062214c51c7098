package server

import (
	"context"

	"go.lsp.dev/protocol"

	"temper/server/internal/feature"
)

func init() {
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.HoverProvider = protocol.Boolean(true)
	})
	onDocument(protocol.MethodTextDocumentHover, hover)
}

func hover(ctx context.Context, s *snapshot, params *protocol.HoverParams) (*protocol.Hover, error) {
	text, span := feature.Hover(s.Model(), s.Offset(params.Position))
	if values, evaluated := s.valuesAt(ctx, s.Offset(params.Position)); len(text) == 0 {
		text, span = values, evaluated
	} else {
		text = append(values, text...)
	}
	if len(text) == 0 {
		return nil, nil
	}
	return &protocol.Hover{Contents: markup(text, orZero(s.Client.TextDocument.Hover).ContentFormat), Range: new(s.Range(span))}, nil
}
