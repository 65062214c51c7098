package translate

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// lifter reads Figure 2 backwards: it finds the formula with `G` and `F` whose embedding is a
// hand-written one. Where the solver needs all later states, that takes a mention of the loop:
//
//	to be satisfied                      lifted
//	some t: s.*next | p                  F p
//	infinite and all t: s.*next | p      G p
//
// and, where the formula is to be refuted, their negations.
type lifter struct {
	*translator
	states  map[*model.Var]bool // those that have been lifted away
	letters int
	failed  bool
}

// lifted is the paragraph with LTL letters, or nil if there is none with the same meaning.
func (t *translator) lifted(p paragraph) *model.Expr {
	l := &lifter{translator: t, states: map[*model.Var]bool{}}
	if result := l.lift(p.body, nil, p.polarity()); !l.failed && l.letters > 0 {
		return result
	}
	return nil
}

// lift rewrites e for the state now, which is nil for the first.
func (l *lifter) lift(e *model.Expr, now *model.Var, p polarity) *model.Expr {
	if result := l.liftGuarded(e, now, p); result != nil {
		return result
	}
	if e.Op == model.ForSome && p == positive || e.Op == model.ForAll && p == negative {
		if at := slices.IndexFunc(e.Decls, func(decl *model.Decl) bool { return l.isFuture(decl, now) }); at >= 0 {
			return l.liftQuantifier(e, at, now, p)
		}
	}
	if read := l.liftRead(e, now); read != nil {
		return read
	}
	// What is left would be read in the current state, or has lost its binder.
	l.failed = l.failed || e.Op == model.VarRef && l.states[e.Var] || e.Op == model.FieldRef && e.Field.Idiom != model.Immutable ||
		e.Op == model.Call && e.Func.Stateless != nil || e.Op.IsTemporal()
	operands := make([]*model.Expr, len(e.Args))
	for i, arg := range e.Args {
		if e.Op == model.Let && i == 0 {
			operands[i] = l.lift(arg, now, exact)
			l.failed = l.failed || l.traitsOf(operands[i])&stateful != 0 // it would follow the state
		} else {
			operands[i] = l.lift(arg, now, operandPolarity(e, i, p))
		}
	}
	return with(l.liftBounds(e, now), e.Op, operands...)
}

func (l *lifter) liftBounds(e *model.Expr, now *model.Var) *model.Expr {
	return mapBounds(e, func(bound *model.Expr) *model.Expr { return l.lift(bound, now, exact) })
}

// liftGuarded lifts `infinite and all …` or `finite or some …`, and is nil for anything else.
func (l *lifter) liftGuarded(e *model.Expr, now *model.Var, p polarity) *model.Expr {
	junction, guard, quantifier := model.And, "infinite", model.ForAll
	if p == negative {
		junction, guard, quantifier = model.Or, "finite", model.ForSome
	}
	if e.Op != junction || len(e.Args) != 2 || p != positive && p != negative {
		return nil
	}
	for _, pair := range [][2]*model.Expr{{e.Args[0], e.Args[1]}, {e.Args[1], e.Args[0]}} {
		other, q := pair[0], pair[1]
		if q.Op != quantifier || !l.isFuture(q.Decls[0], now) {
			continue
		}
		switch {
		case isTraceName(l.model, other, guard):
			return l.liftQuantifier(q, 0, now, p)
		case junction == model.Or && other.Op == model.Implies && isTraceName(l.model, other.Args[1], guard):
			// `a implies finite or b` is read as `(a implies finite) or b`.
			return with(other, model.Implies, l.lift(other.Args[0], now, p.flipped()), l.liftQuantifier(q, 0, now, p))
		}
	}
	return nil
}

// liftQuantifier turns one declaration of a quantifier into a letter.
func (l *lifter) liftQuantifier(e *model.Expr, at int, now *model.Var, p polarity) *model.Expr {
	quantified := func(decls []*model.Decl, body *model.Expr) *model.Expr {
		if len(decls) == 0 {
			return body
		}
		return &model.Expr{Op: e.Op, Type: e.Type, Span: e.Span, Decls: decls, Args: []*model.Expr{body}}
	}
	state, letter := e.Decls[at].Vars[0], model.LetterF
	if e.Op == model.ForAll {
		letter = model.LetterG
	}
	l.states[state] = true
	l.letters++
	inner := model.Formula(letter, e.Span, l.lift(quantified(e.Decls[at+1:], e.Args[0]), state, p))
	return l.liftBounds(quantified(e.Decls[:at], inner), now)
}

func (l *lifter) isNow(e *model.Expr, now *model.Var) bool {
	if now == nil {
		return isTraceName(l.model, e, "first")
	}
	return e.Op == model.VarRef && e.Var == now
}

// isFuture reports whether a declaration is of one variable, over now and all later states.
func (l *lifter) isFuture(decl *model.Decl, now *model.Var) bool {
	switch bound := decl.Bound; {
	case len(decl.Vars) != 1 || decl.Mult != ast.MultOne:
		return false
	case bound.Op == model.SigRef:
		return now == nil && bound.Sig == l.model.Trace.State
	case bound.Op != model.Join || !l.isNow(bound.Args[0], now):
		return false
	}
	steps := decl.Bound.Args[1]
	return steps.Op == model.ReflexiveClosure && isTraceName(l.model, steps.Args[0], "next") ||
		l.model.Trace.Module.Builtin && isTraceName(l.model, steps, "future")
}

// liftRead drops the state from `a.field.now` or `now.field`, and is nil for anything else.
func (l *lifter) liftRead(e *model.Expr, now *model.Var) *model.Expr {
	switch {
	case e.Op != model.Join:
		return nil
	case l.isNow(e.Args[1], now):
		return l.withoutState(e.Args[0], now, model.LocalState, 1)
	case l.isNow(e.Args[0], now):
		return l.withoutState(e.Args[1], now, model.GlobalState, 0)
	}
	return nil
}

// withoutState follows one side of a chain of joins to the mutable field at its end.
func (l *lifter) withoutState(e *model.Expr, now *model.Var, idiom model.Idiom, side int) *model.Expr {
	if e.Op == model.FieldRef && e.Field.Idiom == idiom {
		read := *e
		read.Type = e.Field.StatelessType()
		return &read
	}
	if e.Op != model.Join || e.Args[side].Type.Arity() < 2 {
		return nil
	}
	operands := make([]*model.Expr, 2)
	if operands[side] = l.withoutState(e.Args[side], now, idiom, side); operands[side] == nil {
		return nil
	}
	operands[1-side] = l.lift(e.Args[1-side], now, exact)
	join := with(e, model.Join, operands...)
	join.Type = operands[0].Type.Join(operands[1].Type)
	return join
}
