// Package tally lets another goroutine watch a search. The counter travels in the context,
// which keeps it out of the checker's public options.
package tally

import (
	"context"
	"fmt"
	"sync/atomic"
)

// Counter counts the candidates that were checked against a quantifier over sets or relations. It may be nil.
type Counter struct {
	Changed    func() // if set, the search calls it after each; it must not block
	candidates atomic.Int64
}

type contextKey struct{}

// With has the searches that run under the returned context count in c.
func With(ctx context.Context, c *Counter) context.Context {
	return context.WithValue(ctx, contextKey{}, c)
}

// Of is the counter of ctx, or nil.
func Of(ctx context.Context) *Counter {
	c, _ := ctx.Value(contextKey{}).(*Counter)
	return c
}

// AddCandidate counts one.
func (c *Counter) AddCandidate() {
	if c == nil {
		return
	}
	if c.candidates.Add(1); c.Changed != nil {
		c.Changed()
	}
}

// Candidates is the count so far.
func (c *Counter) Candidates() int {
	if c == nil {
		return 0
	}
	return int(c.candidates.Load())
}

// Text words a number of candidates as the end of a sentence. It is empty for none.
func Text(candidates int) string {
	switch candidates {
	case 0:
		return ""
	case 1:
		return "; 1 candidate tried"
	}
	return fmt.Sprintf("; %d candidates tried", candidates)
}
