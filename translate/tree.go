package translate

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

func not(e *model.Expr) *model.Expr { return model.Formula(model.Not, e.Span, e) }

func sigRef(sig *model.Sig, span source.Span) *model.Expr {
	return &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type, Span: span}
}

func varRef(v *model.Var) *model.Expr { return &model.Expr{Op: model.VarRef, Var: v, Type: v.Type} }

func relation(op model.Op, t model.Type, args ...*model.Expr) *model.Expr {
	return &model.Expr{Op: op, Type: t, Args: args}
}

func call(f *model.Func, span source.Span, args ...*model.Expr) *model.Expr {
	e := &model.Expr{Op: model.Call, Func: f, Type: model.Boolean, Span: span, Args: args}
	if f.Result != nil {
		e.Type = f.Result.Bound.Type
	}
	return e
}

func quantify(op model.Op, span source.Span, v *model.Var, bound, body *model.Expr) *model.Expr {
	e := model.Formula(op, span, body)
	e.Decls = []*model.Decl{{Vars: []*model.Var{v}, Mult: ast.MultOne, Bound: bound}}
	return e
}

// with is e with another operator and other operands, or e itself if they are the same.
func with(e *model.Expr, op model.Op, args ...*model.Expr) *model.Expr {
	if op == e.Op && slices.Equal(args, e.Args) {
		return e
	}
	changed := *e
	changed.Op, changed.Args = op, args
	return &changed
}

func mapped[T, U any](items []T, f func(T) U) []U {
	results := make([]U, len(items))
	for i, item := range items {
		results[i] = f(item)
	}
	return results
}

// mapBounds is e with f applied to the bounds of its variables, or e itself if none changes.
func mapBounds(e *model.Expr, f func(*model.Expr) *model.Expr) *model.Expr {
	decls := mapped(e.Decls, func(decl *model.Decl) *model.Decl {
		if bound := f(decl.Bound); bound != decl.Bound {
			return &model.Decl{Vars: decl.Vars, Disj: decl.Disj, Mult: decl.Mult, Bound: bound}
		}
		return decl
	})
	if slices.Equal(decls, e.Decls) {
		return e
	}
	changed := *e
	changed.Decls = decls
	return &changed
}

// mapParts is e with f applied to its bounds and operands, or e itself if none changes.
func mapParts(e *model.Expr, f func(*model.Expr) *model.Expr) *model.Expr {
	return with(mapBounds(e, f), e.Op, mapped(e.Args, f)...)
}

func parts(e *model.Expr) []*model.Expr {
	if len(e.Decls) == 0 {
		return e.Args
	}
	return append(mapped(e.Decls, func(decl *model.Decl) *model.Expr { return decl.Bound }), e.Args...)
}

// visit calls f once for each node of a graph. It does not follow calls.
func visit(e *model.Expr, f func(*model.Expr)) {
	seen := map[*model.Expr]bool{}
	model.Walk(e, func(e *model.Expr) bool {
		if seen[e] {
			return false
		}
		seen[e] = true
		f(e)
		return true
	})
}

// traits are what an expression has somewhere inside it, or inside what it calls.
type traits uint8

const (
	stateful    traits = 1 << iota // its value depends on the current state
	temporal                       // a formula that looks at other states
	past                           // one that looks back
	unpolarised                    // a temporal formula whose truth and falsity both matter
	broken                         // an error
)

func isTemporalFormula(e *model.Expr) bool {
	return e.Op.IsLetter() || e.Op.IsTemporal() && e.Op != model.Prime
}

// passesPolarity reports whether the formulas among e's operands take their polarity from e's.
func passesPolarity(e *model.Expr) bool {
	return e.Type.Formula && (model.Not <= e.Op && e.Op <= model.ForSome || isTemporalFormula(e) || e.Op == model.IfElse || e.Op == model.Let)
}

func (t *translator) traitsOf(e *model.Expr) traits {
	found, known := t.traits[e]
	if known {
		return found
	}
	found = t.ownTraits(e)
	for _, part := range parts(e) {
		inner := t.traitsOf(part)
		if found |= inner; inner&temporal != 0 && (!passesPolarity(e) || !part.Type.Formula) {
			found |= unpolarised
		}
	}
	if e.Op == model.Call {
		found |= t.traitsOfFunc(e.Func)
	}
	t.traits[e] = found
	return found
}

func (t *translator) ownTraits(e *model.Expr) traits {
	switch {
	case e.Op == model.Bad || e.Type.IsBad():
		return broken
	case t.alloy6 && e.Op.IsPast():
		return stateful | temporal | past
	case e.Op.IsLetter() || t.alloy6 && isTemporalFormula(e):
		return stateful | temporal
	case e.IsStatelessRead() || t.alloy6 && (e.Op == model.Prime || t.isVarName(e)):
		return stateful
	}
	return 0
}

func (t *translator) isVarName(e *model.Expr) bool {
	return e.Op == model.FieldRef && e.Field.Var || e.Op == model.SigRef && e.Sig != model.Univ && t.model.Varies(e.Sig)
}

func (t *translator) traitsOfFunc(f *model.Func) traits {
	found, known := t.funcTraits[f]
	if known || f.Body == nil {
		return found
	}
	if t.isRecursive(f) {
		// A recursive function has the traits of every node that it reaches.
		model.Reach(func(e *model.Expr) { found |= t.ownTraits(e) }, f.Body)
		t.funcTraits[f] = found
		model.Reach(func(e *model.Expr) {
			if !passesPolarity(e) && slices.ContainsFunc(parts(e), func(part *model.Expr) bool { return t.traitsOf(part)&temporal != 0 }) {
				found |= unpolarised
			}
		}, f.Body)
	} else {
		found = t.traitsOf(f.Body)
	}
	t.funcTraits[f] = found
	return found
}
