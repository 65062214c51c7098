package statewise

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// An anchor is a state in which a formula is read: the first, or the one that a quantifier has come to.
type anchor int

const (
	noState anchor = iota
	firstState
)

func (r *recaster) newAnchor() anchor {
	r.anchors++
	return anchor(r.anchors)
}

// A moment is the state so many steps after an anchor. A finite prefix may end before it.
type moment struct {
	anchor anchor
	steps  int
	exists bool // for certain
}

func (m moment) next() moment { return moment{anchor: m.anchor, steps: m.steps + 1} }

// A place is where an expression stands.
type place struct {
	names     *binding
	now       anchor
	span      source.Span // the nearest text of the user's
	declaring bool
}

// A binding says what a variable is: a state, a name for an expression with states in it, or an ordinary value.
type binding struct {
	variable *model.Var
	outer    *binding

	state *moment

	alias      *model.Expr
	aliasNames *binding

	taint taint
	reads anchor // Alloy 6 reads a `let` or an argument where it is used, which must be in this state
}

func (at place) with(b binding) place {
	b.outer, at.names = at.names, &b
	return at
}

func (at place) find(v *model.Var) *binding {
	b := at.names
	for b.variable != v {
		b = b.outer
	}
	return b
}

func (r *recaster) at(outer place, span source.Span) place {
	if span.File != nil && !r.library[span.File] {
		outer.span = span
	}
	return outer
}

// resolved looks through aliases.
func (r *recaster) resolved(e *model.Expr, at place) (*model.Expr, place) {
	for e.Op == model.VarRef && at.find(e.Var).alias != nil {
		b := at.find(e.Var)
		e, at.names = b.alias, b.aliasNames
	}
	return e, r.at(at, e.Span)
}

// names reports whether e calls a function of the trace module.
func (r *recaster) names(e *model.Expr, name string) bool {
	return e.Op == model.Call && e.Func.Module == r.trace.Module && e.Func.Name == name
}

// moment recognises `first`, a variable for a state, and `next` of those.
func (r *recaster) moment(e *model.Expr, at place) (moment, bool) {
	switch e, at = r.resolved(e, at); {
	case e.Op == model.VarRef && at.find(e.Var).state != nil:
		return *at.find(e.Var).state, true
	case r.names(e, "first"):
		return moment{anchor: firstState, exists: true}, true
	case e.Op == model.Join && r.names(e.Args[1], "next"):
		m, ok := r.moment(e.Args[0], at)
		return m.next(), ok
	}
	return moment{}, false
}

// ofStates reports whether e has states. Its type does not always tell: that of a variable over `s.*next` is `univ`.
func (r *recaster) ofStates(e *model.Expr, at place) bool {
	_, isMoment := r.moment(e, at)
	return isMoment || r.hasStates(e.Type)
}

// onward recognises the states from some moment on.
func (r *recaster) onward(e *model.Expr, at place) (moment, bool) {
	if e, at = r.resolved(e, at); e.Op == model.SigRef && e.Sig == r.trace.State {
		return moment{anchor: firstState, exists: true}, true
	}
	if e.Op != model.Join {
		return moment{}, false
	}
	m, ok := r.moment(e.Args[0], at)
	switch steps := e.Args[1]; {
	case r.names(steps, "future") || steps.Op == model.ReflexiveClosure && r.names(steps.Args[0], "next"):
		return m, ok
	case steps.Op == model.Closure && r.names(steps.Args[0], "next"):
		return m.next(), ok
	}
	return moment{}, false
}

// reading notes that what is being built looks at a moment, which must be the current state or one right after it.
func (r *recaster) reading(m moment, at place) {
	r.reads++
	switch {
	case at.declaring && (m.anchor != at.now || m.steps > 0):
		r.refuse(at, "this declaration reads another state")
	case m.anchor != at.now:
		r.refuse(at, "this relates states that may be any number of steps apart")
	}
}

func (r *recaster) isLive() *model.Expr { return formula(model.IsSome, sigRef(r.live)) }

// atom is the state's atom if the moment exists, and else empty.
func (r *recaster) atom(m moment, at place) *model.Expr {
	if r.reading(m, at); m.exists {
		return sigRef(r.sigs[r.trace.State])
	}
	return primed(m.steps, sigRef(r.live))
}

// throughout says that a formula holds in all, or in some, of the live states from a moment on.
func (r *recaster) throughout(op model.Op, from moment, at place, body func(moment, place) *model.Expr) *model.Expr {
	if r.reading(from, at); at.declaring {
		r.refuse(at, "this declaration reads another state")
	}
	at.now = r.newAnchor()
	holds := body(moment{anchor: at.now, exists: true}, at)
	if op == model.ForAll {
		return after(from.steps, formula(model.Always, formula(model.Implies, r.isLive(), holds)))
	}
	return after(from.steps, formula(model.Eventually, formula(model.And, r.isLive(), holds)))
}

