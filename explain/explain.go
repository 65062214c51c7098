// Package explain says what a verdict means. It states only what it has shown: a part that runs
// out of time is left out, or says that it may not be minimal.
//
// An instance is read in a scene (scene.go), which evaluates the user's own formulas in each state;
// truth.go adds the verdicts of a trace that ends. On that stand blame.go (why an assertion fails),
// events.go and step.go (which predicate took each step), values.go (hover) and evaluate.go. words.go
// has their phrases. overflow.go finds wrapped arithmetic, and next.go asks for another instance.
//
// An answer of "none" is questioned with the solver (inquiry.go): conflict.go finds constraints that
// cannot hold together, and vacuity.go the other ways in which a check passes for no good reason.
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
	shrinkLimit   = 500 * time.Millisecond
	evaluateLimit = time.Second
	inquiryLimit  = 2 * time.Second
)

// Explanation is what can be added to a verdict.
type Explanation struct {
	Events   []string // the step that leaves each state, or ""; nil if none is known
	Reasons  []Reason // why the assertion is false, the chief one first
	Warnings []source.Diagnostic
}

// Shrink drops the atoms and tuples that play no part in an instance.
func Shrink(ctx context.Context, r check.Result, options check.Options) check.Result {
	ctx, cancel := context.WithTimeout(ctx, shrinkLimit)
	defer cancel()
	return check.Minimize(ctx, r, options)
}

// Result explains a result. With a Memory from an earlier call, for a command with the same
// fingerprint and options, it does not solve again what that call did. The memory may be nil.
func Result(ctx context.Context, r check.Result, options check.Options, memory *Memory) (x Explanation) {
	part := func(limit time.Duration, work func(context.Context)) {
		limited, cancel := context.WithTimeout(ctx, limit)
		defer cancel()
		_ = contain(func() error { // the verdict stands without this part
			work(limited)
			return nil
		})
	}
	switch {
	case r.Problem == nil:
	case r.Outcome == check.Sat:
		part(evaluateLimit, func(ctx context.Context) { x.Reasons = newScene(ctx, r, options).blame().reasons })
		part(evaluateLimit, func(ctx context.Context) { x.Events = newScene(ctx, r, options).events() })
		part(evaluateLimit, func(ctx context.Context) { x.Warnings = overflow(ctx, r, options) })
	case r.Outcome == check.Unsat:
		if memory == nil {
			memory = &Memory{}
		}
		part(inquiryLimit, func(ctx context.Context) { x.Warnings = (&inquiry{ctx, r, options, memory}).warnings() })
		if ctx.Err() == nil {
			memory.seal()
		}
	}
	return x
}

func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return work()
}
