package translate

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// A comparison tells whether text that was written from a typed tree has been analysed to that tree
// again. Variables may be renamed, and a call may go to any function that is the same in turn.
type comparison struct {
	twins   map[model.Object]model.Object // of signatures, fields and the variables in scope; by default itself
	instead map[*model.Expr]*model.Expr   // what is intended in place of a node
	funcs   map[[2]*model.Func]bool       // true while a pair is being compared
}

func newComparison() *comparison {
	return &comparison{twins: map[model.Object]model.Object{}, funcs: map[[2]*model.Func]bool{}}
}

func (c *comparison) isTwin(want, got model.Object) bool {
	if twin, paired := c.twins[want]; paired {
		return twin == got
	}
	return want == got
}

// same takes a part that had an error to be the same as anything.
func (c *comparison) same(want, got *model.Expr) bool {
	if want == nil || got == nil {
		return want == got
	}
	want, got = c.plain(want), c.plain(got)
	switch {
	case want.Op == model.Bad:
		return true
	case want.Op != got.Op || want.Int != got.Int || want.Text != got.Text || !sameMult(want.Left, got.Left) || !sameMult(want.Right, got.Right):
		return false
	}
	switch want.Op {
	case model.SigRef:
		return c.isTwin(want.Sig, got.Sig)
	case model.FieldRef:
		return c.isTwin(want.Field, got.Field) && want.IsStatelessRead() == got.IsStatelessRead()
	case model.VarRef:
		return c.isTwin(want.Var, got.Var)
	case model.And, model.Or:
		return slices.EqualFunc(c.operands(want, want.Op), c.operands(got, want.Op), c.same)
	case model.Let:
		return c.same(want.Args[0], got.Args[0]) &&
			c.binding([]*model.Var{want.Var}, []*model.Var{got.Var}, func() bool { return c.same(want.Args[1], got.Args[1]) })
	case model.Call:
		if !c.sameFunc(want.Func, got.Func) {
			return false
		}
	}
	return c.under(want.Decls, got.Decls, func() bool { return slices.EqualFunc(want.Args, got.Args, c.same) })
}

func sameMult(a, b ast.Mult) bool { return max(a, ast.MultSet) == max(b, ast.MultSet) }

// plain undoes the liberties that the printer takes.
func (c *comparison) plain(e *model.Expr) *model.Expr {
	if intended := c.instead[e]; intended != nil {
		e = intended
	}
	switch e.Op {
	case model.And, model.Or:
		if len(e.Args) == 1 {
			return c.plain(e.Args[0])
		}
	case model.Domain: // `A <: f` picks one of the fields named f
		if set, field := e.Args[0], e.Args[1]; set.Op == model.SigRef && field.Op == model.FieldRef && set.Sig == field.Field.Owner &&
			(!field.IsStatelessRead() || field.Field.Idiom == model.LocalState) {
			return field
		}
	case model.Not:
		switch negated := c.plain(e.Args[0]); {
		case negated.Op == model.IsSome:
			return with(negated, model.IsEmpty, negated.Args...)
		case negated.Op == model.IsEmpty:
			return with(negated, model.IsSome, negated.Args...)
		case negated.Op == model.And && len(negated.Args) == 0:
			return with(negated, model.Or)
		}
	}
	return e
}

// operands flattens the junctions of one kind.
func (c *comparison) operands(e *model.Expr, junction model.Op) (flat []*model.Expr) {
	var add func(*model.Expr)
	add = func(e *model.Expr) {
		if e = c.plain(e); e.Op != junction {
			flat = append(flat, e)
			return
		}
		for _, arg := range e.Args {
			add(arg)
		}
	}
	add(e)
	return flat
}

// under compares declarations, and then what is in their scope.
func (c *comparison) under(want, got []*model.Decl, inside func() bool) bool {
	if len(want) == 0 || len(got) == 0 {
		return len(want) == len(got) && inside()
	}
	a, b := want[0], got[0]
	return a.Disj == b.Disj && a.Mult == b.Mult && c.same(a.Bound, b.Bound) &&
		c.binding(a.Vars, b.Vars, func() bool { return c.under(want[1:], got[1:], inside) })
}

func (c *comparison) binding(want, got []*model.Var, inside func() bool) bool {
	if len(want) == 0 || len(got) == 0 {
		return len(want) == len(got) && inside()
	}
	outer, hides := c.twins[want[0]]
	c.twins[want[0]] = got[0]
	same := c.binding(want[1:], got[1:], inside)
	if delete(c.twins, want[0]); hides {
		c.twins[want[0]] = outer
	}
	return same
}

func (c *comparison) sameFunc(want, got *model.Func) bool {
	pair := [2]*model.Func{want, got}
	same, known := c.funcs[pair]
	if known || want == got {
		return same || want == got
	}
	c.funcs[pair] = true
	same = c.under(want.Params, got.Params, func() bool {
		if want.Result == nil || got.Result == nil {
			return want.Result == got.Result && c.same(want.Body, got.Body)
		}
		return want.Result.Mult == got.Result.Mult && c.same(want.Result.Bound, got.Result.Bound) && c.same(want.Body, got.Body)
	})
	c.funcs[pair] = same
	return same
}
