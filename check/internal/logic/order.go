package logic

import (
	"temper/internal/ast"
	"temper/internal/model"
)

// totalOrder says that next is a chain through elements from first.
func (l *Lowerer) totalOrder(e *model.Expr, elements, first, next *Term) *Term {
	last := l.apply(Difference, 1, elements, l.join(next, elements))
	linked := func(element *Term) *Term {
		return l.and(
			l.or(l.equal(element, first), l.sized(ast.MultOne, l.join(next, element))),
			l.or(l.equal(element, last), l.sized(ast.MultOne, l.join(element, next))),
			l.apart(element, l.join(element, l.closure(next))))
	}
	order := l.and(
		l.subset(elements, l.join(first, l.reflexiveClosure(next))),
		l.not(l.some(l.join(next, first))),
		l.forAll(elements, linked, first, next))
	if e.IsStrictOrder() {
		return l.and(order, l.sized(ast.MultOne, first), l.subset(first, elements), l.subset(next, l.product(elements, elements)))
	}
	return order
}

// declareEnumOrder says that each member of an enumeration is followed by the one declared after it.
func (l *Lowerer) declareEnumOrder(o model.EnumOrder) *Term {
	if l.options.Settled[o.Formula] {
		return l.truth()
	}
	next := l.join(l.Sig(o.Next.Owner), l.field(o.Next))
	var links []*Term
	for i := 1; i < len(o.Enum.Children); i++ {
		links = append(links, l.equal(l.join(l.Sig(o.Enum.Children[i-1]), next), l.Sig(o.Enum.Children[i])))
	}
	return l.and(links...)
}
