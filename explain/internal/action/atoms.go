package action

import (
	"slices"

	"temper/explain/internal/tree"
	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/recast"
)

// Signatures lists the kinds of event that are written as atoms, a parent before its children: the
// extensions of a signature such as `Event { pre, post: Time }`, which has two fields for one ordered atom each.
func Signatures(p *model.Problem) (kinds []*model.Sig) {
	m := p.Model
	for _, sig := range m.Sigs {
		if sig.Parent != nil && !sig.Var && !sig.Meta && !recast.IsLibrary(m, sig.Module) && (slices.Contains(kinds, sig.Parent) || joinsStates(p, sig.Parent)) {
			kinds = append(kinds, sig)
		}
	}
	return kinds
}

func joinsStates(p *model.Problem, sig *model.Sig) bool {
	m := p.Model
	return slices.ContainsFunc(m.Modules, func(module *model.Module) bool {
		states := 0
		for _, field := range sig.Fields {
			if isOrder(m, module) && field.Mult == ast.MultOne && isAtomOf(field.Bound.Type, module) {
				states++
			}
		}
		return states == 2 && isTime(p, module)
	})
}

// isTime reports whether the user's formulas step along an order, and do not merely rank its atoms.
func isTime(p *model.Problem, order *model.Module) bool {
	return p.Model.Trace != nil && order == p.Model.Trace.Module || slices.ContainsFunc(tree.Nodes(tree.Formulas(p)...), func(e *model.Expr) bool {
		return e.Op == model.Call && e.Func.Module == order && (e.Func.Name == "next" || e.Func.Name == "prev") && e.Span.File != e.Func.NameSpan.File
	})
}
