// Package tree searches typed formulas, and builds others from their parts.
package tree

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

// Mentions reports whether a node of e, or of what it calls, passes a test.
func Mentions(e *model.Expr, test func(*model.Expr) bool) bool {
	return NewFinder(test).In(e)
}

// Finder remembers which nodes lead to one that passes a test, since rewritten formulas share their parts.
type Finder struct {
	Test  func(*model.Expr) bool
	known map[*model.Expr]bool
}

// NewFinder looks for the nodes that pass a test.
func NewFinder(test func(*model.Expr) bool) Finder { return Finder{test, map[*model.Expr]bool{}} }

// In is Mentions.
func (f Finder) In(e *model.Expr) bool {
	found, known := f.known[e]
	if !known {
		f.known[e] = false // ends a recursion
		found = f.Test(e) || slices.ContainsFunc(Parts(e), f.In) || e.Op == model.Call && f.In(e.Func.Body)
		f.known[e] = found
	}
	return found
}

// Nodes lists those of the roots and of what they call, each once.
func Nodes(roots ...*model.Expr) (nodes []*model.Expr) {
	all := NewFinder(func(e *model.Expr) bool {
		nodes = append(nodes, e)
		return false
	})
	for _, root := range roots {
		all.In(root)
	}
	return nodes
}

// Formulas lists all that a problem demands: its goal, its facts, and the bounds of its fields.
func Formulas(p *model.Problem) []*model.Expr {
	formulas := []*model.Expr{p.Goal}
	for _, fact := range p.Facts {
		formulas = append(formulas, fact.Formula)
	}
	for _, sig := range p.Model.Sigs {
		for _, field := range sig.Fields {
			formulas = append(formulas, field.Bound)
		}
	}
	return formulas
}

// Parts are the bounds of e's declarations, and then its operands.
func Parts(e *model.Expr) (parts []*model.Expr) {
	for _, decl := range e.Decls {
		parts = append(parts, decl.Bound)
	}
	return append(parts, e.Args...)
}

// Variables lists those that declarations bind.
func Variables(decls []*model.Decl) (variables []*model.Var) {
	for _, decl := range decls {
		variables = append(variables, decl.Vars...)
	}
	return variables
}

// Free lists the variables that e mentions and does not bind.
func Free(e *model.Expr) (free []*model.Var) {
	var bound []*model.Var
	model.Walk(e, func(part *model.Expr) bool {
		bound = append(bound, Variables(part.Decls)...)
		switch {
		case part.Op == model.Let:
			bound = append(bound, part.Var)
		case part.Op == model.VarRef && !slices.Contains(bound, part.Var) && !slices.Contains(free, part.Var):
			free = append(free, part.Var)
		}
		return true
	})
	return free
}

// VarRef stands where v is declared.
func VarRef(v *model.Var) *model.Expr {
	return &model.Expr{Op: model.VarRef, Var: v, Type: v.Type, Span: v.NameSpan}
}

// SigRef stands nowhere.
func SigRef(sig *model.Sig) *model.Expr {
	return &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type}
}

// OfType is the relation with every tuple of a type.
func OfType(t model.Type) (all *model.Expr) {
	for _, columns := range t.Products {
		product := SigRef(columns[0])
		for _, sig := range columns[1:] {
			product = &model.Expr{Op: model.Product, Type: product.Type.Product(sig.Type), Args: []*model.Expr{product, SigRef(sig)}}
		}
		if all != nil {
			product = &model.Expr{Op: model.Union, Type: all.Type.Union(product.Type), Args: []*model.Expr{all, product}}
		}
		all = product
	}
	return all
}

// Constant is true or false.
func Constant(value bool) *model.Expr {
	if value {
		return model.Formula(model.And, source.Span{})
	}
	return model.Formula(model.Or, source.Span{})
}

// Body is the last operand of e, or the body of the function that it calls.
func Body(e *model.Expr) *model.Expr {
	if e.Op == model.Call {
		return e.Func.Body
	}
	return e.Args[len(e.Args)-1]
}

// WithBody is a copy of e with another Body.
func WithBody(e, body *model.Expr) *model.Expr {
	changed := *e
	if e.Op == model.Call {
		f := *e.Func
		f.Body, changed.Func = body, &f
	} else {
		changed.Args = append(slices.Clone(e.Args[:len(e.Args)-1]), body)
	}
	return &changed
}
