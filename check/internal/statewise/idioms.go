package statewise

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// everyStep restates `all s, t: State | t = s.next implies p` as `all s: State, t: s.next | p`, and leaves any other.
func (r *recaster) everyStep(decls []*model.Decl, body *model.Expr) ([]*model.Decl, *model.Expr) {
	var states []*model.Var
	for _, decl := range decls {
		if decl.Disj || decl.Mult != ast.MultOne || decl.Bound.Op != model.SigRef || decl.Bound.Sig != r.trace.State {
			return decls, body
		}
		states = append(states, decl.Vars...)
	}
	if len(states) != 2 || body.Op != model.Implies || len(body.Args) != 2 || body.Args[0].Op != model.Equal {
		return decls, body
	}
	isState := func(e *model.Expr) bool { return e.Op == model.VarRef && slices.Contains(states, e.Var) }
	later, step := body.Args[0].Args[0], body.Args[0].Args[1]
	if !isState(later) {
		later, step = step, later
	}
	if !isState(later) || step.Op != model.Join || !r.names(step.Args[1], "next") || !isState(step.Args[0]) || step.Args[0].Var == later.Var {
		return decls, body
	}
	return []*model.Decl{
		{Vars: []*model.Var{step.Args[0].Var}, Mult: ast.MultOne, Bound: decls[0].Bound},
		{Vars: []*model.Var{later.Var}, Mult: ast.MultOne, Bound: step},
	}, body.Args[1]
}

// tuplesIn recasts `a -> s in r`, whose left side has one state. It is nil for any other formula.
func (r *recaster) tuplesIn(e *model.Expr, at place) *model.Expr {
	if e.Op != model.In || constrains(e.Right) || slices.ContainsFunc(e.Args, hasMultiplicity) {
		return nil
	}
	tuples, m, column := r.tuples(e.Args[0], at)
	if tuples == nil {
		return nil
	}
	slice, same := r.sliced(e.Args[1], m, at)
	if same != column {
		r.refuse(at, otherForm)
	}
	return r.rebuilt(e, tuples, slice)
}

// tuples recasts a product of one moment with values that have no states, and says which column the moment is.
func (r *recaster) tuples(e *model.Expr, at place) (_ *model.Expr, _ moment, column int) {
	e, at = r.resolved(e, at)
	if m, ok := r.moment(e, at); ok {
		return r.atom(m, at), m, 0
	}
	if e.Op != model.Product || hasMultiplicity(e) {
		return nil, moment{}, 0
	}
	for side, operand := range e.Args {
		if part, m, column := r.tuples(operand, at); part != nil {
			args := make([]*model.Expr, 2)
			args[side], args[1-side] = part, r.plain(e.Args[1-side], at)
			return r.rebuilt(e, args...), m, column + side*e.Args[0].Type.Arity()
		}
	}
	return nil, moment{}, 0
}
