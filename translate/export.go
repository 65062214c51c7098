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
// answers. Text that needs no change is kept. The result is analysed, and is an error if it does
// not have the typed trees that it was written from. The error is a *source.Diagnostic.
//
// The Analyzer takes the scope of a trace's states as exact, so a command that Temper tries with 1
// to N states becomes the commands Name_1 to Name_N.
func Export(m *model.Model) (exported *Exported, err error) {
	defer catch(&err)
	contested := map[string]bool{}
	x := rewriteAll(m, contested)
	if len(contested) > 0 { // some of the text was written before they were known
		x = rewriteAll(m, contested)
	}
	texts := map[*ast.File]string{}
	for _, module := range userFiles(m) {
		texts[module.Syntax] = x.text(module.Syntax)
	}
	written := newFolder(m, texts)
	x.confirm(written.analyze())
	return written.exported(), nil
}

type exporter struct {
	*intent
	renamer   *renamer
	contested map[string]bool // names that are always qualified; see reveal
	edits     map[*source.File][]source.Edit
}

func rewriteAll(m *model.Model, contested map[string]bool) *exporter {
	x := &exporter{intent: newIntent(m), renamer: newRenamer(m), contested: contested, edits: map[*source.File][]source.Edit{}}
	files := userFiles(m)
	for _, module := range files {
		x.qualifyContested(module)
		x.edit(x.renamer.edits(module.Syntax)...)
	}
	for _, d := range m.Diagnostics {
		if d.Code == "old-spelling" && !slices.Contains(x.edits[d.Span.File], d.Fixes[0].Edits[0]) {
			x.edit(d.Fixes[0].Edits...)
		}
	}
	for _, module := range files {
		newModuleExporter(x, module).rewrite()
	}
	return x
}

func (x *exporter) confirm(edited *model.Model) {
	const cannot = "this cannot be exported: "
	if at := slices.IndexFunc(edited.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }); at >= 0 {
		d := edited.Diagnostics[at]
		fail(startOf(x.model.Root.Syntax.Range()), "unexportable", cannot+"in plain Alloy it would have an error at `%s`: %s", d.Span.Text(), d.Message)
	}
	if at, departs := x.departure(edited); departs {
		fail(at, "unexportable", cannot+"in plain Alloy a name here would mean something else; rename what shares it, or give each `open` an alias")
	}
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
	mx.writer = writer{model: x.model, module: module, analyzer: true, contested: x.contested, rename: mx.spell}
	return mx
}

// spell names an object in text that may have been inlined from another module.
func (x *moduleExporter) spell(o model.Object, name string) string {
	if f, ok := o.(*model.Func); ok && x.translator.isExplicit(f) {
		if x.recursiveNames[f] == "" {
			x.recursiveNames[f] = x.renamer.fresh(x.renamer.modern(f.Name) + "_at")
			x.recursive, x.added[x.recursiveNames[f]] = append(x.recursive, f), true
		}
		return x.recursiveNames[f]
	}
	if !x.writer.isParameter(o, name) {
		x.reveal(x.writer.module, o)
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
			x.embeds(x.translator, p)
		case slices.Contains(module.Funcs, f):
			x.removed[f.Span] = true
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
