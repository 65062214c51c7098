// Package statewise recasts a problem over the paper's traces, whose states are atoms, in Alloy 6's
// time. The new problem has a trace exactly when the old one has an instance with some number of states.
//
// The state signature keeps one atom, which stands for the current state, and whatever has a column
// for it becomes `var`. A finite prefix goes on for ever in states that are not live. A quantifier
// over the states from some state on becomes a temporal operator. That works only for constraints
// which cannot tell a lasso from its unrolling, and which read one state and those right after it
// at a time; any other is refused, with its place.
//
//	statewise.go  the entry point, and the declarations
//	states.go     expressions for states, and quantifiers over them
//	idioms.go     other ways to write a step, or a tuple of one state
//	values.go     all other formulas and expressions
package statewise

import (
	"context"
	"slices"

	"temper/check/internal/logic"
	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/source"
)

// maxWork limits the nodes that a problem may unfold to.
const maxWork = 1_000_000

type recaster struct {
	ctx     context.Context
	trace   *model.Trace
	command *model.Command
	library map[*source.File]bool
	noInts  bool

	sigs   map[*model.Sig]*model.Sig
	fields map[*model.Field]*model.Field
	vars   map[*model.Var]*model.Var
	calls  map[string]*callee
	active []*model.Func

	recursions []recursion

	live, loops *model.Sig // have the state's atom while the prefix lasts, and if it never ends
	asksLoops   bool

	anchors, work int
	reads         int // counts what has been built that depends on the current state
}

// Recast restates a problem for traces of so many states or more, within the scopes of the other signatures.
// What it cannot restate is a *source.Diagnostic.
func Recast(ctx context.Context, problem *model.Problem, bounds *scope.Scope, least int) (_ *model.Problem, _ *scope.Scope, err error) {
	defer logic.Catch(&err)
	old := problem.Model
	r := &recaster{
		ctx: ctx, trace: old.Trace, command: problem.Command, library: map[*source.File]bool{}, noInts: bounds.BitWidth == 0, anchors: int(firstState),
		sigs: map[*model.Sig]*model.Sig{}, fields: map[*model.Field]*model.Field{}, vars: map[*model.Var]*model.Var{}, calls: map[string]*callee{},
	}
	for _, module := range old.Modules {
		r.library[module.Syntax.Source] = module.Builtin
	}
	start := place{now: firstState, span: problem.Command.Span}
	switch {
	case !old.Trace.Module.Builtin:
		r.refuse(start, "this model has a `trace` module of its own; remove that file to use the built-in one")
	case bounds.Temporal:
		r.refuse(start, "this model has both `trace` and Alloy 6's time")
	}
	recast := &model.Problem{Model: &model.Model{Sigs: r.declare(old.Sigs, start)}, Command: problem.Command}
	for _, fact := range problem.Facts {
		if fact.Fact == nil || fact.Fact.Module != r.trace.Module {
			recast.Facts = append(recast.Facts, r.fact(fact, start))
		}
	}
	recast.Model.Modules = []*model.Module{{Facts: r.enumOrders(old, recast.Facts)}}
	recast.Goal = r.plain(problem.Goal, start)
	r.refuseSplitRecursions()
	recast.Facts = append(recast.Facts, model.Constraint{Formula: r.shape(least)}, model.Constraint{Formula: r.kinds(r.trace.State)})

	sizes := *bounds
	sizes.Temporal, sizes.Sizes = true, map[*model.Sig]instance.Scope{}
	for sig, size := range bounds.Sizes {
		if r.sigs[sig] != nil && !r.isState(sig) {
			sizes.Sizes[r.sigs[sig]] = size
		}
	}
	sizes.Sizes[r.sigs[r.trace.State]] = instance.Scope{Size: 1, Exactly: true}
	return recast, &sizes, nil
}

// shape says that the live states are a prefix of at least so many.
func (r *recaster) shape(least int) *model.Expr {
	live := r.isLive()
	all := []*model.Expr{live, after(least-1, live), formula(model.Always, formula(model.Implies, after(1, live), live))}
	if r.asksLoops {
		all = append(all, formula(model.Iff, formula(model.IsSome, sigRef(r.loops)), formula(model.Always, live)))
	}
	return formula(model.And, all...)
}

