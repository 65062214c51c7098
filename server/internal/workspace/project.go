package workspace

import (
	"context"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"temper/analysis"
	"temper/syntax"
)

// mostEntries bounds the search of one folder, which may be the user's whole home.
const mostEntries = 50_000

// Project lists the open documents, the models in the workspace's folders, and the neighbours of any
// open file outside those folders. It also returns a way to read them, for one goroutine.
func (v *View) Project(ctx context.Context) (paths []string, files analysis.Files) {
	found := map[string]bool{}
	for _, folder := range v.folders {
		findModels(ctx, folder, -1, found)
	}
	for _, path := range slices.Sorted(maps.Keys(v.byPath)) {
		if v.library.holds(path) {
			continue
		}
		if !found[path] && filepath.IsAbs(path) {
			findModels(ctx, filepath.Dir(path), 1, found)
		}
		found[path] = true
	}
	return slices.Sorted(maps.Keys(found)), readingOnce(v.files)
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
