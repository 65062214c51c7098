package analysis

import (
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// maxArity is far above what can be solved; it keeps types small.
const maxArity = 64

var anyPair = model.Univ.Type.Product(model.Univ.Type)

// build types an operator whose operands depend on its parent for their meaning.
func (c *checker) build(shape model.Expr, operands ...term) term {
	if shape.Op == model.Call {
		shape.Type = callType(shape.Func, operands)
		return c.checked(shape, operands)
	}
	a, b := operands[max(len(operands)-2, 0)].Type, operands[len(operands)-1].Type
	if shape.Op == model.Let {
		shape.Type = b
		return c.node(shape, operands...)
	}
	if shape.Type = operatorType(shape.Op, a, b); shape.Type.Arity() > maxArity {
		return c.bad(shape.Span, source.Errorf(shape.Span, "limit", "a relation may have at most %d columns", maxArity), operands...)
	}
	return c.checked(shape, operands)
}

// checked explains a bad type, unless it comes from an earlier error.
func (c *checker) checked(shape model.Expr, operands []term) term {
	t := c.node(shape, operands...)
	if !shape.Type.IsBad() {
		return t
	}
	if t.faults > 0 && (shape.Op == model.Call || operands[max(len(operands)-2, 0)].Type.IsBad() || operands[len(operands)-1].Type.IsBad()) {
		return t
	}
	d := mismatch(t.Expr)
	t.Op = model.Bad
	return c.flag(t, c.explainStateless(d, t))
}

// operatorType is the type of a relational operator; a unary one has its operand twice.
func operatorType(op model.Op, a, b model.Type) model.Type {
	switch op {
	case model.Union, model.Override:
		return a.Union(b)
	case model.IfElse:
		union := a.Union(b)
		union.Formula = a.Formula && b.Formula
		return union
	case model.Difference:
		return a.OfArityOf(b)
	case model.Intersection:
		return a.Intersect(b)
	case model.Product:
		return a.Product(b)
	case model.Domain:
		return b.RestrictDomain(a)
	case model.Range:
		return a.RestrictRange(b)
	case model.Join:
		return a.Join(b)
	case model.Transpose:
		return a.Transpose()
	case model.Closure:
		return a.Closure()
	case model.ReflexiveClosure:
		if a.HasArity(2) {
			return anyPair
		}
	case model.Prime:
		return model.Type{Products: a.Products}
	}
	return model.Type{}
}

func productOf(columns []model.Type) (product model.Type) {
	for i, column := range columns {
		if i > 0 {
			column = product.Product(column)
		}
		product = column
	}
	return product
}

func (c *checker) comparison(b *ast.Binary) term {
	op := operators[b.Op]
	if op != model.In && op != model.Equal {
		return c.formulaOf(op, b.Span, c.number(b.X), c.number(b.Y))
	}
	x, y, mult := c.unbounded(c.expr(b.X)), term{}, ast.MultNone
	if op == model.In {
		x = c.asRelation(x)
		mult, y = c.bound(b.Y)
		y = c.warnIfSealed(y)
		if b.Negated && (mult != ast.MultNone || y.mult != noMult) {
			y = c.flag(y, source.Errorf(b.Y.Range(), "multiplicity", "a multiplicity is not allowed after `not in`; write `not (... in ...)`"))
		}
	} else {
		y = c.unbounded(c.expr(b.Y))
	}
	if x.Type.SharesArity(y.Type) {
		forX, forY := comparedTypes(op, x.Type, y.Type)
		x, y = c.resolve(x, forX), c.resolve(y, forY)
	}
	x, y = c.salvage(x), c.salvage(y)
	t := c.formulaOf(op, b.Span, x, y)
	if mult != ast.MultSet {
		t.Right = mult
	}
	if x.Type.IsBad() || y.Type.IsBad() || x.Type.SharesArity(y.Type) {
		return t
	}
	d := c.explainStateless(c.explainStateless(mismatch(t.Expr), x), y)
	t.Op = model.Bad
	return c.flag(t, d)
}

// comparedTypes are the parts of each side's type that bear on a comparison.
func comparedTypes(op model.Op, x, y model.Type) (forX, forY model.Type) {
	common := x.Intersect(y)
	switch {
	case op == model.In:
		return x.OfArityOf(y), common
	case common.HasTuple():
		return common, common
	}
	return x.OfArityOf(y), y.OfArityOf(x)
}

func (c *checker) disjoint(span source.Span, args []term) term {
	var union model.Type
	for i, arg := range args {
		if i == 0 {
			union = model.Type{Products: arg.Type.Products}
		}
		union = union.Union(arg.Type)
	}
	sameArity, explained := !union.IsBad(), false
	for i, arg := range args {
		if sameArity {
			arg = c.resolve(arg, union)
		}
		explained = explained || arg.faults > 0
		args[i] = c.salvage(arg)
		sameArity = sameArity && args[i].Type.SharesArity(args[0].Type)
	}
	t := c.formulaOf(model.Disjoint, span, args...)
	switch {
	case len(args) < 2:
		return c.flag(t, source.Errorf(span, "arguments", "`disj` takes at least 2 arguments"))
	case !sameArity && !explained:
		return c.flag(t, source.Errorf(span, "arity", "the arguments of `disj` must have the same number of columns"))
	}
	return t
}

func (c *checker) totalOrder(span source.Span, args []term) term {
	fits := len(args) == 3 && args[0].Type.HasArity(1) && args[1].Type.HasArity(1) && args[2].Type.HasArity(2)
	if fits {
		set := args[0].Type.OfArity(1)
		args = []term{c.resolve(args[0], set), c.resolve(args[1], set), c.resolve(args[2], set.Product(set))}
	}
	explained := false
	for i, arg := range args {
		explained = explained || arg.faults > 0
		args[i] = c.salvage(arg)
	}
	t := c.formulaOf(model.TotalOrder, span, args...)
	if !fits && !explained {
		return c.flag(t, source.Errorf(span, "arguments", "`pred/totalOrder` takes a set, its first element, and a binary relation to the next element"))
	}
	return t
}
