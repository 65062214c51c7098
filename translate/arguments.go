package translate

import (
	"slices"

	"temper/internal/model"
)

// changingParameters lists those of f that a formula in it reads in another state, and for which
// some call substitutes a value that depends on the state.
func (t *translator) changingParameters(f *model.Func, formula *model.Expr) []*model.Var {
	elsewhen := map[*model.Var]bool{}
	var operators []*model.Expr
	visit(formula, func(e *model.Expr) {
		if e.Op.IsLetter() || e.Op.IsTemporal() {
			operators = append(operators, e)
		}
	})
	visit(model.Formula(model.And, formula.Span, operators...), func(e *model.Expr) { elsewhen[e.Var] = true })
	params := slices.DeleteFunc(parameters(f), func(param *model.Var) bool { return !elsewhen[param] })
	if len(params) == 0 {
		return nil
	}
	changing := t.changingVariables()
	return slices.DeleteFunc(params, func(param *model.Var) bool { return !changing[param] })
}

// changingVariables has the parameters and `let` names that somewhere stand for a value that depends on the state.
func (t *translator) changingVariables() map[*model.Var]bool {
	changing, passedTo := map[*model.Var]bool{}, map[*model.Var][]*model.Var{}
	var sources []*model.Var
	bind := func(v *model.Var, value *model.Expr) {
		if t.traitsOf(value)&stateful != 0 {
			sources = append(sources, v)
			return
		}
		visit(value, func(e *model.Expr) {
			if e.Op == model.VarRef {
				passedTo[e.Var] = append(passedTo[e.Var], v)
			}
		})
	}
	for _, p := range userParagraphs(t.model) {
		visit(p.body, func(e *model.Expr) {
			switch e.Op {
			case model.Let:
				bind(e.Var, e.Args[0])
			case model.Call:
				params := parameters(e.Func)
				for i, arg := range e.Args[:min(len(e.Args), len(params))] {
					bind(params[i], arg)
				}
			}
		})
	}
	for ; len(sources) > 0; sources = sources[1:] {
		if v := sources[0]; !changing[v] {
			changing[v], sources = true, append(sources, passedTo[v]...)
		}
	}
	return changing
}
