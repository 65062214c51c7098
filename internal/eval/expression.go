package eval

import (
	"temper/internal/model"
	"temper/internal/source"
)

// set evaluates a node where a relation is wanted.
func (ev *Evaluator) set(n *node, env *Env, position int) value {
	v := ev.eval(n, env, position, positive)
	return value{kind: set, rows: ev.asSet(v), overflow: v.overflow}
}

func (ev *Evaluator) asSet(v value) relation {
	if v.kind == set {
		return v.rows
	}
	if atom, ok := ev.world.intAtoms[v.number]; ok {
		return singleton(atom)
	}
	return relation{arity: 1}
}

func (ev *Evaluator) relational(n *node, env *Env, position int) value {
	switch {
	case n.Op == model.Comprehension:
		return value{kind: set, rows: ev.comprehension(n, env, position)}
	case len(n.args) == 0:
		return value{kind: set, rows: ev.leaf(n, ev.world.fold(position, 0))}
	}
	result := ev.set(n.args[0], env, position)
	switch n.Op {
	case model.Transpose:
		result.rows = result.rows.rotated(1)
	case model.Closure:
		result.rows = result.rows.closure()
	case model.ReflexiveClosure:
		result.rows = result.rows.closure().union(ev.world.universe(ev.world.fold(position, 0)).identity())
	}
	for _, arg := range n.args[1:] {
		right := ev.set(arg, env, position)
		result.rows = combine(n.Op, result.rows, right.rows)
		result.overflow = result.overflow || right.overflow
	}
	return result
}

func (ev *Evaluator) leaf(n *node, state int) relation {
	switch n.Op {
	case model.SigRef:
		return ev.world.sig(n.Sig, state)
	case model.FieldRef:
		return ev.world.field(n.Field, state)
	case model.Iden:
		return ev.world.universe(state).identity()
	case model.IntNext:
		return ev.world.successors()
	}
	atom, ok := ev.world.textAtoms[n.Text]
	if !ok {
		panic(failure{source.Errorf(n.Span, "unknown-string", "the string %q is not in this instance", n.Text)})
	}
	return singleton(atom)
}

func combine(op model.Op, left, right relation) relation {
	switch op {
	case model.Union:
		return left.union(right)
	case model.Difference:
		return left.difference(right)
	case model.Intersection:
		return left.intersection(right)
	case model.Override:
		return left.override(right)
	case model.Product:
		return left.product(right)
	case model.Domain:
		return right.restrictDomain(left)
	case model.Range:
		return left.restrictRange(right)
	}
	return left.join(right)
}
