// Package eval evaluates formulas and expressions on an instance. It shares no code with the encoder,
// so that replaying an instance here is an independent check of what the solver found.
//
// An Expr is compiled to a node (node.go), which knows its free variables and remembers its values.
// Nodes are evaluated in an Env (env.go) over a world (world.go), by kind: expression.go, integer.go,
// formula.go, quantifier.go and temporal.go. Values are sorted rows (relation.go).
// A quantifier over too many sets to try is put to the instance's judge (claim.go). Replay (replay.go) checks the declarations too.
//
// A state is given by its position in the infinite trace: past the last state, positions go round the loop.
package eval

import (
	"context"
	"errors"
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
)

// Options are the settings that change what a formula means.
type Options struct {
	NoOverflow bool // a comparison whose operand overflows does not help to satisfy the formula
	Unroll     int  // nested recursive calls allowed; with 0 recursion is an error
}

// ErrUndecided means that the answer depends on a quantifier over more relations than can be tried.
var ErrUndecided = errors.New("a quantifier ranges over too many sets or relations to try them all")

var errTooLarge = errors.New("a value has too many tuples to compute")

// Evaluator answers questions about one instance. It is not for concurrent use.
type Evaluator struct {
	ctx        context.Context
	world      *world
	compiler   *compiler
	noOverflow bool
	judge      instance.Judge // may be nil

	steps     int
	allowance int         // how many values the next higher-order variable may range over
	site      source.Span // the user's call that led into the library
	overflows []Overflow
	probes    []func() // for more of them; each costs a solve, so they wait until Overflows is called
}

// New prepares to evaluate on an instance of m. Evaluation stops with an error once ctx ends.
func New(ctx context.Context, m *model.Model, in *instance.Instance, o Options) *Evaluator {
	w := newWorld(m, in)
	ev := &Evaluator{ctx: ctx, world: w, compiler: newCompiler(w, o.Unroll), noOverflow: o.NoOverflow, judge: in.Judge, allowance: maxCandidates}
	if ev.judge != nil && !shortcut.Allowed(ctx).Has(shortcut.SmallDomains) {
		ev.allowance = 1
	}
	return ev
}

// Holds reports whether a formula is true in a state.
func (ev *Evaluator) Holds(e *model.Expr, env *Env, state int) (holds bool, err error) {
	defer ev.catch(&err, ev.allowance)
	return ev.decide(ev.start(e, env, state), env, state), nil
}

// Value computes an expression in a state. A number is given as its atom.
func (ev *Evaluator) Value(e *model.Expr, env *Env, state int) (result instance.Relation, err error) {
	defer ev.catch(&err, ev.allowance)
	v := ev.eval(ev.start(e, env, state), env, state, positive)
	if v.kind == formula {
		return result, source.Errorf(e.Span, "not-a-relation", "this is a formula, so it has no tuples")
	}
	return ev.asSet(v).toInstance(), nil
}

// Bindings visits each way to bind the variables of a quantifier or comprehension, until visit returns
// false. The solver's witnesses come first. It returns ErrUndecided if it had to leave bindings out;
// the last ones are then the judge's, if the instance has one: enough to settle the quantifier, and perhaps visited before.
func (ev *Evaluator) Bindings(quantifier *model.Expr, env *Env, state int, visit func(*Env) bool) (err error) {
	defer ev.catch(&err, ev.allowance)
	n := ev.start(quantifier, env, state)
	walk := bindingWalk{ev: ev, binders: n.binders, position: state, visit: visit}
	if !walk.from(0, env) || !walk.incomplete {
		return nil
	}
	if n.Op == model.ForAll {
		walk.sign = negative // so that no overflow is taken for a refutation
	}
	if ev.judge != nil {
		walk.judged(n, env, decisiveBindings(n.Op))
	}
	if walk.stopped {
		return nil
	}
	return ErrUndecided
}

