package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"temper/internal/source"
	"temper/server/internal/feature"
)

// tokenLegend lists the modifiers in the order of the bits of feature.Trait.
var tokenLegend = protocol.SemanticTokensLegend{
	TokenTypes:     []string{"namespace", "type", "enum", "enumMember", "property", "function", "macro", "parameter", "variable", "keyword"},
	TokenModifiers: []string{"declaration", "readonly", "defaultLibrary", "mutable", "temporal"},
}

var tokenTypes = map[feature.Kind]string{
	feature.KindModule: "namespace", feature.KindSig: "type", feature.KindEnum: "enum", feature.KindMember: "enumMember",
	feature.KindField: "property", feature.KindPred: "function", feature.KindFun: "function", feature.KindMacro: "macro",
	feature.KindFact: "function", feature.KindAssert: "function", feature.KindCommand: "function",
	feature.KindParameter: "parameter", feature.KindVariable: "variable", feature.KindKeyword: "keyword",
}

func offerTokens(o *offer) {
	o.SemanticTokensProvider = &protocol.SemanticTokensOptions{Legend: tokenLegend, Full: yes, Range: yes}
}

func allTokens(_ context.Context, s *snapshot, _ *protocol.SemanticTokensParams) (*protocol.SemanticTokens, error) {
	return s.semanticTokens(source.Span{End: len(s.File.Text)}), nil
}

func rangeTokens(_ context.Context, s *snapshot, params *protocol.SemanticTokensRangeParams) (*protocol.SemanticTokens, error) {
	return s.semanticTokens(s.Span(params.Range)), nil
}

func (s *snapshot) semanticTokens(within source.Span) *protocol.SemanticTokens {
	data := []uint32{}
	var last protocol.Position
	for _, token := range feature.Tokens(s.Model()) {
		if token.Span.End <= within.Start || within.End <= token.Span.Start {
			continue
		}
		at := s.Range(token.Span)
		if at.Start.Line != at.End.Line {
			continue
		}
		if at.Start.Line != last.Line {
			last.Character = 0
		}
		data = append(data, at.Start.Line-last.Line, at.Start.Character-last.Character, at.End.Character-at.Start.Character,
			uint32(slices.Index(tokenLegend.TokenTypes, tokenTypes[token.Kind])), uint32(token.Traits))
		last = at.Start
	}
	return &protocol.SemanticTokens{Data: data}
}
