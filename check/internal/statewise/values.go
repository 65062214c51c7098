package statewise

import (
	"fmt"
	"slices"

	"temper/check/internal/logic"
	"temper/internal/model"
)

const otherForm = "this constraint is not about the first state, every state or every step, and is not LTL"

// A taint says how atoms of the trace may have come into a relation by way of `univ`, `iden` or `*`.
// Its other tuples are the same for every number of states, but it must be clean before it is looked at as a whole.
type taint uint8

const (
	clean    taint = iota
	diagonal       // only each paired with itself
	tainted
)

func (r *recaster) spend(at place) {
	if r.work++; r.work%1024 != 0 {
		return
	}
	if err := r.ctx.Err(); err != nil {
		panic(logic.Stop{Err: err})
	}
	if r.work > maxWork {
		r.refuse(at, "this formula is too large with its calls expanded")
	}
}

// rebuilt is a copy of e with other operands.
func (r *recaster) rebuilt(e *model.Expr, args ...*model.Expr) *model.Expr {
	copied := *e
	copied.Type, copied.Args = r.typ(e.Type), args
	return &copied
}

// plain recasts a formula, or a value that must be clean.
func (r *recaster) plain(e *model.Expr, at place) *model.Expr {
	recast, t := r.value(e, at)
	if t != clean {
		r.refuse(r.at(at, e.Span), "this has the states among its atoms, so it depends on how many there are")
	}
	return recast
}

func (r *recaster) value(e *model.Expr, at place) (*model.Expr, taint) {
	e, at = r.resolved(e, at)
	r.spend(at)
	switch {
	case len(e.Args) == 0 && e.Op != model.Call:
		return r.leaf(e, at)
	case e.Op == model.Call:
		return r.called(e, at)
	case e.Op == model.Let:
		return r.let(e, at)
	case e.Op == model.ForAll || e.Op == model.ForSome:
		return r.quantified(e.Op, e.Decls, e.Args[0], at), clean
	case e.Op == model.ForNo:
		return formula(model.Not, r.quantified(model.ForSome, e.Decls, e.Args[0], at)), clean
	case e.Op == model.Join:
		if read := r.read(e, at); read != nil {
			return read, clean
		}
	case model.In <= e.Op && e.Op <= model.IsOne && r.ofStates(e.Args[0], at):
		if recast := r.aboutStates(e, at); recast != nil {
			return recast, clean
		}
		r.refuse(at, otherForm)
	case r.noInts && model.Cardinality <= e.Op && e.Op <= model.ShiftRightUnsigned:
		r.refuse(at, "with `0 Int`, the width of this number depends on how many states there are")
	}
	if model.Union <= e.Op && e.Op <= model.ReflexiveClosure || e.Op == model.In {
		return r.relational(e, at)
	}
	recast := r.rebuilt(e)
	recast.Decls = slices.Clone(e.Decls)
	for i, decl := range e.Decls {
		recast.Decls[i], at = r.bind(decl, at)
	}
	recast.Args = mapped(e.Args, func(arg *model.Expr) *model.Expr { return r.plain(arg, at) })
	return recast, clean
}

func (r *recaster) leaf(e *model.Expr, at place) (*model.Expr, taint) {
	recast := r.rebuilt(e)
	switch e.Op {
	case model.Iden:
		return recast, diagonal
	case model.SigRef:
		if recast.Sig = r.sig(e.Sig); e.Sig == model.Univ {
			return recast, tainted
		}
		if r.hasStates(e.Sig.Type) || e.Sig.Module == r.trace.Module {
			r.refuse(at, otherForm)
		}
	case model.FieldRef:
		if recast.Field = r.fields[e.Field]; recast.Field == nil || recast.Field.Var {
			r.refuse(at, otherForm)
		}
	case model.VarRef:
		b := at.find(e.Var)
		if b.state != nil {
			r.refuse(at, otherForm)
		}
		if b.reads != noState {
			r.reading(moment{anchor: b.reads}, at)
		}
		recast.Var = r.variable(e.Var)
		return recast, b.taint
	case model.Number:
		if r.noInts {
			r.refuse(at, "with `0 Int`, the width of this number depends on how many states there are")
		}
	}
	return recast, clean
}

