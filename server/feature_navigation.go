package server

import (
	"context"

	"go.lsp.dev/protocol"

	"temper/server/internal/feature"
)

func definition(_ context.Context, s *snapshot, params *protocol.DefinitionParams) ([]protocol.Location, error) {
	return convertAll(feature.Definition(s.Model(), s.Offset(params.Position)), s.Location), nil
}

func typeDefinition(_ context.Context, s *snapshot, params *protocol.TypeDefinitionParams) ([]protocol.Location, error) {
	return convertAll(feature.TypeDefinition(s.Model(), s.Offset(params.Position)), s.Location), nil
}

func references(ctx context.Context, s *snapshot, params *protocol.ReferenceParams) ([]protocol.Location, error) {
	found, err := feature.References(ctx, s.Model(), s.Offset(params.Position), s.project(ctx, s.Revision))
	locations := []protocol.Location{}
	for _, occurrence := range found {
		if params.Context.IncludeDeclaration || !occurrence.Declares {
			locations = append(locations, s.Location(occurrence.Span))
		}
	}
	return locations, err
}

func highlights(_ context.Context, s *snapshot, params *protocol.DocumentHighlightParams) ([]protocol.DocumentHighlight, error) {
	return convertAll(feature.Highlights(s.Model(), s.Offset(params.Position)), func(o feature.Occurrence) protocol.DocumentHighlight {
		if o.Declares {
			return protocol.DocumentHighlight{Range: s.Range(o.Span), Kind: protocol.DocumentHighlightKindWrite}
		}
		return protocol.DocumentHighlight{Range: s.Range(o.Span), Kind: protocol.DocumentHighlightKindRead}
	}), nil
}

const libraryIsReadOnly = "the built-in library cannot be changed"

func offerRename(o *offer) {
	o.RenameProvider = yes
	if enabled(orZero(o.client.TextDocument.Rename).PrepareSupport) {
		o.RenameProvider = &protocol.RenameOptions{PrepareProvider: new(true)}
	}
}

func prepareRename(_ context.Context, s *snapshot, params *protocol.PrepareRenameParams) (*protocol.PrepareRenamePlaceholder, error) {
	if s.ReadOnly(s.File) {
		return nil, requestFailed(libraryIsReadOnly)
	}
	span, err := feature.PrepareRename(s.Model(), s.Offset(params.Position))
	if err != nil {
		return nil, requestFailed("%v", err)
	}
	return &protocol.PrepareRenamePlaceholder{Range: s.Range(span), Placeholder: span.Text()}, nil
}

func rename(ctx context.Context, s *snapshot, params *protocol.RenameParams) (*protocol.WorkspaceEdit, error) {
	if s.ReadOnly(s.File) {
		return nil, requestFailed(libraryIsReadOnly)
	}
	edits, err := feature.Rename(ctx, s.Model(), s.Offset(params.Position), params.NewName, s.project(ctx, s.Revision))
	switch {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case err != nil:
		return nil, requestFailed("%v", err)
	case s.Outdated():
		return nil, requestFailed("a module has just changed on disk; try again")
	}
	return s.workspaceEdit(edits), nil
}
