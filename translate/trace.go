package translate

import (
	"slices"

	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
)

// trace is the vocabulary of the embedding. A local trace.als need only have `first` and `next`.
type trace struct {
	state        *model.Sig
	first, next  *model.Expr
	steps        *model.Expr // *next
	loops, until *model.Func // `infinite` and `upto`; nil where there is none to trust
}

func (t *translator) names() *trace {
	if t.trace == nil {
		t.trace = openedTrace(t.model.Trace, t.at)
	}
	return t.trace
}

func newTrace(state *model.Sig, first, next *model.Func) *trace {
	tr := &trace{state: state, first: call(first, source.Span{}), next: call(next, source.Span{})}
	tr.steps = relation(model.ReflexiveClosure, model.Univ.Type.Product(model.Univ.Type), tr.next)
	return tr
}

func openedTrace(opened *model.Trace, use source.Span) *trace {
	required := func(name string, arity int) *model.Func {
		f := traceFunc(opened.Module, name, 0, arity)
		if f == nil {
			fail(use, "incomplete-trace", "LTL operators need the function `%s`, which %s does not declare; add it, or remove that file to use the built-in `trace`",
				name, opened.Module.Syntax.Source.Path)
		}
		return f
	}
	tr := newTrace(opened.State, required("first", 1), required("next", 2))
	tr.loops = traceFunc(opened.Module, "infinite", 0, 0)
	if opened.Module.Builtin { // the trace.als in circulation has a wrong `upto`
		tr.until = traceFunc(opened.Module, "upto", 2, 1)
	}
	return tr
}

// traceFunc finds a public function by its shape; a predicate has arity 0.
func traceFunc(module *model.Module, name string, params, arity int) *model.Func {
	for _, o := range module.Names[name] {
		if f, ok := o.(*model.Func); ok && !f.Private && len(parameters(f)) == params && call(f, source.Span{}).Type.Arity() == arity {
			return f
		}
	}
	return nil
}

// imaginedTrace names the states of an Alloy 6 model, which has no signature for them. A name that
// is taken, or that the module has for something else, is qualified.
func imaginedTrace(module *model.Module, taken func(string) bool) *trace {
	alias := printer.Fresh("trace", func(alias string) bool {
		return slices.ContainsFunc(module.Imports, func(i *model.Import) bool { return i.Alias == alias })
	})
	state := &model.Sig{Declared: model.Declared{Name: "State"}, Parent: model.Univ}
	state.Type = model.Type{Products: [][]*model.Sig{{state}}}
	function := func(name string, result model.Type) *model.Func {
		if taken(name) || slices.ContainsFunc(module.Nameable, func(home *model.Module) bool { return home.Name != "util/integer" && len(home.Names[name]) > 0 }) {
			name = alias + "/" + name
		}
		return &model.Func{Declared: model.Declared{Name: name}, Result: &model.Decl{Bound: &model.Expr{Type: result}}}
	}
	tr := newTrace(state, function("first", state.Type), function("next", state.Type.Product(state.Type)))
	tr.until = function("upto", state.Type)
	return tr
}

// newVar is a state variable. Its zero NameSpan tells it from the user's.
func (tr *trace) newVar() *model.Var {
	return &model.Var{Declared: model.Declared{Name: "s"}, Type: tr.state.Type}
}

func (tr *trace) set(op model.Op, args ...*model.Expr) *model.Expr {
	return relation(op, tr.state.Type, args...)
}

func (tr *trace) all() *model.Expr { return sigRef(tr.state, source.Span{}) }

// from is `s.*next`.
func (tr *trace) from(s *model.Expr) *model.Expr { return tr.set(model.Join, s, tr.steps) }

// infinite says that the trace has a loop, which is when every state has a successor.
func (tr *trace) infinite(origin source.Span) *model.Expr {
	if tr.loops != nil {
		return call(tr.loops, origin)
	}
	return model.Formula(model.In, origin, tr.all(), tr.set(model.Join, tr.next, tr.all()))
}

// upto is the states passed on the way from a to the first visit of b, without b.
func (tr *trace) upto(a, b *model.Expr) *model.Expr {
	if tr.until != nil {
		return call(tr.until, source.Span{}, a, b)
	}
	untilB := relation(model.Domain, tr.next.Type, tr.set(model.Difference, tr.all(), b), tr.next)
	return tr.set(model.Difference, tr.set(model.Join, a, with(tr.steps, model.ReflexiveClosure, untilB)), b)
}
