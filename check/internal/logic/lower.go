package logic

import (
	"encoding/binary"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/shortcut"
)

// stance is how a formula is used, which decides whether its quantifiers can be skolemized.
type stance struct {
	negative bool // the problem is helped by its being false
	exact    bool // its value matters both ways
	repeated bool // it is under a universal quantifier, over atoms or over time
	optional bool // it is under a disjunction
	inGoal   bool
	moment   int // tells apart uses at different times, which must not share a Skolem relation
	stack    int // tells apart calls that recursion cuts off at different depths
}

func (s stance) negated() stance {
	s.negative = !s.negative
	return s
}

// value is the stance of whatever is inside an expression.
func (s stance) value() stance { return stance{exact: true, stack: s.stack} }

// branch is the stance of an operand of a conjunction, or of a disjunction.
func (s stance) branch(conjunction bool) stance {
	s.optional = s.optional || conjunction == s.negative && s.outermost()
	return s
}

// under is the stance of the body of an existential, or of a universal.
func (s stance) under(existential bool) stance {
	if existential == s.negative {
		return stance{negative: s.negative, exact: s.exact, repeated: !s.exact, stack: s.stack}
	}
	return s
}

func (s stance) outermost() bool { return !s.exact && !s.repeated }

// elsewhen is the stance of the operand of a temporal operator.
func (l *Lowerer) elsewhen(s stance, existential bool) stance {
	if s = s.under(existential); s.outermost() {
		s.moment = l.stamp()
	}
	return s
}

func (l *Lowerer) stamp() int {
	l.stamps++
	return l.stamps
}

// scope binds a variable, and links to the bindings around it.
type scope struct {
	variable *model.Var
	value    *Term
	formula  *model.Expr // of a let, lowered again in the stance of each use
	outer    *scope
}

func (s *scope) with(variable *model.Var, value *Term) *scope {
	return &scope{variable: variable, value: value, outer: s}
}

func (s *scope) find(variable *model.Var) *scope {
	for s.variable != variable {
		s = s.outer
	}
	return s
}

func (l *Lowerer) freeVars(e *model.Expr) []*model.Var {
	if e.Op == model.VarRef {
		return []*model.Var{e.Var}
	}
	free, known := l.free[e]
	if known || len(e.Args) == 0 {
		return free
	}
	parts, bound := slices.Clone(e.Args), []*model.Var{e.Var}
	for _, decl := range e.Decls {
		parts, bound = append(parts, decl.Bound), append(bound, decl.Vars...)
	}
	for i, part := range parts {
		// A let's value and the first bound are outside the binder, though a shared tree may use its variable there.
		outside := e.Op == model.Let && i == 0 || i == len(e.Args)
		for _, variable := range l.freeVars(part) {
			if !slices.Contains(free, variable) && (outside || !slices.Contains(bound, variable)) {
				free = append(free, variable)
			}
		}
	}
	l.free[e] = free
	return free
}

func (l *Lowerer) freeValues(e *model.Expr, env *scope) []*Term {
	free := l.freeVars(e)
	values := make([]*Term, len(free))
	for i, variable := range free {
		values[i] = env.find(variable).value
	}
	return values
}

type loweredKey struct {
	expr   *model.Expr
	stance stance
	values string
}

// lower is memoised, since rewrites and calls make the typed tree a graph that may unfold exponentially.
func (l *Lowerer) lower(e *model.Expr, env *scope, s stance) *Term {
	if !e.Type.Formula {
		s = s.value()
	}
	if len(e.Args) == 0 {
		return l.lowerOnce(e, env, s)
	}
	var values []byte
	for _, value := range l.freeValues(e, env) {
		values = binary.AppendUvarint(values, uint64(value.ID))
	}
	key := loweredKey{e, s, string(values)}
	t := l.lowered[key]
	if t == nil || !l.may(shortcut.SharedLowering) {
		if l.steps++; l.steps%1024 == 1 {
			l.poll()
		}
		t = l.lowerOnce(e, env, s)
		l.lowered[key] = t
	}
	return t
}

