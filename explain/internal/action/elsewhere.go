package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
)

// argument is what some calls give a parameter. Its declaration does not tell, since a call need not keep to that.
type argument struct {
	model.Type
	set bool // it may be other than one atom
}

func (s *search) markElsewhere() {
	nodes := slices.Concat(s.unchosen, tree.Nodes(s.skipped...))
	atoms := atomVariables(slices.Concat(s.entered, nodes))
	mayChange := reaching(slices.Concat(s.entered, nodes), s.isMutable)
	for _, call := range nodes {
		if call.Op != model.Call || s.eventOf(call.Func) == nil {
			continue
		}
		event := s.eventOf(call.Func)
		if !event.Elsewhere {
			event.Elsewhere, event.arguments = true, make([]argument, len(call.Args))
		}
		for i, arg := range call.Args {
			given := &event.arguments[i]
			given.Type, given.set = given.Merge(arg.Type), given.set || !isAtom(arg, atoms)
			// An argument is read where it is used, so no constant stands for one that may change in between.
			// Nor does a quantifier reach an atom that is absent when the step is taken.
			if mayChange(arg) && readsLater(call.Func, tree.Variables(call.Func.Params)[i]) || s.mayBeAbsent(arg.Type) {
				event.Excused = true
			}
		}
	}
}

func isAtom(e *model.Expr, atoms map[*model.Var]bool) bool {
	return e.Op == model.VarRef && atoms[e.Var] || e.Op == model.SigRef && e.Sig.Mult == ast.MultOne
}

// atomVariables has those that are one atom: by a quantifier among some nodes, or by every call among them.
func atomVariables(nodes []*model.Expr) map[*model.Var]bool {
	atoms, given := map[*model.Var]bool{}, map[*model.Var][]*model.Expr{}
	for _, e := range nodes {
		for _, decl := range e.Decls {
			for _, v := range decl.Vars {
				atoms[v] = decl.Mult == ast.MultOne
			}
		}
		if e.Op == model.Call {
			for i, v := range tree.Variables(e.Func.Params) {
				given[v] = append(given[v], e.Args[i])
			}
		}
	}
	for grown := true; grown; {
		grown = false
		for v, args := range given {
			if !atoms[v] && !slices.ContainsFunc(args, func(arg *model.Expr) bool { return !isAtom(arg, atoms) }) {
				atoms[v], grown = true, true
			}
		}
	}
	return atoms
}

// withAny says that the predicate of a call holds with some arguments.
func withAny(call *model.Expr, arguments []argument) *model.Expr {
	if len(arguments) == 0 {
		return call.Func.Body
	}
	holds := model.Formula(model.ForSome, call.Span, call.Func.Body)
	for i, v := range tree.Variables(call.Func.Params) {
		decl := &model.Decl{Vars: []*model.Var{v}, Mult: ast.MultOne, Bound: tree.OfType(v.Type.Merge(arguments[i].Type).OfArityOf(v.Type))}
		if arguments[i].set {
			decl.Mult = ast.MultSet
		}
		holds.Decls = append(holds.Decls, decl)
	}
	return holds
}
