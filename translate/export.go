package translate

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
)

// Exported is a model in plain Alloy 6.
type Exported struct {
	Root    string
	Modules map[string]string // what it opens, by path from the root's folder; the Analyzer has its own `util/`
}

// Export rewrites a model without errors so that the Analyzer accepts it and gives the same
// answers. Text that needs no change is kept. The error is a *source.Diagnostic.
//
// The Analyzer takes the scope of a trace's states as exact, so a command that Temper tries with 1
// to N states becomes the commands Name_1 to Name_N.
func Export(m *model.Model) (exported *Exported, err error) {
	defer catch(&err)
	x := &exporter{model: m, renamer: newRenamer(m), edits: map[*source.File][]source.Edit{}}
	files := userFiles(m)
	for _, module := range files {
		x.edit(x.renamer.edits(module.Syntax)...)
	}
	for _, module := range files {
		newModuleExporter(x, module).rewrite()
	}
	exported = &Exported{Root: x.text(m.Root.Syntax), Modules: map[string]string{}}
	for _, module := range files[1:] {
		exported.Modules[x.relative(module.Syntax.Source.Path)] = x.text(module.Syntax)
	}
	for _, module := range files {
		for _, opened := range module.Imports {
			if isBuiltinTrace(opened.Module) && opened.Syntax != nil {
				exported.Modules[x.relative(modulePath(module.Syntax, opened.Syntax.Path.Text))] = opened.Module.Syntax.Source.Text
			}
		}
	}
	return exported, nil
}

type exporter struct {
	model   *model.Model
	renamer *renamer
	edits   map[*source.File][]source.Edit
}

// edit records edits. One that lies within another, or repeats it, is dropped in the end.
func (x *exporter) edit(edits ...source.Edit) {
	for _, edit := range edits {
		x.edits[edit.Span.File] = append(x.edits[edit.Span.File], edit)
	}
}

func (x *exporter) text(file *ast.File) string {
	edits := append(x.edits[file.Source], proseRemoved(file)...)
	slices.SortStableFunc(edits, func(a, b source.Edit) int {
		isInsertion := func(e source.Edit) int { return min(e.Span.End-e.Span.Start, 1) }
		return cmp.Or(a.Span.Start-b.Span.Start, isInsertion(a)-isInsertion(b), b.Span.End-a.Span.End)
	})
	var kept []source.Edit
	for _, edit := range edits {
		if len(kept) == 0 || edit.Span.Start >= kept[len(kept)-1].Span.End {
			kept = append(kept, edit)
		}
	}
	return source.Apply(file.Source.Text, kept)
}

// proseRemoved leaves only the Alloy of a Markdown file.
func proseRemoved(file *ast.File) (edits []source.Edit) {
	if extension := strings.ToLower(filepath.Ext(file.Source.Path)); extension != ".md" && extension != ".markdown" {
		return nil
	}
	code := slices.Concat(file.Comments, mapped(file.Opens, (*ast.Open).Range), mapped(file.Paragraphs, ast.Paragraph.Range))
	if file.Header != nil {
		code = append(code, file.Header.Span)
	}
	slices.SortFunc(code, func(a, b source.Span) int { return a.Start - b.Start })
	done := startOf(file.Range())
	for _, span := range append(code, endOf(file.Range())) {
		if span.Start < done.End {
			continue
		}
		if gap := between(done, span); strings.TrimSpace(gap.Text()) != "" && strings.ContainsAny(gap.Text(), "\r\n") {
			edits = append(edits, source.Edit{Span: gap, Text: "\n\n"})
		}
		done = span
	}
	return edits
}

func (x *exporter) relative(path string) string {
	if relative, err := filepath.Rel(filepath.Dir(x.model.Root.Syntax.Source.Path), path); err == nil {
		path = relative
	}
	return filepath.ToSlash(strings.TrimSuffix(path, filepath.Ext(path))) + ".als"
}

func isBuiltinTrace(module *model.Module) bool {
	return module != nil && module.Builtin && (module.Name == "trace" || module.Name == "util/traces")
}

