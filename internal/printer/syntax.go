package printer

import (
	"strconv"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
)

// level is how tightly an operator binds.
type level uint8

const (
	lowest level = iota
	disjunction
	equivalence
	implication
	conjunction
	temporalInfix
	negation
	comparison
	shift
	sum
	product
	count
	override
	intersection
	arrow
	domain
	codomain
	join
	closure
	prime
	primary
)

type operator struct {
	ast.Op
	level level
}

var infixes = map[model.Op]operator{
	model.Or: {ast.Or, disjunction}, model.Iff: {ast.Iff, equivalence}, model.And: {ast.And, conjunction},
	model.Until: {ast.Until, temporalInfix}, model.Releases: {ast.Releases, temporalInfix},
	model.Since: {ast.Since, temporalInfix}, model.Triggered: {ast.Triggered, temporalInfix},
	model.LetterU: {ast.LetterU, temporalInfix}, model.LetterR: {ast.LetterR, temporalInfix},
	model.In: {ast.In, comparison}, model.Equal: {ast.Equal, comparison},
	model.Less: {ast.Less, comparison}, model.LessEqual: {ast.LessEqual, comparison},
	model.Greater: {ast.Greater, comparison}, model.GreaterEqual: {ast.GreaterEqual, comparison},
	model.ShiftLeft: {ast.ShiftLeft, shift}, model.ShiftRight: {ast.ShiftRight, shift},
	model.ShiftRightUnsigned: {ast.ShiftRightUnsigned, shift},
	model.Union:              {ast.Union, sum}, model.Difference: {ast.Difference, sum},
	model.Add: {ast.Add, sum}, model.Subtract: {ast.Subtract, sum},
	model.Multiply: {ast.Multiply, product}, model.Divide: {ast.Divide, product}, model.Remainder: {ast.Remainder, product},
	model.Override: {ast.Override, override}, model.Intersection: {ast.Intersection, intersection},
	model.Domain: {ast.Domain, domain}, model.Range: {ast.Range, codomain},
}

var prefixes = map[model.Op]operator{
	model.Not: {ast.Not, negation}, model.After: {ast.After, negation}, model.Before: {ast.Before, negation},
	model.Always: {ast.Always, negation}, model.Eventually: {ast.Eventually, negation},
	model.Historically: {ast.Historically, negation}, model.Once: {ast.Once, negation},
	model.LetterX: {ast.LetterX, negation}, model.LetterG: {ast.LetterG, negation}, model.LetterF: {ast.LetterF, negation},
	model.IsEmpty: {ast.No, comparison}, model.IsSome: {ast.Some, comparison},
	model.IsLone: {ast.Lone, comparison}, model.IsOne: {ast.One, comparison},
	model.Cardinality: {ast.Cardinality, count}, model.Transpose: {ast.Transpose, closure},
	model.Closure: {ast.Closure, closure}, model.ReflexiveClosure: {ast.ReflexiveClosure, closure},
}

var quantifiers = map[model.Op]ast.Op{
	model.ForAll: ast.All, model.ForNo: ast.No, model.ForSome: ast.Some, model.ForLone: ast.Lone, model.ForOne: ast.One,
	model.Sum: ast.Sum,
}

// builtins are constants, and what is written like a call.
var builtins = map[model.Op]string{
	model.Iden: "iden", model.IntMin: "fun/min", model.IntMax: "fun/max", model.IntNext: "fun/next",
	model.SumAtoms: "int", model.IntAtom: "Int", model.Disjoint: "disj", model.TotalOrder: "pred/totalOrder",
}

var escapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`)

func isJunction(e *model.Expr) bool { return e.Op == model.And || e.Op == model.Or }

func isBinder(e *model.Expr) bool { return e.Op == model.Let || quantifiers[e.Op] != 0 }

// isNegatedInfix reports whether e is to be written `a != b` or `a not in b`.
func isNegatedInfix(e *model.Expr) bool {
	return e.Op == model.Not && (e.Args[0].Op == model.In || e.Args[0].Op == model.Equal) && e.Span == e.Args[0].Span
}

func (p *printer) levelOf(e *model.Expr) level {
	switch {
	case isBinder(e):
		return lowest
	case e.Op == model.Implies || e.Op == model.IfElse:
		return implication
	case e.Op == model.And && len(e.Args) == 0:
		return primary
	case e.Op == model.Or && len(e.Args) == 0:
		return negation
	case e.Seq || isNegatedInfix(e):
		return comparison
	case e.Op == model.Product:
		return arrow
	case e.Op == model.Join && p.isImplicitThis(e):
		return primary
	case e.Op == model.Join || len(e.Args) > 0 && (e.Op == model.Call || builtins[e.Op] != ""):
		return join
	case e.Op == model.Prime:
		return prime
	case e.Op == model.FieldRef && p.isAmbiguous(e, nil):
		return domain
	case infixes[e.Op].Op != 0:
		return infixes[e.Op].level
	case prefixes[e.Op].Op != 0:
		return prefixes[e.Op].level
	}
	return primary
}

// expr prints e where an operator must bind at least as tightly as need. A binder reaches as far
// to the right as it can, so it does without parentheses only where it is last.
func (p *printer) expr(e *model.Expr, need level, last bool) {
	if p.full() {
		return
	}
	for isJunction(e) && len(e.Args) == 1 {
		e = e.Args[0]
	}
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
		p.text(strconv.Itoa(e.Int))
	case model.Text:
		p.text(`"` + escapes.Replace(e.Text) + `"`)
	case model.Bad:
		p.text("?")
	default:
		p.text(builtins[e.Op])
		p.arguments(e.Args)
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
		p.expr(right, own+1, last)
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
			p.expr(arg, op.level, isLast)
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
	for i, decl := range e.Decls {
		if i > 0 {
			p.text(", ")
		}
		p.decl(decl)
	}
	p.text(" |")
	p.space()
	p.expr(e.Args[len(e.Args)-1], lowest, true)
	if e.Op == model.Comprehension {
		p.text(" }")
	}
	p.mark(end)
	p.leave(outer)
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
	for _, s := range declared {
		p.enter(s)
	}
}
