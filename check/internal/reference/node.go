package reference

import (
	"slices"

	"temper/internal/model"
)

// node is an Expr with its calls unfolded, and with all that its value can depend on.
type node struct {
	*model.Expr
	args, bounds []*node
	body         *node // of a call; nil if recursion cuts it off

	free []*model.Var
	timing

	values     map[string]value
	identities map[string]int
}

// timing says how a value depends on the moment.
type timing struct {
	varies bool
	past   int // at least the depth to which past operators nest
}

// stack lists the recursive functions that a node is inside. Equal stacks are one pointer.
type stack struct {
	function *model.Func
	outer    *stack
}

type nodeKey struct {
	expr  *model.Expr
	calls *stack
}

func (e *encoder) compile(x *model.Expr, calls *stack) *node {
	if n := e.nodes[nodeKey{x, calls}]; n != nil {
		return n
	}
	e.tick()
	n := &node{Expr: x}
	for _, decl := range x.Decls {
		n.bounds = append(n.bounds, e.compile(decl.Bound, calls))
	}
	for _, arg := range x.Args {
		n.args = append(n.args, e.compile(arg, calls))
	}
	for _, part := range slices.Concat(n.bounds, n.args) {
		n.varies, n.past = n.varies || part.varies, max(n.past, part.past)
	}
	switch {
	case x.Op == model.SigRef:
		n.varies = e.sigVaries(x.Sig)
	case x.Op == model.FieldRef:
		n.varies = x.Field.Var || x.IsStatelessRead()
	case x.Op == model.Iden || x.Op == model.ReflexiveClosure:
		n.varies = n.varies || e.sigVaries(model.Univ)
	case x.Op == model.Let:
		n.past = n.args[0].past + n.args[1].past
	case x.Op == model.Call:
		if n.body = e.unfold(x.Func, calls); n.body != nil {
			n.varies, n.past = n.varies || n.body.varies, n.past+n.body.past
		}
	case x.Op.IsPast():
		n.varies, n.past = true, n.past+1
	case x.Op.IsLetter():
		n.varies = true
	}
	n.findFree()
	e.nodes[nodeKey{x, calls}] = n
	return n
}

// findFree lists the variables that are free once calls and `let` names are substituted, so not those of an unused argument.
func (n *node) findFree() {
	var bound []*model.Var
	add := func(part *node) {
		for _, v := range part.free {
			if !slices.Contains(bound, v) && !slices.Contains(n.free, v) {
				n.free = append(n.free, v)
			}
		}
	}
	switch n.Op {
	case model.VarRef:
		n.free = []*model.Var{n.Var}
	case model.Let:
		if slices.Contains(n.args[1].free, n.Var) {
			add(n.args[0])
		}
		bound = append(bound, n.Var)
		add(n.args[1])
	case model.Call:
		for i, parameter := range variablesOf(n.Func.Params) {
			if n.body != nil && slices.Contains(n.body.free, parameter) {
				add(n.args[i])
			}
		}
	default:
		for i, decl := range n.Decls {
			add(n.bounds[i])
			bound = append(bound, decl.Vars...)
		}
		for _, arg := range n.args {
			add(arg)
		}
	}
}

func variablesOf(decls []*model.Decl) (variables []*model.Var) {
	for _, decl := range decls {
		variables = append(variables, decl.Vars...)
	}
	return variables
}

func (e *encoder) sigVaries(sig *model.Sig) bool {
	if sig == model.Univ {
		return slices.ContainsFunc(e.model.Sigs, func(sig *model.Sig) bool { return sig.Var })
	}
	return sig.Var || sig.EqualsSupersets && slices.ContainsFunc(sig.Supersets, e.sigVaries)
}

func (e *encoder) unfold(function *model.Func, calls *stack) *node {
	recursive, known := e.recursive[function]
	if !known {
		model.Reach(func(x *model.Expr) { recursive = recursive || x.Func == function }, function.Body)
		e.recursive[function] = recursive
	}
	if !recursive {
		return e.compile(function.Body, calls)
	}
	depth := 0
	for caller := calls; caller != nil; caller = caller.outer {
		if caller.function == function {
			depth++
		}
	}
	if depth > e.options.Unroll {
		return nil
	}
	frame := stack{function, calls}
	if e.stacks[frame] == nil {
		e.stacks[frame] = &frame
	}
	return e.compile(function.Body, e.stacks[frame])
}
