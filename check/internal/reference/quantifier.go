package reference

import (
	"temper/internal/ast"
	"temper/internal/model"
)

func (e *encoder) quantified(n *node, env *binding, at moment, u use) lit {
	if e.search != nil && overSets(n) {
		return e.quantifiedExactly(n, env, at, u)
	}
	var found []lit
	if n.Op == model.ForLone || n.Op == model.ForOne {
		e.eachBinding(n, env, at, expansion{}, func(inner *binding, exists lit) {
			found = append(found, e.and(exists, e.holds(n.args[0], inner, at, use{exact: true})))
		})
		if n.Op == model.ForLone {
			return e.counted(ast.MultLone, found)
		}
		return e.counted(ast.MultOne, found)
	}

	// Each of the others looks for a binding: one that satisfies the body, or for `all` one that does not.
	// Where finding it helps, the solver may be left to choose it.
	helps := (n.Op == model.ForSome) != u.denied
	how := expansion{witnessed: helps && !u.exact, outermost: helps && u.outermost, universal: !helps}
	if u.outermost = how.outermost; n.Op == model.ForNo {
		u = u.negated()
	}
	e.eachBinding(n, env, at, how, func(inner *binding, exists lit) {
		found = append(found, e.and(exists, constant(n.Op != model.ForAll)*e.holds(n.args[0], inner, at, u)))
	})
	return constant(n.Op == model.ForSome) * e.any(found...)
}

// expansion says how a quantifier's variables get their values.
type expansion struct {
	witnessed bool // the solver chooses each set or relation,
	outermost bool // and each atom too
	universal bool
}

// eachBinding visits the ways to bind the variables of n, each with the condition that it is one.
func (e *encoder) eachBinding(n *node, env *binding, at moment, how expansion, visit func(inner *binding, exists lit)) {
	var bind func(d, v int, outer, env *binding, exists lit)
	bind = func(d, v int, outer, env *binding, exists lit) {
		e.tick()
		switch {
		case exists == no:
			return
		case d == len(n.Decls):
			visit(env, exists)
			return
		case v == len(n.Decls[d].Vars):
			bind(d+1, 0, env, env, exists)
			return
		}
		decl, variable, bound := n.Decls[d], n.Decls[d].Vars[v], e.set(n.bounds[d], outer, at)
		try := func(inner *binding, member lit) {
			for _, other := range decl.Vars[:v] {
				if decl.Disj {
					member = e.and(member, e.apart(inner.rows, env.find(other).rows))
				}
			}
			bind(d, v+1, outer, inner, e.all(exists, member, -bound.overflow)) // a bound that overflows has no members
		}
		tryRelation := func(rows matrix) {
			try(e.bindRelation(env, variable, rows), e.conforms(rows, decl.Mult, n.bounds[d], outer, at))
		}
		switch isAtom := decl.Mult == ast.MultOne && bound.rows.arity == 1; {
		case how.outermost:
			e.witnesses = append(e.witnesses, e.unknown(bound.rows))
			tryRelation(e.witnesses[len(e.witnesses)-1])
		case isAtom:
			anyInt := e.options.NoOverflow && how.universal && e.isInt(n.bounds[d], outer)
			for _, c := range bound.rows.cells {
				inner := e.bindAtom(env, variable, c.tuple)
				inner.anyInt = anyInt
				try(inner, c.lit)
			}
		case how.witnessed:
			tryRelation(e.unknown(bound.rows))
		default:
			e.eachSubset(variable, bound.rows, decl.Mult == ast.MultOne || decl.Mult == ast.MultLone, tryRelation)
		}
	}
	bind(0, 0, env, env, yes)
}

// isInt reports whether an expression is `Int` under any of its names.
func (e *encoder) isInt(n *node, env *binding) bool {
	switch n.Op {
	case model.VarRef:
		b := env.find(n.Var)
		return b.expression != nil && e.isInt(b.expression, b.scope)
	case model.Let:
		return e.isInt(n.args[1], e.bindExpression(env, n.Var, n.args[0], env))
	case model.Call:
		return n.body != nil && e.isInt(n.body, e.bindArguments(n, env))
	case model.Prime:
		return e.isInt(n.args[0], env)
	}
	sig := n.Sig
	for sig != nil && sig.EqualsSupersets && len(sig.Supersets) == 1 {
		sig = sig.Supersets[0]
	}
	return sig == model.Int
}

// eachSubset visits the sets of the tuples that m may have, or only those with at most one.
func (e *encoder) eachSubset(variable *model.Var, m matrix, lone bool, visit func(matrix)) {
	if lone {
		visit(matrix{arity: m.arity})
		for _, c := range m.cells {
			visit(single(m.arity, c.tuple))
		}
		return
	}
	outer := e.subsets
	if e.subsets <<= min(len(m.cells), 30); e.subsets > maxSubsets {
		refuse("unsupported: `%s` ranges over too many sets or relations to try them all", variable.Name)
	}
	for members := range 1 << len(m.cells) {
		subset := matrix{arity: m.arity}
		for i, c := range m.cells {
			if members>>i&1 == 1 {
				subset.cells = append(subset.cells, cell{c.tuple, yes})
			}
		}
		visit(subset)
	}
	e.subsets = outer
}

func (e *encoder) comprehension(n *node, env *binding, at moment) matrix {
	variables := variablesOf(n.Decls)
	var cells []cell
	e.eachBinding(n, env, at, expansion{}, func(inner *binding, exists lit) {
		tuple := 0
		for _, v := range variables {
			tuple = tuple*e.base + inner.find(v).rows.cells[0].tuple
		}
		cells = append(cells, cell{tuple, e.and(exists, e.holds(n.args[0], inner, at, use{exact: true}))})
		limitTuples(len(cells))
	})
	return e.gather(len(variables), cells)
}

func (e *encoder) sum(n *node, env *binding, at moment) value {
	var terms []integer
	overflow := no
	e.eachBinding(n, env, at, expansion{}, func(inner *binding, exists lit) {
		term := e.number(n.args[0], inner, at)
		terms, overflow = append(terms, e.orZero(exists, term.number)), e.or(overflow, e.and(exists, term.overflow))
	})
	return e.wrapped(e.total(terms), computed, overflow)
}
