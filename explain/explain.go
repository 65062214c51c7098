// Package explain says what a verdict means. It states only what it has shown: a part that runs
// out of time is left out, or says that it may not be minimal.
//
// An instance is read in a scene (scene.go), which evaluates the user's own formulas in each state;
// truth.go adds the verdicts of a trace that ends. On that stand blame.go (why an assertion fails),
// events.go and step.go (which predicate took each step), values.go (hover) and evaluate.go. words.go
// has their phrases. next.go, moves.go and explore.go ask for other instances, list the events that can
// happen, count instances, and write one as a test.
//
// An answer of "none" is questioned with the solver (inquiry.go), whose answers memory.go keeps. conflict.go
// finds what cannot hold together, among constraints.go's pieces of formulas and the declarations; room.go
// tries other scopes. vacuity.go and dead.go find what a check has left untried. overflow.go questions
// answers of both kinds, and doubt.go sums the warnings up.
package explain

import (
	"context"
	"fmt"
	"time"

	"temper/check"
	"temper/internal/source"
)

// Time limits of the parts of one explanation.
const (
	shrinkLimit   = time.Second
	exactLimit    = 500 * time.Millisecond
	evaluateLimit = time.Second
	inquiryLimit  = 2 * time.Second
)

// Explanation is what can be added to a verdict.
type Explanation struct {
	Events   []string // the step that leaves each state, or ""; nil if none is known
	Reasons  []Reason // why the assertion is false, the chief one first
	Warnings []source.Diagnostic
}

// Shrink drops the atoms and tuples that play no part in an instance. If what is left relies on
// overflow, it looks for another that does not.
func Shrink(ctx context.Context, r check.Result, options check.Options) check.Result {
	limited(ctx, shrinkLimit, func(ctx context.Context) { r = check.Showcase(ctx, r, options) })
	limited(ctx, exactLimit, func(ctx context.Context) { r = preferExact(ctx, r, options) })
	return r
}

// Result explains a result. With a Memory from an earlier call, for a command with the same
// fingerprint and options, it does not solve again what that call did. The memory may be nil.
func Result(ctx context.Context, r check.Result, options check.Options, memory *Memory) (x Explanation) {
	if memory == nil {
		memory = &Memory{}
	}
	inquire := func(ctx context.Context) *inquiry {
		return &inquiry{ctx: ctx, result: r, options: options, memory: memory}
	}
	switch {
	case r.Problem == nil || r.Outcome != check.Sat && r.Outcome != check.Unsat:
		return x
	case r.Outcome == check.Sat:
		limited(ctx, evaluateLimit, func(ctx context.Context) { x.Reasons = newScene(ctx, r, options).blame().reasons })
		limited(ctx, evaluateLimit, func(ctx context.Context) { x.Events = newScene(ctx, r, options).events() })
		limited(ctx, evaluateLimit, func(ctx context.Context) { x.Warnings = inquire(ctx).overflow() })
	default:
		limited(ctx, inquiryLimit, func(ctx context.Context) { x.Warnings = inquire(ctx).warnings() })
	}
	if ctx.Err() == nil {
		memory.seal()
	}
	return x
}

// limited does work within a time limit. The verdict stands without it, so a panic loses only that work.
func limited(ctx context.Context, limit time.Duration, work func(context.Context)) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	_ = contain(func() error {
		work(ctx)
		return nil
	})
}

func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
