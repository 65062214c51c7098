package analysis

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// declareFields declares either the defined fields, which may call functions, or all the others.
func (c *checker) declareFields(defined bool) {
	byName := map[string]*namesakes{}
	sharing := func(field *model.Field) *namesakes {
		if byName[field.Name] == nil {
			byName[field.Name] = &namesakes{}
		}
		return byName[field.Name]
	}
	for _, sig := range c.model.Sigs {
		for _, field := range sig.Fields {
			sharing(field).add(field)
		}
	}
	for _, sig := range c.model.Sigs {
		for _, decl := range c.sigSyntax[sig].Fields {
			if decl.Defined != defined {
				continue
			}
			for _, field := range c.fields(sig, decl) {
				c.addField(field, sharing(field).overlapping(sig))
				sharing(field).add(field)
			}
		}
	}
}

// enterSig starts on a field's bound or an appended fact.
func (c *checker) enterSig(sig *model.Sig) {
	c.enter(sig.Module)
	c.sig = sig
	c.repeated = c.repeated || len(c.sigSyntax[sig].Names) > 1
	c.locals = append(c.locals, local{Var: sig.This})
}

func (c *checker) fields(sig *model.Sig, decl *ast.Decl) []*model.Field {
	c.enterSig(sig)
	mult, bound := c.fieldBound(decl)
	bound = c.warnIfSealed(bound)
	c.accept(bound, decl.Span)
	if decl.Var {
		c.sawAlloy6(decl.Span)
	}

	var fields []*model.Field
	for _, name := range decl.Names {
		field := &model.Field{
			Declared: c.declared(name, decl.Span, decl.Doc, decl.Private || sig.Private),
			Owner:    sig, Var: decl.Var, Type: sig.Type.Product(bound.Type),
			Mult: mult, Bound: bound.Expr, Defined: decl.Defined, DisjointSets: decl.DisjointSets,
		}
		if decl.Disj {
			field.DisjointFrom = slices.Clone(fields)
		}
		if bound.Type.IsEmpty() {
			c.errorf(bound.Span, "empty-bound", "the bound of `%s` is always empty", field.Name)
			field.Type = model.Type{}
		}
		field.Idiom = c.idiom(field)
		fields = append(fields, field)
	}
	return fields
}

func (c *checker) fieldBound(decl *ast.Decl) (ast.Mult, term) {
	if !decl.Defined {
		c.noCalls, c.ownFields = true, true
		return c.declaredBound(decl.Bound)
	}
	if decl.Disj || decl.DisjointSets || decl.Var {
		c.errorf(decl.Span, "invalid-declaration", "a field defined with `=` cannot be `disj` or `var`")
	}
	return ast.MultSet, c.settle(c.relation(decl.Bound))
}

// addField rejects a field if there is another of its name whose owner overlaps.
func (c *checker) addField(field, other *model.Field) {
	sig := field.Owner
	switch {
	case other == nil:
		sig.Fields = append(sig.Fields, field)
		c.declare(field)
	case other.Owner == sig:
		c.duplicate(field, other)
	default:
		d := source.Errorf(field.NameSpan, "duplicate", "`%s` and `%s` overlap, so they cannot both have a field `%s`", other.Owner.Name, sig.Name, field.Name)
		d.Related = []source.Note{{Span: other.NameSpan, Message: "the other field"}}
		c.report(d)
		field.Type = model.Type{} // its uses get no error of their own
		c.declare(field)
	}
}

// find is the first node of e that matches, or nil.
func find(e *model.Expr, matches func(*model.Expr) bool) (first *model.Expr) {
	model.Walk(e, func(e *model.Expr) bool {
		if first == nil && matches(e) {
			first = e
		}
		return first == nil
	})
	return first
}
