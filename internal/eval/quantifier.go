package eval

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
)

// maxCandidates limits the values tried for a higher-order variable, multiplied over those that nest.
const maxCandidates = 1 << 12

// binder is one variable of a quantifier.
type binder struct {
	variable *model.Var
	mult     ast.Mult
	bound    *node
	apart    []*model.Var // declared `disj` with it, and earlier
	guards   []guard      // that can be tested as soon as it is bound
}

// guard is a part of a quantifier's body. A binding only counts if the part has the wanted value.
type guard struct {
	part    *node
	wanted  truth
	negated bool
}

func (c *compiler) compileBinders(n *node, calls *callStack) {
	for _, decl := range n.Decls {
		bound := c.compile(decl.Bound, calls)
		n.higher = n.higher || decl.Mult != ast.MultOne || decl.Bound.Type.Arity() > 1
		for i, variable := range decl.Vars {
			b := binder{variable: variable, mult: decl.Mult, bound: bound}
			if decl.Disj {
				b.apart = decl.Vars[:i]
			}
			n.binders = append(n.binders, b)
		}
	}
	for _, b := range slices.Backward(n.binders) {
		n.bind(b.variable)
		n.absorb(b.bound)
	}
	if n.Op != model.Sum && len(n.binders) > 1 {
		n.placeGuards(guard{part: n.args[0], wanted: truthOf(n.Op != model.ForAll)}, 0)
	}
}

// placeGuards splits a guard into the conditions it needs, and gives each to the last variable it mentions.
func (n *node) placeGuards(g guard, depth int) {
	part := g.part
	switch {
	case depth > 8: // parts may be shared, so that following them all would take exponential time
	case part.Op == model.Not:
		n.placeGuards(guard{part.args[0], g.wanted.not(), !g.negated}, depth+1)
		return
	case part.Op == model.Implies && g.wanted == no:
		n.placeGuards(guard{part.args[0], yes, !g.negated}, depth+1)
		n.placeGuards(guard{part.args[1], no, g.negated}, depth+1)
		return
	case part.Op == model.And && g.wanted == yes, part.Op == model.Or && g.wanted == no:
		for _, arg := range part.args {
			n.placeGuards(guard{arg, g.wanted, g.negated}, depth+1)
		}
		return
	}
	last := len(n.binders) - 1
	for last > 0 && !slices.Contains(part.free, n.binders[last].variable) {
		last--
	}
	if last < len(n.binders)-1 {
		n.binders[last].guards = append(n.binders[last].guards, g)
	}
}

// bindingWalk enumerates the bindings of a quantifier.
type bindingWalk struct {
	ev       *Evaluator
	binders  []binder
	position int
	visit    func(*Env) bool

	prune     bool     // skip the bindings that a guard rules out
	sign      polarity // of the body
	universal bool
	given     []instance.Relation // if set, the only value of each variable
	thrifty   bool                // a judge will decide sooner than a long walk

	incomplete bool // some variable had too many values to try
	stopped    bool // visit wants none of the judge's further bindings
}

// from binds the variables from the given one on. It returns false once visit does.
func (w *bindingWalk) from(index int, env *Env) bool {
	if index == len(w.binders) {
		return w.visit(env)
	}
	ev, b := w.ev, &w.binders[index]
	if ev.noOverflow && ev.operandOverflows(model.In, b.bound, env, w.position) {
		return true // a bound that overflows has no members
	}
	universalInteger := ev.noOverflow && w.universal && b.mult == ast.MultOne && isAllIntegers(b.bound, env)
	try := func(candidate relation) bool {
		ev.tick()
		for _, other := range b.apart {
			if !env.find(other).value.intersection(candidate).empty() {
				return true
			}
		}
		inner := env.bindValue(b.variable, candidate)
		inner.universalInteger = universalInteger
		return w.prune && !w.passes(b.guards, inner) || w.from(index+1, inner)
	}
	if w.given != nil {
		value := fromInstance(w.given[index], b.variable.Type.Arity())
		return !ev.conforms(value, b.mult, b.bound, env, w.position) || try(value)
	}
	var tried []relation
	for _, witness := range ev.world.witnesses[b.variable] {
		if !slices.ContainsFunc(tried, witness.equal) && ev.conforms(witness, b.mult, b.bound, env, w.position) {
			if tried = append(tried, witness); !try(witness) {
				return false
			}
		}
	}
	return w.candidates(b, env, func(candidate relation) bool {
		return slices.ContainsFunc(tried, candidate.equal) || try(candidate)
	})
}

