package translate

import "temper/internal/model"

type signed struct {
	expr    *model.Expr
	negated bool
}

// duals maps an operator to the one that a negation turns it into on its way to the operands.
var duals = map[model.Op]model.Op{
	model.And: model.Or, model.Or: model.And, model.ForAll: model.ForSome, model.ForSome: model.ForAll,

	model.LetterX: model.LetterX, model.LetterG: model.LetterF, model.LetterF: model.LetterG,
	model.LetterU: model.LetterR, model.LetterR: model.LetterU,

	model.After: model.After, model.Always: model.Eventually, model.Eventually: model.Always,
	model.Until: model.Releases, model.Releases: model.Until,
	model.Historically: model.Once, model.Once: model.Historically, model.Since: model.Triggered, model.Triggered: model.Since,
}

// nnf is the negation normal form of e, or of its negation. A formula inside an expression, or
// under `one` or `lone`, has no polarity and is normalised as it stands.
func (t *translator) nnf(e *model.Expr, negated bool) *model.Expr {
	if len(e.Args) == 0 && !negated {
		return e
	}
	key := signed{e, negated}
	result := t.normal[key]
	if result == nil {
		t.step()
		result = t.nnfOnce(e, negated)
		t.normal[key] = result
	}
	return result
}

func (t *translator) nnfOnce(e *model.Expr, negated bool) *model.Expr {
	asItStands := func(part *model.Expr) *model.Expr { return t.nnf(part, false) }
	// operator is op, or its dual under a negation.
	operator := func(op model.Op) model.Op {
		if negated {
			return duals[op]
		}
		return op
	}
	same := func(i int) *model.Expr { return t.nnf(e.Args[i], negated) }
	opposite := func(i int) *model.Expr { return t.nnf(e.Args[i], !negated) }
	or := func(a, b *model.Expr) *model.Expr { return model.Formula(operator(model.Or), e.Span, a, b) }
	and := func(a, b *model.Expr) *model.Expr { return model.Formula(operator(model.And), e.Span, a, b) }

	switch {
	case e.Op == model.Not && opposite(0).Op == model.Not && opposite(0).Args[0] == e.Args[0] && !negated:
		return e
	case e.Op == model.Not:
		return opposite(0)
	case e.Op == model.Implies:
		return or(opposite(0), same(1))
	case e.Op == model.Iff:
		return and(or(opposite(0), same(1)), or(same(0), opposite(1)))
	case e.Op == model.IfElse && e.Type.Formula:
		return and(or(opposite(0), same(1)), or(same(0), same(2)))
	case e.Op == model.ForNo:
		return with(mapBounds(e, asItStands), operator(model.ForAll), opposite(0))
	case e.Op == model.Let && e.Type.Formula:
		return with(e, model.Let, asItStands(e.Args[0]), same(1))
	case duals[e.Op] != model.Bad:
		operands := mapped(e.Args, func(arg *model.Expr) *model.Expr { return t.nnf(arg, negated) })
		return with(mapBounds(e, asItStands), operator(e.Op), operands...)
	case negated:
		return not(t.nnf(e, false))
	}
	return mapParts(e, asItStands)
}
