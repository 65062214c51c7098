package analysis

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"temper/internal/ast"
	"temper/internal/library"
	"temper/internal/model"
	"temper/internal/source"
)

// maxSuggestions bounds how many unknown names are compared with all the known ones.
const maxSuggestions = 200

var wantedNouns = map[kinds]string{sigKind: "signature", funcKind: "predicate or function", assertKind: "assertion"}

// unknownName explains a name with no meaning. It is nil if a module that failed to load may declare it.
func (c *checker) unknownName(name *ast.Name, wanted kinds) *source.Diagnostic {
	if slices.ContainsFunc(c.module.Nameable, func(m *model.Module) bool { return c.incomplete[m] }) {
		return nil
	}
	d := source.Errorf(name.Span, "unknown-name", "`%s` is not declared", name.Text)
	if noun := wantedNouns[wanted]; noun != "" {
		d.Message = "there is no " + noun + " `" + name.Text + "`"
	}
	if why := c.whyUnusable(name.Text, wanted); why != "" {
		d.Message = why
		return d
	}
	if name.Text == "true" || name.Text == "false" {
		d.Message += ": the true formula is `{}`, the false one is `not {}`, and `util/boolean` has the atoms `True` and `False`"
	}
	if c.suggestions++; c.suggestions > maxSuggestions {
		return d
	}
	if modules := libraryIndex()[baseName(name.Text)]; len(modules) > 0 && wanted&sigKind != 0 {
		c.suggestOpens(d, name.Text, modules)
	}
	span := reference(c.module, name, nil).Span
	for i, similar := range closest(baseName(name.Text), c.namesLike(name.Text, wanted)) {
		if i == 0 && len(d.Fixes) == 0 {
			d.Message += "; did you mean `" + similar + "`?"
		}
		d.Fixes = append(d.Fixes, replaceWith(span, similar))
	}
	return d
}

func baseName(name string) string { return name[strings.LastIndex(name, "/")+1:] }

// whyUnusable explains a name that is declared, but cannot be used here.
func (c *checker) whyUnusable(name string, wanted kinds) string {
	quoted := "`" + name + "`"
	if name == "this" {
		return "`this` has a meaning only in a signature, or in a predicate or function with a receiver"
	}
	for _, o := range lookup(c.module, name, valueKinds|assertKind|macroKind) {
		switch kind := kindOf(o); {
		case kind == funcKind && wanted&funcKind != 0:
			return quoted + " is " + article(noun(o)) + ", which cannot be called in the bound of a field, a parameter or a result"
		case kind == funcKind && wanted == assertKind:
			return quoted + " is " + article(noun(o)) + "; `check` needs an assertion, or a formula in braces"
		case kind == assertKind:
			return quoted + " is an assertion, which can only be the target of a `check`"
		case wantedNouns[wanted] != "":
			return quoted + " is " + article(noun(o)) + ", but " + article(wantedNouns[wanted]) + " is needed here"
		}
	}
	if c.noCalls && wanted&fieldKind != 0 {
		if why := c.whyNotInBound(name); why != "" {
			return quoted + why
		}
	}
	for _, module := range c.module.Nameable[1:] {
		if slices.ContainsFunc(module.Names[baseName(name)], func(o model.Object) bool { return o.Declaration().Private }) && !module.Builtin {
			return quoted + " is private to module `" + module.Name + "`"
		}
	}
	if strings.Contains(name, "/") && len(lookup(c.module, baseName(name), fieldKind)) > 0 {
		return "the name of a field cannot be qualified; write `" + baseName(name) + "`"
	}
	return ""
}

// whyNotInBound looks in the text, since the declaration that a bound names may not be typed yet.
func (c *checker) whyNotInBound(name string) string {
	for _, paragraph := range c.module.Syntax.Paragraphs {
		switch p := paragraph.(type) {
		case *ast.Func:
			if p.Name != nil && p.Name.Text == name {
				return " cannot be called in the bound of a field, a parameter or a result"
			}
		case *ast.Sig:
			for _, decl := range p.Fields {
				if c.ownFields && slices.ContainsFunc(decl.Names, func(n *ast.Name) bool { return n.Text == name }) {
					return " cannot be used here: a field's bound may name only earlier fields of the same signature, and inherited ones"
				}
			}
		}
	}
	return ""
}

// namesLike lists the names that would have a meaning in place of name, under the same qualifiers.
func (c *checker) namesLike(name string, wanted kinds) []string {
	qualifiers := strings.TrimSuffix(name, baseName(name))
	var names []string
	if qualifiers == "" && wanted&fieldKind != 0 {
		for _, l := range c.locals {
			names = append(names, l.Name)
		}
	}
	if qualifiers == "" && wanted&sigKind != 0 {
		names = append(names, "univ", "none", "Int", "String")
		for _, param := range c.module.Params {
			names = append(names, param.Name)
		}
	}
	for _, module := range c.module.Nameable {
		for known := range module.Names {
			if isClose(baseName(name), known) && len(lookup(c.module, qualifiers+known, wanted)) > 0 {
				names = append(names, known)
			}
		}
	}
	return names
}

// closest lists the few names that are a likely slip away, the likeliest first.
func closest(name string, names []string) []string {
	names = filter(names, func(other string) bool { return other != name && isClose(name, other) })
	names = slices.Compact(slices.Sorted(slices.Values(names)))
	slices.SortStableFunc(names, func(a, b string) int {
		return cmp.Or(caselessDistance(name, a)-caselessDistance(name, b), editDistance(name, a)-editDistance(name, b))
	})
	return names[:min(len(names), 3)]
}

