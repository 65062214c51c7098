package check

import (
	"context"
	"time"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/scope"
)

// replayGrace is how long the evaluator may take over a smaller instance after the time for finding one has run out.
const replayGrace = 40 * time.Millisecond

// Minimize drops atoms, and then tuples, for as long as the instance still answers the problem and
// ctx lasts. The trace keeps its length. If nothing can be dropped in time, it returns r as it is.
func Minimize(ctx context.Context, r Result, options Options) Result {
	if r.Outcome != Sat {
		return r
	}
	options.NoSymmetryBreaking = true
	// A failure here loses nothing: r is an answer already.
	_ = guarded(ctx, func(ctx context.Context) error {
		s, err := newSession(ctx, r.Problem, scopeOf(r), options)
		if err != nil {
			return err
		}
		smallest := s.shrink(ctx, r.Instance)
		grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(replayGrace, cancel) })()
		if smallest != r.Instance && s.replay(grace, smallest) == nil {
			r.Instance = smallest
		}
		return nil
	})
	return r
}

// scopeOf is the stage in which a result was found.
func scopeOf(r Result) *scope.Scope {
	sizes := map[*model.Sig]int{}
	for sig, size := range r.Instance.Scopes {
		sizes[sig] = size.Size
	}
	bounds, err := scope.Resolve(r.Problem.Model, r.Problem.Command, sizes)
	if err != nil {
		panic(err)
	}
	return bounds
}

func (s *session) shrink(ctx context.Context, best *instance.Instance) *instance.Instance {
	states := len(best.States)
	holds, err := s.encoder.Trace(ctx, states)
	for _, atomsOnly := range []bool{true, false} {
		for smaller := true; smaller && err == nil; {
			var less circuit.Lit
			if err = s.encoder.Guard(ctx, func() { less = s.lessThan(s.encoder.Compare(best, states), atomsOnly) }); err != nil {
				break
			}
			if smaller, err = s.satisfiable(ctx, holds, less); !smaller {
				break
			}
			var found *instance.Instance
			if found, err = s.encoder.Decode(ctx, s.solver, states); err == nil {
				best = found
			}
		}
	}
	return best
}

// lessThan asks for a proper subset of the shown atoms or tuples.
func (s *session) lessThan(tuples []encode.Tuple, atomsOnly bool) circuit.Lit {
	var shown, absent []circuit.Lit
	for _, tuple := range tuples {
		switch {
		case atomsOnly && !tuple.Atom:
		case tuple.Shown:
			shown = append(shown, tuple.Lit)
		default:
			absent = append(absent, tuple.Lit)
		}
	}
	c := s.encoder.Circuit
	return c.And(c.All(shown...).Not(), c.Any(absent...).Not())
}
