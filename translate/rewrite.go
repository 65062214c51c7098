package translate

import (
	"io/fs"
	"slices"

	"temper/analysis"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Rewrites lists the rewrites that apply at a cursor or a selection: a formula to its NNF, a
// paragraph to its embedding or to `G` and `F`, and classic names to Alloy 6's. Each keeps every
// verdict and adds no error, though the model may have errors elsewhere: the edited text has been
// analysed, and has the typed trees that it was written from.
func Rewrites(m *model.Model, at source.Span) (fixes []source.Fix) {
	for _, r := range rewritesAt(m, at) {
		edited := analyzeEdited(m, r.Edits)
		if _, departs := r.intent.departure(edited); !departs && errorCount(edited) <= errorCount(m) {
			fixes = append(fixes, r.Fix)
		}
	}
	return fixes
}

// Candidates is Rewrites before the edited models are analysed, which takes most of the time. It
// serves to list titles; on rare occasions Rewrites drops one.
func Candidates(m *model.Model, at source.Span) (fixes []source.Fix) {
	for _, r := range rewritesAt(m, at) {
		fixes = append(fixes, r.Fix)
	}
	return fixes
}

type rewrite struct {
	source.Fix
	intent *intent
}

func rewritesAt(m *model.Model, at source.Span) (rewrites []rewrite) {
	offer := func(title string, edits func(*intent) []source.Edit) {
		r := rewrite{source.Fix{Title: title}, newIntent(m)}
		if attempt(func() { r.Edits = edits(r.intent) }) == nil && len(r.Edits) > 0 {
			rewrites = append(rewrites, r)
		}
	}
	if p, ok := soundParagraphAt(m, at); ok {
		w := writer{model: m, module: p.module(), sig: p.sig()}
		offer("Rewrite to negation normal form", func(in *intent) []source.Edit { return w.normalForm(in, p, at) })
		switch {
		case p.isFunc() || m.Trace == nil:
		case p.embedded:
			w.sig = nil
			offer("Replace by its plain Alloy embedding", func(in *intent) []source.Edit {
				t := newTranslator(m)
				in.embeds(t, p)
				return []source.Edit{w.embedding(t, p)}
			})
		default:
			offer("Lift the quantifiers over states to G and F", func(in *intent) []source.Edit { return w.lifting(in, p) })
		}
	}
	offer("Rename for Alloy 6", func(*intent) []source.Edit { return renaming(m, at) })
	return rewrites
}

// soundParagraphAt is the paragraph around a span, if its typed tree stands for all of its text.
func soundParagraphAt(m *model.Model, at source.Span) (paragraph, bool) {
	paragraphs := userParagraphs(m)
	i := slices.IndexFunc(paragraphs, func(p paragraph) bool { return p.span().Covers(at) })
	if i < 0 {
		return paragraph{}, false
	}
	p := paragraphs[i]
	faulty := slices.ContainsFunc(m.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error && p.span().Covers(d.Span) })
	// A quantifier over meta signatures is typed once for each of them.
	expanded := slices.ContainsFunc(m.References, func(r model.Reference) bool {
		sig, ok := r.Object.(*model.Sig)
		return ok && sig.Meta && p.span().Covers(r.Span)
	})
	return p, !faulty && !expanded && newTranslator(m).traitsOf(p.body)&broken == 0
}

// normalForm rewrites the smallest formula around a span that is not in NNF. The checker takes the
// NNF of every paragraph with a letter, and that is the same before and after, whatever the
// formula's polarity. So verdicts stay, although `G` and `F` are not duals on a finite prefix.
func (w writer) normalForm(in *intent, p paragraph, at source.Span) []source.Edit {
	t := newTranslator(w.model)
	for _, place := range formulasAround(w.model, at) {
		old := place.formula()
		written, parent := parentOf(w.module.Syntax, old.Span)
		if place.Object != p.Object || written == nil || !p.span().Covers(old.Span) {
			continue
		}
		normal := t.nnf(old, false)
		if normal == old {
			continue
		}
		for _, typing := range typings(w.model, p) {
			model.Walk(typing.body, func(e *model.Expr) bool {
				rewritten := e.Span == old.Span && e.Op == old.Op && e.Type.Formula
				if rewritten && t.nnf(e, false) != e {
					in.instead[e] = t.nnf(e, false)
				}
				return !rewritten
			})
		}
		w = w.among(place.variables())
		if _, isBlock := written.(*ast.Block); isBlock {
			return []source.Edit{{Span: old.Span, Text: w.block(normal, old.Span)}}
		}
		margin := marginAt(old.Span) + indent
		text := w.comments(old.Span, margin) + w.formula(normal, margin)
		if _, inBlock := parent.(*ast.Block); !standsAlone(parent) && !inBlock {
			text = "(" + text + ")"
		}
		return []source.Edit{{Span: old.Span, Text: text}}
	}
	return nil
}

func (w writer) lifting(in *intent, p paragraph) []source.Edit {
	for _, typing := range typings(w.model, p) {
		if in.instead[typing.body] = newTranslator(w.model).lifted(typing); in.instead[typing.body] == nil || hasVar(w.model) {
			return nil
		}
	}
	return []source.Edit{{Span: p.bodySpan(), Text: w.block(in.instead[p.body], p.bodySpan())}}
}

// renaming covers every file of the model. It is offered in a paragraph that has a classic name.
func renaming(m *model.Model, at source.Span) (edits []source.Edit) {
	files := userFiles(m)
	here := slices.IndexFunc(files, func(module *model.Module) bool { return module.Syntax.Source == at.File })
	mixed := slices.ContainsFunc(m.Diagnostics, func(d source.Diagnostic) bool { return d.Code == "mixed-dialects" })
	if here < 0 || !files[here].Syntax.Classic && !mixed {
		return nil
	}
	r := newRenamer(m)
	for _, module := range files {
		edits = append(edits, r.edits(module.Syntax)...)
	}
	if !slices.ContainsFunc(files[here].Syntax.Paragraphs, func(p ast.Paragraph) bool {
		return p.Range().Covers(at) && slices.ContainsFunc(edits, func(edit source.Edit) bool { return p.Range().Covers(edit.Span) })
	}) {
		return nil
	}
	return edits
}

func analyzeEdited(m *model.Model, edits []source.Edit) *model.Model {
	parsed := map[string]*syntax.Parsed{}
	for _, module := range userFiles(m) {
		file := module.Syntax.Source
		own := slices.DeleteFunc(slices.Clone(edits), func(edit source.Edit) bool { return edit.Span.File != file })
		parsed[source.RealPath(file.Path)] = syntax.Parse(source.NewFile(file.Path, source.Apply(file.Text, own)))
	}
	return analysis.Analyze(parsed[source.RealPath(m.Root.Syntax.Source.Path)], func(path string) (*syntax.Parsed, error) {
		if file := parsed[source.RealPath(path)]; file != nil {
			return file, nil
		}
		return nil, fs.ErrNotExist
	})
}

func errorCount(m *model.Model) (count int) {
	for _, d := range m.Diagnostics {
		if d.Severity == source.Error {
			count++
		}
	}
	return count
}
