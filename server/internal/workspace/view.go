package workspace

import (
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/position"
)

// View is the workspace at one moment. It is immutable.
type View struct {
	folders  []string
	encoding protocol.PositionEncodingKind
	library  *Library
	byURI    map[uri.URI]*Document
	byPath   map[string]*Document // by the name that the editor has for the file
	texts    texts
}

// Document is one version of an open file.
type Document struct {
	*Revision
	URI      uri.URI // canonical
	Spelling uri.URI // as the client wrote it, which is the only form that some clients recognise
	Version  int32
	Saved    bool      // nothing that it reads has been edited since it was opened or saved
	EditedAt time.Time // when it, or a document that it opens, was last typed into

	file   string // its identity
	marked bool   // the client's text starts with a byte-order mark
}

// Documents lists the open documents, in no order.
func (v *View) Documents() []*Document { return slices.Collect(maps.Values(v.byURI)) }

// Document is the one that is open under a URI, or nil.
func (v *View) Document(u uri.URI) *Document { return v.byURI[Canonical(u)] }

// Root is an open document, or else a file on disk, as the root of a model.
func (v *View) Root(u uri.URI) (*Revision, error) {
	if open := v.Document(u); open != nil {
		return open.Revision, nil
	}
	found := lookUp(pathOf(u), v.texts, nil)
	if found.err != nil {
		return nil, found.err
	}
	return newRevision(found.parsed, v.texts, nil), nil
}

// URI names a file so that the client can open it.
func (v *View) URI(file *source.File) uri.URI {
	path := v.library.pathOf(file)
	if open := v.byPath[path]; open != nil {
		return open.Spelling
	}
	return uri.File(path)
}

// Version is the client's number for a file's text, if the file is open.
func (v *View) Version(file *source.File) (int32, bool) {
	if open := v.byPath[file.Path]; open != nil {
		return open.Version, true
	}
	return 0, false
}

// ReadOnly reports whether a file is part of the built-in library, or a copy of such a part.
func (v *View) ReadOnly(file *source.File) bool {
	open := v.byPath[file.Path]
	return v.library.holds(file.Path) || open != nil && v.library.holds(open.file)
}

// Mapper counts positions in a file as the client does.
func (v *View) Mapper(file *source.File) position.Mapper {
	open := v.byPath[file.Path]
	return position.Mapper{File: file, Encoding: v.encoding, Marked: open != nil && open.marked}
}
