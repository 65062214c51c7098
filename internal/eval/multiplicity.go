package eval

import (
	"temper/internal/ast"
	"temper/internal/model"
)

// conforms reports whether r satisfies the declaration `r: mult bound`. A product is never built.
func (ev *Evaluator) conforms(r relation, mult ast.Mult, bound *node, env *Env, position int) bool {
	return allows(mult, r.size()) && ev.within(r, bound, env, position) && ev.meetsArrows(r, bound, env, position)
}

func allows(mult ast.Mult, size int) bool {
	switch mult {
	case ast.MultLone:
		return size <= 1
	case ast.MultOne:
		return size == 1
	case ast.MultSome:
		return size >= 1
	}
	return true
}

func (ev *Evaluator) within(r relation, bound *node, env *Env, position int) bool {
	if r.empty() {
		return true
	}
	if bound.Op != model.Product {
		return r.subsetOf(ev.set(bound, env, position).rows)
	}
	column := 0
	for _, factor := range ev.factors(nil, bound, env, position) {
		if !r.every(func(row []int32) bool { return factor.has(row[column : column+factor.arity]) }) {
			return false
		}
		column += factor.arity
	}
	return true
}

func (ev *Evaluator) factors(list []relation, n *node, env *Env, position int) []relation {
	if n.Op != model.Product {
		return append(list, ev.set(n, env, position).rows)
	}
	return ev.factors(ev.factors(list, n.args[0], env, position), n.args[1], env, position)
}

// meetsArrows checks the multiplicities on the arrows of a bound that r is within.
func (ev *Evaluator) meetsArrows(r relation, bound *node, env *Env, position int) bool {
	if !bound.counted {
		return true
	}
	left, right := bound.args[0], bound.args[1]
	if bound.Seq && !ev.isGapless(r) {
		return false
	}
	if restricts(bound.Right) || right.counted {
		if !ev.eachImageMeets(r, left, bound.Right, right, env, position) {
			return false
		}
	}
	if restricts(bound.Left) || left.counted {
		columns := ev.set(right, env, position).rows.arity
		return ev.eachImageMeets(r.rotated(columns), right, bound.Left, left, env, position)
	}
	return true
}

// eachImageMeets checks what r maps each tuple of keys to. As in the Analyzer, a key that by itself
// breaks the multiplicities written inside keys is exempt.
func (ev *Evaluator) eachImageMeets(r relation, keys *node, mult ast.Mult, images *node, env *Env, position int) bool {
	return ev.set(keys, env, position).rows.every(func(key []int32) bool {
		ev.tick()
		if !ev.meetsArrows(relation{len(key), key}, keys, env, position) {
			return true
		}
		image := r.after(key)
		return allows(mult, image.size()) && ev.meetsArrows(image, images, env, position)
	})
}

// isGapless reports whether each index of a sequence is 0 or follows another.
func (ev *Evaluator) isGapless(sequence relation) bool {
	return sequence.every(func(row []int32) bool {
		index := ev.world.instance.Atoms[row[0]].Index
		previous, exists := ev.world.intAtoms[index-1]
		return index == 0 || exists && sequence.has([]int32{previous})
	})
}
