package workspace

import (
	"cmp"
	"context"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"temper/analysis"
	"temper/syntax"
)

// Extensions are those of the files that may hold a model.
var Extensions = []string{"als", "ele", "md", "markdown"}

// mostEntries bounds the search of one folder, which may be the user's whole home.
const mostEntries = 50_000

// ModelNames lists every name of the open documents, of the models in the workspace's folders, and
// of the neighbours of any open file outside those folders.
func (v *View) ModelNames(ctx context.Context) []string {
	return slices.Sorted(maps.Keys(v.models(ctx)))
}

// Project lists the same files once each, and returns a way to read them, for one goroutine. By whatever
// path a file is asked for, it has one name and one text: those that it has in the given model, if any.
func (v *View) Project(ctx context.Context, model *Revision) (paths []string, files analysis.Files) {
	read := texts{}
	maps.Copy(read, v.texts)
	if model != nil {
		model.Model() // which finds its imports
		for _, found := range model.known() {
			if found.parsed != nil {
				read[found.file] = found.parsed
			}
		}
		read[identity(model.File.Path)] = model.Parsed
	}
	identities, names := v.models(ctx), map[string]string{}
	for _, path := range slices.Sorted(maps.Keys(identities)) {
		if file := identities[path]; read[file] != nil {
			names[file] = read[file].File.Source.Path
		} else if names[file] == "" || path == file {
			names[file] = path
		}
	}
	return slices.Sorted(maps.Values(names)), func(path string) (parsed *syntax.Parsed, err error) {
		if identities[path] == "" {
			identities[path] = identity(path)
		}
		file := identities[path]
		if parsed = read[file]; parsed == nil {
			parsed, err = readDisk(cmp.Or(names[file], path))
			read[file] = parsed
		}
		return parsed, err
	}
}

// models maps the names of the project's files to their identities.
func (v *View) models(ctx context.Context) map[string]string {
	found := map[string]string{}
	for _, folder := range v.folders {
		findModels(ctx, folder, -1, found)
	}
	for _, path := range slices.Sorted(maps.Keys(v.byPath)) {
		open := v.byPath[path]
		if v.ReadOnly(open.File) {
			continue
		}
		if found[path] == "" && filepath.IsAbs(path) {
			findModels(ctx, filepath.Dir(path), 1, found)
		}
		// What a linked file opens lies beside its target.
		if home := filepath.Dir(open.file); found[open.file] == "" && identity(filepath.Dir(path)) != home {
			findModels(ctx, home, 1, found)
		}
		found[path] = open.file
	}
	return found
}

// folder is one that is waiting to be searched.
type folder struct {
	path, identity string
	depth          int // how many more levels to search below it; negative for all
}

// findModels follows links, but last, so that they neither use up the search nor rename what it would find anyway.
func findModels(ctx context.Context, root string, depth int, found map[string]string) {
	waiting, searched := []folder{{root, identity(root), depth}}, map[string]bool{}
	var linked []folder
	for budget := mostEntries; budget > 0 && ctx.Err() == nil && len(waiting)+len(linked) > 0; {
		if len(waiting) == 0 {
			waiting, linked = linked, nil
		}
		f := waiting[0]
		if waiting = waiting[1:]; searched[f.identity] {
			continue
		}
		searched[f.identity] = true
		entries, _ := os.ReadDir(f.path) // what cannot be listed is no part of the project
		for _, entry := range entries[:min(len(entries), budget)] {
			name, kind, queue := entry.Name(), entry.Type(), &waiting
			path, file := filepath.Join(f.path, name), filepath.Join(f.identity, name)
			if kind&(fs.ModeSymlink|fs.ModeIrregular) != 0 { // a Windows junction is irregular
				if target := stat(path); target != nil {
					kind, file, queue = target.Mode().Type(), identity(path), &linked
				}
			}
			switch {
			case kind.IsDir() && f.depth != 0 && !strings.HasPrefix(name, ".") && name != "node_modules":
				*queue = append(*queue, folder{path, file, f.depth - 1})
			case kind.IsRegular() && slices.Contains(Extensions, strings.TrimPrefix(strings.ToLower(filepath.Ext(name)), ".")):
				found[path] = file
			}
		}
		budget -= len(entries)
	}
}
