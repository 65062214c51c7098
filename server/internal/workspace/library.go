package workspace

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"

	"go.uber.org/zap"

	"temper/internal/library"
	"temper/internal/source"
	"temper/server/internal/scratch"
)

const builtinPrefix = "builtin:"

// Library keeps the built-in library in the user's cache folder, where any editor can open it.
type Library struct {
	cache    string // holds a folder for each version of the library; empty if the user has no cache
	folder   func() string
	fallback atomic.Pointer[string] // a temporary folder, if the cache cannot be written
}

// NewLibrary writes nothing until a file of the library is asked for.
func NewLibrary(log *zap.Logger, temporary *scratch.Folder) *Library {
	l := &Library{}
	if cache, err := os.UserCacheDir(); err == nil {
		l.cache = identity(filepath.Join(cache, "temper", "library"))
	}
	l.folder = sync.OnceValue(func() string {
		files, version := libraryFiles()
		folder := filepath.Join(l.cache, version)
		if l.cache != "" && scratch.WriteFiles(folder, files, 0o444) == nil {
			return folder
		}
		folder, err := temporary.Write(files)
		if err != nil {
			log.Warn("cannot write the built-in library", zap.Error(err))
		}
		folder = identity(folder)
		l.fallback.Store(&folder)
		return folder
	})
	return l
}

func libraryFiles() (files map[string]string, version string) {
	files = map[string]string{}
	var all []byte
	for _, name := range library.Names() {
		file, _ := library.Source(name)
		files[strings.TrimPrefix(file.Path, builtinPrefix)] = file.Text
		all = append(all, file.Text...)
	}
	sum := sha256.Sum256(all)
	return files, fmt.Sprintf("%x", sum[:6])
}

// pathOf is where a file is on disk. The first built-in one has the library written.
func (l *Library) pathOf(file *source.File) string {
	if name, ok := strings.CutPrefix(file.Path, builtinPrefix); ok {
		return filepath.Join(l.folder(), name)
	}
	return file.Path
}

func (l *Library) holds(path string) bool {
	within := func(folder string) bool {
		relative, err := filepath.Rel(folder, path)
		return folder != "" && err == nil && filepath.IsLocal(relative)
	}
	fallback := l.fallback.Load()
	return strings.HasPrefix(path, builtinPrefix) || within(l.cache) || fallback != nil && within(*fallback)
}
