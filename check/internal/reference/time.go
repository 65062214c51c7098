package reference

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// moment is when a formula is read. A lasso passes all its states in round 0, and those of its loop
// in each later round. A past operator can tell one more round from the others than its operands can.
type moment struct {
	state, round int
	atom         int // the current state in the paper's LTL
}

// closeLoop lets the solver choose the state that follows the last one.
func (e *encoder) closeLoop() {
	if e.loop = []lit{yes}; e.steps == 1 {
		return
	}
	e.loop = make([]lit, e.steps)
	for state := range e.loop {
		e.loop[state] = e.variable()
	}
	e.require(e.counted(ast.MultOne, e.loop))
}

// moments lists those up to the end of a round, whether or not the trace visits them.
func (e *encoder) moments(lastRound int) (list []moment) {
	for round := range lastRound + 1 {
		for state := range e.steps {
			list = append(list, moment{state: state, round: round})
		}
	}
	return list
}

func (e *encoder) visited(at moment) lit {
	if at.round == 0 || at.state == e.steps-1 {
		return yes
	}
	return e.any(e.loop[:at.state+1]...)
}

// eachNext visits the moments that may come next, each with the condition that it does.
func (e *encoder) eachNext(at moment, visit func(next moment, is lit)) {
	if at.state+1 < e.steps {
		visit(moment{at.state + 1, at.round, at.atom}, yes)
		return
	}
	for state, is := range e.loop {
		visit(moment{state, at.round + 1, at.atom}, is)
	}
}

func (e *encoder) primed(operand *node, env *binding, at moment) value {
	result := value{rows: matrix{arity: operand.Type.Arity()}, overflow: no}
	e.eachNext(at, func(next moment, is lit) {
		v := e.set(operand, env, next)
		result.rows, result.overflow = e.union(result.rows, e.when(is, v.rows)), e.or(result.overflow, e.and(is, v.overflow))
	})
	return result
}

// temporal is one of Alloy 6's operators.
func (e *encoder) temporal(n *node, env *binding, at moment, u use) lit {
	operand := func(i int, when moment) lit {
		when.atom = at.atom
		return e.holds(n.args[i], env, when, u.repeated())
	}
	switch n.Op {
	case model.After:
		var cases []lit
		e.eachNext(at, func(next moment, is lit) { cases = append(cases, e.and(is, operand(0, next))) })
		return e.any(cases...)
	case model.Before:
		earlier := no
		if at.state > 0 {
			earlier = operand(0, moment{state: at.state - 1, round: at.round})
		}
		if at.round == 0 {
			return earlier
		}
		return e.choose(e.loop[at.state], operand(0, moment{state: e.steps - 1, round: at.round - 1}), earlier)
	}

	// The others are `path until goal`, forwards or backwards, or the dual of that. Once the operands
	// repeat, one more round shows all that they will ever do.
	all, now := e.moments(n.timingIn(env).past+1), at.round*e.steps+at.state
	farthestFirst := all[:now+1]
	if !n.Op.IsPast() {
		farthestFirst = all[now:]
		slices.Reverse(farthestFirst)
	}
	sign := constant(n.Op == model.Eventually || n.Op == model.Until || n.Op == model.Once || n.Op == model.Since)
	reached := no
	for _, when := range farthestFirst {
		if len(n.args) == 2 {
			reached = e.and(reached, e.implies(e.visited(when), sign*operand(0, when)))
		}
		reached = e.or(reached, e.and(e.visited(when), sign*operand(len(n.args)-1, when)))
	}
	return sign * reached
}

// trace is what the module `trace` says of the paper's states.
type trace struct {
	states, first, next, later matrix
	infinite                   lit
}

