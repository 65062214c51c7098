package server

import (
	"context"

	"go.lsp.dev/protocol"

	"temper/explain"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/feature"
)

func hover(ctx context.Context, s *snapshot, params *protocol.HoverParams) (*protocol.Hover, error) {
	text, span := feature.Hover(s.Model(), s.Offset(params.Position))
	if values, evaluated := s.valuesAt(ctx, s.Offset(params.Position)); len(text) == 0 {
		text, span = values, evaluated
	} else {
		text = text.With(values)
	}
	if len(text) == 0 {
		return nil, nil
	}
	return &protocol.Hover{Contents: markup(text, orZero(s.Client.TextDocument.Hover).ContentFormat), Range: new(s.Range(span))}, nil
}

// valuesAt is the hover for an expression of the first failed assertion that reaches an offset.
func (s *snapshot) valuesAt(ctx context.Context, offset int) (feature.Text, source.Span) {
	for _, r := range s.verdicts.Known(s.Revision) {
		if !r.Check || !r.HasInstance() {
			continue
		}
		found := r.Verdict.Answer()
		if values, ok := explain.ValuesAt(ctx, found.Shown.Result, found.Options, s.File, offset); ok {
			return feature.Captioned(values.Caption(report.Title(r.Command)), values.Text), values.Span
		}
	}
	return nil, source.Span{}
}