// kinds says what `extends` says of the signatures below sig, which have become subsets of it.
func (r *recaster) kinds(sig *model.Sig) *model.Expr {
	has := func(sig *model.Sig) *model.Expr { return formula(model.IsSome, sigRef(r.sig(sig))) }
	var all []*model.Expr
	for i, child := range sig.Children {
		all = append(all, r.kinds(child), formula(model.Implies, has(child), formula(model.Not, formula(model.Or, mapped(sig.Children[:i], has)...))))
	}
	if sig.Abstract && len(sig.Children) > 0 {
		all = append(all, formula(model.Implies, has(sig), formula(model.Or, mapped(sig.Children, has)...)))
	}
	return formula(model.Always, formula(model.And, all...))
}

func (r *recaster) refuse(at place, why string) {
	panic(logic.Stop{Err: source.Errorf(at.span, "no-proof", "no proof is tried, because %s", why)})
}

// declare copies the signatures, without those of the trace module.
func (r *recaster) declare(sigs []*model.Sig, start place) (copies []*model.Sig) {
	sigs = slices.DeleteFunc(slices.Clone(sigs), func(sig *model.Sig) bool { return sig.Module == r.trace.Module })
	for _, sig := range sigs {
		copied := *sig
		r.sigs[sig], copies = &copied, append(copies, &copied)
		for _, field := range sig.Fields {
			copied := *field
			r.fields[field] = &copied
		}
	}
	for _, sig := range sigs {
		r.declareSig(sig, r.at(start, sig.NameSpan))
	}
	for _, sig := range sigs {
		for _, field := range sig.Fields {
			r.declareField(field, r.at(start, field.NameSpan))
		}
	}
	state := r.sigs[r.trace.State]
	flag := func(name string, varies bool) *model.Sig {
		declared := model.Declared{Name: name, Module: r.trace.Module}
		return &model.Sig{Declared: declared, Var: varies, Supersets: []*model.Sig{state}, Type: state.Type, This: &model.Var{Type: state.Type}}
	}
	r.live, r.loops = flag("live", true), flag("loops", false)
	return append(copies, r.live, r.loops)
}

func (r *recaster) declareSig(sig *model.Sig, at place) {
	state, ofStates := r.trace.State, r.hasStates(sig.Type)
	switch {
	case sig.Meta:
		r.refuse(at, "this model has meta signatures")
	case sig == state && sig.Parent != model.Univ:
		r.refuse(at, "`"+sig.Name+"` extends another signature")
	case ofStates && sig != state && slices.ContainsFunc(r.command.Scopes, func(given model.Scope) bool { return given.Sig == sig }):
		r.refuse(at, "the scope of `"+sig.Name+"` counts states")
	case hasUniv(sig.Type) || ofStates && r.stateColumn(sig.Type) < 0:
		r.refuse(at, "`"+sig.Name+"` may hold states among other atoms")
	case ofStates && sig != state && constrains(sig.Mult):
		r.refuse(at, "the multiplicity of `"+sig.Name+"` counts states")
	case slices.ContainsFunc(sig.Supersets, func(superset *model.Sig) bool { return superset.Module == r.trace.Module }):
		r.refuse(at, "`"+sig.Name+"` depends on where the trace loops")
	}
	copied := r.sigs[sig]
	copied.Var = ofStates && sig != state
	copied.Parent, copied.Children, copied.Supersets = r.sig(sig.Parent), mapped(sig.Children, r.sig), mapped(sig.Supersets, r.sig)
	if ofStates {
		copied.Abstract, copied.Children = false, nil
	}
	if copied.Var && !sig.IsSubset() {
		copied.Parent, copied.Supersets = nil, []*model.Sig{r.sig(sig.Parent)}
	}
	copied.Type, copied.This, copied.Fields = r.typ(sig.Type), r.variable(sig.This), mapped(sig.Fields, r.field)
	for _, field := range sig.Fields {
		r.field(field).Type, r.field(field).Var = r.typ(field.Type), r.hasStates(field.Type)
	}
}

