package printer

import (
	"slices"
	"strconv"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
)

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

// expr prints e where an operator must bind at least as tightly as need. A binder reaches as far
// to the right as it can, so it does without parentheses only where it is last. The Analyzer is
// stricter still: it takes `a or all …`, but not `a or b and all …`.
func (p *printer) expr(e *model.Expr, need level, last bool) {
	if p.full() {
		return
	}
	e = simplified(e)
	bare := p.levelOf(e) >= need
	if isBinder(e) {
		bare = last && need <= negation
	}
	if bare {
		p.node(e, last)
		return
	}
	p.text("(")
	p.mark(aligned)
	p.node(e, true)
	p.mark(end)
	p.text(")")
}

// simplified drops a junction of one operand, and a `not` that a rewrite put before `some` or `no`.
func simplified(e *model.Expr) *model.Expr {
	for isJunction(e) && len(e.Args) == 1 {
		e = e.Args[0]
	}
	if e.Op == model.Not && e.Span == e.Args[0].Span {
		switch test := e.Args[0]; test.Op {
		case model.IsSome:
			return model.Formula(model.IsEmpty, e.Span, test.Args...)
		case model.IsEmpty:
			return model.Formula(model.IsSome, e.Span, test.Args...)
		}
	}
	return e
}

func (p *printer) node(e *model.Expr, last bool) {
	switch {
	case isBinder(e) || e.Op == model.Comprehension:
		p.binder(e)
	case isJunction(e):
		p.junction(e, last)
	case e.Op == model.Implies || e.Op == model.IfElse:
		p.conditional(e, last)
	case e.Op == model.Product:
		p.arrow(e)
	case e.Op == model.Join:
		p.join(e)
	case e.Op == model.Call:
		p.call(e)
	case e.Op == model.Prime:
		p.expr(e.Args[0], prime, false)
		p.text("'")
	case isNegatedInfix(e) && e.Args[0].Op == model.In:
		p.infix(e.Args[0], "not in", last)
	case isNegatedInfix(e):
		p.infix(e.Args[0], "!=", last)
	case infixes[e.Op].Op != 0:
		p.infix(e, infixes[e.Op].String(), last)
	case prefixes[e.Op].Op != 0:
		p.prefix(e, last)
	default:
		p.leaf(e)
	}
}

func (p *printer) leaf(e *model.Expr) {
	switch e.Op {
	case model.SigRef:
		p.refer(e.Sig, e)
	case model.VarRef:
		p.refer(e.Var, e)
	case model.FieldRef:
		if p.isAmbiguous(e, nil) {
			p.refer(e.Field.Owner, nil)
			p.text(" <: ")
		}
		p.field(e)
	case model.Number:
		p.number(e.Int)
	case model.Text:
		p.text(`"` + escapes.Replace(e.Text) + `"`)
	case model.Bad:
		p.text("?")
	default:
		p.text(builtins[e.Op])
		p.arguments(e.Args)
	}
}

// number keeps `X -1 < n` from reading as a difference.
func (p *printer) number(n int) {
	previous := ""
	for _, t := range slices.Backward(p.tokens) {
		if previous = strings.TrimSpace(t.text); previous != "" {
			break
		}
	}
	if n < 0 && len(previous) == 1 && strings.Contains("XGFUR", previous) {
		p.text("(" + strconv.Itoa(n) + ")")
	} else {
		p.text(strconv.Itoa(n))
	}
}

func (p *printer) field(e *model.Expr) {
	if p.needsAt(e) {
		p.text("@")
	}
	p.refer(e.Field, e)
}

// operand is expr for an operand whose neighbour may rule out the other meanings of a field's name.
func (p *printer) operand(e *model.Expr, need level, fits func(model.Type) bool) {
	if e.Op == model.FieldRef && !p.isAmbiguous(e, fits) {
		p.field(e)
	} else {
		p.expr(e, need, false)
	}
}

func (p *printer) prefix(e *model.Expr, last bool) {
	op := prefixes[e.Op]
	p.text(op.String())
	if op.level <= comparison {
		p.text(" ")
	}
	if op.level == comparison {
		op.level = shift
	}
	p.expr(e.Args[0], op.level, last)
}

func (p *printer) infix(e *model.Expr, spelling string, last bool) {
	own := infixes[e.Op].level
	p.mark(aligned)
	p.leftOperand(e.Args[0], own)
	p.space()
	p.text(spelling + " ")
	switch right := e.Args[1]; {
	case e.Op == model.In && e.Right != ast.MultNone:
		p.text("(" + e.Right.String() + " ")
		p.expr(right, shift, false)
		p.text(")")
	case e.Op == model.Domain:
		p.operand(right, own+1, func(t model.Type) bool { return t.RestrictDomain(e.Args[0].Type).HasTuple() })
	default:
		p.expr(right, own+1, last && isBinder(right))
	}
	p.mark(end)
}

// leftOperand keeps a chain like `a + b - c` in one group, so that all its lines break or none.
func (p *printer) leftOperand(e *model.Expr, own level) {
	if own != sum || infixes[e.Op].level != sum || p.full() {
		p.expr(e, own, false)
		return
	}
	p.leftOperand(e.Args[0], own)
	p.space()
	p.text(infixes[e.Op].String() + " ")
	p.expr(e.Args[1], own+1, false)
}

func (p *printer) junction(e *model.Expr, last bool) {
	switch {
	case len(e.Args) > 0:
		p.mark(aligned)
		p.junctionOperands(e, last)
		p.mark(end)
	case e.Op == model.And:
		p.text("{}")
	default:
		p.text("not {}")
	}
}

