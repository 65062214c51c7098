package explain

import (
	"slices"

	"temper/check"
	"temper/explain/internal/relax"
	"temper/explain/internal/tree"
	"temper/explain/internal/width"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/scope"
)

const (
	raiseTitle = "Raise the scope to "
	maxStride  = 128
)

// room is the limits of a command that bear on a problem.
type room struct {
	*inquiry
	problem *model.Problem
	limits  []relax.Limit
}

// growth says how much each limit is raised.
type growth []int

func (q *inquiry) newRoom(problem *model.Problem) *room {
	return &room{q, problem, relax.Limits(problem, q.bounds())}
}

func (r *room) none() growth { return make(growth, len(r.limits)) }

func (r *room) bounds(g growth) (bounds []rescope.Bound) {
	bits := rescope.Width(r.problem.Command)
	for i, limit := range r.limits {
		if limit.Sig == nil && limit.Name == rescope.Int {
			bits += g[i]
		}
	}
	for i, limit := range r.limits {
		b := limit.Bound
		if b.Size += g[i]; b.Sig == nil && b.Name == rescope.Seq {
			b.Size = min(b.Size, 1<<bits>>1-1) // an index is an integer
		}
		if b.Size != limit.Size && g[i] != 0 {
			bounds = append(bounds, b)
		}
	}
	return rescope.KeepingSeq(r.problem.Model, r.problem.Command, bounds...)
}

// raised has the limits that pass a test at least so much higher. Int gets the bits that the rest then needs.
func (r *room) raised(from growth, by int, test func(relax.Limit) bool) growth {
	g, integers := slices.Clone(from), -1
	for _, i := range indices(r.limits, test) {
		if limit := r.limits[i]; limit.Sig == nil && limit.Name == rescope.Int {
			integers = i
		} else {
			g[i] = max(g[i], by)
		}
	}
	if integers >= 0 {
		g[integers] = max(g[integers], 1)
		if bounds, err := scope.Resolve(r.problem.Model, rescope.Apply(r.problem.Command, r.bounds(g)...), nil); err == nil {
			g[integers] = width.Holding(r.problem, bounds) - r.limits[integers].Size
		}
	}
	return g
}

// only keeps the growth of some limits.
func (g growth) only(limits []int) growth {
	kept := make(growth, len(g))
	for _, i := range limits {
		kept[i] = g[i]
	}
	return kept
}

// trial is a problem that has no instance, to be tried in other scopes.
type trial struct {
	*room
	name  string // in the memory
	build func(*model.Command) (*model.Problem, error)
}

// whole is the trial of all the facts with a goal.
func (r *room) whole(name string, goal *model.Expr) trial {
	return trial{r, name, func(command *model.Command) (*model.Problem, error) {
		problem := r.asking(goal)
		problem.Command = command
		return problem, nil
	}}
}

// at does not count an instance that relies on overflow, which a larger scope invites.
func (t trial) at(g growth) check.Outcome {
	bounds := t.bounds(g)
	if len(bounds) == 0 {
		return check.Unsat
	}
	a := t.remember(t.name+" with "+rescope.Text(bounds), func() answer {
		command := rescope.Apply(t.problem.Command, bounds...)
		problem, err := t.build(command)
		if err != nil || !t.affords(command) {
			return answer{outcome: check.Failed}
		}
		r, wraps := withoutOverflow(t.ctx, problem, t.options)
		return answer{outcome: r.Outcome, wraps: wraps}
	})
	if a.wraps {
		return check.Unsat
	}
	return a.outcome
}

// strides are the growths to try in turn: a few small ones, and the largest number that a count is compared with.
func (r *room) strides() []int {
	strides := []int{1, 2, 4, 8}
	for _, e := range tree.Nodes(tree.Formulas(r.problem)...) {
		if !slices.ContainsFunc(e.Args, func(arg *model.Expr) bool { return arg.Op == model.Cardinality }) {
			continue
		}
		for _, arg := range e.Args {
			if arg.Op == model.Number && strides[len(strides)-1] <= arg.Int && arg.Int < maxStride {
				strides = append(strides[:4], arg.Int+1)
			}
		}
	}
	return strides
}

// larger finds a scope with an instance, no smaller than a start. It is nil if there is none to be found.
// It leaves alone what the command makes exact, and tries to do without more of what is ordered.
func (t trial) larger(start growth) growth {
	if t.at(start) == check.Sat {
		return t.least(start)
	}
	for _, stride := range t.strides() {
		for _, ordered := range []bool{false, true} {
			g := t.raised(start, stride, func(limit relax.Limit) bool { return !limit.Exactly && (ordered || !limit.Ordered) })
			if t.at(g) == check.Sat {
				return t.least(g)
			}
		}
	}
	return nil
}

// least lowers a growth that has an instance, for as long as it keeps one.
func (t trial) least(g growth) growth {
	grown := minimal(indices(g, func(by int) bool { return by > 0 }), func(some []int) bool { return t.at(g.only(some)) == check.Sat })
	g = g.only(grown)
	for _, i := range grown {
		for tooLittle := 0; tooLittle+1 < g[i]; {
			less := slices.Clone(g)
			if less[i] = (tooLittle + g[i]) / 2; t.at(less) == check.Sat {
				g = less
			} else {
				tooLittle = less[i]
			}
		}
	}
	return g
}

// smaller finds the nearest lower scope of a signature that has an instance, or nil.
func (t trial) smaller(sig *model.Sig) growth {
	for _, i := range indices(t.limits, func(limit relax.Limit) bool { return limit.Sig == sig }) {
		for g := t.none(); t.limits[i].Size+g[i] > 1; {
			if g[i]--; t.at(g) == check.Sat {
				return g
			}
		}
	}
	return nil
}