func (l *Lowerer) poll() {
	if err := l.ctx.Err(); err != nil {
		panic(Stop{err})
	}
	if len(l.lowered) > 2*maxTerms {
		l.fail(l.problem.Command.Span, "too-large", "the calls of this command expand to more than %d terms", 2*maxTerms)
	}
}

func (l *Lowerer) lowerOnce(e *model.Expr, env *scope, s stance) *Term {
	switch {
	case e.Op == model.VarRef:
		binding := env.find(e.Var)
		if binding.formula != nil {
			return l.lower(binding.formula, binding.outer, s)
		}
		return binding.value
	case e.Op == model.Let:
		inner := env.with(e.Var, l.lower(e.Args[0], env, s.value()))
		if e.Args[0].Type.Formula {
			inner.formula, inner.value = e.Args[0], l.postponed(e.Args[0], env)
		}
		return l.lower(e.Args[1], inner, s)
	case e.Op == model.Call:
		return l.call(e, env, s)
	case !e.Type.Formula:
		return l.expression(e, env, s)
	case e.Op.IsTemporal():
		return l.temporal(e, env, s)
	case model.In <= e.Op && e.Op <= model.TotalOrder:
		return l.atomic(e, env, s)
	}
	return l.compound(e, env, s)
}

// postponed stands for a formula in all its stances. Its term in any one of them will not do: that may have been
// simplified, and have lost the variables that tell one use from another.
func (l *Lowerer) postponed(formula *model.Expr, env *scope) *Term {
	if l.formulas[formula] == 0 {
		l.formulas[formula] = len(l.formulas) + 1
	}
	return l.term(Label{Op: Postponed, N: l.formulas[formula]}, l.freeValues(formula, env)...)
}

func (l *Lowerer) call(e *model.Expr, env *scope, s stance) *Term {
	depth := 0
	for _, caller := range l.calls {
		if caller == e.Func {
			depth++
		}
	}
	if depth > l.options.Unroll {
		return l.cutOff(e)
	}
	var inner *scope
	args := l.sets(e.Args, env, s)
	for _, decl := range e.Func.Params {
		for _, param := range decl.Vars {
			inner, args = inner.with(param, args[0]), args[1:]
		}
	}
	if l.options.Unroll > 0 {
		s.stack = l.stamp()
	}
	l.calls = append(l.calls, e.Func)
	result := l.lower(e.Func.Body, inner, s)
	l.calls = l.calls[:len(l.calls)-1]
	if result.staysNumber() {
		return result
	}
	return l.asSet(result)
}

// staysNumber reports whether a function that returns t leaves it as it is. The Analyzer converts only a body whose
// type is that of a number, and not an if-else, a call that is cut off, or `0-8`, which are typed as sets.
func (t *Term) staysNumber() bool { return t.Op == IfElse || t.Op == Constant && t.Text != "" }

func (l *Lowerer) unconverted(n int) *Term {
	return l.term(Label{Op: Constant, Arity: Number, N: n, Text: "typed as a set"})
}

// cutOff is the value of a recursive call that goes too deep.
func (l *Lowerer) cutOff(call *model.Expr) *Term {
	if l.options.Unroll == 0 {
		l.fail(call.Span, "recursion", "`%s` calls itself; set `unroll` to the depth of recursion to follow", call.Func.Name)
	}
	if call.Func.Result == nil {
		return l.falsity()
	}
	result := call.Func.Result.Bound.Type
	if slices.ContainsFunc(result.Products, func(p []*model.Sig) bool { return len(p) == 1 && p[0] == model.Int }) {
		return l.unconverted(0)
	}
	return l.power(l.Sig(model.None), result.Arity())
}

