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

func lookUp(path string, buffers texts, earlier imports) lookup {
	file := identity(path)
	if parsed, ok := buffers[file]; ok {
		return lookup{parsed: parsed, file: file}
	}
	if last := earlier[path]; last.onDisk && last.file == file && !last.rewritten(path) {
		return last
	}
	found := lookup{file: file, onDisk: true, info: stat(path)}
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

// rewritten reports whether the file has changed on disk since it was read.
func (l lookup) rewritten(path string) bool {
	if !l.onDisk {
		return false
	}
	now := stat(path)
	if now == nil || l.info == nil {
		return now != nil || l.info != nil
	}
	return !os.SameFile(now, l.info) || now.Size() != l.info.Size() || now.Mode() != l.info.Mode() || !now.ModTime().Equal(l.info.ModTime())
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
		return found.rewritten(path) || identity(path) != found.file
	})
}
