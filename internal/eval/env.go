package eval

import (
	"slices"

	"temper/internal/instance"
	"temper/internal/model"
)

// Env gives variables their meaning. It is immutable, and nil is the empty one.
// An Env that an Evaluator made is for that Evaluator alone.
type Env struct {
	outer    *Env
	variable *model.Var

	// A quantified variable has a value. A parameter or `let` name stands for an expression in a scope.
	value      relation
	expression *node
	scope      *Env
	parameter  bool

	universalInteger bool // ranges over `Int`, and is bound by `all` once negations are pushed inwards

	// These sum up the whole chain.
	varies bool
	past   int
	calls  *callStack
}

// Bind gives a variable the same value in every state.
func (env *Env) Bind(v *model.Var, value instance.Relation) *Env {
	return env.bindValue(v, fromInstance(value, max(value.Arity, v.Type.Arity())))
}

// Lookup finds the value that Bind or a quantifier gave to a variable.
func (env *Env) Lookup(v *model.Var) (instance.Relation, bool) {
	if frame := env.find(v); frame != nil && frame.expression == nil {
		return frame.value.toInstance(), true
	}
	return instance.Relation{}, false
}

func (env *Env) extend(v *model.Var) *Env {
	inner := &Env{outer: env, variable: v}
	if env != nil {
		inner.varies, inner.past, inner.calls = env.varies, env.past, env.calls
	}
	return inner
}

func (env *Env) bindValue(v *model.Var, value relation) *Env {
	inner := env.extend(v)
	inner.value = value
	return inner
}

func (env *Env) bindExpression(v *model.Var, expression *node, scope *Env) *Env {
	inner := env.extend(v)
	inner.expression, inner.scope = expression, scope
	varies, past := expression.timing(scope.innermost(expression.free))
	inner.varies, inner.past = inner.varies || varies, max(inner.past, past)
	return inner
}

func (env *Env) find(v *model.Var) *Env {
	for env != nil && env.variable != v {
		env = env.outer
	}
	return env
}

// innermost drops the bindings made since the last of the variables. What is left settles all their values.
func (env *Env) innermost(variables []*model.Var) *Env {
	if len(variables) == 0 {
		return nil
	}
	for env != nil && !slices.Contains(variables, env.variable) {
		env = env.outer
	}
	return env
}

func (env *Env) stack() *callStack {
	if env == nil {
		return nil
	}
	return env.calls
}

// timing says whether a node may vary between states, and how deep its past operators may nest,
// counting the expressions that its variables stand for.
func (n *node) timing(env *Env) (varies bool, past int) {
	if env == nil {
		return n.varies, n.past
	}
	return n.varies || env.varies, n.past + env.past
}

// enter gives the body of a call or let, and its environment. That does not depend on the state,
// and using it again lets the body keep its remembered values.
func (n *node) enter(env *Env) (*node, *Env) {
	if n.callee == nil || n.scope != env {
		n.scope, n.callee = env, n.bodyEnv(env)
	}
	if n.Op == model.Let {
		return n.args[1], n.callee
	}
	return n.body, n.callee
}

// substituted follows parameters, lets and calls to the expression that a node stands for.
func (n *node) substituted(env *Env) (*node, *Env) {
	switch n.Op {
	case model.VarRef:
		if frame := env.find(n.Var); frame != nil && frame.expression != nil {
			return frame.expression.substituted(frame.scope)
		}
	case model.Call, model.Let:
		if body, inner := n.enter(env.innermost(n.free)); body != nil {
			return body.substituted(inner)
		}
	}
	return n, env
}

func (n *node) bodyEnv(env *Env) *Env {
	if n.Op == model.Let {
		return env.bindExpression(n.Var, n.args[0], env)
	}
	var inner *Env
	if n.calls != nil {
		inner = &Env{calls: n.calls}
	}
	args := n.args
	for _, decl := range n.Func.Params {
		for _, parameter := range decl.Vars {
			inner = inner.bindExpression(parameter, args[0], env)
			inner.parameter = true
			args = args[1:]
		}
	}
	return inner
}

// bodyStack is the stack under which the body of a call or let was compiled.
func (n *node) bodyStack(env *Env) *callStack {
	if n.Op == model.Let {
		return env.stack()
	}
	return n.calls
}
