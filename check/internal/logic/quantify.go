package logic

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/shortcut"
)

func firstOrder(decl *model.Decl) bool {
	return decl.Mult == ast.MultOne && decl.Bound.Type.Arity() == 1
}

// binder is one variable of a quantifier.
type binder struct {
	variable     *model.Var
	bound, value *Term
	single       bool // it is one atom
	chosen       bool // by the solver, for each binding of the quantifiers around it
	skolem       *Skolem
}

// higherOrder reports whether some variable of a quantifier is not a single atom.
func higherOrder(e *model.Expr) bool {
	return slices.ContainsFunc(e.Decls, func(decl *model.Decl) bool { return !firstOrder(decl) })
}

// quantified lowers all, no and some, each as an existential that may be negated.
func (l *Lowerer) quantified(e *model.Expr, env *scope, s stance) *Term {
	existential := e.Op == model.ForSome
	wanted := existential != s.negative // the problem is helped by finding a binding
	if higherOrder(e) && !wanted {
		// No witness can be chosen within it, since each of its sets would need another.
		s = stance{exact: true, negative: s.negative, stack: s.stack}
	}
	binders, guard, env := l.declare(e, env, s, wanted, slotAbove(l.freeValues(e, env)...))
	inner := s.under(existential)
	if e.Op == model.ForNo {
		inner = inner.negated()
	}
	body := l.lower(e.Args[0], env, inner)
	if e.Op == model.ForAll {
		body = l.not(body)
	}
	found := l.bind(binders, l.and(guard, body), s)
	if existential {
		return found
	}
	return l.not(found)
}

// exactlyOne lowers `one`.
func (l *Lowerer) exactlyOne(e *model.Expr, env *scope, s stance) *Term {
	if !higherOrder(e) {
		return l.sized(ast.MultOne, l.comprehension(e, env, s))
	}
	s = s.branch(true)
	some := s
	if s.negative {
		some = s.value()
	}
	binders, guard, inner := l.declare(e, env, some, true, slotAbove(l.freeValues(e, env)...))
	return l.and(l.bind(binders, l.and(guard, l.lower(e.Args[0], inner, s.value())), some), l.atMostOne(e, env, s))
}

// atMostOne lowers `lone`. Over sets or relations, it denies that there are two different bindings.
func (l *Lowerer) atMostOne(e *model.Expr, env *scope, s stance) *Term {
	if !higherOrder(e) {
		return l.sized(ast.MultLone, l.comprehension(e, env, s))
	}
	if !s.negative {
		s = s.value()
	}
	slot := slotAbove(l.freeValues(e, env)...)
	these, thisGuard, thisEnv := l.declare(e, env, s, true, slot)
	those, thatGuard, thatEnv := l.declare(e, env, s, true, slot+len(these)*slotStep)
	same := make([]*Term, len(these))
	for i := range same {
		same[i] = l.equal(these[i].value, those[i].value)
	}
	both := l.and(thisGuard, thatGuard, l.lower(e.Args[0], thisEnv, s.value()), l.lower(e.Args[0], thatEnv, s.value()))
	return l.not(l.bind(append(these, those...), l.and(both, l.not(l.and(same...))), s))
}

// declare binds a quantifier's variables from slot on. The guard is what their bounds do not already ensure.
func (l *Lowerer) declare(e *model.Expr, env *scope, s stance, wanted bool, slot int) (binders []binder, guard *Term, inner *scope) {
	var guards []*Term
	chooses := wanted && !s.exact && l.worthChoosing(e)
	for _, decl := range e.Decls {
		bound, outer := l.set(decl.Bound, env, s), env
		guards = append(guards, l.usableBound(bound))
		for i, variable := range decl.Vars {
			b := binder{variable: variable, bound: bound, single: firstOrder(decl)}
			switch {
			case wanted && s.outermost() && l.may(shortcut.Skolems):
				b.skolem = l.skolem(variable, bound, b.single, s)
				b.value = b.skolem.Term
				l.setKeys(b.value, boundKeys(decl.Mult, decl.Bound))
			case chooses:
				b.chosen, b.value = true, l.chosenAtom(slot)
			case !wanted && b.single && l.options.NoOverflow && bound.isInt():
				b.value = l.variable(slot+1, 1, true)
			default:
				b.value = l.variable(slot, bound.Arity, b.single)
			}
			if b.skolem != nil || b.chosen || !b.single {
				guards = append(guards, l.sized(decl.Mult, b.value), l.within(b.value, decl.Bound, outer, s))
			}
			if decl.Disj {
				guards = append(guards, l.apartFrom(b.value, binders[len(binders)-i:])...)
			}
			binders, env, slot = append(binders, b), env.with(variable, b.value), slot+slotStep
		}
	}
	return binders, l.and(guards...), env
}

