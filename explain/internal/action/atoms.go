package action

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/recast"
)

// Signatures lists the kinds of event that are written as atoms, a parent before its children: the
// extensions of a signature such as `Event { pre, post: Time }`, which has two fields for one ordered atom each.
func Signatures(m *model.Model) (kinds []*model.Sig) {
	for _, sig := range m.Sigs {
		if sig.Parent != nil && !sig.Var && !sig.Meta && !recast.IsLibrary(m, sig.Module) && (slices.Contains(kinds, sig.Parent) || joinsStates(m, sig.Parent)) {
			kinds = append(kinds, sig)
		}
	}
	return kinds
}

func joinsStates(m *model.Model, sig *model.Sig) bool {
	return slices.ContainsFunc(m.Modules, func(module *model.Module) bool {
		states := 0
		for _, field := range sig.Fields {
			if isOrder(m, module) && field.Mult == ast.MultOne && isAtomOf(field.Bound.Type, module) {
				states++
			}
		}
		return states == 2
	})
}