// read recasts a join with one state. It is nil for any other.
func (r *recaster) read(e *model.Expr, at place) *model.Expr {
	for side, operand := range e.Args {
		m, ok := r.moment(operand, at)
		if !ok {
			continue
		}
		args, relation := make([]*model.Expr, 2), e.Args[1-side]
		args[side] = r.atom(m, at)
		slice, column := r.sliced(relation, m, at)
		if column != side*(relation.Type.Arity()-1) {
			r.refuse(at, otherForm)
		}
		args[1-side] = slice
		return r.rebuilt(e, args...)
	}
	return nil
}

// relational recasts the operators that can take a taint away, or pass it on.
func (r *recaster) relational(e *model.Expr, at place) (*model.Expr, taint) {
	args, taints := make([]*model.Expr, len(e.Args)), make([]taint, len(e.Args))
	for i, arg := range e.Args {
		args[i], taints[i] = r.value(arg, at)
	}
	recast, a, b := r.rebuilt(e, args...), taints[0], taints[len(taints)-1]
	// filters says that a join with this side of a clean relation brings nothing of the trace in.
	filters := func(side int) bool { return taints[side] != tainted || e.Args[side].Type.Arity() == 1 }
	switch op := e.Op; {
	case op == model.ReflexiveClosure && a != tainted:
		return recast, diagonal
	case a == clean && b == clean:
		return recast, clean
	case op == model.Union, op == model.Transpose, op == model.Closure && a == diagonal, op == model.Join && a == diagonal && b == diagonal:
		return recast, max(a, b)
	case op == model.Intersection:
		return recast, min(a, b)
	case op == model.Difference:
		return recast, a
	case op == model.Product && !hasMultiplicity(e):
		return recast, tainted
	case op == model.Join && (a == clean && filters(1) || b == clean && filters(0)):
		return recast, clean
	case op == model.Domain && (b == clean || a == clean && b == diagonal), op == model.Range && (a == clean || b == clean && a == diagonal):
		return recast, clean
	case op == model.In && a == clean:
		return recast, clean
	}
	r.refuse(at, "this has the states among its atoms, so it depends on how many there are")
	return nil, clean
}

// bind recasts the declaration of ordinary variables.
func (r *recaster) bind(decl *model.Decl, at place) (*model.Decl, place) {
	recast := &model.Decl{Vars: mapped(decl.Vars, r.variable), Disj: decl.Disj, Mult: decl.Mult, Bound: r.plain(decl.Bound, at)}
	for _, v := range decl.Vars {
		at = at.with(binding{variable: v})
	}
	return recast, at
}

// name binds a `let` name or a parameter. The value is nil where the name is to be done away with.
func (r *recaster) name(v *model.Var, e *model.Expr, at place) (binding, *model.Expr) {
	if m, ok := r.moment(e, at); ok {
		return binding{variable: v, state: &m}, nil
	}
	if _, ok := r.onward(e, at); ok || r.hasStates(e.Type) {
		e, at = r.resolved(e, at)
		return binding{variable: v, alias: e, aliasNames: at.names}, nil
	}
	before := r.reads
	value, t := r.value(e, at)
	b := binding{variable: v, taint: t}
	if r.reads > before {
		b.reads = at.now
	}
	return b, value
}

func (r *recaster) let(e *model.Expr, at place) (*model.Expr, taint) {
	b, value := r.name(e.Var, e.Args[0], at)
	body, t := r.value(e.Args[1], at.with(b))
	if value == nil {
		return body, t
	}
	let := r.rebuilt(e, value, body)
	let.Var = r.variable(e.Var)
	return let, t
}

