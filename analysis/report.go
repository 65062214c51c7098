package analysis

import (
	"cmp"
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// reporter gathers what an analysis has to say.
type reporter struct {
	diagnostics []source.Diagnostic
	unreadable  []source.Diagnostic // the parser's
	references  references
	lenient     bool // errors are dropped
	suggestions int  // unknown names that were searched for

	accepted []*model.Expr // awaiting the inspection for warnings
	silent   map[*model.Expr]bool
	varying  map[*model.Func]bool
}

// references keeps apart those in text that is typed more than once, since only they can recur.
type references struct {
	once, repeated []model.Reference
}

func (r *references) add(more references) {
	r.once, r.repeated = append(r.once, more.once...), append(r.repeated, more.repeated...)
}

// record leaves out the library's text, unless that is what is being analysed.
func (c *checker) record(ref model.Reference, repeated bool) {
	switch r := &c.references; {
	case ref.Span.File == nil || isBuiltin(ref.Span.File) && ref.Span.File != c.model.Root.Syntax.Source:
	case repeated:
		r.repeated = append(r.repeated, ref)
	default:
		r.once = append(r.once, ref)
	}
}

// reference leaves out the qualifiers, and takes a module's parameter for what the name stands for.
func reference(from *model.Module, name *ast.Name, o model.Object) model.Reference {
	span := name.Span
	if name.Raw || strings.Contains(name.Text, "/") && builtinSigs[name.Text] == nil {
		text := span.Text()
		span.Start += len(text) - len(strings.TrimLeft(text[strings.LastIndexAny(text, "/@")+1:], " \t\r\n"))
	}
	if sig, ok := o.(*model.Sig); ok {
		if i := parameter(from, strings.TrimPrefix(name.Text, "this/")); i >= 0 && from.Args[i] == sig {
			o = from.Params[i]
		}
	}
	return model.Reference{Span: span, Object: o}
}

func (c *checker) refer(name *ast.Name, o model.Object) {
	c.record(reference(c.module, name, o), c.repeated)
}

func (c *checker) referToDeclaration(o model.Object) {
	c.record(model.Reference{Span: o.Declaration().NameSpan, Object: o, Declares: true}, c.repeated)
}

func (c *checker) keepReference(n *note) {
	if n.diagnostic == nil {
		c.record(n.reference, n.repeated)
	}
}

func warning(span source.Span, code, format string, args ...any) *source.Diagnostic {
	d := source.Errorf(span, code, format, args...)
	d.Severity = source.Warning
	return d
}

func (c *checker) report(d *source.Diagnostic) {
	if d == nil || c.lenient {
		return
	}
	// What is wrong with text that has a syntax error is no news.
	if !slices.ContainsFunc(c.unreadable, func(s source.Diagnostic) bool { return s.Severity == source.Error && d.Span.Covers(s.Span) }) {
		c.diagnostics = append(c.diagnostics, *d)
	}
}

func (c *checker) errorf(span source.Span, code, format string, args ...any) {
	c.report(source.Errorf(span, code, format, args...))
}

func (c *checker) warnf(span source.Span, code, format string, args ...any) {
	c.report(warning(span, code, format, args...))
}

func lacksTrace(d *source.Diagnostic) bool { return d.Code == missingTrace || d.Code == unusableTrace }

// accept makes a resolved term, of the declaration that spans home, part of the model. Where an LTL
// letter has no trace, the rest of the term was typed in the wrong way, so its messages are dropped.
func (c *checker) accept(t term, home source.Span) {
	var found []*note
	t.notes.each(func(n *note) {
		if c.keepReference(n); n.diagnostic != nil {
			found = append(found, n)
		}
	})
	misread := slices.ContainsFunc(found, func(n *note) bool { return lacksTrace(n.diagnostic) })
	for _, n := range found {
		if !misread || lacksTrace(n.diagnostic) {
			c.report(placed(*n.diagnostic, n.site, home))
		}
	}
	if !misread && !isBuiltin(home.File) {
		c.accepted = append(c.accepted, t.Expr)
	}
}

// placed ties an error in a macro's body to the use that caused it, and keeps it in that use's file.
func placed(d source.Diagnostic, site, home source.Span) *source.Diagnostic {
	if home.Covers(d.Span) || d.Severity != source.Error || lacksTrace(&d) {
		return &d
	}
	if site.File == nil {
		site = home
	}
	if d.Span.File == home.File {
		d.Related = append(slices.Clip(d.Related), source.Note{Span: site, Message: "in the macro as it is used here"})
	} else {
		d.Related = append(slices.Clip(d.Related), source.Note{Span: d.Span, Message: "in the body of this macro"})
		d.Span, d.Fixes = site, nil
	}
	return &d
}

// publish puts the messages and references into the model, each once.
func (c *checker) publish() {
	c.dropEchoes()
	c.blameOpens()
	c.model.Diagnostics = c.uniqueDiagnostics()

	type use struct{ span, declaration source.Span }
	seen := map[use]bool{}
	c.model.References = c.references.once
	for _, ref := range c.references.repeated {
		if key := (use{ref.Span, ref.Object.Declaration().NameSpan}); !seen[key] {
			seen[key] = true
			c.model.References = append(c.model.References, ref)
		}
	}
}

// blameOpens marks each `open` of a module with an error. A module's opens are listed before it is.
func (c *checker) blameOpens() {
	firstError := map[*source.File]source.Diagnostic{}
	note := func(d source.Diagnostic) {
		if earlier, ok := firstError[d.Span.File]; d.Severity == source.Error && (!ok || d.Span.Start < earlier.Span.Start) {
			firstError[d.Span.File] = d
		}
	}
	for _, d := range c.diagnostics {
		note(d)
	}
	for _, o := range c.opens {
		cause, broken := firstError[o.file.File.Source]
		if !broken || o.Syntax == nil && !o.file.builtin && o.name == integerModule && o.from != c.model.Root {
			continue
		}
		d := source.Errorf(o.span, "broken-module", "module `%s` has an error: %s", o.name, cause.Message)
		if cause.Code == d.Code {
			d.Message = "module `" + o.name + "` opens a module with an error"
		}
		d.Related = []source.Note{{Span: cause.Span, Message: cause.Message}}
		c.report(d)
		note(*d)
	}
}

// uniqueDiagnostics sorts by file and position, and leaves out those about the library's text.
func (c *checker) uniqueDiagnostics() []source.Diagnostic {
	order := map[*source.File]int{}
	for i, module := range slices.Backward(c.model.Modules) {
		order[module.Syntax.Source] = i
	}
	slices.SortStableFunc(c.diagnostics, func(a, b source.Diagnostic) int {
		return cmp.Or(order[a.Span.File]-order[b.Span.File], a.Span.Start-b.Span.Start)
	})
	type key struct {
		span source.Span
		code string
	}
	seen := map[key]bool{}
	return filter(c.diagnostics, func(d source.Diagnostic) bool {
		k := key{d.Span, d.Code}
		if lacksTrace(&d) {
			k.span = source.Span{File: d.Span.File}
		}
		isNew := !seen[k]
		seen[k] = true
		return isNew && (!isBuiltin(d.Span.File) || d.Severity == source.Error && d.Span.File == c.model.Root.Syntax.Source)
	})
}
