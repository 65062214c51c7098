package syntax

import (
	"temper/internal/ast"
	"temper/internal/source"
	"temper/syntax/internal/cst"
	"temper/syntax/internal/token"
)

// The grammar lets any expression be any operator's operand. Alloy wants parentheses around some,
// which is checked here, where the message can say so.

// leftOperand reads what stands before op, which may not end in the block of a quantifier or a `let`.
func (b *builder) leftOperand(n cst.Node, op token.Token) ast.Expr {
	e := b.expression(n)
	if binder, found := finalBinder(e); found && op.Kind != token.Sequence {
		b.errorf(b.Span(op), "put parentheses around the `%s` and its body, before this `%s`", binder.Text(), token.Shorten(b.Text(op)))
	}
	return e
}

// finalBinder finds the keyword of the quantifier or `let` whose body e ends in.
func finalBinder(e ast.Expr) (keyword source.Span, found bool) {
	for {
		switch x := e.(type) {
		case *ast.Binary:
			e = x.Y
		case *ast.IfElse:
			e = x.Else
		case *ast.Unary:
			// The Analyzer has no letters, and so no say in what may follow one.
			if e = x.X; x.OpSpan.Start != x.Span.Start || x.Op >= ast.LetterX {
				return keyword, false
			}
		case *ast.Quantified:
			return x.OpSpan, x.Op != ast.Comprehension
		case *ast.Let:
			return source.Span{File: x.Span.File, Start: x.Span.Start, End: x.Span.Start + len("let")}, true
		default:
			return keyword, false
		}
	}
}

// rightOperand reads what stands after op, which may not start with an operator that binds less tightly.
func (b *builder) rightOperand(op token.Token, n cst.Node) ast.Expr {
	if inner := b.first(n); !mayFollow(op.Kind, inner.Kind) {
		return b.misplaced(op, inner, n)
	}
	e := b.expression(n)
	if !op.Kind.Infix() || op.Kind == token.Sequence || op.Kind == token.Implies || op.Kind.Compares() || op.Op >= ast.LetterX {
		return e
	}
	// The Analyzer takes `a and all x: A | p`, but not `a and not all x: A | p`.
	if binder, found := finalBinder(e); found && binder.Start != e.Range().Start {
		b.errorf(binder, "put parentheses around this `%s` and its body: it is within the operand of `%s`",
			binder.Text(), token.Shorten(b.Text(op)))
	}
	return e
}

func mayFollow(op, prefix token.Kind) bool {
	loose := op <= token.Until || op == token.Not
	switch prefix {
	case token.Quantifier, token.Let:
		return !op.Compares() && op != token.Test
	case token.Not, token.Test:
		return loose
	case token.Count, token.Cast:
		return op <= token.Multiply || token.Not <= op && op <= token.Cast
	}
	return true
}

func (b *builder) misplaced(op, inner token.Token, operand cst.Node) ast.Expr {
	if inner.StartsLine {
		b.errorf(b.Span(op), "expected an expression after `%s`", token.Shorten(b.Text(op)))
	} else {
		b.errorf(b.Span(inner), "`%s` cannot come straight after `%s`: put parentheses around it and what it applies to",
			b.Text(inner), token.Shorten(b.Text(op)))
	}
	bad := &ast.Bad{At: b.at(operand)}
	bad.Span.Start = int(op.End)
	return bad
}
