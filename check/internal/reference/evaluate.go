package reference

import (
	"encoding/binary"
	"slices"

	"temper/internal/model"
)

// binding gives a variable its meaning, and links to the bindings around it. A quantified variable has
// a value. A parameter or a `let` name stands for an expression, read at the moment of each use.
type binding struct {
	outer    *binding
	variable *model.Var

	rows       matrix
	expression *node
	scope      *binding

	identity  int  // equal for bindings of the same meaning, but for the two flags
	parameter bool // it has been passed to a function
	anyInt    bool // it is, or mentions, a variable that ranges over all of Int and is universal in effect
	timing
}

func (b *binding) find(v *model.Var) *binding {
	for b.variable != v {
		b = b.outer
	}
	return b
}

func (e *encoder) newIdentity() int {
	e.bindings++
	return e.atoms + e.bindings
}

func (e *encoder) bindAtom(env *binding, v *model.Var, atom int) *binding {
	return &binding{outer: env, variable: v, rows: single(1, atom), identity: atom}
}

func (e *encoder) bindRelation(env *binding, v *model.Var, rows matrix) *binding {
	return &binding{outer: env, variable: v, rows: rows, identity: e.newIdentity()}
}

func (e *encoder) bindExpression(env *binding, v *model.Var, n *node, scope *binding) *binding {
	if n.Op == model.VarRef {
		alias := *scope.find(n.Var)
		alias.outer, alias.variable = env, v
		return &alias
	}
	if n.identities == nil {
		n.identities = map[string]int{}
	}
	key := string(e.freeValues(n, scope))
	if n.identities[key] == 0 {
		n.identities[key] = e.newIdentity()
	}
	return &binding{
		outer: env, variable: v, expression: n, scope: scope,
		identity: n.identities[key], anyInt: n.mentionsAnyInt(scope), timing: n.timingIn(scope),
	}
}

func (n *node) mentionsAnyInt(env *binding) bool {
	return slices.ContainsFunc(n.free, func(v *model.Var) bool { return env.find(v).anyInt })
}

func (n *node) timingIn(env *binding) timing {
	t := n.timing
	for _, v := range n.free {
		b := env.find(v)
		t.varies, t.past = t.varies || b.varies, max(t.past, n.past+b.past)
	}
	return t
}

// freeValues tells apart the meanings of a node's free variables. The next call overwrites the result.
func (e *encoder) freeValues(n *node, env *binding) []byte {
	e.key = e.key[:0]
	for _, v := range n.free {
		b := env.find(v)
		e.key = appendKey(e.key, b.identity, b.parameter && b.expression != nil, b.anyInt)
	}
	return e.key
}

func appendKey(key []byte, number int, flags ...bool) []byte {
	for _, flag := range flags {
		if number *= 2; flag {
			number++
		}
	}
	return binary.AppendUvarint(key, uint64(number))
}

// maxRemembered limits the values kept for one node. Forgetting them costs only time.
const maxRemembered = 1 << 16

// evaluate computes a node once for each meaning of its free variables, moment and use.
func (e *encoder) evaluate(n *node, env *binding, at moment, u use) value {
	if n.Op == model.VarRef {
		return e.variableValue(env.find(n.Var), at, u)
	}
	if t := n.timingIn(env); t.varies {
		at.round = min(at.round, t.past) // later rounds of the loop only repeat that one
	} else {
		at = moment{}
	}
	if !n.Type.Formula {
		u = use{exact: true}
	}
	key := appendKey(appendKey(appendKey(e.freeValues(n, env), at.state), at.round), at.atom, u.denied, u.exact, u.outermost)
	if known, ok := n.values[string(key)]; ok {
		return known
	}
	e.tick()
	kept := string(key)
	result := e.compute(n, env, at, u)
	if n.values == nil || len(n.values) == maxRemembered {
		n.values = map[string]value{}
	}
	n.values[kept] = result
	return result
}

func (e *encoder) variableValue(b *binding, at moment, u use) value {
	if b.expression == nil {
		return value{rows: b.rows, overflow: no}
	}
	v := e.evaluate(b.expression, b.scope, at, u)
	if b.parameter {
		v.origin = atom
	}
	return v
}

func (e *encoder) compute(n *node, env *binding, at moment, u use) value {
	switch {
	case n.Op == model.Let:
		return e.evaluate(n.args[1], e.bindExpression(env, n.Var, n.args[0], env), at, u)
	case n.Op == model.Call:
		return e.call(n, env, at, u)
	case n.Type.Formula:
		return value{truth: e.formula(n, env, at, u)}
	}
	return e.expression(n, env, at)
}

func (e *encoder) call(n *node, env *binding, at moment, u use) value {
	if result := n.Func.Result; n.body == nil { // a call too deep is false, 0 or empty
		switch {
		case result == nil:
			return value{truth: no}
		case result.Bound.Type.IsInt():
			return value{number: integer{no}, origin: lasting, overflow: no}
		}
		return value{rows: matrix{arity: result.Bound.Type.Arity()}, overflow: no}
	}
	v := e.evaluate(n.body, e.bindArguments(n, env), at, u)
	if v.origin == computed {
		v.origin = atom
	}
	return v
}

func (e *encoder) bindArguments(call *node, env *binding) (inner *binding) {
	for i, parameter := range variablesOf(call.Func.Params) {
		inner = e.bindExpression(inner, parameter, call.args[i], env)
		inner.parameter = true
	}
	return inner
}
