package server

import (
	"context"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"temper/analysis"
	"temper/server/internal/feature"
	"temper/syntax"
)

// mostEntries bounds the search of one folder, which may be the user's whole home.
const mostEntries = 50_000

// project has the open documents, the models in the workspace's folders, and the neighbours of any
// open file outside those folders.
func (w *workspace) project(ctx context.Context) feature.Project {
	found := map[string]bool{}
	for _, folder := range w.Folders {
		findModels(ctx, folder, -1, found)
	}
	for _, open := range w.Open() {
		path := open.File.Path
		if w.ReadOnly(open.File) {
			continue
		}
		if !found[path] && filepath.IsAbs(path) {
			findModels(ctx, filepath.Dir(path), 1, found)
		}
		found[path] = true
	}
	return feature.Project{Paths: slices.Sorted(maps.Keys(found)), Files: readingOnce(w.Files)}
}

// readingOnce lets the models of one request share the modules that they open.
func readingOnce(files analysis.Files) analysis.Files {
	read := map[string]*syntax.Parsed{}
	return func(path string) (parsed *syntax.Parsed, err error) {
		if parsed = read[path]; parsed == nil {
			parsed, err = files(path)
			read[path] = parsed
		}
		return parsed, err
	}
}

// findModels looks at most depth folders down, or all the way if depth is negative.
func findModels(ctx context.Context, folder string, depth int, found map[string]bool) {
	entries := 0
	// With the separator, a folder that is a symbolic link is followed.
	root := filepath.Clean(folder) + string(filepath.Separator)
	_ = filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch entries++; {
		case entries > mostEntries || ctx.Err() != nil:
			return fs.SkipAll
		case err != nil || path == root:
			return nil
		case entry.IsDir():
			below := strings.Count(strings.TrimPrefix(path, root), string(filepath.Separator)) + 1
			if strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules" || depth >= 0 && below > depth {
				return fs.SkipDir
			}
		case entry.Type().IsRegular() && slices.Contains([]string{".als", ".md"}, filepath.Ext(path)):
			found[path] = true
		}
		return nil
	})
}
