package translate

import (
	"slices"

	"temper/internal/ast"
	"temper/internal/model"
)

// defaultScope is what a command without scopes gives each top-level signature.
const defaultScope = 3

// stateBounds lists the numbers of states that the checker tries for a command. It is empty if the
// command's own scope says it all.
func stateBounds(m *model.Model, c *model.Command) (bounds []int) {
	state := m.Trace.State
	given, _ := scopeOf(c, state)
	if given.Exactly || state.Mult == ast.MultOne || state.Mult == ast.MultLone {
		return nil
	}
	fewest := max(1, atomsRequired(c, state.Children))
	most := sizeOf(c, state)
	if most > maxBounds {
		fail(c.Span, "too-large", "this would be written as one command for each of %d bounds, and the limit is %d", most, maxBounds)
	}
	for states := fewest; states <= most; states++ {
		bounds = append(bounds, states)
	}
	return bounds
}

func scopeOf(c *model.Command, sig *model.Sig) (model.Scope, bool) {
	if at := slices.IndexFunc(c.Scopes, func(s model.Scope) bool { return s.Sig == sig }); at >= 0 {
		return c.Scopes[at], true
	}
	return model.Scope{}, false
}

// statedSize is the size that a signature has without help from its parent or the overall scope.
func statedSize(c *model.Command, sig *model.Sig) (size int, stated bool) {
	if given, ok := scopeOf(c, sig); ok {
		return given.Size, true
	}
	if sig.Mult == ast.MultOne || sig.Mult == ast.MultLone {
		return 1, true
	}
	if !sig.Abstract || len(sig.Children) == 0 {
		return 0, false
	}
	return statedSum(c, sig.Children)
}

func statedSum(c *model.Command, sigs []*model.Sig) (sum int, stated bool) {
	for _, sig := range sigs {
		size, stated := statedSize(c, sig)
		if !stated {
			return 0, false
		}
		sum += size
	}
	return sum, true
}

// sizeOf is the scope of a signature, or a negative number if the command leaves it without one.
func sizeOf(c *model.Command, sig *model.Sig) int {
	if size, stated := statedSize(c, sig); stated {
		return size
	}
	switch parent := sig.Parent; {
	case parent != nil && parent != model.Univ:
		siblings := slices.DeleteFunc(slices.Clone(parent.Children), func(other *model.Sig) bool { return other == sig })
		if taken, stated := statedSum(c, siblings); stated && parent.Abstract {
			return sizeOf(c, parent) - taken
		}
		return sizeOf(c, parent)
	case c.Overall == model.Unset && len(c.Scopes) == 0:
		return defaultScope
	}
	return c.Overall
}

// atomsRequired counts the atoms that the signatures have in every instance.
func atomsRequired(c *model.Command, sigs []*model.Sig) (atoms int) {
	for _, sig := range sigs {
		required := atomsRequired(c, sig.Children)
		if given, _ := scopeOf(c, sig); given.Exactly || sig.Exact || sig.Mult == ast.MultOne {
			required = max(required, sizeOf(c, sig))
		}
		atoms += required
	}
	return atoms
}
