package modelgen_test

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// place is a set of the kinds of place where the Analyzer treats an overflow otherwise, as docs/language.md lists them.
type place uint8

const (
	inPremise place = 1 << iota
	inSet
	inBound
	inTotal

	anyPlace place = 1<<iota - 1
)

var placeNames = map[place]string{
	inPremise: "overflow in a premise, a side of iff or a condition",
	inSet:     "overflow within a set",
	inBound:   "overflow in a variable's bound",
	inTotal:   "overflow in a partial total",
	anyPlace:  "overflow in several listed places",
}

// bracket rewrites a problem so that, wherever arithmetic overflows in one of some places, the formula
// around it takes the value that helps, or else the one that hinders. Whatever the Analyzer makes of such an
// overflow, its answer lies between those of the two problems. An overflow in any other place keeps its meaning.
type bracket struct {
	places  place
	oneBit  bool // the number 1 overflows, and the Analyzer counts with it
	helpful bool
}

// definition links the parameters and let names in scope to what they stand for.
type definition struct {
	name      *model.Var
	value     *model.Expr
	parameter bool
	scope     *definition // of the value
	outer     *definition
	calls     int
}

// maxCalls keeps a recursive function from being followed for ever.
const maxCalls = 8

func (d *definition) find(name *model.Var) *definition {
	for d != nil && d.name != name {
		d = d.outer
	}
	return d
}

// enter gives the body of a call or a let, with its definitions.
func (d *definition) enter(e *model.Expr) (body *model.Expr, inner *definition) {
	if e.Op == model.Let {
		return e.Args[1], &definition{name: e.Var, value: e.Args[0], scope: d, outer: d, calls: d.calls}
	}
	if d.calls == maxCalls {
		return nil, nil
	}
	inner, args := &definition{calls: d.calls + 1}, e.Args
	for _, decl := range e.Func.Params {
		for _, name := range decl.Vars {
			inner, args = &definition{name, args[0], true, d, inner, inner.calls}, args[1:]
		}
	}
	return e.Func.Body, inner
}

// around is a call or a let with another formula for its body.
func around(e, body *model.Expr) *model.Expr {
	if body == nil {
		return nil
	}
	changed := *e
	changed.Type = model.Boolean
	if e.Op == model.Let {
		changed.Args = []*model.Expr{e.Args[0], body}
	} else {
		changed.Func = &model.Func{Declared: e.Func.Declared, Params: e.Func.Params, Body: body}
	}
	return &changed
}

func (b bracket) problem(p *model.Problem) *model.Problem {
	changed := *p
	changed.Facts = slices.Clone(p.Facts)
	for i, fact := range p.Facts {
		changed.Facts[i].Formula = b.formula(fact.Formula, &definition{}, b.helpful)
	}
	changed.Goal = b.formula(p.Goal, &definition{}, b.helpful)
	return &changed
}

// formula makes e true, or else false, where it has an overflow in one of the places.
func (b bracket) formula(e *model.Expr, d *definition, value bool) *model.Expr {
	var overflows []*model.Expr
	watch := func(kind place, parts ...*model.Expr) {
		for _, part := range parts {
			if b.places&kind != 0 {
				overflows = append(overflows, b.overflows(part, d))
			}
		}
	}
	changed := *e
	changed.Args = slices.Clone(e.Args)
	descend := func(from int, value bool) {
		for i := from; i < len(e.Args); i++ {
			changed.Args[i] = b.formula(e.Args[i], d, value)
		}
	}
	if b.places&inBound != 0 {
		overflows = append(overflows, b.inDecls(e.Decls, nil, d))
	}
	switch op := e.Op; {
	case op == model.VarRef:
		return b.formula(d.find(e.Var).value, d.find(e.Var).scope, value)
	case op == model.Call || op == model.Let:
		body, inner := d.enter(e)
		if body == nil {
			return e
		}
		changed = *around(e, b.formula(body, inner, value))
		for ; inner != d && inner.name != nil; inner = inner.outer {
			if !inner.value.Type.Formula && !b.isNumeric(inner.value, d) {
				watch(inSet, inner.value)
			}
		}
	case op == model.Not || op == model.ForNo:
		descend(0, !value)
	case op == model.Implies:
		descend(1, value)
		changed.Args[0] = b.formula(e.Args[0], d, !value)
		watch(inPremise, e.Args[0])
	case op == model.IfElse:
		descend(1, value)
		watch(inPremise, e.Args[0])
	case op == model.Iff:
		watch(inPremise, e.Args...)
	case op == model.ForLone || op == model.ForOne: // each counts a set of bindings
		watch(inSet, e)
	case op >= model.Not:
		descend(0, value)
	case op < model.Equal || op > model.GreaterEqual || !b.isNumeric(e.Args[0], d) || !b.isNumeric(e.Args[1], d):
		watch(inSet, e)
	case b.hasTotal(e, d):
		watch(inTotal, e)
	}
	switch overflow := either(overflows...); {
	case overflow == nil:
		return &changed
	case value:
		return model.Formula(model.Or, e.Span, &changed, overflow)
	default:
		return model.Formula(model.And, e.Span, &changed, model.Formula(model.Not, e.Span, overflow))
	}
}

func isArithmetic(op model.Op) bool {
	return op == model.Number || model.Cardinality <= op && op <= model.ShiftRightUnsigned
}

