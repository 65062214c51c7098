package prove

import "context"

// maxDepth is where k-induction gives up. Its cost grows with the square of the depth, and its luck does not.
const maxDepth = 12

// induct tries k-induction. It gives up if the property fails, or is not inductive at any depth tried.
func induct(ctx context.Context, m *Machine) (_ certificate, fairRun bool) {
	question := m.exceeding(m.Lag)
	base, step := newPath(ctx, question.Machine), newPath(ctx, question.Machine)
	base.clauses.Require(base.starts())
	bad := step.step(question.bad)[0]
	for depth := 1; depth <= maxDepth; depth++ {
		if base.possible(base.step(question.bad)...) {
			return nil, false
		}
		step.clauses.Require(bad.Not())
		step.requireNewState()
		if bad = step.step(question.bad)[0]; !step.possible(bad) {
			return limit{rounds: m.Lag, depth: depth}, false
		}
	}
	return nil, false
}