// Enter gives the body of a Call or a Let, and the environment in which to evaluate it.
// The body is nil for a call beyond the depth allowed to recursion.
func (ev *Evaluator) Enter(e *model.Expr, env *Env) (body *model.Expr, inner *Env, err error) {
	defer ev.catch(&err, ev.allowance)
	if e.Op != model.Call && e.Op != model.Let {
		return nil, nil, source.Errorf(e.Span, "not-a-call", "only a call or a `let` has a body to enter")
	}
	n := ev.start(e, env, 0)
	entered, inner := n.enter(env.innermost(n.free))
	if entered == nil {
		return nil, nil, nil
	}
	if inner.stack() != n.bodyStack(env) {
		inner = inner.extend(nil)
		inner.calls = n.bodyStack(env)
	}
	return entered.Expr, inner, nil
}

// Definition gives the expression that a parameter or `let` name stands for, and its environment.
func (env *Env) Definition(v *model.Var) (e *model.Expr, scope *Env, ok bool) {
	if frame := env.find(v); frame != nil && frame.expression != nil {
		return frame.expression.Expr, frame.scope, true
	}
	return nil, nil, false
}

// Horizon is the position from which the values of e only repeat those of the last round of the loop.
// It is the number of states, unless e has past operators.
func (ev *Evaluator) Horizon(e *model.Expr, env *Env) (positions int, err error) {
	defer ev.catch(&err, ev.allowance)
	_, past := ev.start(e, env, 0).timing(env)
	return ev.world.horizon(past), nil
}

// Overflow is a place where arithmetic has wrapped or divided by zero. One inside the library is
// given as the user's call.
type Overflow struct {
	Span   source.Span
	ByZero bool
}

// Overflows lists those met so far.
func (ev *Evaluator) Overflows() []Overflow {
	_ = ev.probe() // what it met before an error has overflowed all the same
	return slices.Clone(ev.overflows)
}

// failure carries an error up to the exported method, so that evaluation need not return one at each step.
type failure struct{ err error }

func (ev *Evaluator) catch(err *error, allowance int) {
	switch problem := recover().(type) {
	case nil:
	case failure:
		*err, ev.allowance, ev.site = problem.err, allowance, source.Span{}
	default:
		panic(problem)
	}
}

func (ev *Evaluator) start(e *model.Expr, env *Env, state int) *node {
	if in := ev.world.instance; state < 0 || in.Loop < 0 || in.Loop >= len(in.States) {
		panic(failure{errors.New("the instance has no such state")})
	}
	if err := ev.ctx.Err(); err != nil {
		panic(failure{err})
	}
	return ev.compiler.compile(e, env.stack())
}

func (ev *Evaluator) tick() {
	if ev.steps++; ev.steps%1024 == 0 {
		if err := ev.ctx.Err(); err != nil {
			panic(failure{err})
		}
	}
}

// value is the result of any node.
type value struct {
	rows     relation
	number   int
	kind     kind
	truth    truth
	overflow bool // in computing it
}

type kind uint8

const (
	set kind = iota + 1
	number
	formula
)

type memoEntry struct {
	env   *Env
	value value
}

// eval computes a node, or recalls the value it had at that position with the same free variables.
func (ev *Evaluator) eval(n *node, env *Env, position int, sign polarity) value {
	if n.Op == model.VarRef {
		return ev.variable(n, env, position, sign)
	}
	env = env.innermost(n.free)
	if varies, past := n.timing(env); varies {
		position = ev.world.fold(position, past)
	} else {
		position = 0
	}
	slot := position
	if ev.noOverflow { // only then does polarity matter
		slot = 2*position + int(sign)
	}
	if slot < len(n.memo) && n.memo[slot].env == env && n.memo[slot].value.kind != 0 {
		return n.memo[slot].value
	}
	ev.tick()
	result := ev.compute(n, env, position, sign)
	if slot >= len(n.memo) {
		n.memo = append(n.memo, make([]memoEntry, slot+1-len(n.memo))...)
	}
	n.memo[slot] = memoEntry{env, result}
	return result
}

