package server

import (
	"context"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/feature"
	"temper/server/internal/verdict"
	"temper/server/internal/workspace"
)

// view is the workspace at one moment, as one client sees it.
type view struct {
	*workspace.View
	Client   *protocol.ClientCapabilities
	verdicts *verdict.Tracker
}

// snapshot is one file, as the root of a model, in a view.
type snapshot struct {
	*view
	*workspace.Revision
}

func (s *server) viewOf(files *workspace.View) *view {
	return &view{View: files, Client: s.client, verdicts: s.verdicts}
}

func (s *server) snapshotOf(b *verdict.Board) *snapshot {
	return &snapshot{s.viewOf(b.View), b.Revision}
}

func (v *view) snapshot(u uri.URI) (*snapshot, error) {
	root, err := v.Root(u)
	return &snapshot{v, root}, err
}

// project has the files as a model knows them. That may be nil.
func (v *view) project(ctx context.Context, model *workspace.Revision) feature.Project {
	paths, files := v.Project(ctx, model)
	return feature.Project{Paths: paths, Files: files}
}

// Position converts a byte offset.
func (v *view) Position(file *source.File, offset int) protocol.Position {
	return v.Mapper(file).Position(offset)
}

// Range converts a span. The zero Span is the start of the file.
func (v *view) Range(span source.Span) protocol.Range {
	if span.File == nil {
		return protocol.Range{}
	}
	return v.Mapper(span.File).Range(span.Start, span.End)
}

// Location converts a span, which must have a file.
func (v *view) Location(span source.Span) protocol.Location {
	return protocol.Location{URI: v.URI(span.File), Range: v.Range(span)}
}

// Offset converts a position in the snapshot's file.
func (s *snapshot) Offset(p protocol.Position) int { return s.Mapper(s.File).Offset(p) }

// Span converts a range in the snapshot's file.
func (s *snapshot) Span(r protocol.Range) source.Span { return s.Mapper(s.File).Span(r) }
