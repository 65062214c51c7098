package eval

import (
	"math/bits"
	"slices"
	"strings"

	"temper/internal/model"
	"temper/internal/source"
)

// number evaluates a node where a number is wanted. A set stands for the sum of its integers.
func (ev *Evaluator) number(n *node, env *Env, position int) value {
	v := ev.eval(n, env, position, positive)
	if v.kind == number {
		return v
	}
	negatives, positives := 0, 0
	for _, id := range v.rows.cells {
		if atom := &ev.world.instance.Atoms[id]; atom.Sig == model.Int || atom.Sig == model.SeqInt {
			negatives, positives = negatives+min(atom.Index, 0), positives+max(atom.Index, 0)
		}
	}
	// The Analyzer adds up each sign by itself, and either part may overflow.
	below, above := ev.result(n, negatives, v.overflow), ev.result(n, positives, v.overflow)
	return ev.result(n, negatives+positives, below.overflow || above.overflow)
}

func (ev *Evaluator) numeric(n *node, env *Env, position int) value {
	half := 1 << ev.world.instance.BitWidth >> 1
	switch n.Op {
	case model.Number:
		return ev.result(n, n.Int, false)
	case model.IntMin, model.Difference:
		return ev.result(n, -half, false)
	case model.IntMax:
		return ev.result(n, half-1, false)
	case model.SumAtoms, model.IntAtom:
		return ev.number(n.args[0], env, position)
	case model.Cardinality:
		operand := ev.set(n.args[0], env, position)
		return ev.result(n, operand.rows.size(), operand.overflow)
	case model.Sum:
		return ev.sum(n, env, position)
	}
	left, right := ev.number(n.args[0], env, position), ev.number(n.args[1], env, position)
	exact, undefined := arithmetic(n.Op, left.number, right.number, ev.world.width)
	if undefined {
		ev.noteOverflow(Overflow{Span: n.Span, ByZero: n.Op != model.ShiftLeft})
	}
	return ev.result(n, exact, undefined || left.overflow || right.overflow)
}

// arithmetic gives a result that is right once wrapped. It reports the overflows that the result does not show.
func arithmetic(op model.Op, a, b, width int) (result int, overflow bool) {
	mask := 1<<width - 1
	shift := b & (1<<bits.Len(uint(width-1)) - 1) // the higher bits of the amount are not wired
	switch op {
	case model.Add:
		return a + b, false
	case model.Subtract:
		return a - b, false
	case model.Multiply:
		return a * b, false
	case model.Divide:
		if b == 0 {
			return -max(-1, min(a, 1)), true
		}
		return a / b, false
	case model.Remainder:
		if b == 0 {
			return a, true
		}
		return a % b, false
	case model.ShiftLeft:
		return a << shift, a != 0 && b&mask >= width
	case model.ShiftRight:
		return a >> shift, false
	}
	return wrap(a&mask>>shift, width), false
}

func wrap(n, width int) int { return n << (bits.UintSize - width) >> (bits.UintSize - width) }

// result wraps the exact value of a node to the bit width.
func (ev *Evaluator) result(n *node, exact int, overflow bool) value {
	wrapped := wrap(exact, ev.world.width)
	if wrapped != exact {
		ev.noteOverflow(Overflow{Span: n.Span})
	}
	return value{kind: number, number: wrapped, overflow: overflow || wrapped != exact}
}

func (ev *Evaluator) noteOverflow(o Overflow) {
	if inLibrary(o.Span) && ev.site.File != nil {
		o.Span = ev.site
	}
	if !slices.Contains(ev.overflows, o) {
		ev.overflows = append(ev.overflows, o)
	}
}

func inLibrary(span source.Span) bool {
	return span.File != nil && strings.HasPrefix(span.File.Path, "builtin:")
}

// isLeastInteger recognises `0-8` at bit width 4, which is the number -8 and not a difference of sets.
func (ev *Evaluator) isLeastInteger(n *node) bool {
	if n.Op != model.Difference {
		return false
	}
	left, right := n.args[0], n.args[1]
	return left.Op == model.Number && left.Int == 0 && right.Op == model.Number && right.Int == 1<<ev.world.instance.BitWidth>>1
}

// isComputedNumber reports whether an if-else with this first branch sums its other one. A literal,
// a cast and a parameter count as sets here. So does what a function returns, unless that is an if-else, a call
// that is cut off, or `0-8`.
func (ev *Evaluator) isComputedNumber(n *node, env *Env, returned bool) bool {
	switch n.Op {
	case model.IfElse:
		return ev.isComputedNumber(n.args[1], env, false)
	case model.VarRef:
		frame := env.find(n.Var)
		return frame != nil && frame.expression != nil && !frame.parameter && ev.isComputedNumber(frame.expression, frame.scope, returned)
	case model.Call, model.Let:
		body, inner := n.enter(env.innermost(n.free))
		if body == nil {
			return returnsInteger(n.Func)
		}
		return ev.isComputedNumber(body, inner, returned || n.Op == model.Call)
	case model.Cardinality, model.Sum, model.IntMin, model.IntMax:
		return !returned
	}
	return model.Add <= n.Op && n.Op <= model.ShiftRightUnsigned && !returned || ev.isLeastInteger(n)
}
