package translate

import (
	"slices"
	"strings"

	"temper/internal/model"
	"temper/internal/source"
)

// reveal makes an object usable in a module into which its uses have been inlined, by dropping each
// `private` in the way. The names that come into view may have rivals there, so they are contested.
func (x *exporter) reveal(from *model.Module, o model.Object) {
	if isVisible(from, o) {
		return
	}
	declared := o.Declaration()
	for i, opened := range opensTo(from, declared.Module) {
		if i > 0 && opened.Private {
			x.dropPrivate(between(startOf(opened.Syntax.Span), opened.Syntax.Path.Span))
			for _, module := range opened.Module.Nameable {
				for name := range module.Names {
					x.contested[name] = x.contested[name] || !slices.Contains(from.Nameable, module)
				}
			}
		}
	}
	if !declared.Private || declared.Module.Builtin {
		return
	}
	x.contested[declared.Name] = true
	x.dropPrivate(between(startOf(declared.Span), declared.NameSpan))
	if field, ok := o.(*model.Field); ok {
		x.reveal(from, field.Owner)
	} else if sig, ok := o.(*model.Sig); ok && sig.Parent != nil && sig.Parent.Enum {
		x.reveal(from, sig.Parent)
	}
}

func (x *exporter) dropPrivate(head source.Span) {
	const keyword = "private"
	if at := strings.Index(head.Text(), keyword); at >= 0 {
		rest := strings.TrimLeft(head.Text()[at+len(keyword):], " \t")
		x.edit(source.Edit{Span: source.Span{File: head.File, Start: head.Start + at, End: head.End - len(rest)}})
	}
}

// qualifyContested keeps the meaning of the contested names in the text that stays.
func (x *exporter) qualifyContested(module *model.Module) {
	file := module.Syntax.Source
	for _, ref := range x.model.References {
		declared := ref.Object.Declaration()
		if _, isField := ref.Object.(*model.Field); isField || ref.Declares || ref.Span.File != file || declared.Module == nil ||
			!x.contested[declared.Name] || strings.HasSuffix(file.Text[:ref.Span.Start], "/") {
			continue
		}
		if slices.ContainsFunc(x.model.Modules, func(other *model.Module) bool { return other != declared.Module && len(other.Names[declared.Name]) > 0 }) {
			x.edit(source.Edit{Span: ref.Span, Text: x.renamer.modern(qualified(module, ref.Object))})
		}
	}
}
