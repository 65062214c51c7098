package eval

import (
	"slices"

	"temper/internal/model"
)

// truth is three-valued, so that a higher-order quantifier that cannot be decided only matters
// where the answer depends on it. Conjunction is min and disjunction is max.
type truth int8

const (
	no truth = iota - 1
	unknown
	yes
)

func (t truth) not() truth { return -t }

func truthOf(b bool) truth {
	if b {
		return yes
	}
	return no
}

// polarity says whether a subformula is under an odd number of negations.
type polarity uint8

const (
	positive polarity = iota
	negative
)

func (p polarity) flipped() polarity { return 1 - p }

func (ev *Evaluator) holds(n *node, env *Env, position int, sign polarity) truth {
	return ev.eval(n, env, position, sign).truth
}

// decide evaluates a formula whose answer is needed.
func (ev *Evaluator) decide(n *node, env *Env, position int) bool {
	result := ev.holds(n, env, position, positive)
	if result == unknown {
		panic(failure{ErrUndecided})
	}
	return result == yes
}

func (ev *Evaluator) connective(n *node, env *Env, position int, sign polarity) truth {
	switch n.Op {
	case model.Not:
		return ev.holds(n.args[0], env, position, sign.flipped()).not()
	case model.Implies:
		return ev.implies(n.args[0], n.args[1], env, position, sign)
	case model.Iff:
		return min(ev.implies(n.args[0], n.args[1], env, position, sign), ev.implies(n.args[1], n.args[0], env, position, sign))
	}
	decisive := truthOf(n.Op == model.Or)
	result := decisive.not()
	for _, arg := range n.args {
		switch ev.holds(arg, env, position, sign) {
		case decisive:
			return decisive
		case unknown:
			result = unknown
		}
	}
	return result
}

func (ev *Evaluator) implies(premise, conclusion *node, env *Env, position int, sign polarity) truth {
	excused := ev.holds(premise, env, position, sign.flipped()).not()
	if excused == yes {
		return yes
	}
	return max(excused, ev.holds(conclusion, env, position, sign))
}

// atomic evaluates a formula whose operands are expressions.
func (ev *Evaluator) atomic(n *node, env *Env, position int, sign polarity) truth {
	if ev.noOverflow {
		if helps, overflowed := ev.overflowVerdict(n, env, position); overflowed {
			return truthOf(helps == (sign == positive))
		}
	}
	return truthOf(ev.test(n, env, position))
}

// overflowVerdict looks for operands that overflow. They count against the formula, except that
// `all i: Int` ranges only over the integers for which the arithmetic is defined.
func (ev *Evaluator) overflowVerdict(n *node, env *Env, position int) (helps, overflowed bool) {
	helps = true
	for _, arg := range n.args {
		if ev.operandOverflows(n.Op, arg, env, position) {
			overflowed = true
			helps = helps && mentionsUniversalInteger(arg, env)
		}
	}
	return helps, overflowed
}

func (ev *Evaluator) operandOverflows(op model.Op, n *node, env *Env, position int) bool {
	switch {
	case model.Less <= op && op <= model.GreaterEqual:
		return ev.number(n, env, position).overflow
	case n.Op == model.Product:
		return ev.operandOverflows(op, n.args[0], env, position) || ev.operandOverflows(op, n.args[1], env, position)
	}
	return ev.eval(n, env, position, positive).overflow
}

// mentionsUniversalInteger looks at an expression with its calls and lets substituted, so an unused argument does not count.
func mentionsUniversalInteger(n *node, env *Env) bool {
	if !mayMentionUniversalInteger(n, env) {
		return false
	}
	if n, env = n.substituted(env); n.Op == model.VarRef {
		frame := env.find(n.Var)
		return frame != nil && frame.universalInteger
	}
	return n.Op != model.Call && slices.ContainsFunc(n.args, func(arg *node) bool { return mentionsUniversalInteger(arg, env) }) ||
		slices.ContainsFunc(n.binders, func(b binder) bool { return mentionsUniversalInteger(b.bound, env) })
}

func mayMentionUniversalInteger(n *node, env *Env) bool {
	return slices.ContainsFunc(n.free, func(v *model.Var) bool {
		frame := env.find(v)
		return frame != nil && (frame.universalInteger || frame.expression != nil && mayMentionUniversalInteger(frame.expression, frame.scope))
	})
}

// isAllIntegers recognises `Int` under any of its names.
func isAllIntegers(n *node, env *Env) bool {
	if n, env = n.substituted(env); n.Op == model.Prime {
		return isAllIntegers(n.args[0], env)
	}
	sig := n.Sig
	for sig != nil && sig.EqualsSupersets && len(sig.Supersets) == 1 {
		sig = sig.Supersets[0]
	}
	return n.Op == model.SigRef && sig == model.Int
}

func (ev *Evaluator) test(n *node, env *Env, position int) bool {
	operand := func(i int) relation { return ev.set(n.args[i], env, position).rows }
	switch n.Op {
	case model.In:
		return ev.conforms(operand(0), n.Right, n.args[1], env, position)
	case model.Equal:
		left, right := ev.eval(n.args[0], env, position, positive), ev.eval(n.args[1], env, position, positive)
		if left.kind == number && right.kind == number {
			return left.number == right.number
		}
		return ev.asSet(left).equal(ev.asSet(right))
	case model.IsEmpty:
		return operand(0).empty()
	case model.IsSome:
		return !operand(0).empty()
	case model.IsLone:
		return operand(0).size() <= 1
	case model.IsOne:
		return operand(0).size() == 1
	case model.Disjoint:
		var all relation
		total := 0
		for i := range n.args {
			all, total = all.union(operand(i)), total+operand(i).size()
		}
		return all.size() == total
	case model.TotalOrder:
		elements, first, next := operand(0), operand(1), operand(2)
		return isLine(elements, first, next) && (!n.IsStrictOrder() || isWholeLine(elements, first, next))
	}
	return compare(n.Op, ev.number(n.args[0], env, position).number, ev.number(n.args[1], env, position).number)
}

func compare(op model.Op, a, b int) bool {
	switch op {
	case model.Less:
		return a < b
	case model.LessEqual:
		return a <= b
	case model.Greater:
		return a > b
	}
	return a >= b
}

// isLine reports whether next leads from first through all the elements, one at a time.
func isLine(elements, first, next relation) bool {
	later, previous := next.closure(), next.rotated(1)
	last := elements.difference(next.join(elements))
	return elements.subsetOf(first.union(first.join(later))) && next.join(first).empty() &&
		elements.every(func(e []int32) bool {
			return (slices.Equal(e, first.cells) || previous.after(e).size() == 1) &&
				(slices.Equal(e, last.cells) || next.after(e).size() == 1) &&
				!later.has([]int32{e[0], e[0]})
		})
}

// isWholeLine is what an order on a whole signature demands besides: a first element, and nothing but elements.
func isWholeLine(elements, first, next relation) bool {
	return first.size() == 1 && first.subsetOf(elements) &&
		next.restrictDomain(elements).restrictRange(elements).equal(next)
}