func (ev *Evaluator) variable(n *node, env *Env, position int, sign polarity) value {
	frame := env.find(n.Var)
	switch {
	case frame == nil:
		panic(failure{unbound(n.Var, n.Span)})
	case frame.expression == nil:
		return value{kind: set, rows: frame.value}
	}
	return ev.eval(frame.expression, frame.scope, position, sign)
}

func unbound(v *model.Var, at source.Span) error {
	return source.Errorf(at, "unbound", "`%s` has no value here", v.Name)
}

func (ev *Evaluator) compute(n *node, env *Env, position int, sign polarity) value {
	switch op := n.Op; {
	case op == model.Bad || op.IsLetter():
		panic(failure{source.Errorf(n.Span, "not-evaluable", "this cannot be evaluated as it is written")})
	case op == model.Call || op == model.Let:
		return ev.call(n, env, position, sign)
	case op == model.IfElse:
		return ev.choose(n, env, position, sign)
	case op == model.Prime:
		return ev.set(n.args[0], env, position+1)
	case op.IsTemporal():
		return value{kind: formula, truth: ev.temporal(n, env, position, sign)}
	case op >= model.ForAll:
		return value{kind: formula, truth: ev.quantified(n, env, position, sign)}
	case op >= model.Not:
		return value{kind: formula, truth: ev.connective(n, env, position, sign)}
	case op >= model.In:
		return value{kind: formula, truth: ev.atomic(n, env, position, sign)}
	case op >= model.Cardinality || op == model.Number || op == model.IntMin || op == model.IntMax || ev.isLeastInteger(n):
		return ev.numeric(n, env, position)
	}
	return ev.relational(n, env, position)
}

func (ev *Evaluator) call(n *node, env *Env, position int, sign polarity) value {
	body, inner := n.enter(env)
	if body == nil {
		return beyondRecursion(n.Func)
	}
	if n.Op == model.Let || inLibrary(n.Span) || !inLibrary(body.Span) {
		return ev.eval(body, inner, position, sign)
	}
	outer := ev.site
	ev.site = n.Span
	result := ev.eval(body, inner, position, sign)
	ev.site = outer
	return result
}

// beyondRecursion is what a call gives once it is nested too deeply: false, 0 or nothing.
func beyondRecursion(function *model.Func) value {
	switch {
	case function.Result == nil:
		return value{kind: formula, truth: no}
	case returnsInteger(function):
		return value{kind: number}
	}
	return value{kind: set, rows: relation{arity: function.Result.Bound.Type.Arity()}}
}

func returnsInteger(function *model.Func) bool {
	return function.Result != nil && slices.ContainsFunc(function.Result.Bound.Type.Products, func(product []*model.Sig) bool {
		return len(product) == 1 && product[0] == model.Int
	})
}

// choose evaluates an if-else.
func (ev *Evaluator) choose(n *node, env *Env, position int, sign polarity) value {
	condition, then, otherwise := n.args[0], n.args[1], n.args[2]
	if n.Type.Formula {
		// With NoOverflow the two readings of the condition can differ.
		result := ev.holds(condition, env, position, sign.flipped()).not()
		if result != yes {
			result = max(result, ev.holds(then, env, position, sign))
		}
		if second := ev.holds(condition, env, position, sign); result != no && second != yes {
			result = min(result, max(second, ev.holds(otherwise, env, position, sign)))
		}
		return value{kind: formula, truth: result}
	}
	chosen := otherwise
	met := ev.decide(condition, env, position)
	if met {
		chosen = then
	}
	var result value
	if ev.isComputedNumber(then, env, false) {
		result = ev.number(chosen, env, position)
	} else {
		result = ev.set(chosen, env, position)
	}
	if ev.noOverflow && ev.holds(condition, env, position, negative) != truthOf(met) {
		result.overflow = true
	}
	return result
}
