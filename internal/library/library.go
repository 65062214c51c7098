// Package library holds the modules that are built into Temper: `trace`, and those under `util/`.
//
// They are plain Alloy 6. A `util/` module has the public names, the meanings and the number of
// atoms that Alloy users know from the Analyzer, for arguments outside the declared bounds too.
package library

import (
	"embed"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"sync"

	"temper/internal/source"
)

//go:embed trace.als util/*.als
var texts embed.FS

var modules = sync.OnceValue(func() map[string]*source.File {
	files := map[string]*source.File{}
	paths, _ := fs.Glob(texts, "util/*.als") // the pattern is well formed
	for _, path := range append(paths, "trace.als") {
		text, _ := texts.ReadFile(path) // it was embedded
		files[strings.TrimSuffix(path, ".als")] = source.NewFile("builtin:"+path, string(text))
	}
	files["util/traces"] = files["trace"]
	return files
})

// Source finds a module by the name that opens it. It returns the same File every time.
func Source(name string) (*source.File, bool) {
	file, ok := modules()[name]
	return file, ok
}

// Names lists every name that Source knows, in order.
func Names() []string {
	return slices.Sorted(maps.Keys(modules()))
}
