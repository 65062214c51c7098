package analysis

import (
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// expr types e from the bottom up. Overloaded names in it may be left for resolve.
func (c *checker) expr(e ast.Expr) term {
	if e == nil {
		return c.bad(source.Span{}, nil)
	}
	if (c.depth > 0 || c.metaDepth > 0) && !c.spend(1) {
		return c.tooLarge(e.Range())
	}
	switch e := e.(type) {
	case *ast.Name:
		if l := c.local(e.Text); l != nil && l.value == nil && !e.Raw {
			return c.variable(e, l)
		}
		if many := c.crowdOf(e); many != nil {
			return c.bareCrowd(many, e)
		}
		return c.finish(c.name(e))
	case *ast.Number:
		return c.leaf(model.Expr{Op: model.Number, Int: e.Value, Type: model.Int.Type, Span: e.Span})
	case *ast.String:
		return c.leaf(model.Expr{Op: model.Text, Text: e.Value, Type: model.String.Type, Span: e.Span})
	case *ast.Paren:
		return c.expr(e.X)
	case *ast.Block:
		return c.block(e)
	case *ast.Unary:
		return c.unary(e)
	case *ast.Binary:
		return c.binary(e)
	case *ast.IfElse:
		return c.build(model.Expr{Op: model.IfElse, Span: e.Span}, c.formula(e.Cond), c.unbounded(c.expr(e.Then)), c.unbounded(c.expr(e.Else)))
	case *ast.Box:
		return c.finish(c.application(e))
	case *ast.Quantified:
		return c.quantified(e)
	case *ast.Let:
		return c.let(e.Span, e.Bindings, e.Body)
	}
	return c.bad(e.Range(), nil)
}

// formula types and resolves what must be a formula.
func (c *checker) formula(e ast.Expr) term {
	if name := c.strayLetter(e); name != nil {
		return c.bad(e.Range(), c.letterWithoutTrace(name.Text, name.Span))
	}
	t := c.expr(e)
	if t.Type.Formula || t.Type.IsBad() {
		return c.resolve(t, model.Boolean)
	}
	t = c.salvage(t)
	return c.bad(t.Span, source.Errorf(t.Span, "not-a-formula", "a formula is needed here, but %s is %s; test it with `some` or `no`, or compare it", quote(t.Span), describe(t.Type)), t)
}

// number types and resolves what must be an integer.
func (c *checker) number(e ast.Expr) term {
	t := c.unbounded(c.expr(e))
	if t.Type.IsInt() || t.Type.IsBad() {
		return c.resolve(t, model.Int.Type)
	}
	t = c.salvage(t)
	return c.bad(t.Span, source.Errorf(t.Span, "not-a-number", "an integer is needed here, but %s is %s", quote(t.Span), describe(t.Type)), t)
}

// relation types what must be a set or a relation, without a multiplicity.
func (c *checker) relation(e ast.Expr) term { return c.unbounded(c.asRelation(c.expr(e))) }

func (c *checker) asRelation(t term) term {
	if t.Type.Formula && len(t.Type.Products) == 0 {
		return c.bad(t.Span, source.Errorf(t.Span, "not-a-relation", "a set or relation is needed here, but %s is a formula", quote(t.Span)), t)
	}
	return t
}

func (c *checker) unbounded(t term) term {
	if t.mult != noMult {
		t = c.flag(t, source.Errorf(t.Span, "multiplicity", "a multiplicity is allowed only in a declaration or on the right of `in`"))
		t.mult = noMult
	}
	return t
}

var multKeywords = map[ast.Op]ast.Mult{ast.Lone: ast.MultLone, ast.One: ast.MultOne, ast.Some: ast.MultSome}

// bound types what may start with a multiplicity, which it returns apart.
func (c *checker) bound(e ast.Expr) (ast.Mult, term) {
	u, ok := unparen(e).(*ast.Unary)
	if !ok || multKeywords[u.Op] == ast.MultNone {
		t := c.asRelation(c.expr(e))
		if t.mult == setKeyword {
			return ast.MultSet, t
		}
		return ast.MultNone, t
	}
	t := c.relation(u.X)
	if sets := t.Type.OfArity(1); !sets.IsBad() {
		t = c.narrow(t, sets)
	} else if !t.Type.IsBad() {
		t = c.flag(t, source.Errorf(u.Span, "multiplicity", "`%s` in a bound applies to a set, but %s is %s; put the multiplicity on an arrow", u.Op, quote(t.Span), describe(t.Type)))
	}
	return multKeywords[u.Op], t
}

// declaredBound is bound for a declaration, where a set without a keyword has one element.
func (c *checker) declaredBound(e ast.Expr) (ast.Mult, term) {
	mult, t := c.bound(e)
	t = c.settle(t)
	switch {
	case mult != ast.MultNone:
		return mult, t
	case t.Type.Arity() == 1:
		return ast.MultOne, t
	}
	return ast.MultSet, t
}

func unparen(e ast.Expr) ast.Expr {
	for {
		paren, ok := e.(*ast.Paren)
		if !ok {
			return e
		}
		e = paren.X
	}
}

func (c *checker) block(b *ast.Block) term {
	if len(b.Items) == 1 && c.strayLetter(b.Items[0]) == nil {
		return c.seal(c.expr(b.Items[0]))
	}
	items := make([]term, len(b.Items))
	for i, item := range b.Items {
		items[i] = c.formula(item)
	}
	return c.formulaOf(model.And, b.Span, items...)
}

// seal ends a multiplicity at braces or at a macro. As in the Analyzer, it has no effect beyond
// them, unless they are the whole bound of a variable.
func (c *checker) seal(t term) term {
	if t.mult == onArrows {
		t = c.settle(t)
		t.Expr, t.unsealed = withoutMultiplicities(t.Expr), t.Expr
	}
	t.mult = noMult
	return t
}

// warnIfSealed is for a place where multiplicities would count, had they been written there.
func (c *checker) warnIfSealed(t term) term {
	if t.unsealed == nil {
		return t
	}
	return c.flag(t, warning(t.Span, "ignored-keyword", "the multiplicities of %s have no effect here, through braces or a macro; write them out", quote(t.Span)))
}

// variableBound is declaredBound for a quantified variable or a parameter.
func (c *checker) variableBound(e ast.Expr) (ast.Mult, term) {
	mult, t := c.declaredBound(e)
	if t.unsealed != nil {
		t.Expr = t.unsealed
	}
	return mult, t
}

func withoutMultiplicities(e *model.Expr) *model.Expr {
	if e.Op != model.Product {
		return e
	}
	args := []*model.Expr{withoutMultiplicities(e.Args[0]), withoutMultiplicities(e.Args[1])}
	return &model.Expr{Op: model.Product, Type: e.Type, Span: e.Span, Args: args}
}

// operators maps each operator that has one meaning.
var operators = [...]model.Op{
	ast.Not: model.Not, ast.And: model.And, ast.Or: model.Or, ast.Implies: model.Implies, ast.Iff: model.Iff,
	ast.No: model.IsEmpty, ast.Some: model.IsSome, ast.Lone: model.IsLone, ast.One: model.IsOne,
	ast.In: model.In, ast.Equal: model.Equal, ast.Less: model.Less, ast.LessEqual: model.LessEqual,
	ast.Greater: model.Greater, ast.GreaterEqual: model.GreaterEqual,
	ast.Union: model.Union, ast.Difference: model.Difference, ast.Intersection: model.Intersection,
	ast.Override: model.Override, ast.Domain: model.Domain, ast.Range: model.Range,
	ast.Transpose: model.Transpose, ast.Closure: model.Closure, ast.ReflexiveClosure: model.ReflexiveClosure,
	ast.Add: model.Add, ast.Subtract: model.Subtract, ast.Multiply: model.Multiply, ast.Divide: model.Divide,
	ast.Remainder: model.Remainder, ast.ShiftLeft: model.ShiftLeft, ast.ShiftRight: model.ShiftRight,
	ast.ShiftRightUnsigned: model.ShiftRightUnsigned,
	ast.Prime:              model.Prime, ast.After: model.After, ast.Always: model.Always, ast.Eventually: model.Eventually,
	ast.Until: model.Until, ast.Releases: model.Releases, ast.Before: model.Before, ast.Historically: model.Historically,
	ast.Once: model.Once, ast.Since: model.Since, ast.Triggered: model.Triggered,
	ast.LetterX: model.LetterX, ast.LetterG: model.LetterG, ast.LetterF: model.LetterF, ast.LetterU: model.LetterU,
	ast.LetterR: model.LetterR,
}

func (c *checker) unary(u *ast.Unary) term {
	op := operators[u.Op]
	if op.IsTemporal() {
		c.sawAlloy6(u.OpSpan)
	}
	switch u.Op {
	case ast.No, ast.Some, ast.Lone, ast.One:
		return c.formulaOf(op, u.Span, c.settle(c.relation(u.X)))
	case ast.Cardinality:
		return c.node(model.Expr{Op: model.Cardinality, Type: model.Int.Type, Span: u.Span}, c.settle(c.relation(u.X)))
	case ast.Sum:
		return c.sumOf(u.Span, c.relation(u.X))
	case ast.Set:
		t := c.asRelation(c.expr(u.X))
		t.mult = max(t.mult, setKeyword)
		return t
	case ast.Seq:
		indices := c.leaf(model.Expr{Op: model.SigRef, Sig: model.SeqInt, Type: model.SeqInt.Type, Span: u.OpSpan})
		return c.arrow(model.Expr{Op: model.Product, Span: u.Span, Right: ast.MultLone, Seq: true}, indices, c.expr(u.X))
	case ast.Transpose, ast.Closure, ast.ReflexiveClosure, ast.Prime:
		return c.build(model.Expr{Op: op, Span: u.Span}, c.relation(u.X))
	}
	return c.checkLetter(c.formulaOf(op, u.Span, c.formula(u.X)), u.Op, u.OpSpan)
}

func (c *checker) binary(b *ast.Binary) term {
	op := operators[b.Op]
	if op.IsTemporal() || b.Op == ast.Sequence {
		c.sawAlloy6(b.OpSpan)
	}
	switch b.Op {
	case ast.Join:
		return c.finish(c.application(b))
	case ast.Arrow:
		return c.arrow(model.Expr{Op: model.Product, Span: b.Span, Left: b.Left, Right: b.Right}, c.expr(b.X), c.expr(b.Y))
	case ast.Difference:
		return c.difference(b)
	case ast.Domain:
		set := c.relation(b.X)
		return c.build(model.Expr{Op: op, Span: b.Span}, set, c.restricted(set, b.Y))
	case ast.Union, ast.Intersection, ast.Override, ast.Range:
		return c.build(model.Expr{Op: op, Span: b.Span}, c.relation(b.X), c.relation(b.Y))
	case ast.In, ast.Equal, ast.Less, ast.LessEqual, ast.Greater, ast.GreaterEqual:
		if b.Negated {
			return c.formulaOf(model.Not, b.Span, c.comparison(b))
		}
		return c.comparison(b)
	case ast.Add, ast.Subtract, ast.Multiply, ast.Divide, ast.Remainder, ast.ShiftLeft, ast.ShiftRight, ast.ShiftRightUnsigned:
		return c.node(model.Expr{Op: op, Type: model.Int.Type, Span: b.Span}, c.number(b.X), c.number(b.Y))
	case ast.Sequence:
		return c.formulaOf(model.And, b.Span, c.formula(b.X), c.formulaOf(model.After, b.OpSpan.To(b.Span), c.formula(b.Y)))
	}
	return c.checkLetter(c.formulaOf(op, b.Span, c.formula(b.X), c.formula(b.Y)), b.Op, b.OpSpan)
}

// difference leaves two numbers side by side only if they were written so. At a bit width of 4,
// `0 - 8` is the smallest integer, but through braces or a macro it is a difference of sets.
func (c *checker) difference(b *ast.Binary) term {
	x, y := c.relation(b.X), c.relation(b.Y)
	if x.Op == model.Number && x.Int == 0 && y.Op == model.Number && (!isLiteral(b.X) || !isLiteral(b.Y)) {
		x = c.sumOf(x.Span, x)
	}
	return c.build(model.Expr{Op: model.Difference, Span: b.Span}, x, y)
}

// isLiteral reports whether e is a number, in any parentheses or the old cast `Int[…]`.
func isLiteral(e ast.Expr) bool {
	head, operands := flatten(e, nil)
	if name, ok := head.(*ast.Name); ok && name.Text == "Int" && len(operands) == 1 {
		return isLiteral(operands[0].arg)
	}
	_, isNumber := head.(*ast.Number)
	return isNumber
}

func (c *checker) arrow(shape model.Expr, x, y term) term {
	operand := func(t term) term {
		if t = c.warnIfSealed(c.asRelation(t)); t.mult == setKeyword {
			return c.unbounded(t)
		}
		return t
	}
	t := c.build(shape, operand(x), operand(y))
	counts := func(m ast.Mult) bool { return m != ast.MultNone && m != ast.MultSet }
	if counts(shape.Left) || counts(shape.Right) || x.mult == onArrows || y.mult == onArrows {
		t.mult = onArrows
	}
	return t
}

func (c *checker) sumOf(span source.Span, set term) term {
	if !set.Type.IsBad() && !set.Type.HasArity(1) {
		set = c.flag(set, source.Errorf(set.Span, "arity", "only a set of integers can be summed, but %s is %s", quote(set.Span), describe(set.Type)))
	}
	return c.node(model.Expr{Op: model.SumAtoms, Type: model.Int.Type, Span: span}, c.resolve(set, set.Type.Intersect(model.Int.Type)))
}
