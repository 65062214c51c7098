package recast

import "temper/internal/model"

// IsLibrary is also true of a local copy of a module that gives time its meaning.
func IsLibrary(m *model.Model, module *model.Module) bool {
	return module == nil || module.Builtin || module.Name == "util/ordering" || m.Trace != nil && module == m.Trace.Module
}

// CallsUser reports whether e calls a predicate or function that is not the library's.
func CallsUser(m *model.Model, e *model.Expr) bool {
	return e.Op == model.Call && !IsLibrary(m, e.Func.Module)
}

// Rewriter copies formulas and the user's functions that they call.
type Rewriter struct {
	model  *model.Model
	change func(*model.Expr)
	nodes  map[*model.Expr]*model.Expr
	funcs  map[*model.Func]*model.Func
}

// NewRewriter lets change edit each copy, after its operands.
func NewRewriter(m *model.Model, change func(*model.Expr)) *Rewriter {
	return &Rewriter{m, change, map[*model.Expr]*model.Expr{}, map[*model.Func]*model.Func{}}
}

// Rewrite gives the same copy each time for a node.
func (w *Rewriter) Rewrite(e *model.Expr) *model.Expr {
	if done := w.nodes[e]; done != nil {
		return done
	}
	copied := new(*e)
	copied.Args, copied.Decls = nil, nil
	for _, arg := range e.Args {
		copied.Args = append(copied.Args, w.Rewrite(arg))
	}
	for _, decl := range e.Decls {
		changed := *decl
		changed.Bound = w.Rewrite(decl.Bound)
		copied.Decls = append(copied.Decls, &changed)
	}
	if CallsUser(w.model, e) {
		if w.funcs[e.Func] == nil {
			f := new(*e.Func)
			w.funcs[e.Func] = f
			f.Body = w.Rewrite(f.Body)
		}
		copied.Func = w.funcs[e.Func]
	}
	w.change(copied)
	w.nodes[e] = copied
	return copied
}
