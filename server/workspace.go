package server

import (
	"maps"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/position"
	"temper/syntax"
)

// workspace is an immutable view of the client and of the files that it has open.
type workspace struct {
	Client  *protocol.ClientCapabilities // its Workspace, TextDocument, Window and General are not nil
	Folders []string

	encoding    protocol.PositionEncodingKind
	wantsStatus bool
	library     *libraryCopy
	buffers     map[string]buffer // by path
}

// buffer is one version of an open document.
type buffer struct {
	uri      uri.URI // canonical
	spelling uri.URI // as the client wrote it, which is the only form that some clients recognise
	version  int32
	marked   bool // the client's text starts with a byte-order mark
	*revision
}

// snapshot is one file, as the root of a model, in a workspace.
type snapshot struct {
	*workspace
	*revision
}

// pathOf is the path of a file's URI. Any other URI stands for itself.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return filepath.Clean(u.FsPath())
	}
	return string(u)
}

// Path is the name under which the stages know a document.
func (w *workspace) Path(u uri.URI) string {
	for path, open := range w.buffers {
		if open.uri == u {
			return path
		}
	}
	return pathOf(u)
}

// URI names a file so that the client can open it.
func (w *workspace) URI(file *source.File) uri.URI {
	path := w.library.pathOf(file)
	if open, ok := w.buffers[path]; ok {
		return open.spelling
	}
	return uri.File(path)
}

// Version is the client's number for a file's text, if the file is open.
func (w *workspace) Version(file *source.File) (int32, bool) {
	open, ok := w.buffers[file.Path]
	return open.version, ok
}

// ReadOnly reports whether a file is part of the built-in library, or a copy of such a part.
func (w *workspace) ReadOnly(file *source.File) bool { return w.library.holds(file.Path) }

// Open lists the open documents, by path.
func (w *workspace) Open() []*snapshot {
	var open []*snapshot
	for _, path := range slices.Sorted(maps.Keys(w.buffers)) {
		open = append(open, &snapshot{w, w.buffers[path].revision})
	}
	return open
}

// Snapshot views an open document, or else a file on disk.
func (w *workspace) Snapshot(path string) (*snapshot, error) {
	if open, ok := w.buffers[path]; ok {
		return &snapshot{w, open.revision}, nil
	}
	parsed, err := w.Files(path)
	if err != nil {
		return nil, err
	}
	return &snapshot{w, newRevision(parsed, w.texts(), nil)}, nil
}

// Files is an analysis.Files in which open documents hide the disk.
func (w *workspace) Files(path string) (*syntax.Parsed, error) {
	if open, ok := w.buffers[filepath.Clean(path)]; ok {
		return open.Parsed, nil
	}
	return readDisk(path)
}

func (w *workspace) texts() map[string]*syntax.Parsed {
	texts := make(map[string]*syntax.Parsed, len(w.buffers))
	for path, open := range w.buffers {
		texts[path] = open.Parsed
	}
	return texts
}

func (w *workspace) mapper(file *source.File) position.Mapper {
	return position.Mapper{File: file, Encoding: w.encoding, Marked: w.buffers[file.Path].marked}
}

// Position converts a byte offset.
func (w *workspace) Position(file *source.File, offset int) protocol.Position {
	return w.mapper(file).Position(offset)
}

// Range converts a span. The zero Span is the start of the file.
func (w *workspace) Range(span source.Span) protocol.Range {
	if span.File == nil {
		return protocol.Range{}
	}
	return w.mapper(span.File).Range(span.Start, span.End)
}

// Location converts a span, which must have a file.
func (w *workspace) Location(span source.Span) protocol.Location {
	return protocol.Location{URI: w.URI(span.File), Range: w.Range(span)}
}

// Offset converts a position in the snapshot's file.
func (s *snapshot) Offset(p protocol.Position) int { return s.mapper(s.File).Offset(p) }

// Span converts a range in the snapshot's file.
func (s *snapshot) Span(r protocol.Range) source.Span { return s.mapper(s.File).Span(r) }
