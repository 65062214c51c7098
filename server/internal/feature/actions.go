package feature

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

// ActionKind sorts code actions. The values are LSP's.
type ActionKind string

// The kinds of action.
const (
	QuickFix ActionKind = "quickfix"
	Refactor ActionKind = "refactor"
	Rewrite  ActionKind = "refactor.rewrite" // keeps every verdict
)

// Action is a change that the user may choose.
type Action struct {
	source.Fix
	Kind      ActionKind
	Mends     *source.Diagnostic // may be nil
	Preferred bool               // the one fix of an error
}

// Actions lists the changes of the wanted kinds that apply to a cursor or selection.
func Actions(m *model.Model, at source.Span, verdicts Verdicts, wanted func(ActionKind) bool) []Action {
	actions := slices.Concat(fixes(m, at), addCheck(m, at.Start), commandActions(m, at.Start, verdicts))
	if wanted(Rewrite) {
		for _, fix := range translate.Rewrites(m, at) {
			actions = append(actions, Action{Fix: fix, Kind: Rewrite})
		}
	}
	return slices.DeleteFunc(actions, func(a Action) bool { return !wanted(a.Kind) })
}

// overlaps counts spans that only touch, since a cursor is an empty span.
func overlaps(a, b source.Span) bool { return a.File == b.File && a.Start <= b.End && b.Start <= a.End }

func fixes(m *model.Model, at source.Span) []Action {
	var actions []Action
	for i := range m.Diagnostics {
		d := &m.Diagnostics[i]
		if !overlaps(d.Span, at) {
			continue
		}
		for _, fix := range d.Fixes {
			// Several errors may have one cure, such as the same missing `open`.
			if !slices.ContainsFunc(actions, func(a Action) bool { return slices.Equal(a.Edits, fix.Edits) }) {
				actions = append(actions, Action{Fix: fix, Kind: QuickFix, Mends: d, Preferred: d.Severity == source.Error && len(d.Fixes) == 1})
			}
		}
	}
	return actions
}
