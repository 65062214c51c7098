package logic

import (
	"temper/internal/model"
	"temper/internal/shortcut"
)

var relationalOps = map[model.Op]Op{
	model.Union: Union, model.Difference: Difference, model.Intersection: Intersection, model.Override: Override,
	model.Range: Range, model.Transpose: Transpose, model.Closure: Closure,
}

var arithmeticOps = map[model.Op]Op{
	model.Add: Add, model.Subtract: Subtract, model.Multiply: Multiply, model.Divide: Divide, model.Remainder: Remainder,
	model.ShiftLeft: ShiftLeft, model.ShiftRight: ShiftRight, model.ShiftRightUnsigned: ShiftRightUnsigned,
}

func (l *Lowerer) set(e *model.Expr, env *scope, s stance) *Term { return l.asSet(l.lower(e, env, s)) }

func (l *Lowerer) sets(exprs []*model.Expr, env *scope, s stance) []*Term {
	terms := make([]*Term, len(exprs))
	for i, e := range exprs {
		terms[i] = l.set(e, env, s)
	}
	return terms
}

func (l *Lowerer) numbers(exprs []*model.Expr, env *scope, s stance) []*Term {
	terms := l.sets(exprs, env, s)
	for i, t := range terms {
		terms[i] = l.asNumber(t)
	}
	return terms
}

func (l *Lowerer) expression(e *model.Expr, env *scope, s stance) *Term {
	switch e.Op {
	case model.SigRef:
		return l.Sig(e.Sig)
	case model.FieldRef:
		return l.field(e.Field)
	case model.Iden:
		return l.iden()
	case model.Number:
		return l.asSet(l.constant(e.Int))
	case model.IntMin:
		return l.constant(l.options.IntMin)
	case model.IntMax:
		return l.constant(l.options.IntMax)
	case model.IntNext:
		return l.apply(IntNext, 2)
	case model.Text:
		return l.term(Label{Op: Text, Arity: 1, Text: e.Text})
	case model.Comprehension, model.Sum:
		return l.comprehension(e, env, s)
	case model.IfElse:
		condition, unsettled := l.condition(e.Args[0], env, s)
		return l.ifElse(condition, l.lower(e.Args[1], env, s), l.lower(e.Args[2], env, s), unsettled)
	}
	if op, arithmetic := arithmeticOps[e.Op]; arithmetic {
		return l.apply(op, Number, l.numbers(e.Args, env, s)...)
	}
	if l.spellsIntMin(e) {
		return l.unconverted(l.options.IntMin)
	}
	return l.operation(e, l.sets(e.Args, env, s))
}

// spellsIntMin recognises `0-8`, which the Analyzer reads as the smallest integer and not as a difference of sets.
func (l *Lowerer) spellsIntMin(e *model.Expr) bool {
	is := func(e *model.Expr, n int) bool { return e.Op == model.Number && e.Int == n }
	return e.Op == model.Difference && is(e.Args[0], 0) && is(e.Args[1], l.options.IntMax+1)
}

func (l *Lowerer) operation(e *model.Expr, operands []*Term) *Term {
	l.at = e.Span
	first, last := operands[0], operands[len(operands)-1]
	switch e.Op {
	case model.Product:
		return l.product(first, last)
	case model.Join:
		return l.join(first, last)
	case model.Domain:
		return l.apply(Domain, last.Arity, first, last)
	case model.ReflexiveClosure:
		return l.reflexiveClosure(first)
	case model.Prime:
		return l.next(first)
	case model.Cardinality:
		return l.apply(Count, Number, first)
	case model.SumAtoms, model.IntAtom:
		return l.asSet(l.asNumber(first))
	}
	op, known := relationalOps[e.Op]
	if !known {
		l.fail(e.Span, "internal", "internal error: the checker was given an operator that it does not know")
	}
	return l.apply(op, first.Arity, operands...)
}

// ifElse is a number if its first branch is one, as in the Analyzer.
func (l *Lowerer) ifElse(condition, then, otherwise, unsettled *Term) *Term {
	if then.Arity == Number {
		return l.apply(IfElse, Number, condition, then, l.asNumber(otherwise), unsettled)
	}
	otherwise = l.asSet(otherwise)
	if then.Op == AtomOf && otherwise.Op == AtomOf && l.options.IntMin < 0 && l.may(shortcut.NumericBranches) {
		return l.asSet(l.ifElse(condition, then.Args[0], otherwise.Args[0], unsettled))
	}
	return l.apply(IfElse, then.Arity, condition, then, otherwise, unsettled)
}