func (r *recaster) overStates(decl *model.Decl, at place) bool {
	bound, _ := r.resolved(decl.Bound, at)
	if bound.Op == model.Join && (bound.Args[1].Op == model.ReflexiveClosure || r.names(bound.Args[1], "future")) {
		bound = bound.Args[0] // the type of a reflexive closure is too wide to tell
	}
	return r.hasStates(bound.Type)
}

// quantified recasts `all` or `some`, from some of its declarations on.
func (r *recaster) quantified(op model.Op, decls []*model.Decl, body *model.Expr, at place) *model.Expr {
	if len(decls) == 0 {
		return r.plain(body, at)
	}
	if op == model.ForAll {
		decls, body = r.everyStep(decls, body)
	}
	var ordinary []*model.Decl
	for ; len(decls) > 0 && !r.overStates(decls[0], at); decls = decls[1:] {
		var decl *model.Decl
		decl, at = r.bind(decls[0], at)
		ordinary = append(ordinary, decl)
	}
	if len(ordinary) > 0 {
		q := formula(op, r.quantified(op, decls, body, at))
		q.Decls, q.Span = ordinary, at.span
		return q
	}
	decl, outer := decls[0], at
	if at = r.at(at, decl.Bound.Span); decl.Mult != ast.MultOne || decl.Bound.Type.Arity() > 1 || len(decl.Vars) > 1 {
		r.refuse(at, "this ranges over several states at once")
	}
	rest := func(m moment, inner place) *model.Expr {
		inner.span = outer.span
		return r.quantified(op, decls[1:], body, inner.with(binding{variable: decl.Vars[0], state: &m}))
	}
	if m, ok := r.moment(decl.Bound, at); ok {
		exists, connective := formula(model.IsSome, r.atom(m, at)), model.And
		if m.exists = true; op == model.ForAll {
			connective = model.Implies
		}
		return formula(connective, exists, rest(m, at))
	}
	from, ok := r.onward(decl.Bound, at)
	if !ok { // a set of states, such as a subset signature
		return r.throughout(op, moment{anchor: firstState}, at, func(m moment, at place) *model.Expr {
			members, _ := r.sliced(decl.Bound, m, at)
			// It stays a quantifier, since a bound that overflows counts as empty, and a test of it does not.
			q := formula(op, rest(m, at))
			q.Decls = []*model.Decl{{Vars: []*model.Var{{Type: members.Type}}, Mult: ast.MultOne, Bound: members}}
			return q
		})
	}
	if op == model.ForSome && len(decls) == 1 {
		if until := r.until(from, decl.Vars[0], body, at); until != nil {
			return until
		}
	}
	return r.throughout(op, from, at, rest)
}

// until recognises `some end: from.*next | goal and all s: upto[from, end] | meanwhile`, where s may take in end too.
func (r *recaster) until(from moment, end *model.Var, body *model.Expr, at place) *model.Expr {
	if body.Op != model.And || len(body.Args) == 0 || at.declaring {
		return nil
	}
	goals, way := body.Args[:len(body.Args)-1], body.Args[len(body.Args)-1]
	if way.Op != model.ForAll || len(way.Decls) != 1 || len(way.Decls[0].Vars) != 1 || way.Decls[0].Mult != ast.MultOne {
		return nil
	}
	isEnd := func(e *model.Expr) bool { return e.Op == model.VarRef && e.Var == end }
	passed := way.Decls[0].Bound
	inclusive := passed.Op == model.Union && isEnd(passed.Args[1])
	if inclusive {
		passed = passed.Args[0]
	}
	if !r.names(passed, "upto") || !isEnd(passed.Args[1]) {
		return nil
	}
	ending := moment{anchor: r.newAnchor(), exists: true}
	inner := at.with(binding{variable: end, state: &ending})
	if start, ok := r.moment(passed.Args[0], inner); !ok || start != from {
		return nil
	}
	r.reading(from, at)
	passing := moment{anchor: r.newAnchor(), exists: true}
	inner.now = passing.anchor
	meanwhile := r.plain(way.Args[0], inner.with(binding{variable: way.Decls[0].Vars[0], state: &passing}))
	inner.now = ending.anchor
	reached := append(mapped(goals, func(goal *model.Expr) *model.Expr { return r.plain(goal, inner) }), r.isLive())
	if inclusive {
		reached = append(reached, meanwhile)
	}
	return after(from.steps, formula(model.Until, meanwhile, formula(model.And, reached...)))
}