// declareField recasts a bound. A state that is not live can always repeat the one before, so
// the declaration may hold there too, provided that it reads no other state.
func (r *recaster) declareField(field *model.Field, at place) {
	copied := r.fields[field]
	copied.Owner, copied.Idiom, copied.DisjointFrom = r.sig(field.Owner), model.Immutable, mapped(field.DisjointFrom, r.field)
	column := r.stateColumn(field.Type)
	at.declaring, at.now = true, r.newAnchor()
	now := moment{anchor: at.now, exists: true}
	switch {
	case hasUniv(field.Type):
		r.refuse(at, "`"+field.Name+"` may hold states among other atoms")
	case !copied.Var:
		copied.Bound = r.plain(field.Bound, at.with(binding{variable: field.Owner.This}))
	case column < 0:
		r.refuse(at, "`"+field.Name+"` relates states to states, or has them in a column with other atoms")
	case column == 0 && field.DisjointSets, column > 0 && constrains(field.Mult):
		r.refuse(at, "the declaration of `"+field.Name+"` constrains several states together")
	case column == 0:
		copied.Bound = r.plain(field.Bound, at.with(binding{variable: field.Owner.This, state: &now}))
	default:
		copied.Bound, _ = r.sliced(field.Bound, now, at.with(binding{variable: field.Owner.This}))
	}
}

// fact keeps of a paragraph only the signature that it is appended to, by which orders are recognised.
func (r *recaster) fact(old model.Constraint, at place) model.Constraint {
	recast := model.Constraint{Fact: &model.Fact{}, Formula: r.plain(old.Formula, at)}
	if old.Fact != nil {
		recast.Fact.Sig = r.sig(old.Fact.Sig)
	}
	return recast
}

// enumOrders are the recast facts that put the members of an enumeration in their declared order.
func (r *recaster) enumOrders(old *model.Model, facts []model.Constraint) (orders []*model.Fact) {
	for _, order := range old.EnumOrders() {
		for _, fact := range facts {
			if fact.Fact.Sig == r.sig(order.First.Owner) && fact.Formula.Op == model.ForAll {
				orders = append(orders, &model.Fact{Sig: fact.Fact.Sig, Body: fact.Formula.Args[0]})
			}
		}
	}
	return orders
}

func (r *recaster) sig(sig *model.Sig) *model.Sig {
	if copied := r.sigs[sig]; copied != nil {
		return copied
	}
	return sig
}

func (r *recaster) field(field *model.Field) *model.Field { return r.fields[field] }

func (r *recaster) variable(v *model.Var) *model.Var {
	if v != nil && r.vars[v] == nil {
		r.vars[v] = &model.Var{Declared: v.Declared, Type: r.typ(v.Type)}
	}
	return r.vars[v]
}

func (r *recaster) typ(t model.Type) model.Type {
	column := func(sig *model.Sig) *model.Sig {
		if r.isState(sig) {
			sig = r.trace.State
		}
		return r.sig(sig)
	}
	t.Products = mapped(t.Products, func(columns []*model.Sig) []*model.Sig { return mapped(columns, column) })
	return t
}

func (r *recaster) isState(sig *model.Sig) bool {
	return sig != model.None && sig.Within(r.trace.State)
}

func (r *recaster) hasStates(t model.Type) bool {
	return slices.ContainsFunc(t.Products, func(columns []*model.Sig) bool { return slices.ContainsFunc(columns, r.isState) })
}

func hasUniv(t model.Type) bool {
	return slices.ContainsFunc(t.Products, func(columns []*model.Sig) bool { return slices.Contains(columns, model.Univ) })
}

// stateColumn is the one column that has states, and nothing else; or -1.
func (r *recaster) stateColumn(t model.Type) int {
	column := slices.IndexFunc(t.Products[0], r.isState)
	for _, columns := range t.Products {
		for i, sig := range columns {
			if r.isState(sig) != (i == column) {
				return -1
			}
		}
	}
	return column
}

func constrains(mult ast.Mult) bool { return mult != ast.MultNone && mult != ast.MultSet }

func mapped[T, U any](items []T, f func(T) U) (results []U) {
	for _, item := range items {
		results = append(results, f(item))
	}
	return results
}

func formula(op model.Op, args ...*model.Expr) *model.Expr {
	return model.Formula(op, source.Span{}, args...)
}

func sigRef(sig *model.Sig) *model.Expr {
	return &model.Expr{Op: model.SigRef, Sig: sig, Type: sig.Type}
}

func after(steps int, f *model.Expr) *model.Expr {
	for range steps {
		f = formula(model.After, f)
	}
	return f
}

func primed(steps int, e *model.Expr) *model.Expr {
	for range steps {
		e = &model.Expr{Op: model.Prime, Type: e.Type, Span: e.Span, Args: []*model.Expr{e}}
	}
	return e
}