func (l *Lowerer) apartFrom(value *Term, others []binder) []*Term {
	conditions := make([]*Term, len(others))
	for i, other := range others {
		conditions[i] = l.apart(other.value, value)
	}
	return conditions
}

func (l *Lowerer) bind(binders []binder, body *Term, s stance) *Term {
	for _, b := range slices.Backward(binders) {
		switch {
		case b.skolem != nil:
			if s.optional {
				b.skolem.Needs = body
				if s.moment != 0 {
					b.skolem.Needs = l.eventually(body)
				}
			}
		case b.chosen:
			body = l.term(Label{Op: Choose, N: b.value.N}, b.bound, body)
		case b.single:
			body = l.exists(b.value.N, b.bound, body)
		case s.exact:
			body = l.term(Label{Op: Search, N: b.value.N, Var: b.variable}, b.bound, body)
		default:
			body = l.term(Label{Op: Choose, N: b.value.N, Var: b.variable}, b.bound, body)
		}
	}
	return body
}

// skolem makes a relation for a variable. One serves for all states, as only one state needs a witness.
func (l *Lowerer) skolem(variable *model.Var, bound *Term, single bool, s stance) *Skolem {
	skolem := &Skolem{Var: variable, Within: bound, Single: single, InGoal: s.inGoal && variable.NameSpan.File != nil}
	switch {
	case !l.may(shortcut.BoundsFromValues):
		skolem.Within = l.power(l.Possible(model.Univ.Type), bound.Arity)
	case s.moment != 0 || bound.Looping:
		skolem.Within = l.everPossible(bound)
	}
	skolem.Term = l.term(Label{Op: Witness, Arity: bound.Arity, N: len(l.Skolems)})
	l.Skolems = append(l.Skolems, skolem)
	return skolem
}

// everPossible is a term that does not vary, and has every tuple that t has in any state.
// Types will not do for this, since an argument need not have its parameter's type.
func (l *Lowerer) everPossible(t *Term) *Term {
	if !t.Varying {
		return t
	}
	switch t.Op {
	case Sig:
		return l.Possible(t.Sig.Type)
	case Field:
		return l.Possible(t.Field.Type)
	case Next, Difference:
		return l.everPossible(t.Args[0])
	case IfElse:
		return l.apply(Union, t.Arity, l.everPossible(t.Args[1]), l.everPossible(t.Args[2]))
	case Override:
		return l.apply(Union, t.Arity, l.everPossible(t.Args[0]), l.everPossible(t.Args[1]))
	case Union, Intersection, Product, Domain, Range, Join, Transpose, Closure, Identity:
		args := make([]*Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = l.everPossible(arg)
		}
		return l.term(t.Label, args...)
	}
	return l.power(l.Possible(model.Univ.Type), t.Arity)
}

// Possible is the constant relation of all tuples that a type may have.
func (l *Lowerer) Possible(typ model.Type) *Term {
	return l.ofType(typ, func(sig *model.Sig) *Term { return l.term(Label{Op: Possible, Arity: 1, Sig: sig}) })
}

// ofType is the union of a type's products, over the given sets for its signatures.
func (l *Lowerer) ofType(typ model.Type, atoms func(*model.Sig) *Term) (union *Term) {
	for _, columns := range typ.Products {
		product := atoms(columns[0])
		for _, sig := range columns[1:] {
			product = l.product(product, atoms(sig))
		}
		if union != nil {
			product = l.apply(Union, union.Arity, union, product)
		}
		union = product
	}
	return union
}

// comprehension lowers a Sum, or gives the set of the bindings that satisfy any other binder's body.
func (l *Lowerer) comprehension(e *model.Expr, env *scope, s stance) *Term {
	label := Label{Op: Comprehension, N: slotAbove(l.freeValues(e, env)...)}
	var binders []binder
	var args, guards []*Term
	for _, decl := range e.Decls {
		bound := l.set(decl.Bound, env, s)
		guards = append(guards, l.usableBound(bound))
		for i, variable := range decl.Vars {
			value := l.variable(label.N+len(binders)*slotStep, 1, true)
			if decl.Disj {
				guards = append(guards, l.apartFrom(value, binders[len(binders)-i:])...)
			}
			binders, args, env = append(binders, binder{value: value}), append(args, bound), env.with(variable, value)
		}
	}
	body := l.lower(e.Args[0], env, s.value())
	l.at = e.Span
	if e.Op == model.Sum {
		label.Op, label.Arity = Sum, Number
		return l.term(label, append(args, l.and(guards...), l.asNumber(body))...)
	}
	label.Arity = len(binders)
	return l.term(label, append(args, l.and(append(guards, body)...))...)
}
