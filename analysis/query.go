package analysis

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// Visible lists what the top-level names usable in a module stand for: its own first, each module's
// in the order of their declarations, then the built-in signatures. A parameter of the module is a Var.
func Visible(m *model.Model, module *model.Module) []model.Object {
	if module == nil {
		module = m.Root
	}
	var visible []model.Object
	for _, param := range module.Params {
		visible = append(visible, param)
	}
	for _, home := range module.Nameable {
		start := len(visible)
		for _, objects := range home.Names {
			visible = append(visible, filter(objects, func(o model.Object) bool { return home == module || !o.Declaration().Private })...)
		}
		slices.SortFunc(visible[start:], func(a, b model.Object) int {
			if order := a.Declaration().NameSpan.Start - b.Declaration().NameSpan.Start; order != 0 {
				return order
			}
			return strings.Compare(a.Declaration().Name, b.Declaration().Name)
		})
	}
	return append(visible, model.Univ, model.None, model.Int, model.String)
}

// NameOf is the shortest name that means o alone in the module from, such as "ord/next". A field
// has only its bare name, and so has whatever no chain of aliases leads to.
func NameOf(m *model.Model, from *model.Module, o model.Object) string {
	if from == nil {
		from = m.Root
	}
	declared := o.Declaration()
	kind := kindOf(o)
	if declared.Module == nil || kind == 0 || kind == fieldKind {
		return declared.Name
	}
	if sig, ok := o.(*model.Sig); ok && slices.Contains(from.Args, sig) && !slices.Contains(from.Nameable, sig.Module) {
		return from.Params[slices.Index(from.Args, sig)].Name
	}
	rivals := valueKinds | macroKind
	if kind == assertKind {
		rivals = assertKind
	}
	// Overloads within one module are told apart by types, which no qualifier can help.
	if parameter(from, declared.Name) < 0 && !slices.ContainsFunc(lookup(from, declared.Name, rivals), func(other model.Object) bool {
		return other.Declaration().Module != declared.Module || kindOf(other) == fieldKind
	}) {
		return declared.Name
	}
	return qualifiedName(from, o)
}

// qualifiedName puts before o's name the shortest chain of aliases that leads to its module.
func qualifiedName(from *model.Module, o model.Object) string {
	declared := o.Declaration()
	if declared.Module == from {
		return "this/" + declared.Name
	}
	prefixes := map[*model.Module]string{from: ""}
	for queue := []*model.Module{from}; len(queue) > 0; queue = queue[1:] {
		for _, imported := range queue[0].Imports {
			_, seen := prefixes[imported.Module]
			if !seen && (queue[0] == from || !imported.Private) && !strings.Contains(imported.Alias, "$") {
				prefixes[imported.Module] = prefixes[queue[0]] + imported.Alias + "/"
				queue = append(queue, imported.Module)
			}
		}
	}
	return prefixes[declared.Module] + declared.Name
}

// Expression types a formula or an expression in the scope of m's root and of vars. Spans are
// positions in text. If it has an LTL letter, directly or through calls, it is typed as an embedded
// paragraph is. The result is never nil, and m is not changed.
func Expression(m *model.Model, text string, vars []*model.Var) (*model.Expr, []source.Diagnostic) {
	return typeSnippet(m, newSnippet(m, m.Root, text, vars), func(c *checker, body ast.Expr) term { return c.looseExpression(body, vars) })
}

// FormulaIn is Expression for a formula as if it stood in a paragraph: a fact, an assertion, a
// function or a command. If embedded, mutable fields are read without their state column.
func FormulaIn(m *model.Model, paragraph model.Object, embedded bool, text string, vars []*model.Var) (*model.Expr, []source.Diagnostic) {
	module := paragraph.Declaration().Module
	return typeSnippet(m, newSnippet(m, module, text, vars), func(c *checker, body ast.Expr) term {
		c.enter(module)
		c.stateless = embedded
		if fact, ok := paragraph.(*model.Fact); ok {
			c.sig = fact.Sig
		}
		for _, v := range vars {
			c.locals = append(c.locals, local{Var: v})
		}
		t := c.formula(body)
		if embedded {
			callVariants(t.Expr)
		}
		return t
	})
}

