// Package workspace keeps the documents that an editor has open, and the modules that they import.
//
// The Store (store.go) applies the editor's changes to its buffers (buffer.go), and after each one makes a new,
// immutable View (view.go), from which everything else reads. A document in a view has a Revision (revision.go):
// its text together with that of all it opens, analysed on demand. A file is known by its real path (uri.go),
// and named as the editor names it. project.go finds the models that are not open, library.go puts the
// built-in ones where an editor can open them, and theme.go reads and writes a model's theme.
package workspace

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

// Store holds the open documents. Its methods may be called from any goroutine, and none waits for analysis.
type Store struct {
	changed func(*View)

	mu      sync.Mutex
	buffers map[uri.URI]*buffer
	changes int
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
	b := s.buffers[Canonical(u)]
	if b == nil {
		return
	}
	for _, edit := range edits {
		b.apply(edit, s.view.encoding)
	}
	s.changes++
	b.Version, b.lastChange = version, s.changes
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
	if b := s.buffers[Canonical(u)]; b != nil {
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
	if b := s.buffers[Canonical(u)]; b != nil {
		delete(s.buffers, b.URI)
		b.text.Close()
		s.revise(s.importers(b), true)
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
func (s *Store) Reread(changed []uri.URI) {
	names, files := map[string]string{}, map[string]bool{}
	for _, path := range filePaths(changed) {
		names[path] = identity(path)
		files[names[path]] = true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.revise(s.opening(func(path string, found lookup) bool {
		file, named := names[path]
		return found.onDisk && files[found.file] || named && file != found.file // a link may have been moved
	}), false)
}

// Poll revises the documents whose imports have changed on disk. It holds no lock while it looks.
func (s *Store) Poll() {
	for _, d := range s.View().Documents() {
		if d.Outdated() || identity(d.File.Path) != d.file {
			s.refresh(d)
		}
	}
}

func (s *Store) refresh(d *Document) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b := s.buffers[d.URI]; b != nil && b.Revision == d.Revision {
		stale := []*buffer{b}
		if file := identity(b.File.Path); file != b.file {
			b.file, stale = file, slices.Collect(maps.Values(s.buffers))
		}
		s.revise(stale, false)
	}
}

func (s *Store) affectedBy(b *buffer) []*buffer { return append(s.importers(b), b) }

// importers lists the other documents whose models may depend on a buffer's file.
func (s *Store) importers(of *buffer) []*buffer {
	found := s.opening(func(_ string, found lookup) bool { return found.file == of.file })
	return slices.DeleteFunc(found, func(b *buffer) bool { return b == of })
}

func (s *Store) opening(matches func(path string, found lookup) bool) []*buffer {
	return slices.DeleteFunc(slices.Collect(maps.Values(s.buffers)), func(b *buffer) bool { return !b.mayOpen(matches) })
}

// revise gives documents new revisions. With trustDisk, a module whose size and time have not
// changed is not read again.
func (s *Store) revise(stale []*buffer, trustDisk bool) {
	open := s.texts()
	for _, b := range stale {
		var earlier imports
		if trustDisk {
			earlier = b.known()
		}
		b.Revision = newRevision(b.parsed(), open, earlier)
	}
	s.announce()
}

// texts picks, for a file that is open under two names, the buffer that was last typed into.
func (s *Store) texts() texts {
	open := make(texts, len(s.buffers))
	for _, b := range slices.SortedFunc(maps.Values(s.buffers), func(a, b *buffer) int {
		return cmp.Or(a.lastChange-b.lastChange, cmp.Compare(a.URI, b.URI))
	}) {
		open[b.file] = b.parsed()
	}
	return open
}

func (s *Store) announce() {
	view := *s.view
	view.texts = s.texts()
	view.byURI, view.byPath = make(map[uri.URI]*Document, len(s.buffers)), make(map[string]*Document, len(s.buffers))
	for _, b := range s.buffers {
		d := b.Document
		view.byURI[d.URI], view.byPath[d.File.Path] = &d, &d
	}
	s.view = &view
	s.changed(s.view)
}
