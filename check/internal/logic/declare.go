package logic

import (
	"temper/internal/ast"
	"temper/internal/model"
)

// declareSig is what holds of a signature in every state, beyond its place in the hierarchy.
func (l *Lowerer) declareSig(sig *model.Sig) *Term {
	value := l.Sig(sig)
	if value.Varying && !sig.Var && sig.Mult == ast.MultOne && len(sig.Fields) > 0 {
		// The Analyzer has such fields move with the atom, static ones too, which no declaration here can mean.
		l.fail(sig.NameSpan, "unsupported", "`%s` is one atom that changes and has fields, so declare it `var`", sig.Name)
	}
	if sig.IsSubset() {
		return l.and(l.sized(sig.Mult, value), l.subset(value, l.unionOf(sig.Supersets)))
	}
	return l.sized(sig.Mult, value)
}

// declareField is what a field's declaration says of every state.
func (l *Lowerer) declareField(field *model.Field) *Term {
	l.at = field.NameSpan
	owner, value, s := l.Sig(field.Owner), l.field(field), stance{}.value()
	this := l.variable(0, 1, true)
	if field.Owner.Var && field.Owner.Mult == ast.MultOne { // `this` follows the atom under a prime
		this = owner
	}
	env := (*scope)(nil).with(field.Owner.This, this)
	l.FieldBounds[field] = l.set(field.Bound, env, s)

	row := l.join(this, value)
	bounded := l.equal(row, l.FieldBounds[field])
	if !field.Defined {
		bounded = l.and(l.sized(field.Mult, row), l.within(row, field.Bound, env, s))
	}
	conditions := []*Term{
		l.not(l.exists(0, owner, l.not(l.guardOverflow(bounded, []*Term{l.FieldBounds[field]}, s)))),
		l.subset(value, l.product(owner, l.power(l.Possible(model.Univ.Type), row.Arity))),
	}
	if mayLeaveType(field.Bound) {
		conditions = append(conditions, l.subset(value, l.ofType(field.Type, l.Sig)))
	}
	for _, other := range field.DisjointFrom {
		conditions = append(conditions, l.apart(value, l.field(other)))
	}
	if field.DisjointSets {
		owners := func(tuple *Term) *Term { return l.sized(ast.MultLone, l.joinOn(row.Arity, value, tuple)) }
		conditions = append(conditions, l.forAll(l.join(owner, value), owners))
	}
	return l.and(conditions...)
}

// mayLeaveType reports whether an expression can have tuples beyond the present value of its type, which a field cannot.
func mayLeaveType(e *model.Expr) (may bool) {
	model.Walk(e, func(part *model.Expr) bool {
		may = may || part.Op == model.Call || part.Op == model.Prime
		return !may
	})
	return may
}

// fieldKeys finds the columns of a field that its declaration makes a function of the others.
func fieldKeys(field *model.Field) uint64 {
	if field.Defined {
		return 0
	}
	return boundKeys(field.Mult, field.Bound) << 1
}

func boundKeys(mult ast.Mult, bound *model.Expr) (keys uint64) {
	if mult == ast.MultOne || mult == ast.MultLone {
		return 1<<bound.Type.Arity() - 1
	}
	if bound.Op != model.Product {
		return 0
	}
	// What an arrow says of one side does not bind a tuple of the other that breaks that side's own multiplicities.
	left, right := bound.Args[0], bound.Args[1]
	if !hasMultiplicity(right) {
		keys = boundKeys(bound.Left, left)
	}
	if !hasMultiplicity(left) {
		keys |= boundKeys(bound.Right, right) << left.Type.Arity()
	}
	return keys
}

func constrains(mult ast.Mult) bool { return mult != ast.MultNone && mult != ast.MultSet }

func hasMultiplicity(e *model.Expr) bool {
	return e.Op == model.Product && (constrains(e.Left) || constrains(e.Right) || hasMultiplicity(e.Args[0]) || hasMultiplicity(e.Args[1]))
}

// within says that a relation is a subset of bound, and keeps to the multiplicities on bound's arrows.
func (l *Lowerer) within(relation *Term, bound *model.Expr, env *scope, s stance) *Term {
	return l.and(l.member(relation, l.set(bound, env, s)), l.arrows(relation, bound, env, s))
}

func (l *Lowerer) arrows(relation *Term, bound *model.Expr, env *scope, s stance) *Term {
	if !hasMultiplicity(bound) {
		return l.truth()
	}
	whole := l.set(bound, env, s)
	// side says that each tuple of one side is related to enough of the other side, and in the right shape.
	side := func(from, to *model.Expr, mult ast.Mult, related func(tuple *Term) *Term) *Term {
		return l.forAll(l.set(from, env, s), func(tuple *Term) *Term {
			others := related(tuple)
			return l.implies(l.arrows(tuple, from, env, s), l.and(l.sized(mult, others), l.arrows(others, to, env, s)))
		}, relation, whole)
	}
	left, right := bound.Args[0], bound.Args[1]
	conditions := []*Term{
		side(left, right, bound.Right, func(tuple *Term) *Term { return l.joinOn(tuple.Arity, tuple, relation) }),
		side(right, left, bound.Left, func(tuple *Term) *Term { return l.joinOn(tuple.Arity, relation, tuple) }),
	}
	if bound.Seq {
		rest := relation.Arity - 1
		indices := l.joinOn(rest, relation, l.set(right, env, s))
		starts := l.apply(Difference, 1, indices, l.join(indices, l.apply(IntNext, 2)))
		conditions = append(conditions, l.subset(starts, l.asSet(l.constant(0))))
	}
	return l.and(conditions...)
}
