package analysis

import (
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// local is a name in scope inside a paragraph.
type local struct {
	*model.Var
	value *callee // what replaces the name, if it is a macro's parameter or ranges over meta signatures
	used  bool
}

func (c *checker) local(name string) *local {
	for i := len(c.locals) - 1; i >= 0; i-- {
		if c.locals[i].Name == name {
			return &c.locals[i]
		}
	}
	return nil
}

func (c *checker) newVar(name *ast.Name, span source.Span, t model.Type) *model.Var {
	v := &model.Var{Declared: model.Declared{Name: name.Text, NameSpan: name.Span, Span: span}, Type: t}
	c.referToDeclaration(v)
	return v
}

func (c *checker) variable(name *ast.Name, l *local) term {
	l.used = true
	c.refer(name, l.Var)
	return c.varRef(l.Var, name.Span)
}

func (c *checker) varRef(v *model.Var, span source.Span) term {
	if v.Type.IsBad() {
		return c.flag(c.leaf(model.Expr{Op: model.VarRef, Var: v, Span: span}), nil)
	}
	if c.sig != nil && v == c.sig.This && c.model.Varies(c.sig) && c.sig.Mult == ast.MultOne && !c.ownFields {
		// The atom of a `var one sig` can change, and `this` follows it from state to state.
		return c.leaf(model.Expr{Op: model.SigRef, Sig: c.sig, Type: v.Type, Span: span})
	}
	return c.leaf(model.Expr{Op: model.VarRef, Var: v, Type: v.Type, Span: span})
}

// leave ends the scope of the locals from index on, and adds to t a warning for each unused one.
func (c *checker) leave(index int, t term, warn bool) term {
	for _, l := range c.locals[index:] {
		if warn && !l.used && c.metaDepth == 0 {
			t = c.flag(t, warning(l.NameSpan, "unused-variable", "`%s` is never used", l.Name))
		}
	}
	c.locals = c.locals[:index]
	return t
}

func (c *checker) let(span source.Span, bindings []ast.Binding, body ast.Expr) term {
	if len(bindings) == 0 {
		return c.unbounded(c.expr(body))
	}
	name := bindings[0].Name
	value := c.unbounded(c.expr(bindings[0].Value))
	value = c.resolve(value, value.Type)
	if d := invalidName(name, "$/"); d != nil {
		value = c.flag(value, d)
	}
	outer := len(c.locals)
	v := c.newVar(name, name.Span, value.Type)
	if bindings[0].Value != nil {
		v.Span = name.Span.To(bindings[0].Value.Range())
	}
	c.locals = append(c.locals, local{Var: v})
	rest := span
	if len(bindings) > 1 {
		rest = bindings[1].Name.Span.To(span)
	}
	inner := c.let(rest, bindings[1:], body)
	value = c.leave(outer, value, inner.faults == 0)
	return c.build(model.Expr{Op: model.Let, Var: v, Span: span}, value, inner)
}

var quantifiers = map[ast.Op]model.Op{
	ast.All: model.ForAll, ast.No: model.ForNo, ast.Some: model.ForSome, ast.Lone: model.ForLone, ast.One: model.ForOne,
	ast.Sum: model.Sum, ast.Comprehension: model.Comprehension,
}

func (c *checker) quantified(q *ast.Quantified) term {
	shape := model.Expr{Op: quantifiers[q.Op], Type: model.Boolean, Span: q.Span}
	outer := len(c.locals)
	var bounds term
	var columns []model.Type
	for _, syntax := range q.Decls {
		decl, bound := c.quantifiedDecl(q, syntax)
		if len(q.Decls) == 1 && len(decl.Vars) == 1 && decl.Mult == ast.MultOne && (q.Op == ast.All || q.Op == ast.Some || q.Op == ast.Comprehension) {
			if atoms, isMeta := c.metaAtoms(bound.Type); isMeta && bound.faults == 0 {
				return c.expandMeta(q, decl.Vars[0], bound, atoms)
			}
		}
		for _, v := range decl.Vars {
			c.locals = append(c.locals, local{Var: v})
			columns = append(columns, v.Type)
		}
		bounds.absorb(bound)
		shape.Decls = append(shape.Decls, decl)
	}
	body := c.quantifiedBody(q)
	switch {
	case q.Op == ast.Sum:
		shape.Type = model.Int.Type
	case q.Op == ast.Comprehension && len(columns) > maxArity:
		body = c.flag(body, source.Errorf(q.Span, "limit", "a relation may have at most %d columns", maxArity))
		shape.Type = model.Type{}
	case q.Op == ast.Comprehension && bounds.faults > 0:
		shape.Type = model.Type{}
	case q.Op == ast.Comprehension:
		shape.Type = productOf(columns)
	}
	t := c.node(shape, body)
	t.absorb(bounds)
	t.traits &= brokeTie
	return c.leave(outer, t, t.faults == 0 && q.Op != ast.Comprehension)
}

func (c *checker) quantifiedBody(q *ast.Quantified) term {
	switch {
	case q.Op == ast.Sum:
		return c.number(q.Body)
	case q.Body == nil && q.Op == ast.Comprehension:
		return c.formulaOf(model.And, source.Span{File: q.Span.File, Start: q.Span.End, End: q.Span.End})
	}
	return c.formula(q.Body)
}

func (c *checker) quantifiedDecl(q *ast.Quantified, syntax *ast.Decl) (*model.Decl, term) {
	mult, bound := c.variableBound(syntax.Bound)
	switch overAtoms := q.Op == ast.Sum || q.Op == ast.Comprehension; {
	case syntax.Defined:
		bound = c.flag(bound, source.Errorf(syntax.Span, "invalid-declaration", "a quantified variable is declared with `:`; to name a value, use `let`"))
	case overAtoms && mult != ast.MultOne && !bound.Type.IsBad():
		bound = c.flag(bound, source.Errorf(syntax.Bound.Range(), "multiplicity", "a variable of a comprehension or a `sum` stands for one atom, so its bound must be a set, without `set`, `some` or `lone`"))
	case syntax.Private || syntax.DisjointSets:
		bound = c.flag(bound, warning(syntax.Span, "ignored-keyword", "`private`, and `disj` after the colon, have no effect on a variable; for distinct variables write `disj` before their names"))
	case syntax.Var:
		bound = c.flag(bound, ignoredVar(syntax))
	}
	decl := &model.Decl{Disj: syntax.Disj, Mult: mult, Bound: bound.Expr}
	for _, name := range syntax.Names {
		if d := invalidName(name, "$"); d != nil {
			bound = c.flag(bound, d)
		}
		decl.Vars = append(decl.Vars, c.newVar(name, syntax.Span, bound.Type))
	}
	return decl, bound
}

func ignoredVar(decl *ast.Decl) *source.Diagnostic {
	return warning(decl.Span, "ignored-keyword", "`var` has no effect on a variable; it is for signatures and fields")
}