// sliced recasts a relation with a column of states as its tuples for one moment, and says which column that is.
func (r *recaster) sliced(e *model.Expr, m moment, at place) (*model.Expr, int) {
	e, at = r.resolved(e, at)
	r.spend(at)
	r.reading(m, at)
	switch e.Op {
	case model.SigRef:
		if sig := r.sigs[e.Sig]; sig != nil && r.hasStates(e.Sig.Type) {
			return primed(m.steps, sigRef(sig)), 0
		}
	case model.FieldRef:
		if field := r.fields[e.Field]; field != nil && field.Var {
			whole := r.rebuilt(e)
			whole.Field = field
			return primed(m.steps, whole), r.stateColumn(e.Field.Type)
		}
	case model.Call:
		if e.Func.Module != r.trace.Module {
			call, c := r.call(e, &m, at)
			return call, c.column
		}
	case model.Transpose:
		operand, column := r.sliced(e.Args[0], m, at)
		return r.rebuilt(e, operand), 1 - column
	case model.Union, model.Difference, model.Intersection:
		left, column := r.sliced(e.Args[0], m, at)
		if right, same := r.sliced(e.Args[1], m, at); same == column {
			return r.rebuilt(e, left, right), column
		}
	case model.Join, model.Product, model.Domain, model.Range:
		if result, column := r.slicedOnOneSide(e, m, at); result != nil {
			return result, column
		}
	}
	r.refuse(at, otherForm)
	return nil, 0
}

// slicedOnOneSide is nil if the operator does not treat each state by itself.
func (r *recaster) slicedOnOneSide(e *model.Expr, m moment, at place) (*model.Expr, int) {
	side := slices.IndexFunc(e.Args, func(arg *model.Expr) bool { return r.hasStates(arg.Type) })
	if side < 0 {
		return nil, 0
	}
	var (
		args   = make([]*model.Expr, 2)
		column int
		other  taint
	)
	args[side], column = r.sliced(e.Args[side], m, at)
	args[1-side], other = r.value(e.Args[1-side], at)
	width, mults := e.Args[0].Type.Arity(), []ast.Mult{e.Left, e.Right}
	inner := side == 0 && column < width-1 || side == 1 && column > 0 // it is not the column that meets the other side
	switch {
	case e.Op == model.Product:
		// The multiplicities of a side also choose which of its tuples those of the other side apply to.
		chooses := hasMultiplicity(e.Args[side]) && (constrains(mults[1-side]) || hasMultiplicity(e.Args[1-side]))
		if other == clean && !constrains(mults[side]) && !chooses {
			return r.rebuilt(e, args...), column + side*width
		}
	case e.Op == model.Join && inner && (other != tainted || e.Args[1-side].Type.Arity() == 1):
		return r.rebuilt(e, args...), column + side*(width-2)
	case e.Op == model.Domain && inner && side == 1, e.Op == model.Range && inner && side == 0:
		return r.rebuilt(e, args...), column
	}
	return nil, 0
}

func hasMultiplicity(e *model.Expr) bool {
	return e.Op == model.Product && (constrains(e.Left) || constrains(e.Right) || slices.ContainsFunc(e.Args, hasMultiplicity))
}

// aboutStates recasts a comparison or a test of emptiness whose first operand has states. It is nil for any other.
func (r *recaster) aboutStates(e *model.Expr, at place) *model.Expr {
	if m, ok := r.moment(e.Args[0], at); ok {
		switch e.Op {
		case model.IsEmpty, model.IsSome, model.IsOne:
			return r.rebuilt(e, r.atom(m, at))
		case model.In:
			members, _ := r.sliced(e.Args[1], m, at)
			return r.rebuilt(e, r.atom(m, at), members)
		}
		return nil
	}
	if recast := r.tuplesIn(e, at); recast != nil {
		return recast
	}
	op := model.ForAll
	switch {
	case e.Op == model.IsSome:
		op = model.ForSome
	case e.Op != model.IsEmpty && e.Op != model.Equal && e.Op != model.In || constrains(e.Right):
		return nil
	}
	return r.throughout(op, moment{anchor: firstState}, at, func(m moment, at place) *model.Expr {
		var args []*model.Expr
		var columns []int
		for _, arg := range e.Args {
			slice, column := r.sliced(arg, m, at)
			args, columns = append(args, slice), append(columns, column)
		}
		if len(slices.Compact(columns)) > 1 {
			r.refuse(at, otherForm)
		}
		return r.rebuilt(e, args...)
	})
}
