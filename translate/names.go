package translate

import (
	"slices"
	"strings"

	"temper/analysis"
	"temper/internal/model"
)

// name spells an object so that it means that object where the text will stand.
func (w writer) name(o model.Object) string {
	name := analysis.NameOf(w.model, w.module, o)
	declared := o.Declaration()
	if _, isField := o.(*model.Field); !isField && declared.Module != nil && !w.isParameter(o, name) &&
		(w.around[name] || w.contested[declared.Name] || !isVisible(w.module, o)) {
		name = qualified(w.module, o)
	}
	if w.rename != nil {
		return w.rename(o, name)
	}
	return name
}

func (w writer) isParameter(o model.Object, name string) bool {
	at := slices.IndexFunc(w.module.Params, func(param *model.Var) bool { return param.Name == name })
	return at >= 0 && model.Object(w.module.Args[at]) == o
}

func isVisible(from *model.Module, o model.Object) bool {
	declared := o.Declaration()
	return declared.Module == nil || declared.Module == from || !declared.Private && slices.Contains(from.Nameable, declared.Module)
}

// qualified is the name of o after the aliases that lead to its module, private or not.
func qualified(from *model.Module, o model.Object) string {
	declared := o.Declaration()
	if declared.Module == from {
		return "this/" + declared.Name
	}
	aliases := mapped(opensTo(from, declared.Module), func(i *model.Import) string { return i.Alias })
	// A numbered alias cannot be written. The name is then sought in all that the module before it opens.
	if at := slices.IndexFunc(aliases, isNumbered); at >= 0 {
		aliases = aliases[:at]
	}
	return strings.Join(append(aliases, declared.Name), "/")
}

func isNumbered(alias string) bool { return strings.Contains(alias, "$") }

// opensTo is a shortest chain of opens from one module to another: one that can be written, if any can.
func opensTo(from, to *model.Module) []*model.Import {
	for _, passes := range []func(i *model.Import, first bool) bool{
		func(i *model.Import, first bool) bool { return (first || !i.Private) && !isNumbered(i.Alias) },
		func(i *model.Import, _ bool) bool { return !isNumbered(i.Alias) },
		func(*model.Import, bool) bool { return true },
	} {
		chains := map[*model.Module][]*model.Import{from: nil}
		for queue := []*model.Module{from}; len(queue) > 0; queue = queue[1:] {
			for _, i := range queue[0].Imports {
				if _, seen := chains[i.Module]; !seen && passes(i, queue[0] == from) {
					chains[i.Module], queue = append(slices.Clip(chains[queue[0]]), i), append(queue, i.Module)
				}
			}
		}
		if chain, found := chains[to]; found {
			return chain
		}
	}
	return nil
}

// withParameters puts the module's parameters back where the author wrote them. One text serves all
// its instances, and two parameters that are one signature in this instance may differ in another.
func (w writer) withParameters(root *model.Expr) *model.Expr {
	if len(w.module.Params) == 0 {
		return root
	}
	done := map[*model.Expr]*model.Expr{}
	var restore func(*model.Expr) *model.Expr
	restore = func(e *model.Expr) *model.Expr {
		if e.Op == model.SigRef && e.Span.File == w.module.Syntax.Source && w.isParameter(e.Sig, e.Span.Text()) {
			named := *e
			named.Sig = &model.Sig{Declared: model.Declared{Name: e.Span.Text()}, Type: e.Sig.Type}
			return &named
		}
		if done[e] == nil {
			done[e] = mapParts(e, restore)
		}
		return done[e]
	}
	return restore(root)
}

// variables lists those in scope at the place, the innermost last.
func (p place) variables() (vars []*model.Var) {
	if f, ok := p.Object.(*model.Func); ok {
		vars = parameters(f)
	} else if p.sig() != nil {
		vars = append(vars, p.sig().This)
	}
	for i, e := range p.path[:len(p.path)-1] {
		inner := p.path[i+1]
		for _, decl := range e.Decls {
			if decl.Bound == inner {
				break
			}
			vars = append(vars, decl.Vars...)
		}
		if e.Op == model.Let && inner == e.Args[1] {
			vars = append(vars, e.Var)
		}
	}
	return vars
}

// among is the writer for text in the scope of some variables.
func (w writer) among(vars []*model.Var) writer {
	w.around = map[string]bool{}
	for _, v := range vars {
		w.around[v.Name] = true
	}
	return w
}
