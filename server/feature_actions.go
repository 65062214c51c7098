package server

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/feature"
)

// Source actions light no bulb, which these would on every command.
const (
	controlKind protocol.CodeActionKind = "source.command"
	exportKind  protocol.CodeActionKind = "source.export"
)

func offerCodeActions(o *offer) {
	o.CodeActionProvider = yes
	if takesEdits(o.client) {
		o.CodeActionProvider = &protocol.CodeActionOptions{ResolveProvider: new(true), CodeActionKinds: []protocol.CodeActionKind{
			protocol.CodeActionKindQuickFix, protocol.CodeActionKindRefactor, protocol.CodeActionKindRefactorRewrite, controlKind, exportKind,
		}}
	}
}

// takesEdits is false for a client that knows code actions only as commands.
func takesEdits(client *protocol.ClientCapabilities) bool {
	return orZero(client.TextDocument.CodeAction).CodeActionLiteralSupport.CodeActionKind.ValueSet != nil
}

// resolvesEdits reports whether the client can ask for an action's edits once the user picks it.
func resolvesEdits(client *protocol.ClientCapabilities) bool {
	actions := orZero(client.TextDocument.CodeAction)
	return enabled(actions.DataSupport) && slices.Contains(actions.ResolveSupport.Properties, "edit")
}

// actionOrigin is the data of a rewrite whose edits are yet to be made.
type actionOrigin struct {
	URI     uri.URI        `json:"uri"`
	Version int32          `json:"version"`
	Range   protocol.Range `json:"range"`
}

// asksFor reports whether a request includes a kind, by its own name or as part of a wider one.
func asksFor(params *protocol.CodeActionParams, kind protocol.CodeActionKind) bool {
	only := params.Context.Only
	return len(only) == 0 || slices.ContainsFunc(only, func(wider protocol.CodeActionKind) bool {
		return wider == "" || strings.HasPrefix(string(kind)+".", string(wider)+".")
	})
}

func codeActions(ctx context.Context, s *snapshot, params *protocol.CodeActionParams) (any, error) {
	if s.ReadOnly(s.File) {
		return nil, nil
	}
	var controls []protocol.Command
	if asksFor(params, controlKind) {
		controls = s.controlActions(ctx, params)
	}
	exports, err := s.exportCommands(params)
	if err != nil || !takesEdits(s.Client) {
		return append(controls, exports...), err
	}
	known := s.verdicts.Known(s.Revision)
	actions := feature.Actions(s.Model(), feature.ActionRequest{
		At:       s.Span(params.Range),
		Problems: convertAll(params.Context.Diagnostics, func(d protocol.Diagnostic) source.Span { return s.Span(d.Range) }),
		Verdicts: known.Found,
		Warnings: known.FixableWarnings(s.File),
		Wanted:   func(kind feature.ActionKind) bool { return asksFor(params, protocol.CodeActionKind(kind)) },
		Draft:    resolvesEdits(s.Client),
	})
	actions = slices.DeleteFunc(actions, func(action feature.Action) bool {
		return action.Kind == feature.Rewrite && !resolvesEdits(s.Client) && s.stranded(ctx, action.Edits) != nil
	})
	version, _ := s.Version(s.File)
	origin, err := protocol.Marshal(actionOrigin{params.TextDocument.URI, version, params.Range})
	offered := convertAll(actions, func(action feature.Action) protocol.CodeAction {
		if action.Kind == feature.Rewrite && resolvesEdits(s.Client) {
			return protocol.CodeAction{Title: action.Title, Kind: new(protocol.CodeActionKindRefactorRewrite), Data: origin}
		}
		return s.codeAction(action)
	})
	for _, command := range controls {
		offered = append(offered, protocol.CodeAction{Title: command.Title, Kind: new(controlKind), Command: command})
	}
	for _, command := range exports {
		offered = append(offered, protocol.CodeAction{Title: command.Title, Kind: new(exportKind), Command: command})
	}
	return offered, err
}

func (s *snapshot) stranded(ctx context.Context, edits []source.Edit) error {
	return feature.Stranded(ctx, s.Model(), edits, func() feature.Project { return s.project(ctx, s.Revision) })
}

func resolveAction(ctx context.Context, v *view, chosen *protocol.CodeAction) (*protocol.CodeAction, error) {
	if len(chosen.Data) == 0 || chosen.Data.Kind() == 'n' {
		return chosen, nil
	}
	origin, err := decode[actionOrigin](chosen.Data)
	if err != nil {
		return nil, err
	}
	s, err := v.snapshot(origin.URI)
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	if version, _ := s.Version(s.File); version != origin.Version {
		return nil, requestFailed("the file has changed since this action was offered")
	}
	edits, err := feature.ConfirmRewrite(s.Model(), s.Span(origin.Range), chosen.Title)
	if err == nil {
		err = s.stranded(ctx, edits)
	}
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	chosen.Edit = v.workspaceEdit(edits)
	return chosen, nil
}

func (v *view) codeAction(action feature.Action) protocol.CodeAction {
	converted := protocol.CodeAction{Title: action.Title, Kind: new(protocol.CodeActionKind(action.Kind)), Edit: v.workspaceEdit(action.Edits)}
	if action.Mends != nil {
		converted.Diagnostics = []protocol.Diagnostic{v.Diagnostic(*action.Mends)}
	}
	if action.Preferred && enabled(orZero(v.Client.TextDocument.CodeAction).IsPreferredSupport) {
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
		Title: "Export the model for the Alloy Analyzer", Command: commandTranslate, Arguments: []protocol.LSPAny{argument},
	}}, err
}