func typeSnippet(m *model.Model, in snippet, check func(*checker, ast.Expr) term) (*model.Expr, []source.Diagnostic) {
	parsed := syntax.Parse(in.wrapped)
	c := newChecker(m)
	c.diagnostics = slices.Clone(parsed.Diagnostics)
	whole := source.Span{File: in.wrapped, Start: in.start, End: in.start + len(in.text.Text)}
	var body ast.Expr = &ast.Bad{At: ast.At{Span: whole}}
	if f := in.paragraph(parsed.File); f != nil {
		body = f.Body
	} else if !source.HasErrors(c.diagnostics) {
		c.errorf(whole, "syntax", "this is not one expression")
	}
	t := check(c, body)
	c.accept(t, whole)

	model.Walk(t.Expr, func(e *model.Expr) bool {
		in.relocate(&e.Span)
		return true
	})
	for i := range c.diagnostics {
		d := &c.diagnostics[i]
		in.relocate(&d.Span)
		d.Related, d.Fixes = nil, nil
	}
	return t.Expr, c.diagnostics
}

func (c *checker) looseExpression(body ast.Expr, vars []*model.Var) term {
	check := func(stateless bool) term {
		c.enter(c.model.Root)
		c.stateless = stateless
		for _, v := range vars {
			c.locals = append(c.locals, local{Var: v})
		}
		t := c.expr(body)
		return c.resolve(t, t.Type)
	}
	if c.model.Trace == nil {
		return check(false)
	}
	t, embedded := check(true), false
	model.Reach(func(e *model.Expr) { embedded = embedded || e.Op.IsLetter() }, t.Expr)
	if embedded {
		callVariants(t.Expr)
		return t
	}
	t = check(false)
	c.checkPlain(t.Expr)
	return t
}

// snippet is an expression inside just enough of a file to be read as a module's text is. The file
// declares the names that could otherwise be taken for operators.
type snippet struct {
	text, wrapped *source.File
	start         int
}

func newSnippet(m *model.Model, module *model.Module, text string, vars []*model.Var) snippet {
	var prefix strings.Builder
	if m.Trace != nil {
		prefix.WriteString("open trace[State]\n")
	}
	var names []string
	for name := range module.Names {
		names = append(names, name)
	}
	for _, opened := range module.Nameable[1:] {
		for name := range opened.Names {
			if opened.Syntax.Classic && len(name) > 1 {
				names = append(names, name)
			}
		}
	}
	for _, v := range slices.Concat(module.Params, vars) {
		names = append(names, v.Name)
	}
	for _, name := range names {
		if (len(name) == 1 || module.Syntax.Classic) && strings.Contains(text, name) && name != "this" && !strings.ContainsAny(name, "$ /") {
			prefix.WriteString("sig " + name + " {}\n")
		}
	}
	prefix.WriteString("pred expression {\n")
	return snippet{
		text:    source.NewFile("expression", text),
		wrapped: source.NewFile("expression", prefix.String()+text+"\n}"),
		start:   prefix.Len(),
	}
}

// paragraph is the predicate around the text, unless the text has closed it and gone on.
func (s snippet) paragraph(file *ast.File) *ast.Func {
	if last := len(file.Paragraphs) - 1; last >= 0 {
		if f, ok := file.Paragraphs[last].(*ast.Func); ok && f.Span.Start < s.start {
			return f
		}
	}
	return nil
}

func (s snippet) relocate(span *source.Span) {
	if span.File == s.wrapped {
		clamp := func(offset int) int { return min(max(offset-s.start, 0), len(s.text.Text)) }
		*span = source.Span{File: s.text, Start: clamp(span.Start), End: clamp(span.End)}
	}
}