func (e *encoder) openTrace() *trace {
	read := func(name string, arity int) matrix {
		for _, object := range e.model.Trace.Module.Names[name] {
			if f, ok := object.(*model.Func); ok && len(f.Params) == 0 && f.Result != nil && f.Result.Bound.Type.Arity() == arity {
				return e.set(e.compile(f.Body, nil), nil, moment{}).rows
			}
		}
		refuse("unsupported: the module `trace` has no function `%s`", name)
		return matrix{}
	}
	t := &trace{states: e.sig(e.model.Trace.State, 0), first: read("first", 1), next: read("next", 2)}
	t.later, t.infinite = e.closure(t.next), e.subset(t.states, e.firstColumn(t.next))
	return t
}

// atFirstState says that a paragraph in the paper's LTL holds of the trace.
func (e *encoder) atFirstState(formula *model.Expr) lit {
	if e.trace == nil {
		e.trace = e.openTrace()
	}
	n, u := e.compile(formula, nil), use{outermost: len(e.trace.first.cells) == 1}
	holds := e.some(e.trace.first, func(state int) lit { return e.holds(n, nil, moment{atom: state}, u) })
	if hasLetterWithoutPolarity(formula) {
		return e.and(holds, e.trace.infinite)
	}
	return holds
}

// letter is one of the paper's operators. Denied, it is the negation of its dual over negated operands.
func (e *encoder) letter(n *node, env *binding, at moment, u use) lit {
	t, sign, op := e.trace, constant(!u.denied), n.Op
	if u.denied {
		op = duals[op]
	}
	operand := func(i int) func(state int) lit {
		return func(state int) lit {
			return sign * e.holds(n.args[i], env, moment{at.state, at.round, state}, u.repeated())
		}
	}
	p, q := operand(0), operand(len(n.args)-1)
	onward := e.union(single(1, at.atom), e.image(t.later, at.atom, 1))
	// until grows the set of the states from which the goal is reached, by one step for each state.
	until := func(path, goal func(int) lit) lit {
		reaches := matrix{arity: 1}
		for range t.states.cells {
			leads := e.join(t.next, reaches)
			reaches = e.where(t.states, func(state int) lit { return e.or(goal(state), e.and(path(state), leads.has(state))) })
		}
		return reaches.has(at.atom)
	}
	switch op {
	case model.LetterX:
		return sign * e.some(e.image(t.next, at.atom, 1), p)
	case model.LetterF:
		return sign * e.some(onward, p)
	case model.LetterG:
		return sign * e.and(t.infinite, e.every(onward, p))
	case model.LetterU:
		return sign * until(p, q)
	}
	return sign * e.or(e.and(t.infinite, e.every(onward, q)), until(q, func(state int) lit { return e.and(p(state), q(state)) }))
}

var duals = map[model.Op]model.Op{
	model.LetterX: model.LetterX, model.LetterF: model.LetterG, model.LetterG: model.LetterF,
	model.LetterU: model.LetterR, model.LetterR: model.LetterU,
}

// hasLetterWithoutPolarity looks for a letter under `one`, under `lone` or inside an expression.
func hasLetterWithoutPolarity(formula *model.Expr) (found bool) {
	type place struct {
		*model.Expr
		exact bool
	}
	seen, named := map[place]bool{}, map[*model.Var]*model.Expr{}
	var visit func(x *model.Expr, exact bool)
	visit = func(x *model.Expr, exact bool) {
		if x == nil || seen[place{x, exact}] {
			return
		}
		seen[place{x, exact}], found = true, found || exact && x.Op.IsLetter()
		operands := x.Args
		switch x.Op {
		case model.Let:
			named[x.Var], operands = x.Args[0], x.Args[1:]
		case model.VarRef:
			visit(named[x.Var], exact)
		case model.Call:
			visit(x.Func.Body, exact)
		}
		for _, decl := range x.Decls {
			visit(decl.Bound, true)
		}
		for _, operand := range operands {
			visit(operand, exact || !operand.Type.Formula || !x.Type.Formula || x.Op == model.ForOne || x.Op == model.ForLone)
		}
	}
	visit(formula, false)
	return found
}
