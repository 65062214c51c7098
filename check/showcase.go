package check

import (
	"context"

	"temper/check/internal/circuit"
	"temper/internal/instance"
	"temper/internal/model"
)

// showcaseStates is the length to which a trace may grow so that more happens in it.
const showcaseStates = 4

// Showcase is Minimize, but for a run that asks for nothing, whose smallest instance is often the empty one.
// There it finds a small one in which as many signatures and fields as it can have tuples, and change.
// That trace may have more states than the shortest, which States still counts.
func Showcase(ctx context.Context, r Result, options Options) Result {
	if r.Outcome != Sat || r.Problem.Command.Check || !asksNothing(r.Problem.Command.Formula) {
		return Minimize(ctx, r, options)
	}
	options.NoSymmetryBreaking = true
	return improve(ctx, r, func(ctx context.Context) (*session, *instance.Instance, error) {
		best, err := liveliest(ctx, r, options)
		if best.found == nil {
			return nil, nil, err
		}
		return best.session, best.session.shrink(ctx, best.found, best.granted), nil
	})
}

func asksNothing(e *model.Expr) bool {
	nothing := true
	model.Reach(func(part *model.Expr) { nothing = nothing && (part.Op == model.And || part.Op == model.Call) }, e)
	return nothing
}

// exhibit is an instance with the wishes that it grants.
type exhibit struct {
	session *session
	found   *instance.Instance
	granted circuit.Lit
	score   int
}

// liveliest tries the bound of r and a few longer ones, and keeps the shortest that grants most.
func liveliest(ctx context.Context, r Result, options Options) (best exhibit, err error) {
	stages, err := newStages(r.Problem.Model, r.Problem.Command)
	if err != nil {
		return best, err
	}
	longest := max(r.States, showcaseStates)
	for {
		bounds, err := stages.next()
		if bounds == nil || err != nil {
			return best, err
		}
		if trace := r.Problem.Model.Trace; trace != nil && bounds.Sizes[trace.State].Size > longest {
			return best, nil
		}
		s, err := newSession(ctx, r.Problem, bounds, options, options.encoding())
		for steps := len(r.Instance.States); err == nil && steps <= min(bounds.MaxSteps, longest); steps++ {
			next := exhibit{session: s, granted: circuit.True}
			if err = next.grant(ctx, steps); next.score > best.score {
				best = next
			}
		}
		if err != nil {
			return best, err
		}
	}
}

// grant takes each wish in turn that goes with those before it. What it has when ctx ends is of use.
func (x *exhibit) grant(ctx context.Context, steps int) error {
	encoder := x.session.encoder
	holds, err := encoder.Trace(ctx, steps)
	if err != nil {
		return err
	}
	var wishes []circuit.Lit
	if err := encoder.Guard(ctx, func() { wishes = encoder.Wishes(steps) }); err != nil {
		return err
	}
	for _, wish := range wishes {
		granted := encoder.Circuit.And(x.granted, wish)
		if x.found == nil || granted != x.granted {
			possible, err := x.session.satisfiable(ctx, holds, granted)
			if err != nil {
				return err
			}
			if !possible {
				continue
			}
			found, err := encoder.Decode(ctx, x.session.solver, steps)
			if err != nil {
				return err
			}
			x.found, x.granted = found, granted
		}
		x.score++
	}
	return nil
}
