package analysis

import (
	"slices"

	"temper/internal/model"
	"temper/internal/source"
)

// reading is a body typed in one of the two ways, and what it does.
type reading struct {
	term
	references references
	calls      []*model.Func
	letters    bool
	reads      bool // a mutable field
	handles    bool // has an expression that is a set of states
	chooses    bool // names a state, or a relation on states
}

// unit is a paragraph of a model with a trace. Which reading applies depends on what it calls, and
// what it calls depends on the types, so it is typed both ways before anything is decided.
type unit struct {
	paragraph
	fn               *model.Func // nil for the other paragraphs
	plain, stateless *reading    // the same where the stateless one cannot apply
}

type unitSet map[*unit]bool

// checkEmbeddable types the paragraphs that may be about the states of the trace.
func (c *checker) checkEmbeddable(paragraphs []paragraph) {
	if c.model.Trace == nil {
		return
	}
	units := make([]*unit, len(paragraphs))
	for i, p := range paragraphs {
		units[i] = &unit{paragraph: p, plain: c.readAs(p, false)}
		units[i].fn, _ = p.Object.(*model.Func)
	}
	mayHaveLetters := spread(units, func(u *unit) bool { return u.plain.letters || u.plain.faults > 0 }, plainCalls)
	for _, u := range units {
		u.stateless = u.plain
		if mayHaveLetters[u] || c.mayFollowCaller(u) && (u.plain.reads || len(u.plain.calls) > 0) {
			u.stateless = c.readAs(u.paragraph, true)
		}
	}
	implicit := c.chooseReadings(units)
	for _, u := range units {
		if implicit[u] || u.fn != nil && u.fn.Stateless != nil {
			callVariants(u.stateless.Expr)
		}
	}
	c.acceptReadings(units, implicit)
	c.checkFollowers(units, implicit)
	c.hintAtUnchosenStates(units, implicit)
	for _, sig := range c.model.Sigs {
		for _, field := range sig.Fields {
			c.checkPlain(field.Bound)
		}
	}
}

func (c *checker) readAs(p paragraph, stateless bool) *reading {
	saved := c.references
	c.references = references{once: saved.once[len(saved.once):]} // borrows the spare room
	c.enter(p.Declaration().Module)
	c.stateless = stateless
	r := &reading{term: p.check()}
	r.references, c.references = references{slices.Clone(c.references.once), c.references.repeated}, saved
	model.Walk(r.Expr, func(e *model.Expr) bool {
		if e.Func != nil && c.mayEmbed(e.Func.Module) {
			r.calls = append(r.calls, e.Func)
		}
		r.letters = r.letters || e.Op.IsLetter()
		r.reads = r.reads || e.Op == model.FieldRef && e.Field.Idiom != model.Immutable
		r.handles = r.handles || c.isState(e.Type)
		r.chooses = r.chooses || (e.Op == model.VarRef || e.Op == model.SigRef || e.Op == model.Call) && c.hasStateColumn(e.Type)
		return true
	})
	return r
}

func (c *checker) hasStateColumn(t model.Type) bool {
	return slices.ContainsFunc(tuples(t), func(p product) bool {
		return slices.ContainsFunc(p, func(sig *model.Sig) bool { return sig.Type.Within(c.model.Trace.State.Type) })
	})
}

// chooseReadings sets every body, and returns the units that have only the stateless reading.
func (c *checker) chooseReadings(units []*unit) unitSet {
	lettered := spread(units, func(u *unit) bool { return u.stateless.letters || u.plain.letters }, func(u *unit) []*model.Func {
		if u.stateless.faults > 0 {
			return slices.Concat(u.stateless.calls, u.plain.calls)
		}
		return u.stateless.calls
	})
	// A function follows its caller's state unless it handles states itself.
	follows := func(u *unit) bool {
		return c.mayFollowCaller(u) && !u.stateless.handles && u.stateless.faults <= u.plain.faults
	}
	implicit := spread(units,
		func(u *unit) bool { return lettered[u] || follows(u) && u.stateless.faults < u.plain.faults },
		func(u *unit) []*model.Func { return callsIf(follows(u), u.plain) })
	dependent := spread(units,
		func(u *unit) bool { return implicit[u] || follows(u) && u.stateless.faults == 0 && u.stateless.reads },
		func(u *unit) []*model.Func { return callsIf(follows(u) && u.stateless.faults == 0, u.stateless) })

	c.lettered = map[*model.Func]bool{}
	for _, u := range units {
		c.lettered[u.fn] = lettered[u]
		if implicit[u] {
			u.setBody(u.stateless.Expr, true)
			continue
		}
		u.setBody(u.plain.Expr, false)
		if dependent[u] {
			u.fn.Stateless = &model.Func{Declared: u.fn.Declared, Params: u.fn.Params, Result: u.fn.Result, Body: u.stateless.Expr, Implicit: true}
		}
	}
	return implicit
}

