package workspace

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// Revision is one version of a file together with one version of everything that it opens.
type Revision struct {
	Parsed *syntax.Parsed
	File   *source.File
	Model  func() *model.Model // analyses on the first call

	earlier imports                 // what need not be parsed again if it is unchanged
	imports atomic.Pointer[imports] // nil until Model has returned
}

// imports records every path at which analysis looked for a module, whether or not it found one.
type imports map[string]lookup

// texts has the open documents, which hide the disk, by their identity.
type texts map[string]*syntax.Parsed

type lookup struct {
	parsed *syntax.Parsed
	err    error
	file   string // the identity of what the path led to
	onDisk bool
	info   fs.FileInfo // from just before the file was read; nil if there was none
}

func newRevision(root *syntax.Parsed, buffers texts, earlier imports) *Revision {
	r := &Revision{Parsed: root, File: root.File.Source, earlier: earlier}
	r.Model = sync.OnceValue(func() *model.Model {
		seen := imports{}
		defer r.imports.Store(&seen)
		return translate.Load(root, func(path string) (*syntax.Parsed, error) {
			path = filepath.Clean(path)
			if _, ok := seen[path]; !ok {
				seen[path] = lookUp(path, buffers, earlier)
			}
			return seen[path].parsed, seen[path].err
		})
	})
	return r
}

// lookUp runs on every keystroke, so it finds a real path again only if the disk has changed: where letter
// case is ignored, that takes a listing of each folder on the way.
func lookUp(path string, buffers texts, earlier imports) lookup {
	found := lookup{info: stat(path)}
	last, known := earlier[path]
	if known = known && unchanged(last.info, found.info); known {
		found.file = last.file
	} else {
		found.file = identity(path)
	}
	if found.parsed = buffers[found.file]; found.parsed != nil {
		return found
	}
	if known && last.onDisk {
		return last
	}
	found.onDisk = true
	found.parsed, found.err = readDisk(path)
	return found
}

// readDisk ignores a relative path. That comes from a document that is not a file, and has nothing
// to do with the server's working folder.
func readDisk(path string) (*syntax.Parsed, error) {
	if !filepath.IsAbs(path) {
		return nil, fs.ErrNotExist
	}
	return analysis.Disk(path)
}

func stat(path string) fs.FileInfo {
	if !filepath.IsAbs(path) {
		return nil
	}
	info, _ := os.Stat(path) // reading the file reports the error
	return info
}

// unchanged compares what was at a path with what is there now. Either may be nil.
func unchanged(then, now fs.FileInfo) bool {
	if then == nil || now == nil {
		return then == nil && now == nil
	}
	return os.SameFile(now, then) && now.Size() == then.Size() && now.Mode() == then.Mode() && now.ModTime().Equal(then.ModTime())
}

// mayOpen reports whether the model has an import that matches. Before analysis, it may have any.
func (r *Revision) mayOpen(matches func(path string, found lookup) bool) bool {
	seen := r.imports.Load()
	if seen == nil {
		return true
	}
	for path, found := range *seen {
		if matches(path, found) {
			return true
		}
	}
	return false
}

// known is the latest record of the imports.
func (r *Revision) known() imports {
	if seen := r.imports.Load(); seen != nil {
		return *seen
	}
	return r.earlier
}

// Outdated reports whether a module that the model has read has changed on disk, or its name now leads elsewhere.
func (r *Revision) Outdated() bool {
	return r.imports.Load() != nil && r.mayOpen(func(path string, found lookup) bool {
		// A file that has been moved, with a link left behind, is unchanged but for its identity.
		return found.onDisk && !unchanged(found.info, stat(path)) || identity(path) != found.file
	})
}
