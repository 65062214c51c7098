package logic

import (
	"cmp"
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/shortcut"
)

func (l *Lowerer) term(label Label, args ...*Term) *Term {
	t, fresh := l.table.intern(label, args...)
	if fresh {
		l.grew(t)
	}
	return t
}

func (l *Lowerer) apply(op Op, arity int, args ...*Term) *Term {
	return l.term(Label{Op: op, Arity: arity}, args...)
}

func (l *Lowerer) truth() *Term { return l.apply(And, Formula) }

func (l *Lowerer) falsity() *Term { return l.not(l.truth()) }

func (t *Term) isTrue() bool { return t.Op == And && len(t.Args) == 0 }

func (t *Term) isFalse() bool { return t.Op == Not && t.Args[0].isTrue() }

func (l *Lowerer) not(t *Term) *Term {
	if t.Op == Not {
		return t.Args[0]
	}
	return l.apply(Not, Formula, t)
}

func (l *Lowerer) nots(terms []*Term) []*Term {
	negated := make([]*Term, len(terms))
	for i, t := range terms {
		negated[i] = l.not(t)
	}
	return negated
}

func (l *Lowerer) and(terms ...*Term) *Term {
	var conjuncts []*Term
	for _, t := range terms {
		if t.isFalse() {
			return t
		}
		conjuncts = append(conjuncts, t.conjuncts()...)
	}
	// Oldest first is about the order written, in which a guard comes before what it may make needless.
	// A Search goes last, since a guard that is false spares it.
	rank := func(t *Term) int {
		if t.searches {
			return t.ID + 2*maxTerms
		}
		return t.ID
	}
	slices.SortFunc(conjuncts, func(a, b *Term) int { return cmp.Compare(rank(a), rank(b)) })
	if conjuncts = slices.Compact(conjuncts); len(conjuncts) == 1 {
		return conjuncts[0]
	}
	return l.apply(And, Formula, conjuncts...)
}

func (t *Term) conjuncts() []*Term {
	if t.Op == And {
		return t.Args
	}
	return []*Term{t}
}

func (l *Lowerer) or(terms ...*Term) *Term { return l.not(l.and(l.nots(terms)...)) }

func (l *Lowerer) implies(a, b *Term) *Term { return l.not(l.and(a, l.not(b))) }

func (l *Lowerer) next(t *Term) *Term {
	// A primed number is a set, which shows only if there are no Int atoms.
	if !t.Varying && l.may(shortcut.TemporalLaws) && (t.Op != AtomOf || l.options.IntMin < 0) {
		return t
	}
	return l.apply(Next, t.Arity, t)
}

// lasting builds Until or Since, of which the other temporal operators are special cases and duals.
func (l *Lowerer) lasting(op Op, meanwhile, goal *Term) *Term {
	if l.may(shortcut.TemporalLaws) && (!goal.Varying || goal.Op == op && goal.Args[0].isTrue()) {
		return goal
	}
	return l.apply(op, Formula, meanwhile, goal)
}

func (l *Lowerer) eventually(t *Term) *Term { return l.lasting(Until, l.truth(), t) }

func (l *Lowerer) always(t *Term) *Term { return l.not(l.eventually(l.not(t))) }

func (t *Term) isEventually() bool { return t.Op == Until && t.Args[0].isTrue() }

// Sig is the value of a signature.
func (l *Lowerer) Sig(sig *model.Sig) *Term {
	if sig.EqualsSupersets {
		return l.unionOf(sig.Supersets)
	}
	t := l.term(Label{Op: Sig, Arity: 1, Sig: sig})
	t.Varying = sig.Var || sig == model.Univ && l.varyingUniverse
	if sig.Mult == ast.MultOne || sig.Mult == ast.MultLone {
		l.setKeys(t, 1)
	}
	return t
}

func (l *Lowerer) unionOf(sigs []*model.Sig) *Term {
	union := l.Sig(sigs[0])
	for _, sig := range sigs[1:] {
		union = l.apply(Union, 1, union, l.Sig(sig))
	}
	return union
}

func (l *Lowerer) field(field *model.Field) *Term {
	t := l.term(Label{Op: Field, Arity: field.Type.Arity(), Field: field})
	t.Varying = field.Var
	l.setKeys(t, fieldKeys(field))
	return t
}

func (l *Lowerer) setKeys(leaf *Term, keys uint64) {
	if l.may(shortcut.Keys) {
		leaf.keys = keys
	}
}

func (l *Lowerer) variable(slot, arity int, single bool) *Term {
	label := Label{Op: Variable, Arity: arity, N: slot}
	if !single {
		label.Text = "set" // a Choose may use the same slot as an Exists
	}
	t := l.term(label)
	if single {
		l.setKeys(t, 1)
	}
	return t
}

func (l *Lowerer) product(a, b *Term) *Term { return l.apply(Product, a.Arity+b.Arity, a, b) }

func (l *Lowerer) power(set *Term, arity int) *Term {
	if arity == 1 {
		return set
	}
	return l.product(l.power(set, arity-1), set)
}

func (l *Lowerer) joinOn(columns int, a, b *Term) *Term {
	return l.term(Label{Op: Join, Arity: a.Arity + b.Arity - 2*columns, N: columns}, a, b)
}

func (l *Lowerer) join(a, b *Term) *Term { return l.joinOn(1, a, b) }

