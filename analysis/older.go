package analysis

import (
	"path"
	"path/filepath"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax"
)

// What older tools wrote is read with its old meaning. Each place gets a hint, whose one fix is
// Alloy 6's spelling; an export applies them all.

const electrumExtension = ".ele"

func isElectrum(file *ast.File) bool {
	return strings.EqualFold(filepath.Ext(file.Source.Path), electrumExtension)
}

func oldSpelling(span source.Span, message string, fix source.Fix) *source.Diagnostic {
	return &source.Diagnostic{Span: span, Severity: source.Hint, Code: "old-spelling", Message: message, Fixes: []source.Fix{fix}}
}

func oldDisj(span source.Span) *source.Diagnostic {
	return oldSpelling(span, "`disjoint` is the old spelling of `disj`, which Alloy 6 needs", replaceWith(span, "disj"))
}

func oldSteps(span source.Span) *source.Diagnostic {
	return oldSpelling(span, "`Time` in a scope is Electrum's spelling of `steps`, which Alloy 6 needs", replaceWith(span, "steps"))
}

// spellsDisj reports whether a name is the `disjoint` of `disjoint[a, b]`.
func (c *checker) spellsDisj(name *ast.Name) bool {
	return name.Text == "disjoint" && !name.Raw && c.local(name.Text) == nil && len(c.meanings(c.module, name.Text, valueKinds|macroKind)) == 0
}

// spellsSteps reports whether the name in a scope is Electrum's. A model without time may just lack the signature.
func (c *checker) spellsSteps(name string) bool {
	return name == "Time" && len(c.sigsNamed(c.module, name)) == 0 && (c.firstAlloy6.File != nil || isElectrum(c.module.Syntax))
}

func (c *checker) hintAtOldSpellings(file *moduleFile) {
	for _, span := range file.File.OldDisj {
		c.report(oldDisj(span))
	}
	dotted := filter(file.File.Opens, func(open *ast.Open) bool {
		_, err := c.locate(file, open.Path.Text) // a missing module gets its error alone
		return err == nil && strings.Contains(open.Path.Text, ".")
	})
	if len(dotted) > 0 {
		fix := c.rootedPaths(file)
		for _, open := range dotted {
			c.report(oldSpelling(open.Path.Span, "Alloy 6 has no `.` or `..` in a path: there the `module` line names the folders above the file, and every `open` starts from the top one", fix))
		}
	}
}

// rootedPaths moves the root of a file's module names up to the highest folder that it opens from.
func (c *checker) rootedPaths(file *moduleFile) source.Fix {
	ways, depth := map[*ast.Open]string{}, 0
	for _, open := range file.File.Opens {
		if opened, err := c.locate(file, open.Path.Text); err != nil || !opened.builtin {
			ways[open] = file.File.PathTo(open.Path.Text)
			depth = max(depth, strings.Count(ways[open], "../"))
		}
	}
	folders := foldersAbove(file, depth)
	fix := source.Fix{Title: "Name the modules as Alloy 6 does", Edits: headerIn(file.File, folders)}
	for _, open := range file.File.Opens {
		if way, local := ways[open]; local {
			name := path.Join(path.Join(folders...), way)
			fix.Edits = append(fix.Edits, source.Edit{Span: open.Path.Span, Text: name})
		}
	}
	return fix
}

// foldersAbove names the nearest folders that hold a file, the outermost first. Only their number
// decides where an `open` leads, so one whose name Alloy cannot spell gets another.
func foldersAbove(file *moduleFile, depth int) (names []string) {
	for folder := filepath.Dir(file.realPath); len(names) < depth; folder = filepath.Dir(folder) {
		names = append(names, spellable(filepath.Base(folder), "folder", file.File))
	}
	slices.Reverse(names)
	return names
}

// spellable is name if it can be part of a path, and otherwise a word like other that the file does not have.
func spellable(name, other string, file *ast.File) string {
	if syntax.IsName(name, false) {
		return name
	}
	for strings.Contains(file.Source.Text, other+"/") {
		other += "_"
	}
	return other
}

// headerIn makes the `module` line say that the file is in the folders.
func headerIn(file *ast.File, folders []string) []source.Edit {
	if header := file.Header; header != nil {
		return []source.Edit{{Span: header.Name.Span, Text: path.Join(append(folders, path.Base(header.Name.Text))...)}}
	}
	if len(folders) == 0 {
		return nil
	}
	base := filepath.Base(file.Source.Path)
	name := path.Join(append(folders, spellable(strings.TrimSuffix(base, filepath.Ext(base)), "model", file))...)
	start := file.Opens[0].Span
	start.End = start.Start
	return []source.Edit{{Span: start, Text: "module " + name + newlineOf(file)}}
}
