package explain

import (
	"fmt"
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}

// isLibrary is also true of a local copy of a module that gives time its meaning.
func isLibrary(m *model.Model, module *model.Module) bool {
	return module == nil || module.Builtin || module.Name == "util/ordering" || m.Trace != nil && module == m.Trace.Module
}

func callsUser(m *model.Model, e *model.Expr) bool {
	return e.Op == model.Call && !isLibrary(m, e.Func.Module)
}

// mentions reports whether a node of e, or of what it calls, passes a test.
func mentions(e *model.Expr, test func(*model.Expr) bool) bool {
	return newFinder(test).in(e)
}

// finder remembers which nodes lead to one that passes a test, since rewritten formulas share their parts.
type finder struct {
	test  func(*model.Expr) bool
	known map[*model.Expr]bool
}

func newFinder(test func(*model.Expr) bool) finder { return finder{test, map[*model.Expr]bool{}} }

func (f finder) in(e *model.Expr) bool {
	found, known := f.known[e]
	if !known {
		f.known[e] = false // ends a recursion
		found = f.test(e) || slices.ContainsFunc(partsOf(e), f.in) || e.Op == model.Call && f.in(e.Func.Body)
		f.known[e] = found
	}
	return found
}

func partsOf(e *model.Expr) (parts []*model.Expr) {
	for _, decl := range e.Decls {
		parts = append(parts, decl.Bound)
	}
	return append(parts, e.Args...)
}

func variablesOf(decls []*model.Decl) (variables []*model.Var) {
	for _, decl := range decls {
		variables = append(variables, decl.Vars...)
	}
	return variables
}

func freeVariables(e *model.Expr) (free []*model.Var) {
	var bound []*model.Var
	model.Walk(e, func(part *model.Expr) bool {
		bound = append(bound, variablesOf(part.Decls)...)
		switch {
		case part.Op == model.Let:
			bound = append(bound, part.Var)
		case part.Op == model.VarRef && !slices.Contains(bound, part.Var) && !slices.Contains(free, part.Var):
			free = append(free, part.Var)
		}
		return true
	})
	return free
}

func varRef(v *model.Var) *model.Expr {
	return &model.Expr{Op: model.VarRef, Var: v, Type: v.Type, Span: v.NameSpan}
}

func constant(value bool) *model.Expr {
	if value {
		return model.Formula(model.And, source.Span{})
	}
	return model.Formula(model.Or, source.Span{})
}

// bodyOf is the last operand of e, or the body of the function that it calls.
func bodyOf(e *model.Expr) *model.Expr {
	if e.Op == model.Call {
		return e.Func.Body
	}
	return e.Args[len(e.Args)-1]
}

// withBody is a copy of e with another bodyOf.
func withBody(e, body *model.Expr) *model.Expr {
	changed := *e
	if e.Op == model.Call {
		f := *e.Func
		f.Body, changed.Func = body, &f
	} else {
		changed.Args = append(slices.Clone(e.Args[:len(e.Args)-1]), body)
	}
	return &changed
}

// rewriter copies formulas and the user's functions that they call, and lets change edit each copy.
type rewriter struct {
	model  *model.Model
	change func(*model.Expr)
	nodes  map[*model.Expr]*model.Expr
	funcs  map[*model.Func]*model.Func
}

func newRewriter(m *model.Model, change func(*model.Expr)) *rewriter {
	return &rewriter{m, change, map[*model.Expr]*model.Expr{}, map[*model.Func]*model.Func{}}
}

func (w *rewriter) rewrite(e *model.Expr) *model.Expr {
	if done := w.nodes[e]; done != nil {
		return done
	}
	copied := new(*e)
	copied.Args, copied.Decls = nil, nil
	for _, arg := range e.Args {
		copied.Args = append(copied.Args, w.rewrite(arg))
	}
	for _, decl := range e.Decls {
		changed := *decl
		changed.Bound = w.rewrite(decl.Bound)
		copied.Decls = append(copied.Decls, &changed)
	}
	if callsUser(w.model, e) {
		if w.funcs[e.Func] == nil {
			f := new(*e.Func)
			w.funcs[e.Func] = f
			f.Body = w.rewrite(f.Body)
		}
		copied.Func = w.funcs[e.Func]
	}
	w.change(copied)
	w.nodes[e] = copied
	return copied
}
