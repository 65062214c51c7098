package translate

import (
	"regexp"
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
	for _, sig := range declared.Module.Sigs { // one `private` hides all of `sig A, B`, and an enumeration's members
		if sig.Span == declared.Span || sig.Parent != nil && sig.Parent.Enum && model.Object(sig.Parent) == o {
			x.contested[sig.Name] = true
		}
	}
	x.dropPrivate(between(startOf(declared.Span), declared.NameSpan))
	if field, ok := o.(*model.Field); ok {
		x.reveal(from, field.Owner)
	} else if sig, ok := o.(*model.Sig); ok && sig.Parent != nil && sig.Parent.Enum {
		x.reveal(from, sig.Parent)
	}
}

// privateOrComment matches comments too, so that the word is not found within one.
var privateOrComment = regexp.MustCompile(`\bprivate\b[ \t]*|(?://|--)[^\r\n]*|/\*(?s:.*?)\*/`)

func (x *exporter) dropPrivate(head source.Span) {
	for _, at := range privateOrComment.FindAllStringIndex(head.Text(), -1) {
		if word := (source.Span{File: head.File, Start: head.Start + at[0], End: head.Start + at[1]}); strings.HasPrefix(word.Text(), "private") {
			x.edit(source.Edit{Span: word})
			return
		}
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