// mayFollowCaller reports whether u is a function without a state among its parameters.
func (c *checker) mayFollowCaller(u *unit) bool {
	return u.fn != nil && !slices.ContainsFunc(u.fn.Params, func(d *model.Decl) bool { return c.isState(d.Bound.Type) })
}

func plainCalls(u *unit) []*model.Func { return u.plain.calls }

func callsIf(condition bool, r *reading) []*model.Func {
	if condition {
		return r.calls
	}
	return nil
}

// spread is the set of the seeds and of the units that call one of the set.
func spread(units []*unit, seed func(*unit) bool, calls func(*unit) []*model.Func) unitSet {
	callers := map[*model.Func][]*unit{}
	for _, u := range units {
		for _, f := range calls(u) {
			callers[f] = append(callers[f], u)
		}
	}
	set := unitSet{}
	for queue := filter(units, seed); len(queue) > 0; queue = queue[1:] {
		if u := queue[0]; !set[u] {
			set[u] = true
			queue = append(queue, callers[u.fn]...)
		}
	}
	return set
}

func callVariants(body *model.Expr) {
	model.Walk(body, func(e *model.Expr) bool {
		if e.Op == model.Call && e.Func.Stateless != nil {
			e.Func = e.Func.Stateless
		}
		return true
	})
}

// acceptReadings reports on one reading of each unit: for a function with two, the one in use.
func (c *checker) acceptReadings(units []*unit, implicit unitSet) {
	var roots []*model.Expr
	for _, u := range units {
		if u.fn == nil && implicit[u] {
			roots = append(roots, u.stateless.Expr)
		} else if u.fn == nil {
			roots = append(roots, u.plain.Expr)
		}
	}
	called := map[*model.Func]bool{}
	model.Reach(func(e *model.Expr) { called[e.Func] = true }, roots...)
	for _, u := range units {
		r := u.plain
		if implicit[u] {
			r = u.stateless
		} else if c.checkPlain(r.Expr); u.fn != nil && u.fn.Stateless != nil && !called[u.fn] {
			if called[u.fn.Stateless] || len(c.inspect(u.stateless.Expr)) <= len(c.inspect(r.Expr)) {
				r = u.stateless
			}
		}
		c.references.add(r.references)
		c.accept(r.term, u.Declaration().Span)
	}
}

// checkPlain rejects what needs a current state in code that has none.
func (c *checker) checkPlain(e *model.Expr) {
	model.Walk(e, func(e *model.Expr) bool {
		switch {
		case e.Op.IsLetter():
			c.errorf(e.Span, "needs-state", "the declaration of a field cannot have an LTL operator")
			return false
		case e.Op == model.Call && e.Func.Implicit:
			c.report(c.needsState(e.Func, e.Span))
		}
		return true
	})
}

func (c *checker) needsState(f *model.Func, span source.Span) *source.Diagnostic {
	why := "reads a mutable field without choosing a state"
	if c.lettered[f] {
		why = "has an LTL operator"
	}
	d := source.Errorf(span, "needs-state", "`%s` %s, so it can be used only in a paragraph with an LTL operator, which gives it the current state", f.Name, why)
	d.Related = []source.Note{{Span: f.NameSpan, Message: "`" + f.Name + "` is declared here"}}
	return d
}

// checkRun judges a function as the whole of a `run`.
func (c *checker) checkRun(f *model.Func, span source.Span) {
	if f.Implicit && !c.lettered[f] {
		c.report(c.needsState(f, span))
	} else if c.unchosen[f] {
		c.hintAtUnchosenState(span, f.Name)
	}
}
