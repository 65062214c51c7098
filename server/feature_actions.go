package server

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/server/internal/feature"
)

func init() {
	announce(func(client *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.CodeActionProvider = protocol.Boolean(true)
		if takesEdits(client) {
			offer.CodeActionProvider = &protocol.CodeActionOptions{CodeActionKinds: []protocol.CodeActionKind{
				protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactor, protocol.CodeActionKindRefactorRewrite, exportKind,
			}}
		}
	})
	onDocument(protocol.MethodTextDocumentCodeAction, codeActions)
}

const exportKind protocol.CodeActionKind = "source.export"

// takesEdits is false for a client that knows code actions only as commands.
func takesEdits(client *protocol.ClientCapabilities) bool {
	return orZero(client.TextDocument.CodeAction).CodeActionLiteralSupport.CodeActionKind.ValueSet != nil
}

// asksFor reports whether a request includes a kind, by its own name or as part of a wider one.
func asksFor(params *protocol.CodeActionParams, kind protocol.CodeActionKind) bool {
	only := params.Context.Only
	return len(only) == 0 || slices.ContainsFunc(only, func(wider protocol.CodeActionKind) bool {
		return wider == "" || strings.HasPrefix(string(kind)+".", string(wider)+".")
	})
}

func codeActions(_ context.Context, s *snapshot, params *protocol.CodeActionParams) (any, error) {
	if s.ReadOnly(s.File) {
		return nil, nil
	}
	exports, err := s.exportCommands(params)
	if err != nil || !takesEdits(s.Client) {
		return exports, err
	}
	actions := feature.Actions(s.Model(), s.Span(params.Range), s.knownAnswer, func(kind feature.ActionKind) bool {
		return asksFor(params, protocol.CodeActionKind(kind))
	})
	return append(convertAll(actions, s.codeAction), convertAll(exports, func(command protocol.Command) protocol.CodeAction {
		return protocol.CodeAction{Title: command.Title, Kind: new(exportKind), Command: command}
	})...), nil
}

func (s *snapshot) knownAnswer(c *model.Command) (found, known bool) {
	result, ok := s.Verdict(c)
	return result.Outcome == check.Sat, ok && (result.Outcome == check.Sat || result.Outcome == check.Unsat)
}

func (w *workspace) codeAction(action feature.Action) protocol.CodeAction {
	converted := protocol.CodeAction{Title: action.Title, Kind: new(protocol.CodeActionKind(action.Kind)), Edit: w.workspaceEdit(action.Edits)}
	if action.Mends != nil {
		converted.Diagnostics = []protocol.Diagnostic{w.Diagnostic(*action.Mends)}
	}
	if action.Preferred && enabled(orZero(w.Client.TextDocument.CodeAction).IsPreferredSupport) {
		converted.IsPreferred = new(true)
	}
	return converted
}

// exportCommands has the export of the whole model, if it is asked for and the model is valid.
func (s *snapshot) exportCommands(params *protocol.CodeActionParams) ([]protocol.Command, error) {
	if !asksFor(params, exportKind) || source.HasErrors(s.Model().Diagnostics) {
		return nil, nil
	}
	argument, err := protocol.Marshal(map[string]any{"uri": string(s.URI(s.File)), "show": true})
	return []protocol.Command{{
		Title: "Export the model for the Alloy Analyzer", Command: "temper.translate", Arguments: []protocol.LSPAny{argument},
	}}, err
}
