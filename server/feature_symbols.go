package server

import (
	"context"

	"go.lsp.dev/protocol"

	"temper/server/internal/feature"
)

// symbolKinds has only those of the protocol's first version, which every client knows.
var symbolKinds = map[feature.Kind]protocol.SymbolKind{
	feature.KindSig:     protocol.SymbolKindClass,
	feature.KindEnum:    protocol.SymbolKindEnum,
	feature.KindMember:  protocol.SymbolKindConstant,
	feature.KindField:   protocol.SymbolKindField,
	feature.KindPred:    protocol.SymbolKindFunction,
	feature.KindFun:     protocol.SymbolKindFunction,
	feature.KindMacro:   protocol.SymbolKindFunction,
	feature.KindFact:    protocol.SymbolKindProperty,
	feature.KindAssert:  protocol.SymbolKindBoolean,
	feature.KindCommand: protocol.SymbolKindMethod,
}

func unlessEmpty(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

func documentSymbols(_ context.Context, s *snapshot, _ *protocol.DocumentSymbolParams) (any, error) {
	outline := feature.Outline(s.Parsed.File)
	if enabled(orZero(s.Client.TextDocument.DocumentSymbol).HierarchicalDocumentSymbolSupport) {
		return convertAll(outline, s.documentSymbol), nil
	}
	return convertAll(feature.Flatten(outline), s.symbolInformation), nil
}

func (v *view) documentSymbol(symbol feature.Symbol) protocol.DocumentSymbol {
	return protocol.DocumentSymbol{
		Name: symbol.Name, Detail: unlessEmpty(symbol.Detail), Kind: symbolKinds[symbol.Kind],
		Range: v.Range(symbol.Span), SelectionRange: v.Range(symbol.NameSpan),
		Children: convertAll(symbol.Children, v.documentSymbol),
	}
}

func (v *view) symbolInformation(symbol feature.Symbol) protocol.SymbolInformation {
	return protocol.SymbolInformation{
		BaseSymbolInformation: protocol.BaseSymbolInformation{
			Name: symbol.Name, Kind: symbolKinds[symbol.Kind], ContainerName: unlessEmpty(symbol.Container),
		},
		Location: v.Location(symbol.NameSpan),
	}
}

func workspaceSymbols(ctx context.Context, v *view, params *protocol.WorkspaceSymbolParams) ([]protocol.SymbolInformation, error) {
	found, err := feature.Search(ctx, v.project(ctx, nil), params.Query)
	return convertAll(found, v.symbolInformation), err
}

func (v *view) hierarchyItem(symbol feature.Symbol) protocol.TypeHierarchyItem {
	return protocol.TypeHierarchyItem{
		Name: symbol.Name, Detail: unlessEmpty(symbol.Detail), Kind: symbolKinds[symbol.Kind],
		URI: v.URI(symbol.NameSpan.File), Range: v.Range(symbol.Span), SelectionRange: v.Range(symbol.NameSpan),
	}
}

func prepareTypeHierarchy(_ context.Context, s *snapshot, params *protocol.TypeHierarchyPrepareParams) ([]protocol.TypeHierarchyItem, error) {
	return convertAll(feature.SigsAt(s.Model(), s.Offset(params.Position)), s.hierarchyItem), nil
}

func supertypes(_ context.Context, s *snapshot, params *protocol.TypeHierarchySupertypesParams) ([]protocol.TypeHierarchyItem, error) {
	return convertAll(feature.Supertypes(s.Model(), s.Offset(params.Item.SelectionRange.Start)), s.hierarchyItem), nil
}

func subtypes(ctx context.Context, s *snapshot, params *protocol.TypeHierarchySubtypesParams) ([]protocol.TypeHierarchyItem, error) {
	found, err := feature.Subtypes(ctx, s.Model(), s.Offset(params.Item.SelectionRange.Start), s.project(ctx, s.Revision))
	return convertAll(found, s.hierarchyItem), err
}
