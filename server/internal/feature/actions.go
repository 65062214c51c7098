package feature

import (
	"errors"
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

// ActionRequest says where the user is and what the editor wants.
type ActionRequest struct {
	At       source.Span   // the cursor or selection
	Problems []source.Span // of diagnostics to mend besides those at the cursor
	Verdicts Verdicts
	Warnings []source.Diagnostic // about the verdicts
	Wanted   func(ActionKind) bool

	// Draft saves analysing the model once for each rewrite, at the risk of listing one that
	// would not type-check. The edits of such a list must not be applied.
	Draft bool
}

// Actions lists the changes that apply.
func Actions(m *model.Model, r ActionRequest) []Action {
	actions := slices.Concat(fixes(m, r), addCheck(m, r.At.Start), commandActions(m, r.At.Start, r.Verdicts))
	rewrites := translate.Rewrites
	if r.Draft {
		rewrites = translate.Candidates
	}
	if r.Wanted(Rewrite) {
		for _, fix := range rewrites(m, r.At) {
			actions = append(actions, Action{Fix: fix, Kind: Rewrite})
		}
	}
	return slices.DeleteFunc(actions, func(a Action) bool { return !r.Wanted(a.Kind) })
}

// ConfirmRewrite gives the edits of a rewrite from a draft list, if they leave the model valid.
func ConfirmRewrite(m *model.Model, at source.Span, title string) ([]source.Edit, error) {
	for _, fix := range translate.Rewrites(m, at) {
		if fix.Title == title {
			return fix.Edits, nil
		}
	}
	return nil, errors.New("the rewritten text would not mean the same here, as when it needs another module's private names")
}

// overlaps counts spans that only touch, since a cursor is an empty span.
func overlaps(a, b source.Span) bool { return a.File == b.File && a.Start <= b.End && b.Start <= a.End }

func fixes(m *model.Model, r ActionRequest) []Action {
	var actions []Action
	diagnostics := slices.Concat(m.Diagnostics, r.Warnings)
	for i := range diagnostics {
		d := &diagnostics[i]
		if !overlaps(d.Span, r.At) && !slices.Contains(r.Problems, d.Span) {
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
