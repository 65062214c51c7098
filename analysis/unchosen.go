package analysis

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

// checkFollowers inspects the functions that should be read in the state of an LTL formula.
func (c *checker) checkFollowers(units []*unit, implicit unitSet) {
	unitOf, seen := map[*model.Func]*unit{}, unitSet{}
	for _, u := range units {
		unitOf[u.fn] = u
	}
	for queue := slices.Clone(filter(units, func(u *unit) bool { return implicit[u] })); len(queue) > 0; queue = queue[1:] {
		u := queue[0]
		if u == nil || seen[u] || !implicit[u] && (!c.mayFollowCaller(u) || u.stateless.handles) {
			continue
		}
		seen[u] = true
		for _, f := range u.stateless.calls {
			queue = append(queue, unitOf[f])
		}
		if u.fn != nil {
			c.checkFollower(u)
		}
	}
}

// checkFollower reports a function that would be read in all states at once instead.
func (c *checker) checkFollower(u *unit) {
	declaresStates := false
	for _, decl := range append(slices.Clip(u.fn.Params), u.fn.Result) {
		if decl == nil || !c.hasStateColumn(decl.Bound.Type) {
			continue
		}
		if declaresStates = true; find(decl.Bound, readsWholeField) != nil {
			c.errorf(decl.Bound.Span, "declared-state", "`%s` is read in the state of an LTL formula, but here %s has its state column; declare it with signatures instead", u.fn.Name, quote(decl.Bound.Span))
		}
	}
	if !declaresStates && !u.fn.Implicit && u.fn.Stateless == nil && u.plain.reads && u.plain.faults == 0 && !u.plain.handles && !u.plain.chooses {
		c.warnf(u.fn.NameSpan, "unchosen-state", "`%s` is called from an LTL formula, but its types need the state column of a mutable field, so it is about all states at once", u.fn.Name)
	}
}

func readsWholeField(e *model.Expr) bool {
	return e.Op == model.FieldRef && e.Field.Idiom != model.Immutable && !e.IsStatelessRead()
}

func (c *checker) hintAtUnchosenStates(units []*unit, implicit unitSet) {
	reading := spread(units, func(u *unit) bool { return u.plain.reads }, plainCalls)
	choosing := spread(units, func(u *unit) bool { return u.plain.chooses }, plainCalls)
	unchosen := func(u *unit) bool { return reading[u] && !choosing[u] && !implicit[u] && u.plain.faults == 0 }
	c.unchosen = map[*model.Func]bool{}
	for _, u := range units {
		if u.fn != nil {
			c.unchosen[u.fn] = unchosen(u)
		}
	}
	for _, u := range units {
		if u.fn != nil || !unchosen(u) {
			continue
		}
		switch at := find(u.plain.Expr, func(e *model.Expr) bool {
			return e.Op == model.FieldRef && e.Field.Idiom != model.Immutable || e.Op == model.Call && c.unchosen[e.Func]
		}); {
		case at == nil:
		case at.Op == model.Call:
			c.hintAtUnchosenState(at.Span, at.Func.Name)
		default:
			c.hintAtUnchosenState(at.Span, at.Field.Name)
		}
	}
}

func (c *checker) hintAtUnchosenState(span source.Span, name string) {
	d := source.Errorf(span, "unchosen-state", "this paragraph has no LTL operator and chooses no state, so `%s` is about all states at once; for the initial state, join the mutable field with `first`", name)
	d.Severity = source.Hint
	c.report(d)
}
