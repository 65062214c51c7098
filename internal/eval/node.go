package eval

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

// node is an Expr with what evaluation needs to know about it, and the values it last had.
type node struct {
	*model.Expr
	args    []*node
	binders []binder // of a quantifier
	body    *node    // of a call; nil past the depth allowed to recursion
	calls   *callStack
	under   *callStack // that it was compiled in

	free    []*model.Var
	varies  bool // between states, whatever its free variables stand for
	past    int  // the depth of nested past operators
	higher  bool // it has a quantifier over sets or relations
	counted bool // a product with a multiplicity in it

	memo          []memoEntry // by position
	scope, callee *Env        // the last environment made for the body of a call or let, and what it was made from
}

// callStack lists the recursive functions that an expression is inside. Equal stacks are the same pointer.
type callStack struct {
	function *model.Func
	outer    *callStack
}

func (s *callStack) count(function *model.Func) int {
	count := 0
	for ; s != nil; s = s.outer {
		if s.function == function {
			count++
		}
	}
	return count
}

type nodeKey struct {
	expr  *model.Expr
	calls *callStack
}

// compiler makes one node for each Expr, and one more for each level of recursion that it is under.
type compiler struct {
	world   *world
	unroll  int
	nodes   map[nodeKey]*node
	stacks  map[callStack]*callStack
	callees map[*model.Func][]*model.Func
	cyclic  map[*model.Func]bool
}

func newCompiler(w *world, unroll int) *compiler {
	return &compiler{
		world: w, unroll: unroll, nodes: map[nodeKey]*node{}, stacks: map[callStack]*callStack{},
		callees: map[*model.Func][]*model.Func{}, cyclic: map[*model.Func]bool{},
	}
}

func (c *compiler) compile(e *model.Expr, calls *callStack) *node {
	key := nodeKey{e, calls}
	if n := c.nodes[key]; n != nil {
		return n
	}
	n := &node{Expr: e, under: calls, varies: c.readsState(e), args: make([]*node, len(e.Args))}
	for i, arg := range e.Args {
		n.args[i] = c.compile(arg, calls)
		n.absorb(n.args[i])
	}
	switch e.Op {
	case model.VarRef:
		n.free = []*model.Var{e.Var}
	case model.Let:
		n.bind(e.Var)
		n.absorb(n.args[0])
		n.past = n.args[0].past + n.args[1].past
	case model.Call:
		c.compileCall(n, calls)
	case model.Product:
		n.counted = restricts(e.Left) || restricts(e.Right) || n.args[0].counted || n.args[1].counted
	}
	if len(e.Decls) > 0 {
		c.compileBinders(n, calls)
	}
	if e.Op.IsPast() {
		n.past++
	}
	c.nodes[key] = n
	return n
}

func restricts(mult ast.Mult) bool { return mult != ast.MultNone && mult != ast.MultSet }

func (c *compiler) readsState(e *model.Expr) bool {
	switch e.Op {
	case model.SigRef:
		return c.world.sigVaries(e.Sig)
	case model.FieldRef:
		return e.Field.Var
	case model.Iden, model.ReflexiveClosure:
		return c.world.universeVaries
	}
	return e.Op.IsPast()
}

func (n *node) absorb(part *node) {
	n.varies, n.higher = n.varies || part.varies, n.higher || part.higher
	n.past = max(n.past, part.past)
	if n.free == nil {
		n.free = slices.Clip(part.free)
		return
	}
	for _, v := range part.free {
		if !slices.Contains(n.free, v) {
			n.free = append(n.free, v)
		}
	}
}

func (n *node) bind(v *model.Var) {
	if i := slices.Index(n.free, v); i >= 0 {
		n.free = slices.Concat(n.free[:i], n.free[i+1:])
	}
}

func (c *compiler) compileCall(n *node, calls *callStack) {
	if c.isRecursive(n.Func) {
		if c.unroll == 0 {
			panic(failure{source.Errorf(n.Span, "recursion", "`%s` calls itself, and recursion is not allowed", n.Func.Name)})
		}
		if calls.count(n.Func) > c.unroll {
			return
		}
		frame := callStack{n.Func, calls}
		if c.stacks[frame] == nil {
			c.stacks[frame] = &frame
		}
		n.calls = c.stacks[frame]
	}
	n.body = c.compile(n.Func.Body, n.calls)
	n.varies, n.higher = n.varies || n.body.varies, n.higher || n.body.higher
	n.past += n.body.past
}

func (c *compiler) isRecursive(function *model.Func) bool {
	cyclic, known := c.cyclic[function]
	if !known {
		reached := slices.Clone(c.calledBy(function))
		for i := 0; i < len(reached); i++ {
			for _, callee := range c.calledBy(reached[i]) {
				if !slices.Contains(reached, callee) {
					reached = append(reached, callee)
				}
			}
		}
		cyclic = slices.Contains(reached, function)
		c.cyclic[function] = cyclic
	}
	return cyclic
}

func (c *compiler) calledBy(function *model.Func) []*model.Func {
	callees, known := c.callees[function]
	if !known {
		seen := map[*model.Expr]bool{} // rewritten formulas share their parts
		model.Walk(function.Body, func(e *model.Expr) bool {
			if e.Op == model.Call && !slices.Contains(callees, e.Func) {
				callees = append(callees, e.Func)
			}
			if len(e.Args) < 2 {
				return true
			}
			first := !seen[e]
			seen[e] = true
			return first
		})
		c.callees[function] = callees
	}
	return callees
}
