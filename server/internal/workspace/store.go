// Package workspace keeps the documents that an editor has open, and the modules that they import.
//
// The Store (store.go) applies the editor's changes to its buffers (buffer.go), and after each one makes a new,
// immutable View (view.go), from which everything else reads. A document in a view has a Revision (revision.go):
// its text together with that of all it opens, analysed on demand. project.go finds the models that are not
// open, and library.go puts the built-in ones where an editor can open them.
package workspace

import (
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/syntax"
)

// Store holds the open documents. Its methods may be called from any goroutine, and none waits for analysis.
type Store struct {
	changed func(*View)

	mu      sync.Mutex
	buffers map[uri.URI]*buffer
	view    *View
}

// NewStore calls changed with each new view, in order and under the store's lock.
func NewStore(encoding protocol.PositionEncodingKind, library *Library, changed func(*View)) *Store {
	return &Store{changed: changed, buffers: map[uri.URI]*buffer{}, view: &View{encoding: encoding, library: library}}
}

// View is the workspace as it is now.
func (s *Store) View() *View {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.view
}

// Open adds a document, in place of any that has its URI.
func (s *Store) Open(spelling, language string, version int32, text string) error {
	canonical, err := ParseURI(spelling)
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.close(canonical)
	b := newBuffer(Document{URI: canonical, Spelling: uri.URI(spelling), Version: version, Saved: true}, language, text)
	s.buffers[canonical] = b
	s.revise(s.affectedBy(b), true)
	return nil
}

// Change applies edits in order.
func (s *Store) Change(u uri.URI, version int32, edits []Edit) {
	s.mu.Lock()
	defer s.mu.Unlock()
	b := s.buffers[u]
	if b == nil {
		return
	}
	for _, edit := range edits {
		b.apply(edit, s.view.encoding)
	}
	b.Version = version
	affected := s.affectedBy(b)
	for _, other := range affected {
		other.Saved, other.EditedAt = false, time.Now()
	}
	s.revise(affected, true)
}

// Save marks a document, and those that open it, as saved.
func (s *Store) Save(u uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b := s.buffers[u]; b != nil {
		for _, affected := range s.affectedBy(b) {
			affected.Saved = true
		}
		s.announce()
	}
}

// Close drops a document. Those that open it go back to the file on disk.
func (s *Store) Close(u uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.close(u)
}

func (s *Store) close(u uri.URI) {
	if b := s.buffers[u]; b != nil {
		delete(s.buffers, u)
		b.text.Close()
		s.revise(s.importers(b.File.Path), true)
	}
}

// Release frees the parsers of all documents, and makes no new view.
func (s *Store) Release() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, b := range s.buffers {
		b.text.Close()
	}
	clear(s.buffers)
}

// ChangeFolders changes the folders in which models are looked for.
func (s *Store) ChangeFolders(added, removed []uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	view, gone := *s.view, filePaths(removed)
	view.folders = slices.DeleteFunc(slices.Clone(view.folders), func(path string) bool { return slices.Contains(gone, path) })
	view.folders = append(view.folders, filePaths(added)...)
	s.view = &view
}

// Reread revises the documents that open any of some files, which have changed on disk.
func (s *Store) Reread(files []uri.URI) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var stale []*buffer
	for _, file := range files {
		if s.buffers[file] != nil {
			continue // the buffer hides the disk
		}
		for _, b := range s.importers(pathOf(file)) {
			if !slices.Contains(stale, b) {
				stale = append(stale, b)
			}
		}
	}
	s.revise(stale, false)
}

// Poll revises the documents whose imports have changed on disk. It holds no lock while it looks.
func (s *Store) Poll() {
	for _, d := range s.View().Documents() {
		if d.outdated() {
			s.refresh(d)
		}
	}
}

func (s *Store) refresh(d *Document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b := s.buffers[d.URI]; b != nil && b.Revision == d.Revision {
		s.revise([]*buffer{b}, true)
	}
}

func (s *Store) affectedBy(b *buffer) []*buffer { return append(s.importers(b.File.Path), b) }

// importers lists the other documents whose models may depend on the file at path.
func (s *Store) importers(path string) []*buffer {
	var found []*buffer
	for _, b := range s.buffers {
		if b.File.Path != path && b.mayOpen(path) {
			found = append(found, b)
		}
	}
	return found
}

// revise gives documents new revisions. With trustDisk, a module whose size and time have not
// changed is not read again.
func (s *Store) revise(stale []*buffer, trustDisk bool) {
	texts := make(map[string]*syntax.Parsed, len(s.buffers))
	for _, b := range s.buffers {
		texts[b.File.Path] = b.parsed()
	}
	for _, b := range stale {
		var earlier imports
		if trustDisk {
			earlier = b.known()
		}
		b.Revision = newRevision(texts[b.File.Path], texts, earlier)
	}
	s.announce()
}

func (s *Store) announce() {
	view := *s.view
	view.byURI, view.byPath = make(map[uri.URI]*Document, len(s.buffers)), make(map[string]*Document, len(s.buffers))
	for _, b := range s.buffers {
		d := b.Document
		view.byURI[d.URI], view.byPath[d.File.Path] = &d, &d
	}
	s.view = &view
	s.changed(s.view)
}
