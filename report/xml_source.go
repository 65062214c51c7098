package report

import (
	"io/fs"
	"maps"
	"path/filepath"
	"slices"

	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// analyzerSources is a model's text as plain Alloy 6, the root first, with the names that its signatures and
// fields have there. A model that cannot be exported is given as it is: a visualizer needs no source.
func analyzerSources(m *model.Model) (sources []xmlSource, names map[model.Object]string) {
	root := source.RealPath(m.Root.Syntax.Source.Path)
	exported, err := translate.Export(m)
	if err != nil {
		for _, module := range m.Modules {
			if file := (xmlSource{source.RealPath(module.Syntax.Source.Path), module.Syntax.Source.Text}); !module.Builtin && !slices.Contains(sources, file) {
				sources = append(sources, file)
			}
		}
		return sources, nil
	}
	sources = []xmlSource{{root, exported.Root}}
	for _, path := range slices.Sorted(maps.Keys(exported.Modules)) {
		sources = append(sources, xmlSource{filepath.Join(filepath.Dir(root), path), exported.Modules[path]})
	}
	return sources, namesIn(sources, m)
}

// namesIn pairs declarations by their order, which an export keeps.
func namesIn(sources []xmlSource, m *model.Model) map[model.Object]string {
	read := func(path string) (*syntax.Parsed, error) {
		if i := slices.IndexFunc(sources, func(s xmlSource) bool { return s.Filename == path }); i >= 0 {
			return syntax.Parse(source.NewFile(path, sources[i].Content)), nil
		}
		return nil, fs.ErrNotExist
	}
	plain := translate.Load(syntax.Parse(source.NewFile(sources[0].Filename, sources[0].Content)), read)
	if !slices.EqualFunc(m.Sigs, plain.Sigs, func(a, b *model.Sig) bool { return len(a.Fields) == len(b.Fields) }) {
		return nil
	}
	names := map[model.Object]string{}
	for i, sig := range m.Sigs {
		names[sig] = plain.Sigs[i].Name
		for j, field := range sig.Fields {
			names[field] = plain.Sigs[i].Fields[j].Name
		}
	}
	return names
}
