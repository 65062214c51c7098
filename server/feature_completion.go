package server

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"temper/internal/source"
	"temper/server/internal/feature"
)

// completionKinds has only those of the protocol's first version, which every client knows.
var completionKinds = map[feature.Kind]protocol.CompletionItemKind{
	feature.KindModule:   protocol.CompletionItemKindModule,
	feature.KindSig:      protocol.CompletionItemKindClass,
	feature.KindEnum:     protocol.CompletionItemKindEnum,
	feature.KindMember:   protocol.CompletionItemKindValue,
	feature.KindField:    protocol.CompletionItemKindField,
	feature.KindPred:     protocol.CompletionItemKindFunction,
	feature.KindFun:      protocol.CompletionItemKindFunction,
	feature.KindMacro:    protocol.CompletionItemKindFunction,
	feature.KindAssert:   protocol.CompletionItemKindReference,
	feature.KindVariable: protocol.CompletionItemKindVariable,
	feature.KindKeyword:  protocol.CompletionItemKindKeyword,
	feature.KindSnippet:  protocol.CompletionItemKindSnippet,
}

func offerCompletion(o *offer) {
	o.CompletionProvider = &protocol.CompletionOptions{TriggerCharacters: []string{".", "/"}}
}

func completion(ctx context.Context, s *snapshot, params *protocol.CompletionParams) (*protocol.CompletionList, error) {
	client := orZero(orZero(s.Client.TextDocument.Completion).CompletionItem)
	offset := s.Offset(params.Position)
	if params.Context.TriggerKind == protocol.CompletionTriggerKindTriggerCharacter && !feature.Leads(s.File, offset) {
		return &protocol.CompletionList{Items: []protocol.CompletionItem{}}, nil
	}
	found := feature.Complete(s.Parsed, s.Model(), offset, func() []string { return s.ModelNames(ctx) })
	list := &protocol.CompletionList{IsIncomplete: found.Partial, Items: make([]protocol.CompletionItem, 0, len(found.Items))}
	replaces := s.Range(found.Replaces)
	for rank, item := range found.Items {
		edit := &protocol.TextEdit{Range: replaces, NewText: item.Label}
		converted := protocol.CompletionItem{
			Label: item.Label, Kind: completionKinds[item.Kind], TextEdit: edit,
			SortText:      protocol.NewOptional(fmt.Sprintf("%04d", rank)),
			Documentation: documentation(item.Doc, client.DocumentationFormat),
		}
		if item.Snippet != "" && enabled(client.SnippetSupport) {
			edit.NewText, converted.InsertTextFormat = item.Snippet, protocol.InsertTextFormatSnippet
		} else if item.Kind == feature.KindSnippet {
			continue
		}
		if item.Typed && rank == 0 && enabled(client.PreselectSupport) {
			converted.Preselect.Set(true)
		}
		if item.Detail != "" {
			converted.Detail.Set(item.Detail)
		}
		if item.Filter != item.Label {
			converted.FilterText.Set(item.Filter)
		}
		list.Items = append(list.Items, converted)
	}
	return list, nil
}

func offerSignatureHelp(o *offer) {
	o.SignatureHelpProvider = &protocol.SignatureHelpOptions{TriggerCharacters: []string{"[", ","}, RetriggerCharacters: []string{"]"}}
}

func signatureHelp(_ context.Context, s *snapshot, params *protocol.SignatureHelpParams) (*protocol.SignatureHelp, error) {
	help, ok := feature.Signatures(s.Parsed, s.Model(), s.Offset(params.Position))
	if !ok {
		return nil, nil
	}
	return &protocol.SignatureHelp{
		Signatures:      convertAll(help.Signatures, s.signatureInformation),
		ActiveSignature: new(uint32(help.Active)),
		ActiveParameter: protocol.NewNullable(uint32(help.Argument)),
	}, nil
}

func (v *view) signatureInformation(signature feature.Signature) protocol.SignatureInformation {
	client := orZero(orZero(v.Client.TextDocument.SignatureHelp).SignatureInformation)
	label := source.NewFile("", signature.Label)
	return protocol.SignatureInformation{
		Label:         signature.Label,
		Documentation: documentation(signature.Doc, client.DocumentationFormat),
		Parameters: convertAll(signature.Params, func(at [2]int) protocol.ParameterInformation {
			if !enabled(orZero(client.ParameterInformation).LabelOffsetSupport) {
				return protocol.ParameterInformation{Label: protocol.String(signature.Label[at[0]:at[1]])}
			}
			return protocol.ParameterInformation{
				Label: protocol.ParameterInformationLabelTuple{v.Position(label, at[0]).Character, v.Position(label, at[1]).Character},
			}
		}),
	}
}
