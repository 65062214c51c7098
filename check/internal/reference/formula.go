package reference

import (
	"temper/internal/ast"
	"temper/internal/model"
)

// use is the part that a formula plays in what the solver must satisfy.
//
// Three things make a formula differ between its uses. A witness, an overflow and the end of a finite
// trace each give a formula the value that does not help: false where it is asserted, true where it is denied.
type use struct {
	denied    bool // it is under an odd number of negations
	exact     bool // it decides a value or a count, so no witness can stand in for a quantifier
	outermost bool // it is encoded once, and not for each of some atoms
}

func (u use) negated() use {
	u.denied = !u.denied
	return u
}

func (u use) repeated() use {
	u.outermost = false
	return u
}

func (e *encoder) holds(n *node, env *binding, at moment, u use) lit {
	return e.evaluate(n, env, at, u).truth
}

func (e *encoder) formula(n *node, env *binding, at moment, u use) lit {
	is := func(i int, u use) lit { return e.holds(n.args[i], env, at, u) }
	// unless is a disjunction that does not encode what cannot matter.
	unless := func(excuse lit, i int, u use) lit {
		if excuse == yes {
			return yes
		}
		return e.or(excuse, is(i, u))
	}
	switch {
	case n.Op == model.Not:
		return -is(0, u.negated())
	case n.Op == model.And || n.Op == model.Or:
		sign, operands := constant(n.Op == model.And), make([]lit, len(n.args))
		for i := range n.args {
			if operands[i] = sign * is(i, u); operands[i] == no {
				return sign * no
			}
		}
		return sign * e.all(operands...)
	case n.Op == model.Implies:
		return unless(-is(0, u.negated()), 1, u)
	case n.Op == model.Iff:
		u = u.repeated()
		return e.and(unless(-is(0, u.negated()), 1, u), unless(-is(1, u.negated()), 0, u))
	case n.Op == model.IfElse:
		return e.and(unless(-is(0, u.repeated().negated()), 1, u), unless(is(0, u.repeated()), 2, u))
	case len(n.Decls) > 0:
		return e.quantified(n, env, at, u)
	case n.Op.IsTemporal():
		return e.temporal(n, env, at, u)
	case n.Op.IsLetter():
		return e.letter(n, env, at, u)
	}
	return e.guarded(n, env, at, u)
}

// guarded is a comparison that an overflow in an operand keeps from helping. But `all i: Int` skips
// the integers that overflow, so there an overflow helps.
func (e *encoder) guarded(n *node, env *binding, at moment, u use) lit {
	sign := constant(!u.denied)
	helps, refused := sign*e.comparison(n, env, at), no
	for _, arg := range n.args {
		operand := e.evaluate(arg, env, at, use{})
		if model.Less <= n.Op && n.Op <= model.GreaterEqual {
			operand = e.asNumber(operand)
		}
		if arg.mentionsAnyInt(env) {
			helps = e.or(helps, operand.overflow)
		} else {
			refused = e.or(refused, operand.overflow)
		}
	}
	return sign * e.and(helps, -refused)
}

func (e *encoder) comparison(n *node, env *binding, at moment) lit {
	set := func(i int) matrix { return e.set(n.args[i], env, at).rows }
	number := func(i int) integer { return e.number(n.args[i], env, at).number }
	switch n.Op {
	case model.In:
		return e.conforms(set(0), n.Right, n.args[1], env, at)
	case model.Equal:
		if a, b := e.evaluate(n.args[0], env, at, use{}), e.evaluate(n.args[1], env, at, use{}); a.number != nil && b.number != nil {
			return e.same(a.number, b.number)
		}
		return e.equal(set(0), set(1))
	case model.Less:
		return e.less(number(0), number(1))
	case model.LessEqual:
		return -e.less(number(1), number(0))
	case model.Greater:
		return e.less(number(1), number(0))
	case model.GreaterEqual:
		return -e.less(number(0), number(1))
	case model.IsEmpty:
		return e.empty(set(0))
	case model.IsSome:
		return e.counted(ast.MultSome, set(0).lits())
	case model.IsLone:
		return e.counted(ast.MultLone, set(0).lits())
	case model.IsOne:
		return e.counted(ast.MultOne, set(0).lits())
	case model.TotalOrder:
		return e.totalOrder(set(0), set(1), set(2), n.IsStrictOrder())
	case model.Disjoint:
		var pairs []lit
		for i := range n.args {
			for j := range i {
				pairs = append(pairs, e.apart(set(i), set(j)))
			}
		}
		return e.all(pairs...)
	}
	refuse("unsupported: the formula `%s`", n.Span.Text())
	return no
}

// conforms says that r meets the declaration `r: mult bound`.
func (e *encoder) conforms(r matrix, mult ast.Mult, bound *node, env *binding, at moment) lit {
	return e.all(e.counted(mult, r.lits()), e.subset(r, e.set(bound, env, at).rows), e.meetsArrows(r, bound, env, at))
}

func limits(mult ast.Mult) bool {
	return mult == ast.MultOne || mult == ast.MultLone || mult == ast.MultSome
}

func (n *node) hasArrowLimits() bool {
	return n.Op == model.Product && (limits(n.Left) || limits(n.Right) || n.args[0].hasArrowLimits() || n.args[1].hasArrowLimits())
}

// meetsArrows says that r keeps to the multiplicities on the arrows of bound. As in the Analyzer, a
// tuple of one side that by itself breaks the multiplicities within that side is exempt.
func (e *encoder) meetsArrows(r matrix, bound *node, env *binding, at moment) lit {
	if !bound.hasArrowLimits() {
		return yes
	}
	side := func(r matrix, from, to *node, mult ast.Mult) lit {
		keys := e.set(from, env, at).rows
		return e.every(keys, func(key int) lit {
			image := e.image(r, key, keys.arity)
			meets := e.and(e.counted(mult, image.lits()), e.meetsArrows(image, to, env, at))
			return e.implies(e.meetsArrows(single(keys.arity, key), from, env, at), meets)
		})
	}
	left, right := bound.args[0], bound.args[1]
	meets := e.and(side(r, left, right, bound.Right), side(e.rotated(r, right.Type.Arity()), right, left, bound.Left))
	if !bound.Seq {
		return meets
	}
	indices, zero := e.firstColumn(r), (e.firstInt+e.firstString)/2
	return e.and(meets, e.every(indices, func(index int) lit { return e.or(constant(index == zero), indices.has(index-1)) }))
}

// totalOrder says that next leads from first through all the elements, one at a time.
func (e *encoder) totalOrder(elements, first, next matrix, strict bool) lit {
	later, last := e.closure(next), e.difference(elements, e.join(next, elements))
	line := e.all(
		e.subset(elements, e.union(first, e.join(first, later))),
		e.empty(e.join(next, first)),
		e.every(elements, func(atom int) lit {
			it := single(1, atom)
			return e.all(
				e.or(e.equal(it, first), e.counted(ast.MultOne, e.join(next, it).lits())),
				e.or(e.equal(it, last), e.counted(ast.MultOne, e.join(it, next).lits())),
				-later.has(atom*e.base+atom))
		}))
	if !strict {
		return line
	}
	return e.all(line, e.counted(ast.MultOne, first.lits()), e.subset(first, elements), e.subset(next, e.product(elements, elements)))
}