func (p *printer) junctionOperands(e *model.Expr, last bool) {
	op := infixes[e.Op]
	for i, arg := range e.Args {
		if p.full() {
			return
		}
		if i > 0 {
			p.space()
			p.text(op.String() + " ")
		}
		if isLast := last && i == len(e.Args)-1; arg.Op == e.Op && len(arg.Args) > 0 {
			p.junctionOperands(arg, isLast)
		} else {
			p.expr(arg, op.level, isLast && isBinder(arg))
		}
	}
}

func (p *printer) conditional(e *model.Expr, last bool) {
	p.mark(aligned)
	p.expr(e.Args[0], conjunction, false)
	p.space()
	p.text("implies ")
	if e.Op == model.IfElse {
		p.expr(e.Args[1], conjunction, false)
		p.space()
		p.text("else ")
	}
	p.expr(e.Args[len(e.Args)-1], implication, last)
	p.mark(end)
}

func (p *printer) arrow(e *model.Expr) {
	if e.Seq {
		p.text("seq ")
		p.expr(e.Args[1], shift, false)
		return
	}
	p.expr(e.Args[0], domain, false)
	p.text(" " + strings.TrimSpace(e.Left.String()+" -> "+e.Right.String()) + " ")
	p.expr(e.Args[1], arrow, false)
}

// isBox reports whether a join was written `r[x]`.
func isBox(e *model.Expr) bool {
	return e.Op == model.Join && strings.HasSuffix(e.Span.Text(), "]") &&
		e.Span.Covers(e.Args[0].Span) && e.Span.Covers(e.Args[1].Span) && e.Args[1].Span.Start < e.Args[0].Span.Start
}

func (p *printer) join(e *model.Expr) {
	left, right := e.Args[0], e.Args[1]
	followsLeft := func(t model.Type) bool { return left.Type.Join(t).HasTuple() }
	switch {
	case p.isImplicitThis(e):
		p.refer(right.Field, right)
	case isBox(e):
		arguments := []*model.Expr{left}
		for isBox(right) && right.Span == e.Span {
			left, right = right.Args[0], right.Args[1]
			arguments = append([]*model.Expr{left}, arguments...)
		}
		p.operand(right, join, followsLeft)
		p.arguments(arguments)
	default:
		p.operand(left, join, func(t model.Type) bool { return t.Join(right.Type).HasTuple() })
		p.text(".")
		p.operand(right, closure, followsLeft)
	}
}

// hasReceiver reports whether a call was written `a.f[b]`.
func hasReceiver(e *model.Expr) bool {
	if len(e.Args) == 0 || e.Span.File == nil || !e.Span.Covers(e.Args[0].Span) || e.Span == e.Args[0].Span {
		return false
	}
	return strings.Trim(e.Span.File.Text[e.Span.Start:e.Args[0].Span.Start], "( ") == ""
}

func (p *printer) call(e *model.Expr) {
	arguments := e.Args
	if hasReceiver(e) {
		p.expr(arguments[0], join, false)
		p.text(".")
		arguments = arguments[1:]
	}
	p.refer(listed(e.Func), e)
	p.arguments(arguments)
}

// listed is the function that a module declares, of which f may be the stateless variant.
func listed(f *model.Func) *model.Func {
	if f.Implicit && f.Module != nil {
		for _, o := range f.Module.Names[f.Name] {
			if declared, ok := o.(*model.Func); ok && declared.Stateless == f {
				return declared
			}
		}
	}
	return f
}

func (p *printer) arguments(arguments []*model.Expr) {
	if len(arguments) == 0 {
		return
	}
	p.text("[")
	p.mark(aligned)
	for i, argument := range arguments {
		if i > 0 {
			p.text(",")
			p.space()
		}
		p.expr(argument, lowest, true)
	}
	p.mark(end)
	p.text("]")
}

func (p *printer) binder(e *model.Expr) {
	outer := p.innermost
	p.mark(hanging)
	switch e.Op {
	case model.Let:
		p.text("let ")
		name := p.declare(e.Var)
		p.text(" = ")
		p.expr(e.Args[0], lowest, false)
		p.enter(name)
	case model.Comprehension:
		p.text("{ ")
	default:
		p.text(quantifiers[e.Op].String() + " ")
	}
	p.decls(e.Decls)
	p.text(" |")
	p.space()
	p.expr(e.Args[len(e.Args)-1], lowest, true)
	if e.Op == model.Comprehension {
		p.text(" }")
	}
	p.mark(end)
	p.leave(outer)
}

func (p *printer) decls(decls []*model.Decl) {
	for i, decl := range decls {
		if i > 0 {
			p.text(", ")
		}
		p.decl(decl)
	}
}

func (p *printer) decl(decl *model.Decl) {
	if decl.Disj {
		p.text("disj ")
	}
	declared := make([]*symbol, len(decl.Vars))
	for i, v := range decl.Vars {
		if i > 0 {
			p.text(", ")
		}
		declared[i] = p.declare(v)
	}
	p.text(": ")
	p.bound(decl)
	for _, s := range declared {
		p.enter(s)
	}
}

func (p *printer) bound(decl *model.Decl) {
	unsaid := ast.MultSet
	if decl.Bound.Type.Arity() == 1 {
		unsaid = ast.MultOne
	}
	if decl.Mult == unsaid || decl.Mult == ast.MultNone {
		p.expr(decl.Bound, lowest, false)
	} else {
		p.text(decl.Mult.String() + " ")
		p.expr(decl.Bound, shift, false)
	}
}