func (r *recaster) called(e *model.Expr, at place) (*model.Expr, taint) {
	switch {
	case r.names(e, "infinite"), r.names(e, "finite"):
		if r.asksLoops = true; at.declaring {
			r.refuse(at, "this declaration reads another state")
		}
		if e.Func.Name == "finite" {
			return formula(model.IsEmpty, sigRef(r.loops)), clean
		}
		return formula(model.IsSome, sigRef(r.loops)), clean
	case e.Func.Module == r.trace.Module:
		r.refuse(at, otherForm)
	}
	call, c := r.call(e, nil, at)
	return call, c.taint
}

// A callee is a function, recast for the states that it is given. It stays a function, since a call
// and its inlined body need not treat integers alike.
type callee struct {
	*model.Func
	taint  taint
	column int  // of the states, in a sliced one
	reads  bool // it depends on the current state
}

// A recursion is a callee whose function calls itself.
type recursion struct {
	copied, original *model.Func
	at               place
}

// refuseSplitRecursions keeps one recursion from passing through two copies of a function, each of which
// would be followed to the full depth.
func (r *recaster) refuseSplitRecursions() {
	originals := map[*model.Func]*model.Func{}
	for _, c := range r.recursions {
		originals[c.copied] = c.original
	}
	for _, c := range r.recursions {
		model.Reach(func(e *model.Expr) {
			if r.spend(c.at); e.Func != c.copied && originals[e.Func] == c.original {
				r.refuse(c.at, "`"+c.original.Name+"` calls itself with other states")
			}
		}, c.copied.Body)
	}
}

// call recasts a call; with a moment, as sliced does.
func (r *recaster) call(e *model.Expr, slice *moment, at place) (*model.Expr, *callee) {
	inner, recast := at, r.rebuilt(e)
	inner.names = nil
	key := fmt.Sprintf("%p %v %v %v", e.Func, slice, at.now, at.declaring)
	var params []*model.Decl
	args := e.Args
	for _, decl := range e.Func.Params {
		for _, param := range decl.Vars {
			b, value := r.name(param, args[0], at)
			if b.alias != nil && hasVariables(b.alias) {
				r.refuse(at, "this passes a relation over all states that depends on a variable; join it with a state first")
			}
			args, inner = args[1:], inner.with(b)
			key += fmt.Sprintf(" %v %p %v %v", b.state, b.alias, b.taint, b.reads)
			if value == nil {
				continue
			}
			recast.Args = append(recast.Args, value)
			params = append(params, &model.Decl{Vars: []*model.Var{r.variable(param)}, Mult: decl.Mult, Bound: r.rebuilt(decl.Bound)})
		}
	}
	c := r.calls[key]
	recursive := slices.Contains(r.active, e.Func)
	switch {
	case recursive && (c == nil || slice != nil):
		r.refuse(at, "`"+e.Func.Name+"` calls itself with other states")
	case c == nil:
		c = &callee{Func: &model.Func{Declared: e.Func.Declared, Params: params}}
		r.calls[key] = c
		r.define(c, e.Func, slice, inner)
	case c.reads || recursive:
		r.reads++
	}
	recast.Func = c.Func
	return recast, c
}

func (r *recaster) define(c *callee, f *model.Func, slice *moment, at place) {
	if f.Result != nil {
		c.Result = &model.Decl{Mult: f.Result.Mult, Bound: r.rebuilt(f.Result.Bound)}
	}
	before := r.reads
	r.active = append(r.active, f)
	switch {
	case slice != nil:
		c.Body, c.column = r.sliced(f.Body, *slice, at)
	case callsItself(f): // its inner calls are taken to be clean
		c.Body = r.plain(f.Body, at)
		r.recursions = append(r.recursions, recursion{c.Func, f, at})
	default:
		c.Body, c.taint = r.value(f.Body, at)
	}
	r.active, c.reads = r.active[:len(r.active)-1], r.reads > before
}

func callsItself(f *model.Func) (recursive bool) {
	model.Reach(func(e *model.Expr) { recursive = recursive || e.Func == f }, f.Body)
	return recursive
}

func hasVariables(e *model.Expr) (found bool) {
	model.Walk(e, func(e *model.Expr) bool {
		found = found || e.Op == model.VarRef
		return !found
	})
	return found
}
