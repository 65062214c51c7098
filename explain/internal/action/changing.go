package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/model"
)

// reaching gives a test of whether an expression has a marked part, itself or through a variable that a `let` or a call among the nodes binds.
func reaching(nodes []*model.Expr, marked func(*model.Expr) bool) func(*model.Expr) bool {
	variables := map[*model.Var]bool{}
	has := func(e *model.Expr) (found bool) {
		model.Reach(func(part *model.Expr) {
			found = found || marked(part) || part.Op == model.VarRef && variables[part.Var]
		}, e)
		return found
	}
	for grown := true; grown; {
		grown = false
		for _, e := range nodes {
			var bound []*model.Var
			switch e.Op {
			case model.Let:
				bound = []*model.Var{e.Var}
			case model.Call:
				bound = tree.Variables(e.Func.Params)
			}
			for i, v := range bound {
				if !variables[v] && has(e.Args[i]) {
					variables[v], grown = true, true
				}
			}
		}
	}
	return has
}

// isMutable reports whether a part of an expression, leaving its operands aside, may differ from state to state.
func (s *search) isMutable(e *model.Expr) bool {
	switch e.Op {
	case model.SigRef:
		return s.model.Varies(e.Sig)
	case model.FieldRef:
		return e.Field.Var
	case model.Iden, model.ReflexiveClosure:
		return s.model.Varies(model.Univ)
	}
	return e.Op.IsPast()
}

// mayBeAbsent reports whether a type has atoms that exist in some states only.
func (s *search) mayBeAbsent(t model.Type) bool {
	return slices.ContainsFunc(slices.Concat(t.Products...), s.model.Varies)
}

// readsLater reports whether a predicate, or what it calls, has a parameter under a temporal operator, by any name.
func readsLater(f *model.Func, param *model.Var) bool {
	var nodes []*model.Expr
	model.Reach(func(e *model.Expr) { nodes = append(nodes, e) }, f.Body)
	hasParam := reaching(nodes, func(e *model.Expr) bool { return e.Op == model.VarRef && e.Var == param })
	return slices.ContainsFunc(nodes, func(e *model.Expr) bool { return e.Op.IsTemporal() && hasParam(e) })
}
