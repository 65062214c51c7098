package logic

import (
	"slices"

	"temper/internal/model"
)

// guardOverflow keeps an overflow from helping to satisfy the problem, if NoOverflow is set.
//
// The exception is the Analyzer's: `all i : Int | ...` skips the integers for which its body
// overflows, or else hardly any such formula could hold.
func (l *Lowerer) guardOverflow(atom *Term, operands []*Term, s stance) *Term {
	if !l.options.NoOverflow {
		return atom
	}
	var skipped, refused []*Term
	for _, operand := range operands {
		if slices.ContainsFunc(operand.Free, func(slot int) bool { return slot%slotStep != 0 }) {
			skipped = append(skipped, l.overflows(operand))
		} else {
			refused = append(refused, l.overflows(operand))
		}
	}
	helps := func(literal *Term) *Term {
		return l.and(l.or(append(skipped, literal)...), l.not(l.or(refused...)))
	}
	if s.negative {
		return l.not(helps(l.not(atom)))
	}
	return helps(atom)
}

func (t *Term) isInt() bool {
	return t.Op == Sig && t.Sig == model.Int || t.Op == Next && t.Args[0].isInt()
}

// condition lowers the condition of an expression. It is unsettled where it reads differently in its
// two polarities, as only an overflow makes it.
func (l *Lowerer) condition(e *model.Expr, env *scope, s stance) (asserted, unsettled *Term) {
	asserted = l.lower(e, env, s)
	if l.options.NoOverflow {
		if denied := l.lower(e, env, s.negated()); denied != asserted {
			return asserted, l.not(l.apply(Iff, Formula, asserted, denied))
		}
	}
	return asserted, l.falsity()
}

// usableBound is false of a variable's bound that overflows, which the Analyzer takes as empty.
func (l *Lowerer) usableBound(bound *Term) *Term {
	if !l.options.NoOverflow {
		return l.truth()
	}
	return l.not(l.overflows(bound))
}

// overflows says that some arithmetic within a relation or a number leaves the range of Int.
func (l *Lowerer) overflows(t *Term) *Term {
	if l.overflow[t] == nil {
		l.overflow[t] = l.or(l.wraps(t), l.operandOverflows(t))
	}
	return l.overflow[t]
}

func (l *Lowerer) wraps(t *Term) *Term {
	if t.Arity != Number || t.Op == IfElse || t.Op == SumAtoms && t.Args[0].AtMostOne() {
		return l.falsity()
	}
	return l.apply(Wraps, Formula, t)
}

func (l *Lowerer) operandOverflows(t *Term) *Term {
	switch t.Op {
	case Comprehension:
		return l.falsity()
	case Next:
		return l.next(l.overflows(t.Args[0]))
	case IfElse:
		return l.or(t.Args[3], l.and(t.Args[0], l.overflows(t.Args[1])), l.and(l.not(t.Args[0]), l.overflows(t.Args[2])))
	case Sum:
		bounds := len(t.Args) - 2
		some := l.and(t.Args[bounds], l.overflows(t.Args[bounds+1]))
		for i := bounds - 1; i >= 0; i-- {
			some = l.exists(t.Slot(i), t.Args[i], some)
		}
		return some
	}
	cases := make([]*Term, len(t.Args))
	for i, arg := range t.Args {
		cases[i] = l.overflows(arg)
	}
	return l.or(cases...)
}