func (w *bindingWalk) passes(guards []guard, env *Env) bool {
	for _, g := range guards {
		sign := w.sign
		if g.negated {
			sign = sign.flipped()
		}
		if w.ev.holds(g.part, env, w.position, sign) == g.wanted.not() {
			return false
		}
	}
	return true
}

// candidates offers every value of a variable, or marks the walk incomplete if there are too many.
func (w *bindingWalk) candidates(b *binder, env *Env, try func(relation) bool) bool {
	ev := w.ev
	if b.mult == ast.MultOne || b.mult == ast.MultLone {
		bound := ev.set(b.bound, env, w.position).rows
		offer := func(row []int32) bool {
			candidate := relation{bound.arity, row}
			return !ev.meetsArrows(candidate, b.bound, env, w.position) || try(candidate)
		}
		return (b.mult == ast.MultOne || offer(nil)) && bound.every(offer)
	}
	subsets := ev.countSubsets(b.bound, env, w.position)
	if subsets > ev.allowance || w.thrifty && subsets > fewCandidates {
		w.incomplete = true
		return true
	}
	defer func(allowance int) { ev.allowance = allowance }(ev.allowance)
	ev.allowance /= subsets
	bound := ev.set(b.bound, env, w.position).rows
	for members := range subsets {
		candidate := relation{arity: bound.arity}
		for i := range bound.size() {
			if members>>i&1 == 1 {
				candidate.cells = append(candidate.cells, bound.row(i)...)
			}
		}
		if allows(b.mult, candidate.size()) && ev.meetsArrows(candidate, b.bound, env, w.position) && !try(candidate) {
			return false
		}
	}
	return true
}

// countSubsets is exact up to maxCandidates, and above it otherwise.
func (ev *Evaluator) countSubsets(bound *node, env *Env, position int) int {
	const plenty = 30
	tuples := 1
	for _, factor := range ev.factors(nil, bound, env, position) {
		tuples = min(tuples*factor.size(), plenty)
	}
	return 1 << tuples
}

// decisiveBindings is how many settle a quantifier, by refuting the body of an `all` or satisfying that of another.
func decisiveBindings(op model.Op) int {
	if op == model.ForLone || op == model.ForOne {
		return 2
	}
	return 1
}

func (ev *Evaluator) quantified(n *node, env *Env, position int, sign polarity) truth {
	walk := bindingWalk{ev: ev, binders: n.binders, position: position, prune: true, thrifty: ev.judge != nil && n.args[0].higher}
	sought, enough := yes, decisiveBindings(n.Op)
	switch n.Op {
	case model.ForAll:
		sought, walk.sign, walk.universal = no, sign, sign == positive
	case model.ForNo:
		walk.sign, walk.universal = sign.flipped(), sign == positive
	case model.ForSome:
		walk.sign, walk.universal = sign, sign == negative
	}
	found := 0
	walk.visit = func(inner *Env) bool {
		switch ev.holds(n.args[0], inner, position, walk.sign) {
		case sought:
			found++
		case unknown:
			walk.incomplete = true
		}
		return found < enough
	}
	if walk.from(0, env); found < enough && walk.incomplete && ev.judge != nil {
		found, walk.incomplete = 0, false
		if offered := walk.judged(n, env, enough); found != offered {
			panic(failure{errJudgeDisagrees})
		}
	}
	switch {
	case found < enough && walk.incomplete:
		return unknown
	case n.Op == model.ForSome || n.Op == model.ForOne:
		return truthOf(found == 1)
	}
	return truthOf(found < enough)
}

// each visits all the bindings of a comprehension or a sum.
func (ev *Evaluator) each(n *node, env *Env, position int, visit func(*Env)) {
	walk := bindingWalk{ev: ev, binders: n.binders, position: position, prune: true}
	walk.visit = func(inner *Env) bool {
		visit(inner)
		return true
	}
	if walk.from(0, env); walk.incomplete {
		panic(failure{ErrUndecided})
	}
}

func (ev *Evaluator) comprehension(n *node, env *Env, position int) relation {
	out := relation{arity: len(n.binders)}
	ev.each(n, env, position, func(inner *Env) {
		if ev.decide(n.args[0], inner, position) {
			for _, b := range n.binders {
				out.cells = append(out.cells, inner.find(b.variable).value.cells...)
			}
			checkSize(len(out.cells))
		}
	})
	return out.normalized()
}

func (ev *Evaluator) sum(n *node, env *Env, position int) value {
	total, overflow := 0, false
	ev.each(n, env, position, func(inner *Env) {
		term := ev.number(n.args[0], inner, position)
		total, overflow = total+term.number, overflow || term.overflow
	})
	return ev.result(n, total, overflow)
}
