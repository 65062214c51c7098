package syntax

import (
	"strings"

	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax/internal/cst"
	"temper/syntax/internal/token"
)

func (b *builder) expression(n cst.Node) ast.Expr {
	if b.depth == maxNesting {
		if !b.tooDeep {
			b.diagnostics = append(b.diagnostics, *source.Errorf(b.Span(b.first(n)), "limit",
				"this is nested in more than %d operators and brackets: split the formula", maxNesting))
		}
		b.tooDeep = true
		return &ast.Bad{At: b.at(n)}
	}
	b.depth++
	e := b.form(n)
	b.depth--
	return e
}

func (b *builder) form(n cst.Node) ast.Expr {
	at, c, t := b.at(n), n.Children(), b.first(n)
	switch rule := n.Rule(); rule {
	case "name", "constant", "number", "string":
		if t.Missing || t.Damaged {
			return &ast.Bad{At: at}
		}
		return b.atom(n)
	case "raw_name":
		c.Next()
		if name := b.plainName(c.Next()); name != nil {
			name.At, name.Raw = at, true
			return name
		}
	case "parenthesized":
		c.Next()
		return &ast.Paren{At: at, X: b.expression(c.Next())}
	case "block":
		return b.block(n)
	case "prefix":
		c.Next()
		return &ast.Unary{At: at, Op: t.Op, OpSpan: b.Span(t), X: b.rightOperand(t, c.Next())}
	case "primed":
		return b.primed(n)
	case "infix":
		return b.infix(n)
	case "if_else":
		cond, implies, then, otherwise := c.Next(), b.first(c.Next()), c.Next(), b.first(c.Next())
		return &ast.IfElse{At: at, Cond: b.leftOperand(cond, implies), Then: b.leftOperand(then, otherwise), Else: b.expression(c.Next())}
	case "box":
		return b.box(n)
	case "quantified", "comprehension":
		return b.quantified(n)
	case "let":
		return b.let(n)
	}
	return &ast.Bad{At: at}
}

func (b *builder) atom(n cst.Node) ast.Expr {
	switch t := b.first(n); {
	case t.Kind == token.Number:
		return b.number(n)
	case t.Kind == token.String:
		return &ast.String{At: b.at(n), Value: b.Unquote(t)}
	case t.Kind == token.Constant && b.Word(t) == "pred/totalOrder":
		if i, _ := n.Tokens(); b.tokens[i-1].Kind != token.Dot && (i+1 == len(b.tokens) || b.tokens[i+1].Kind != token.LeftBracket) {
			b.errorf(b.Span(t), "`pred/totalOrder` needs its arguments, in `[ ]`")
			return &ast.Bad{At: b.at(n)}
		}
	}
	return b.name(n)
}

func (b *builder) block(n cst.Node) ast.Expr {
	block := &ast.Block{At: b.at(n)}
	c := n.Children()
	brace := b.first(c.Next())
	for !b.skip(&c, token.RightBrace) {
		block.Items = append(block.Items, b.expression(c.Next()))
	}
	if brace.Missing && block.Items == nil {
		return &ast.Bad{At: block.At}
	}
	return block
}

func (b *builder) primed(n cst.Node) ast.Expr {
	c := n.Children()
	operand, prime := c.Next(), b.first(c.Next())
	if operand.Rule() == "box" && n != b.letBody {
		b.errorf(b.Span(prime), "a prime cannot follow `]`: put parentheses around what it applies to")
	}
	return &ast.Unary{At: b.at(n), Op: ast.Prime, OpSpan: b.Span(prime), X: b.expression(operand)}
}

func (b *builder) infix(n cst.Node) ast.Expr {
	c := n.Children()
	left, op, right := c.Next(), b.first(c.Next()), c.Next()
	if op.Missing {
		return &ast.Bad{At: b.at(n)}
	}
	x := b.leftOperand(left, op)
	if cast := b.first(right); op.Kind == token.Dot && cast.Op == ast.Sum && right.Rule() == "constant" {
		return &ast.Unary{At: b.at(n), Op: ast.Sum, OpSpan: b.Span(cast), X: x}
	}
	e := b.binaries.next()
	e.At, e.Op, e.OpSpan, e.Negated, e.Left, e.Right = b.at(n), op.Op, b.Span(op), op.Negated, op.Left, op.Right
	e.X, e.Y = x, b.rightOperand(op, right)
	return e
}

func (b *builder) box(n cst.Node) ast.Expr {
	c := n.Children()
	target, bracket := c.Next(), b.first(c.Next())
	box := &ast.Box{At: b.at(n), Target: b.leftOperand(target, bracket)}
	for !b.skip(&c, token.RightBracket) {
		box.Args = append(box.Args, b.expression(c.Next()))
		b.skip(&c, token.Comma)
	}
	return box
}

func (b *builder) quantified(n cst.Node) ast.Expr {
	t := b.first(n)
	q := &ast.Quantified{At: b.at(n), Op: t.Op, OpSpan: b.Span(t), Decls: b.declarations(n)}
	if t.Kind == token.LeftBrace {
		q.Op = ast.Comprehension
	}
	c := n.Children()
	for c.Next(); c.More(); c.Next() {
		if b.skip(&c, token.Bar) || c.Rule() == "block" {
			q.Body = b.expression(c.Node)
		}
	}
	if q.Decls == nil {
		return &ast.Bad{At: q.At}
	}
	return q
}

func (b *builder) let(n cst.Node) ast.Expr {
	let := &ast.Let{At: b.at(n)}
	c := n.Children()
	for b.skip(&c, token.Let) || b.skip(&c, token.Comma) {
		binding := c.Next().Children()
		name := b.plainName(binding.Next())
		binding.Next()
		if name == nil {
			continue
		}
		if strings.Contains(name.Text, "/") {
			b.errorf(name.Span, "the name of a variable cannot contain `/`")
		}
		let.Bindings = append(let.Bindings, ast.Binding{Name: name, Value: b.expression(binding.Next())})
		if !b.on(&c, token.Comma) {
			break
		}
	}
	b.skip(&c, token.Bar)
	if let.Bindings == nil {
		return &ast.Bad{At: let.At}
	}
	b.letBody = c.Next()
	let.Body = b.expression(b.letBody)
	return let
}
