package explain

import (
	"temper/explain/internal/tree"
	"temper/internal/model"
	"temper/internal/recast"
)

var (
	isLibrary   = recast.IsLibrary
	callsUser   = recast.CallsUser
	mentions    = tree.Mentions
	variablesOf = tree.Variables
	varRef      = tree.VarRef
	bodyOf      = tree.Body
)

type finder struct{ tree.Finder }

func newFinder(test func(*model.Expr) bool) finder { return finder{tree.NewFinder(test)} }

func (f finder) in(e *model.Expr) bool { return f.In(e) }
