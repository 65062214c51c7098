package translate

import (
	"slices"

	"temper/internal/model"
)

// A call turns a number into the set of its atom, on the way in and on the way out. Only two things
// can tell: an if-else whose first branch is a number sums its other one, and `0 - 8` between
// literals is the smallest integer. So inlining spells the conversion out, and drops it elsewhere.

// asSet is `e + none` if e may be a number.
func (in *inliner) asSet(e *model.Expr) *model.Expr {
	if !mayBeNumber(e) {
		return e
	}
	if in.conversions[e] == nil {
		in.conversions[e] = unitedWithNone(e)
	}
	return in.conversions[e]
}

func unitedWithNone(e *model.Expr) *model.Expr {
	return &model.Expr{Op: model.Union, Type: e.Type, Span: e.Span, Args: []*model.Expr{e, sigRef(model.None, e.Span)}}
}

func mayBeNumber(e *model.Expr) bool {
	switch e.Op {
	case model.IntMin, model.IntMax, model.Cardinality, model.Sum:
		return true
	case model.VarRef, model.Let, model.IfElse, model.Call:
		return e.Type.IsInt()
	}
	return model.Add <= e.Op && e.Op <= model.ShiftRightUnsigned || subtractsLiterals(e)
}

func subtractsLiterals(e *model.Expr) bool {
	return e.Op == model.Difference && e.Args[0].Op == model.Number && e.Args[0].Int == 0 && e.Args[1].Op == model.Number
}

// returnsAsItIs reports whether a function with this body converts nothing: it ends in an if-else,
// in `0 - 8`, or in a call that has already done so.
func returnsAsItIs(body *model.Expr, lets *substitution) bool {
	switch body.Op {
	case model.Let:
		return returnsAsItIs(body.Args[1], &substitution{body.Var, body.Args[0], lets})
	case model.VarRef:
		for ; lets != nil; lets = lets.outer {
			if lets.variable == body.Var {
				return returnsAsItIs(lets.value, lets.outer)
			}
		}
	}
	return body.Op == model.IfElse || body.Op == model.Call || subtractsLiterals(body)
}

// keepConversions finishes a node whose operands have been inlined.
func (in *inliner) keepConversions(written, inlined *model.Expr) *model.Expr {
	if inlined == written || inlined.Op == model.Let {
		return inlined
	}
	plain := func(e *model.Expr) *model.Expr {
		if e.Op == model.Union && in.conversions[e.Args[0]] == e {
			return e.Args[0]
		}
		return e
	}
	operands := mapped(inlined.Args, plain)
	if inlined.Op == model.IfElse {
		operands[1] = inlined.Args[1]
	}
	result := with(mapBounds(inlined, plain), inlined.Op, operands...)
	if subtractsLiterals(result) && !subtractsLiterals(written) {
		return with(result, model.Difference, unitedWithNone(operands[0]), operands[1])
	}
	return result
}

// keepStrings mentions the strings that were only in an unused argument or `let`, since the
// literals that a command reaches are the atoms of String.
func keepStrings(written, embedded *model.Expr) *model.Expr {
	lost := stringsIn(written)
	if len(lost) == 0 {
		return embedded
	}
	kept, conjuncts := stringsIn(embedded), []*model.Expr{embedded}
	for _, literal := range lost {
		if !slices.ContainsFunc(kept, func(other *model.Expr) bool { return other.Text == literal.Text }) {
			kept, conjuncts = append(kept, literal), append(conjuncts, model.Formula(model.IsSome, literal.Span, literal))
		}
	}
	if len(conjuncts) == 1 {
		return embedded
	}
	return model.Formula(model.And, embedded.Span, conjuncts...)
}

// stringsIn lists the literals of a graph and of the functions that it calls.
func stringsIn(root *model.Expr) (literals []*model.Expr) {
	seen := map[*model.Expr]bool{}
	var enter func(*model.Expr) bool
	enter = func(e *model.Expr) bool {
		if seen[e] {
			return false
		}
		seen[e] = true
		if e.Op == model.Text {
			literals = append(literals, e)
		} else if e.Op == model.Call && e.Func.Body != nil {
			model.Walk(e.Func.Body, enter)
		}
		return true
	}
	model.Walk(root, enter)
	return literals
}
