package check

import "context"

// StepUnguarded hands ctx itself to the work, where Step hands on a child that does not ask it for errors.
func (s *Search) StepUnguarded(ctx context.Context) (done bool) {
	if s.result.Outcome == Timeout {
		s.attempt(ctx, func() error { return s.step(ctx) })
	}
	return s.result.Outcome != Timeout
}
