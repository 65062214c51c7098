package feature

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

func rootFile(m *model.Model) *source.File { return m.Root.Syntax.Source }

// holds reports whether the character at offset belongs to the span.
func holds(span source.Span, file *source.File, offset int) bool {
	return span.Touches(file, offset) && offset < span.End
}

func size(span source.Span) int { return span.End - span.Start }

func point(file *source.File, offset int) source.Span {
	return source.Span{File: file, Start: offset, End: offset}
}

// innermost bounds the work for one request, however deeply the text is nested.
func innermost[T any](nested []T) []T {
	const most = 100
	return nested[max(0, len(nested)-most):]
}

// A place identifies a name across models, which do not share objects or versions of a file.
type place struct {
	path   string
	offset int
}

func placeOf(span source.Span) place {
	if span.File == nil {
		return place{}
	}
	return place{span.File.Path, span.Start}
}

// identity is the same for all the objects that one declaration yields, in any model.
type identity struct {
	place
	name string
}

func identityOf(o model.Object) identity {
	d := o.Declaration()
	return identity{placeOf(d.NameSpan), d.Name}
}

// referencesAt lists what the name under the cursor, or else the one just before it, stands for.
// There are several when the name is in a macro that is used in different ways.
func referencesAt(m *model.Model, offset int) []model.Reference {
	var under, before []model.Reference
	file := rootFile(m)
	for _, ref := range m.References {
		switch {
		case !ref.Span.Touches(file, offset):
		case offset < ref.Span.End:
			under = append(under, ref)
		default:
			before = append(before, ref)
		}
	}
	if len(under) == 0 {
		under = before
	}
	seen := map[identity]bool{}
	return slices.DeleteFunc(under, func(ref model.Reference) bool {
		id := identityOf(ref.Object)
		repeated := seen[id]
		seen[id] = true
		return repeated
	})
}

// enclosing lists the syntax nodes that touch offset, each inside the one before.
func enclosing(file *ast.File, offset int) []ast.Node {
	var path []ast.Node
	ast.Inspect(file, func(n ast.Node) bool {
		if _, isFile := n.(*ast.File); isFile {
			return true
		}
		span := n.Range()
		if !span.Touches(file.Source, offset) {
			return false
		}
		// Of two neighbours that meet at the cursor, the later one is under it.
		for len(path) > 0 && !path[len(path)-1].Range().Covers(span) {
			path = path[:len(path)-1]
		}
		path = append(path, n)
		return true
	})
	return path
}

// expressionAt is the smallest typed expression that holds the character at offset, or nil.
func expressionAt(m *model.Model, offset int) *model.Expr {
	var best *model.Expr
	file := rootFile(m)
	for _, root := range expressionsAround(m, offset) {
		model.Walk(root, func(e *model.Expr) bool {
			if holds(e.Span, file, offset) && (best == nil || size(e.Span) < size(best.Span)) {
				best = e
			}
			return true
		})
	}
	return best
}

// expressionsAround lists the bodies and bounds of the declarations at offset.
func expressionsAround(m *model.Model, offset int) []*model.Expr {
	var roots []*model.Expr
	add := func(d *model.Declared, e *model.Expr) {
		if e != nil && d.Span.Touches(rootFile(m), offset) {
			roots = append(roots, e)
		}
	}
	for _, sig := range m.Root.Sigs {
		for _, field := range sig.Fields {
			add(&field.Declared, field.Bound)
		}
	}
	for _, fn := range m.Root.Funcs {
		add(&fn.Declared, fn.Body)
		for _, param := range fn.Params {
			add(&fn.Declared, param.Bound)
		}
		if fn.Result != nil {
			add(&fn.Declared, fn.Result.Bound)
		}
	}
	for _, fact := range m.Root.Facts {
		add(&fact.Declared, fact.Body)
	}
	for _, assertion := range m.Root.Asserts {
		add(&assertion.Declared, assertion.Body)
	}
	for _, command := range m.Commands {
		if command.Target == nil {
			add(&command.Declared, command.Formula)
		}
	}
	return roots
}

// importAt is the `open` whose path or alias is at offset, or whose alias qualifies the name there.
// The span is that path, alias or qualifier.
func importAt(m *model.Model, offset int) (*model.Import, source.Span) {
	file := rootFile(m)
	for _, imp := range m.Root.Imports {
		if imp.Syntax == nil || imp.Module == nil {
			continue
		}
		for _, name := range []*ast.Name{imp.Syntax.Path, imp.Syntax.Alias} {
			if name != nil && name.Span.Touches(file, offset) {
				return imp, name.Span
			}
		}
	}
	path := enclosing(m.Root.Syntax, offset)
	if len(path) == 0 {
		return nil, source.Span{}
	}
	if name, ok := path[len(path)-1].(*ast.Name); ok {
		if span, ok := qualifier(name); ok && span.Touches(file, offset) {
			return importCalled(m.Root, span.Text()), span
		}
	}
	return nil, source.Span{}
}

func importCalled(module *model.Module, alias string) *model.Import {
	for _, imp := range module.Imports {
		if imp.Alias == alias && imp.Module != nil {
			return imp
		}
	}
	return nil
}

// qualifier is the part of a name before its first slash.
func qualifier(name *ast.Name) (source.Span, bool) {
	span := name.Span
	if strings.HasPrefix(span.Text(), "@") {
		span.Start++
	}
	first, _, qualified := strings.Cut(span.Text(), "/")
	span.End = span.Start + len(first)
	return span, qualified
}

func inComment(file *ast.File, offset int) bool {
	return slices.ContainsFunc(file.Comments, func(c source.Span) bool { return holds(c, file.Source, offset) })
}

// paramsOf lists the parameters of a predicate, function or macro.
func paramsOf(o model.Object) []*model.Var {
	switch o := o.(type) {
	case *model.Func:
		var params []*model.Var
		for _, decl := range o.Params {
			params = append(params, decl.Vars...)
		}
		return params
	case *model.Macro:
		return o.Params
	}
	return nil
}
