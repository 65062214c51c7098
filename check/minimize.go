package check

import (
	"context"
	"slices"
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
	return improve(ctx, r, func(ctx context.Context) (*session, *instance.Instance, error) {
		options.NoSymmetryBreaking = true
		s, err := newSession(ctx, r.Problem, scopeOf(r), options, options.encoding())
		if err != nil {
			return nil, nil, err
		}
		return s, s.shrink(ctx, r.Instance, circuit.True), nil
	})
}

// improve gives r the instance that find comes up with, once that has been replayed.
func improve(ctx context.Context, r Result, find func(context.Context) (*session, *instance.Instance, error)) Result {
	// A failure here loses nothing: r is an answer already.
	_ = guarded(ctx, func(ctx context.Context) error {
		s, better, err := find(ctx)
		if better == nil || better == r.Instance {
			return err
		}
		grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(ctx, func() { time.AfterFunc(replayGrace, cancel) })()
		if s.replay(grace, better) == nil {
			r.Instance = better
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

// shrink asks for ever smaller parts of what is left to be dropped, so that a wide relation goes in a few solves.
func (s *session) shrink(ctx context.Context, best *instance.Instance, kept circuit.Lit) *instance.Instance {
	states := len(best.States)
	holds, err := s.encoder.Trace(ctx, states)
	for _, atomsOnly := range []bool{true, false} {
		for parts := 2; err == nil; {
			var less circuit.Lit
			var size int
			if err = s.encoder.Guard(ctx, func() { less, size = s.lessThan(s.encoder.Compare(best, states), atomsOnly, parts) }); err != nil {
				break
			}
			var smaller bool
			if smaller, err = s.satisfiable(ctx, holds, kept, less); !smaller {
				if parts >= size {
					break
				}
				parts *= 8
				continue
			}
			var found *instance.Instance
			if found, err = s.encoder.Decode(ctx, s.solver, states); err == nil {
				best = found
			}
		}
	}
	return best
}

// lessThan cuts the shown atoms or tuples, whose number it returns, into parts. It asks for a subset that lacks a whole part.
func (s *session) lessThan(tuples []encode.Tuple, atomsOnly bool, parts int) (circuit.Lit, int) {
	var shown, absent, dropped []circuit.Lit
	c := s.encoder.Circuit
	for _, tuple := range tuples {
		switch {
		case atomsOnly && !tuple.Atom:
		case !tuple.Shown:
			absent = append(absent, tuple.Lit)
		case c.Known(tuple.Lit) != circuit.True:
			shown = append(shown, tuple.Lit)
		}
	}
	for part := range slices.Chunk(shown, max(1, (len(shown)+parts-1)/parts)) {
		dropped = append(dropped, c.Any(part...).Not())
	}
	return c.And(c.Any(dropped...), c.Any(absent...).Not()), len(shown)
}
