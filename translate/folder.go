package translate

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// A folder holds exported files where their `open` lines lead, which through a link is not where
// the originals lie. Its paths are below the root's own file, so that none is on the disk.
type folder struct {
	root  *syntax.Parsed
	files map[string]*syntax.Parsed
	texts map[*ast.File]string
}

func newFolder(m *model.Model, texts map[*ast.File]string) *folder {
	real := source.RealPath(m.Root.Syntax.Source.Path)
	// The blank keeps any module from being taken for the root.
	path := filepath.Join(real, strings.TrimPrefix(filepath.Dir(real), filepath.VolumeName(real)), "the root.als")
	f := &folder{files: map[string]*syntax.Parsed{}, texts: texts}
	f.root = f.place(m.Root, path)
	return f
}

func (f *folder) place(module *model.Module, path string) *syntax.Parsed {
	text, rewritten := f.texts[module.Syntax]
	if !rewritten {
		text = module.Syntax.Source.Text
	}
	parsed := syntax.Parse(source.NewFile(path, text))
	f.files[path] = parsed
	for _, opened := range module.Imports {
		name := opened.Module.Name
		if at := slices.Index(module.Syntax.Opens, opened.Syntax); at >= 0 && at < len(parsed.File.Opens) {
			name = parsed.File.Opens[at].Path.Text
		}
		if to := filepath.Join(filepath.Dir(path), parsed.File.PathTo(name)+".als"); f.files[to] == nil && !isAnalyzers(opened.Module) {
			f.place(opened.Module, to)
		}
	}
	return parsed
}

// isAnalyzers reports whether the Analyzer has the module built in too.
func isAnalyzers(module *model.Module) bool {
	return module.Builtin && module.Name != "trace" && module.Name != "util/traces"
}

func (f *folder) analyze() *model.Model {
	return analysis.Analyze(f.root, func(path string) (*syntax.Parsed, error) {
		if parsed := f.files[path]; parsed != nil {
			return parsed, nil
		}
		return nil, fs.ErrNotExist
	})
}

func (f *folder) exported() *Exported {
	root := f.root.File.Source
	exported := &Exported{Root: root.Text, Modules: map[string]string{}}
	for path, parsed := range f.files {
		if relative, err := filepath.Rel(filepath.Dir(root.Path), path); err == nil && parsed != f.root {
			exported.Modules[filepath.ToSlash(relative)] = parsed.File.Source.Text
		}
	}
	return exported
}