func isClose(name, other string) bool {
	slips := min(len(name)/3, 2)
	return len(name) < 100 && max(len(name)-len(other), len(other)-len(name)) <= slips && caselessDistance(name, other) <= slips
}

func caselessDistance(from, to string) int {
	return editDistance(strings.ToLower(from), strings.ToLower(to))
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(from, to string) int {
	a, b := []rune(from), []rune(to)
	rows := make([]int, 3*(len(b)+1))
	older, previous, row := rows[:len(b)+1], rows[len(b)+1:2*len(b)+2], rows[2*len(b)+2:]
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			row[j+1] = min(previous[j], previous[j+1], row[j]) + 1
			if a[i] == b[j] {
				row[j+1] = min(row[j+1], previous[j])
			} else if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}

// libraryIndex lists, for each public name in the library, the modules that declare it.
var libraryIndex = sync.OnceValue(func() map[string][]string {
	index := map[string][]string{}
	for _, module := range library.Names() {
		if module == "util/traces" {
			continue // another name of trace
		}
		for _, paragraph := range libraryFile(module).File.Paragraphs {
			for _, name := range publicNames(paragraph) {
				if !slices.Contains(index[name.Text], module) {
					index[name.Text] = append(index[name.Text], module)
				}
			}
		}
	}
	return index
})

func publicNames(paragraph ast.Paragraph) []*ast.Name {
	switch p := paragraph.(type) {
	case *ast.Sig:
		if !p.Private {
			return p.Names
		}
	case *ast.Func:
		if !p.Private {
			return []*ast.Name{p.Name}
		}
	case *ast.Enum:
		if !p.Private {
			return append([]*ast.Name{p.Name}, p.Members...)
		}
	case *ast.Macro:
		return []*ast.Name{p.Name}
	}
	return nil
}

// suggestOpens offers the library modules that declare a name. A parameter is given the signature
// that seems to stand for time, or else the first.
func (c *checker) suggestOpens(d *source.Diagnostic, name string, modules []string) {
	modules = filter(modules, func(module string) bool {
		return !slices.ContainsFunc(c.module.Nameable, func(m *model.Module) bool { return m.Name == module })
	})
	if alias, _, qualified := strings.Cut(name, "/"); qualified {
		modules = preferring(modules, func(module string) bool { return strings.HasPrefix(baseName(module), alias) })
	}
	if at := slices.Index(modules, orderingModule); at > 0 {
		modules = slices.Concat(modules[at:at+1], modules[:at], modules[at+1:])
	}
	argument := c.stateSig()
	if argument == nil && len(c.module.Sigs) > 0 {
		argument = c.module.Sigs[0]
	}
	for _, module := range modules {
		line := "open " + module
		if len(libraryFile(module).params()) > 0 {
			if argument == nil {
				continue
			}
			line += "[" + argument.Name + "]"
		}
		if alias, _, qualified := strings.Cut(name, "/"); qualified && alias != baseName(module) && alias != "this" && alias != "seq" {
			line += " as " + alias
		}
		if len(d.Fixes) == 0 {
			d.Message += "; it is in `" + module + "`, which is not open"
		}
		d.Fixes = append(d.Fixes, addOpen(c.module.Syntax, line))
	}
}

func unknownModule(span source.Span, name, path string) *source.Diagnostic {
	d := source.Errorf(span, "unknown-module", "there is no module `%s`: it is not built in, and `%s.als` does not exist", name, path)
	if strings.HasPrefix(name, "examples/") || strings.HasPrefix(name, "book/") {
		d.Message += ". The Analyzer has its own `examples/` and `book/` in the folder `models` of its jar, but Temper has none of them: copy this one from there"
	}
	similar := closest(name, library.Names())
	if libraryFile("util/"+name) != nil {
		similar = []string{"util/" + name}
	}
	for _, other := range similar {
		d.Fixes = append(d.Fixes, replaceWith(span, other))
	}
	return d
}

func replaceWith(span source.Span, text string) source.Fix {
	return source.Fix{Title: "Change to `" + text + "`", Edits: []source.Edit{{Span: span, Text: text}}}
}

func endOf(span source.Span) source.Span {
	return source.Span{File: span.File, Start: span.End, End: span.End}
}

// addOpen inserts an `open`, and any lines that go with it, after the header and the other opens.
func addOpen(file *ast.File, lines ...string) source.Fix {
	newline := newlineOf(file)
	text := strings.Join(lines, newline)
	var edit source.Edit
	switch {
	case len(file.Opens) > 0:
		edit = source.Edit{Span: endOf(file.Opens[len(file.Opens)-1].Span), Text: newline + text}
	case file.Header != nil:
		edit = source.Edit{Span: endOf(file.Header.Span), Text: newline + text}
	default:
		// Not at offset 0, which in Markdown is outside the code.
		start := len(file.Source.Text)
		if len(file.Paragraphs) > 0 {
			start = file.Paragraphs[0].Range().Start
		}
		if len(file.Comments) > 0 {
			start = min(start, file.Comments[0].Start)
		}
		edit = source.Edit{Span: source.Span{File: file.Source, Start: start, End: start}, Text: text + newline + newline}
	}
	return source.Fix{Title: "Add `" + lines[0] + "`", Edits: []source.Edit{edit}}
}

func newlineOf(file *ast.File) string {
	if strings.Contains(file.Source.Text, "\r\n") {
		return "\r\n"
	}
	return "\n"
}