func (l *Lowerer) closure(t *Term) *Term { return l.apply(Closure, 2, t) }

func (l *Lowerer) iden() *Term { return l.apply(Identity, 2, l.Sig(model.Univ)) }

func (l *Lowerer) reflexiveClosure(t *Term) *Term { return l.apply(Union, 2, l.closure(t), l.iden()) }

func (l *Lowerer) constant(n int) *Term { return l.term(Label{Op: Constant, Arity: Number, N: n}) }

// asSet reads a number as its atom.
func (l *Lowerer) asSet(t *Term) *Term {
	if t.Arity == Number {
		return l.apply(AtomOf, 1, t)
	}
	return t
}

// asNumber reads a set as the sum of its integers.
func (l *Lowerer) asNumber(t *Term) *Term {
	switch {
	case t.Arity == Number:
		return t
	case t.Op == AtomOf:
		return t.Args[0]
	}
	return l.apply(SumAtoms, Number, t)
}

func (l *Lowerer) subset(a, b *Term) *Term { return l.apply(Subset, Formula, a, b) }

// member is subset, but looks a tuple up one column at a time, so that no product is built and other tuples share the joins.
func (l *Lowerer) member(a, b *Term) *Term {
	if a.Op != Product || b.Op == Product || !l.may(shortcut.Lookups) {
		return l.subset(a, b)
	}
	switch left, right := a.Args[0], a.Args[1]; {
	case left.Op == Product:
		return l.member(l.product(left.Args[0], l.product(left.Args[1], right)), b)
	case left.AtMostOne() && left.Op != Variable:
		return l.implies(l.some(left), l.member(right, l.join(left, b)))
	}
	return l.subset(a, b)
}

func (l *Lowerer) equal(a, b *Term) *Term {
	if a.Op == AtomOf && b.Op == AtomOf {
		return l.apply(SameNumber, Formula, a.Args[0], b.Args[0])
	}
	return l.apply(Equal, Formula, a, b)
}

func (l *Lowerer) some(t *Term) *Term { return l.apply(Some, Formula, t) }

func (l *Lowerer) apart(a, b *Term) *Term {
	return l.not(l.some(l.apply(Intersection, a.Arity, a, b)))
}

// sized says that a relation has as many tuples as mult allows.
func (l *Lowerer) sized(mult ast.Mult, t *Term) *Term {
	switch mult {
	case ast.MultSome:
		return l.some(t)
	case ast.MultLone:
		return l.apply(Lone, Formula, t)
	case ast.MultOne:
		return l.and(l.some(t), l.apply(Lone, Formula, t))
	}
	return l.truth()
}

// slotAbove is a slot that none of the terms reads, and so can be bound around them.
func slotAbove(terms ...*Term) int {
	slot := 0
	for _, t := range terms {
		if len(t.Free) > 0 {
			slot = max(slot, t.Free[len(t.Free)-1]/slotStep*slotStep+slotStep)
		}
	}
	return slot
}

// forAll quantifies over the tuples of bound. The body may mention only bound and others.
func (l *Lowerer) forAll(bound *Term, body func(tuple *Term) *Term, others ...*Term) *Term {
	slot := max(slotAbove(bound), slotAbove(others...))
	return l.not(l.exists(slot, bound, l.not(body(l.variable(slot, bound.Arity, true)))))
}

// exists quantifies, and leaves outside the quantifier whatever need not be repeated for each tuple.
func (l *Lowerer) exists(slot int, bound, body *Term) *Term {
	if !l.may(shortcut.Narrowing) {
		return l.term(Label{Op: Exists, N: slot}, bound, body)
	}
	key := existsKey{slot, bound, body}
	if l.narrowed[key] == nil {
		l.narrowed[key] = l.narrow(slot, bound, body)
	}
	return l.narrowed[key]
}

type existsKey struct {
	slot        int
	bound, body *Term
}

func (l *Lowerer) narrow(slot int, bound, body *Term) *Term {
	if !body.reads(slot) {
		return l.and(l.some(bound), body)
	}
	inside, outside := partition(body.conjuncts(), func(t *Term) bool { return t.reads(slot) })
	if len(outside) > 0 {
		return l.and(append(outside, l.exists(slot, bound, l.and(inside...)))...)
	}
	// Moving `eventually` out brings `all x | always p` to the top, where it is asserted state by state.
	timed, static := partition(inside, func(t *Term) bool { return t.Varying })
	if len(timed) == 1 && timed[0].isEventually() && !bound.Varying {
		return l.eventually(l.exists(slot, bound, l.and(append(static, timed[0].Args[1])...)))
	}
	if body.Op == Not && body.Args[0].Op == And {
		together, alone := partition(l.nots(body.Args[0].Args), func(t *Term) bool {
			return len(t.Free) == len(body.Free) && t.Varying == body.Varying && !t.Looping
		})
		if len(alone) > 0 {
			cases := []*Term{l.exists(slot, bound, l.or(together...))}
			for _, t := range alone {
				cases = append(cases, l.exists(slot, bound, t))
			}
			return l.or(cases...)
		}
	}
	return l.term(Label{Op: Exists, N: slot}, bound, body)
}

func partition(terms []*Term, test func(*Term) bool) (pass, fail []*Term) {
	for _, t := range terms {
		if test(t) {
			pass = append(pass, t)
		} else {
			fail = append(fail, t)
		}
	}
	return pass, fail
}
