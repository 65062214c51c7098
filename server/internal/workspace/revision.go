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

type lookup struct {
	parsed *syntax.Parsed
	err    error
	onDisk bool
	info   fs.FileInfo // from just before the file was read; nil if there was none
}

func newRevision(root *syntax.Parsed, buffers map[string]*syntax.Parsed, earlier imports) *Revision {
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

func lookUp(path string, buffers map[string]*syntax.Parsed, earlier imports) lookup {
	if parsed, ok := buffers[path]; ok {
		return lookup{parsed: parsed}
	}
	if last := earlier[path]; last.onDisk && !last.outdated(path) {
		return last
	}
	found := lookup{onDisk: true, info: stat(path)}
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

// outdated reports whether the disk has changed since the lookup.
func (l lookup) outdated(path string) bool {
	if !l.onDisk {
		return false
	}
	now := stat(path)
	if now == nil || l.info == nil {
		return now != nil || l.info != nil
	}
	return !os.SameFile(now, l.info) || now.Size() != l.info.Size() || now.Mode() != l.info.Mode() || !now.ModTime().Equal(l.info.ModTime())
}

// mayOpen reports whether a change at path could change the model. Before analysis, any could.
func (r *Revision) mayOpen(path string) bool {
	seen := r.imports.Load()
	if seen == nil {
		return true
	}
	_, ok := (*seen)[path]
	return ok
}

// known is the latest record of the imports.
func (r *Revision) known() imports {
	if seen := r.imports.Load(); seen != nil {
		return *seen
	}
	return r.earlier
}

// outdated reports whether a module that the model read from disk has changed there.
func (r *Revision) outdated() bool {
	if seen := r.imports.Load(); seen != nil {
		for path, found := range *seen {
			if found.outdated(path) {
				return true
			}
		}
	}
	return false
}