func (l *Lowerer) compound(e *model.Expr, env *scope, s stance) *Term {
	implication := func(premise, conclusion *model.Expr, s stance) *Term {
		s = s.branch(false)
		return l.implies(l.lower(premise, env, s.negated()), l.lower(conclusion, env, s))
	}
	switch e.Op {
	case model.Not:
		return l.not(l.lower(e.Args[0], env, s.negated()))
	case model.And, model.Or:
		operands := make([]*Term, len(e.Args))
		for i, arg := range e.Args {
			operands[i] = l.lower(arg, env, s.branch(e.Op == model.And))
		}
		if e.Op == model.And {
			return l.and(operands...)
		}
		return l.or(operands...)
	case model.Implies:
		return implication(e.Args[0], e.Args[1], s)
	case model.Iff:
		both := s.value()
		if l.options.NoOverflow {
			both.negative = s.negative
			return l.and(implication(e.Args[0], e.Args[1], both), implication(e.Args[1], e.Args[0], both))
		}
		return l.apply(Iff, Formula, l.lower(e.Args[0], env, both), l.lower(e.Args[1], env, both))
	case model.IfElse:
		both := s.value()
		both.negative = s.negative
		s = s.branch(true).branch(false)
		return l.and(
			l.implies(l.lower(e.Args[0], env, both.negated()), l.lower(e.Args[1], env, s)),
			l.or(l.lower(e.Args[0], env, both), l.lower(e.Args[2], env, s)))
	case model.ForLone:
		return l.atMostOne(e, env, s)
	case model.ForOne:
		return l.exactlyOne(e, env, s)
	}
	return l.quantified(e, env, s)
}

func (l *Lowerer) temporal(e *model.Expr, env *scope, s stance) *Term {
	operand := func(i int, existential bool) *Term {
		return l.lower(e.Args[i], env, l.elsewhen(s, existential))
	}
	direction := Until
	if e.Op.IsPast() {
		direction = Since
	}
	switch e.Op {
	case model.After:
		return l.next(operand(0, !s.negative))
	case model.Before:
		return l.apply(Before, Formula, operand(0, !s.negative))
	case model.Eventually, model.Once:
		return l.lasting(direction, l.truth(), operand(0, true))
	case model.Always, model.Historically:
		return l.not(l.lasting(direction, l.truth(), l.not(operand(0, false))))
	}
	// Either operand may have to hold in many states, whichever way the formula is used, but for the goal of an until.
	meanwhile := operand(0, s.negative)
	if e.Op == model.Until || e.Op == model.Since {
		return l.lasting(direction, meanwhile, operand(1, true))
	}
	return l.not(l.lasting(direction, l.not(meanwhile), l.not(operand(1, false))))
}

func (l *Lowerer) atomic(e *model.Expr, env *scope, s stance) *Term {
	if l.options.Settled[e] {
		return l.truth()
	}
	var operands []*Term
	if model.Less <= e.Op && e.Op <= model.GreaterEqual {
		operands = l.numbers(e.Args, env, s)
	} else {
		operands = l.sets(e.Args, env, s)
	}
	var t *Term
	switch a, b := operands[0], operands[len(operands)-1]; e.Op {
	case model.In:
		t = l.and(l.sized(e.Right, a), l.within(a, e.Args[1], env, s))
	case model.Equal:
		t = l.equal(a, b)
	case model.Less:
		t = l.apply(Less, Formula, a, b)
	case model.Greater:
		t = l.apply(Less, Formula, b, a)
	case model.LessEqual:
		t = l.not(l.apply(Less, Formula, b, a))
	case model.GreaterEqual:
		t = l.not(l.apply(Less, Formula, a, b))
	case model.IsEmpty:
		t = l.not(l.some(a))
	case model.IsSome:
		t = l.some(a)
	case model.IsLone:
		t = l.sized(ast.MultLone, a)
	case model.IsOne:
		t = l.sized(ast.MultOne, a)
	case model.Disjoint:
		t = l.disjoint(operands)
	case model.TotalOrder:
		t = l.totalOrder(e, a, operands[1], b)
	}
	return l.guardOverflow(t, operands, s)
}

func (l *Lowerer) disjoint(relations []*Term) *Term {
	var conditions []*Term
	earlier := relations[0]
	for _, relation := range relations[1:] {
		conditions = append(conditions, l.apart(earlier, relation))
		earlier = l.apply(Union, relation.Arity, earlier, relation)
	}
	return l.and(conditions...)
}