// modulePath is where the Analyzer looks for a module. A file whose `module` line says `a/b/c`
// is two folders below the root of all module names.
func modulePath(from *ast.File, name string) string {
	var folders []string
	if from.Header != nil {
		folders = strings.Split(from.Header.Name.Text, "/")
		folders = folders[:len(folders)-1]
	}
	for len(folders) > 0 && strings.HasPrefix(name, folders[0]+"/") {
		folders, name = folders[1:], name[len(folders[0])+1:]
	}
	return filepath.Join(filepath.Dir(from.Source.Path), strings.Repeat("../", len(folders)), name+".als")
}

// moduleExporter rewrites the text of one file.
type moduleExporter struct {
	*exporter
	writer     writer
	translator *translator

	recursive      []*model.Func // made by the embedding, so they must be declared
	recursiveNames map[*model.Func]string
}

func newModuleExporter(x *exporter, module *model.Module) *moduleExporter {
	mx := &moduleExporter{exporter: x, translator: newTranslator(x.model), recursiveNames: map[*model.Func]string{}}
	mx.writer = writer{model: x.model, module: module, analyzer: true, rename: mx.spell}
	return mx
}

// spell names an object in text that may have been inlined from another module.
func (x *moduleExporter) spell(o model.Object, name string) string {
	declared := o.Declaration()
	if f, ok := o.(*model.Func); ok && x.translator.isExplicit(f) {
		if x.recursiveNames[f] == "" {
			x.recursiveNames[f] = x.renamer.fresh(x.renamer.modern(f.Name) + "_at")
			x.recursive = append(x.recursive, f)
		}
		return x.recursiveNames[f]
	}
	if home := declared.Module; declared.Private && home != x.writer.module && !home.Builtin {
		const keyword = "private"
		if at := strings.Index(between(startOf(declared.Span), declared.NameSpan).Text(), keyword); at >= 0 {
			start := declared.Span.Start + at
			x.edit(source.Edit{Span: source.Span{File: declared.Span.File, Start: start, End: start + len(keyword)}})
		}
	}
	return x.renamer.modern(name)
}

func (x *moduleExporter) rewrite() {
	module := x.writer.module
	var plain []*model.Expr
	for _, p := range paragraphsOf(x.model, module) {
		f, isFunc := p.Object.(*model.Func)
		switch {
		case !p.embedded:
			plain = append(plain, p.body)
		case !isFunc:
			x.edit(x.writer.embedding(x.translator, p))
		case slices.Contains(module.Funcs, f):
			x.remove(f.Span, "`"+f.Name+"` depends on the current state, so it is written out wherever it is used.")
		}
	}
	x.edit(x.writer.qualifications(append(plain, declaredBounds(module)...))...)
	for _, macro := range module.Macros {
		if hasLetter(macro.Syntax) {
			x.remove(macro.Span, "`"+macro.Name+"` has an LTL operator, so it is written out wherever it is used.")
		}
	}
	if x.model.Trace != nil {
		x.rewriteCommands()
	}
	x.declareRecursive()
}

func declaredBounds(module *model.Module) (bounds []*model.Expr) {
	for _, sig := range module.Sigs {
		for _, field := range sig.Fields {
			if !sig.Meta {
				bounds = append(bounds, field.Bound)
			}
		}
	}
	for _, f := range module.Funcs {
		for _, param := range f.Params {
			bounds = append(bounds, param.Bound)
		}
	}
	return bounds
}

func hasLetter(n ast.Node) (found bool) {
	ast.Inspect(n, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			found = found || n.Op >= ast.LetterX
		case *ast.Binary:
			found = found || n.Op >= ast.LetterX
		}
		return !found
	})
	return found
}

// remove replaces a paragraph by its comments and the reason.
func (x *moduleExporter) remove(span source.Span, why string) {
	x.edit(source.Edit{Span: span, Text: x.writer.comments(span, marginAt(span)) + "/* " + why + " */"})
}

// appendParagraph adds text after the last paragraph of the file.
func (x *moduleExporter) appendParagraph(text string) {
	file := x.writer.module.Syntax
	x.edit(source.Edit{Span: endOf(file.Range()), Text: x.writer.lines("\n" + text + "\n")})
}

func (x *moduleExporter) declareRecursive() {
	for i := 0; i < len(x.recursive); i++ { // printing one may add others
		text, complete := printer.Func(x.recursive[i], x.writer.options(0))
		if !complete {
			failTooLong(x.recursive[i].NameSpan)
		}
		x.appendParagraph(text)
	}
}
