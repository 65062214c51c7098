package server

import (
	"context"

	"go.lsp.dev/protocol"

	"temper/server/internal/feature"
)

func foldingRanges(_ context.Context, s *snapshot, _ *protocol.FoldingRangeParams) ([]protocol.FoldingRange, error) {
	folds := feature.Folds(s.Parsed.File)
	if limit := orZero(s.Client.TextDocument.FoldingRange).RangeLimit; limit != nil {
		folds = folds[:min(len(folds), int(*limit))]
	}
	return convertAll(folds, func(fold feature.Fold) protocol.FoldingRange {
		return protocol.FoldingRange{StartLine: uint32(fold.First), EndLine: uint32(fold.Last), Kind: protocol.FoldingRangeKind(fold.Kind)}
	}), nil
}

func selectionRanges(_ context.Context, s *snapshot, params *protocol.SelectionRangeParams) ([]*protocol.SelectionRange, error) {
	return convertAll(params.Positions, func(at protocol.Position) (inner *protocol.SelectionRange) {
		for _, span := range feature.Selections(s.Parsed.File, s.Offset(at)) {
			inner = &protocol.SelectionRange{Range: s.Range(span), Parent: inner}
		}
		return inner
	}), nil
}

func formatting(_ context.Context, s *snapshot, _ *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	if s.ReadOnly(s.File) {
		return nil, nil
	}
	return convertAll(feature.Format(s.File), s.textEdit), nil
}
