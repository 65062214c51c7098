package timeline

import (
	"slices"
	"strings"

	"temper/internal/ast"
	"temper/internal/model"
)

// stateScore is 0 unless an ordered signature plainly serves as state or time. It then counts
// the fields that change with it.
func stateScore(m *model.Model, ordering *model.Module) int {
	state := ordering.Args[0]
	var own, wide, sets, pointers int
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			switch column := StateColumn(field.Type, state); {
			case Hidden(m, sig) || column < 0:
			case column == 0:
				own++
			case PointsAt(field, state):
				pointers++
			case field.Type.Arity() > 2:
				wide++
			default:
				sets++
			}
		}
	}
	changing, transition := own+wide+sets, hasTransition(m, state)
	switch {
	case transition && changing == own && pointers == 0:
	case endsIn(state.Name, clocks...) && pointers == 0 && own+wide > 0:
	case (endsIn(state.Name, clocks...) || endsIn(state.Name, "step")) && (transition || isWalked(m, ordering)):
	default:
		return 0
	}
	return changing
}

// clocks are names that seldom mean anything but time. A step may as well be one of a recipe.
var clocks = []string{"state", "time", "tick", "instant", "moment", "snapshot"}

func endsIn(name string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.HasSuffix(strings.ToLower(name), word) })
}

// PointsAt reports whether a field names one state, as a deadline does, instead of changing with the
// state. The `pre` and `post` of an event are read as changing: they say when it happens.
func PointsAt(field *model.Field, state *model.Sig) bool {
	single := field.Mult == ast.MultOne || field.Mult == ast.MultLone
	return single && field.Type.Arity() == 2 && StateColumn(field.Type, state) == 1 && !slices.Contains([]string{"pre", "post"}, field.Name)
}

// isWalked reports whether the user's text goes from an atom of an ordering to its neighbour.
func isWalked(m *model.Model, ordering *model.Module) bool {
	return slices.ContainsFunc(m.References, func(r model.Reference) bool {
		f, ok := r.Object.(*model.Func)
		return ok && f.Module == ordering && (f.Name == "next" || f.Name == "prev") && r.Span.File != ordering.Syntax.Source
	})
}

// hasTransition looks for a predicate over a state and its successor, named as in `b, b'` or `pre, post`.
func hasTransition(m *model.Model, state *model.Sig) bool {
	for _, f := range m.Root.Funcs {
		var names []string
		for _, decl := range f.Params {
			for _, v := range decl.Vars {
				if v.Type.Arity() == 1 && columnWithin(v.Type, 0, state) {
					names = append(names, v.Name)
				}
			}
		}
		if f.Result == nil && len(names) == 2 && (strings.HasPrefix(names[1], names[0]) || names[1] == "post") {
			return true
		}
	}
	return false
}