// isNumeric reports whether all the arithmetic in e goes straight into its value, through no set.
func (b bracket) isNumeric(e *model.Expr, d *definition) bool {
	switch {
	case e.Op == model.VarRef && d.find(e.Var) != nil:
		return b.isNumeric(d.find(e.Var).value, d.find(e.Var).scope)
	case e.Op == model.Call || e.Op == model.Let:
		body, inner := d.enter(e)
		return body == nil || b.isNumeric(body, inner)
	case e.Op == model.Cardinality:
		return b.overflows(e.Args[0], d) == nil
	case isArithmetic(e.Op):
		return b.inDecls(e.Decls, nil, d) == nil && !slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return !b.isNumeric(arg, d) })
	}
	return b.overflows(e, d) == nil
}

func (b bracket) hasTotal(e *model.Expr, d *definition) (found bool) {
	model.Reach(func(part *model.Expr) {
		found = found || part.Op == model.Sum || part.Op == model.Cardinality && b.oneBit ||
			part.Op == model.VarRef && d.find(part.Var) != nil && b.hasTotal(d.find(part.Var).value, d.find(part.Var).scope)
	}, e)
	return found
}

// overflows says that something within e overflows, for some binding and at some time. It is nil if nothing can.
func (b bracket) overflows(e *model.Expr, d *definition) *model.Expr {
	var cases []*model.Expr
	switch {
	case e.Op == model.VarRef:
		switch name := d.find(e.Var); {
		case name == nil || b.overflows(name.value, name.scope) == nil:
			return nil
		case name.parameter:
			return flagged(model.Equal, e)
		default:
			return b.overflows(name.value, name.scope)
		}
	case e.Op == model.Call || e.Op == model.Let:
		if body, inner := d.enter(e); body != nil {
			cases = append(cases, around(e, b.overflows(body, inner)))
		}
		if e.Op == model.Let {
			return either(cases...)
		}
	case isArithmetic(e.Op):
		cases = append(cases, flagged(model.LessEqual, e))
	case model.Less <= e.Op && e.Op <= model.GreaterEqual: // a set is summed
		cases = append(cases, flagged(model.LessEqual, e.Args[0]), flagged(model.LessEqual, e.Args[1]))
	}
	if b.places&inTotal != 0 {
		cases = append(cases, b.partialTotals(e)...)
	}
	var inside []*model.Expr
	for _, arg := range e.Args {
		inside = append(inside, b.overflows(arg, d))
	}
	within := b.inDecls(e.Decls, either(inside...), d)
	switch {
	case within == nil || !e.Op.IsTemporal():
	case e.Op == model.Prime || e.Op == model.After:
		within = model.Formula(model.After, e.Span, within)
	case e.Op.IsPast():
		within = model.Formula(model.Once, e.Span, within)
	default:
		within = model.Formula(model.Eventually, e.Span, within)
	}
	return either(append(cases, within)...)
}

// partialTotals overflow if the terms of a sum can, added in some order.
func (b bracket) partialTotals(e *model.Expr) (cases []*model.Expr) {
	number := func(n int) *model.Expr {
		return &model.Expr{Op: model.Number, Type: model.Int.Type, Span: e.Span, Int: n}
	}
	if e.Op == model.Cardinality && b.oneBit {
		return []*model.Expr{flagged(model.LessEqual, number(1))}
	}
	if e.Op == model.Sum {
		for _, sign := range []model.Op{model.Less, model.Greater} {
			part, term := *e, e.Args[0]
			part.Args = []*model.Expr{{Op: model.IfElse, Type: model.Int.Type, Span: e.Span, Args: []*model.Expr{model.Formula(sign, e.Span, term, number(0)), term, number(0)}}}
			cases = append(cases, flagged(model.LessEqual, &part))
		}
	}
	return cases
}

// inDecls says that a bound overflows, or that body, which may be nil, holds for some binding.
func (b bracket) inDecls(decls []*model.Decl, body *model.Expr, d *definition) *model.Expr {
	for _, decl := range slices.Backward(decls) {
		if body != nil {
			body = model.Formula(model.ForSome, body.Span, body)
			body.Decls = []*model.Decl{decl}
		}
		body = either(b.overflows(decl.Bound, d), body)
	}
	return body
}

// flagged says that e overflows, as only then is a reflexive comparison false, or its negation true.
// A comprehension's condition has the same reading in either polarity.
func flagged(reflexive model.Op, e *model.Expr) *model.Expr {
	holds := func(condition *model.Expr) *model.Expr {
		atoms := &model.Expr{Op: model.SigRef, Sig: model.Univ, Type: model.Univ.Type, Span: e.Span}
		set := &model.Expr{Op: model.Comprehension, Type: atoms.Type, Span: e.Span, Args: []*model.Expr{condition}}
		set.Decls = []*model.Decl{{Vars: []*model.Var{{Type: atoms.Type}}, Mult: ast.MultOne, Bound: atoms}}
		return model.Formula(model.IsSome, e.Span, set)
	}
	not := func(f *model.Expr) *model.Expr { return model.Formula(model.Not, e.Span, f) }
	same := model.Formula(reflexive, e.Span, e, e)
	return either(not(holds(same)), holds(not(same)))
}

// either is the disjunction of the formulas that are not nil, or nil.
func either(formulas ...*model.Expr) *model.Expr {
	if formulas = slices.DeleteFunc(formulas, func(f *model.Expr) bool { return f == nil }); len(formulas) == 0 {
		return nil
	}
	return model.Formula(model.Or, formulas[0].Span, formulas...)
}
