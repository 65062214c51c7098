package check

import (
	"context"
	"errors"
	"fmt"

	"temper/check/internal/reference"
	"temper/check/internal/refutation"
	"temper/check/sat"
	"temper/internal/model"
	"temper/internal/source"
)

// Certificate is what Certify makes of a pass.
type Certificate struct {
	Certified bool
	Reason    string // why not, such as "out of time"
}

// statesOfAProof is how far a proof is followed: as far as a command goes that gives no bound.
const statesOfAProof = 10

// Certify decides again a command that Decide or a Search found Unsat with these options. It uses a
// second encoder, and has an independent checker verify the embedded solver's refutation of each bound.
// It gives up when ctx ends. A proof for every length is never certified, but its short traces are decided again.
//
// An error is a *source.Diagnostic, and means that Temper contradicts itself: the pass must not be believed.
func Certify(ctx context.Context, result Result, options Options) (Certificate, error) {
	if result.Outcome != Unsat || result.Problem == nil {
		return Certificate{Reason: "there is no pass to certify"}, nil
	}
	m, command := result.Problem.Model, result.Problem.Command
	settings := reference.Options{NoOverflow: options.NoOverflow, Unroll: options.Unroll}
	endless, confirmed := result.Proved || reference.Endless(m, command), 0
	work := func(ctx context.Context) error {
		if !endless {
			if !hasBound(m, command) {
				return &reference.Refusal{Reason: "its scope leaves no bound to refute"}
			}
			return refuteAll(ctx, m, command, model.Unbounded, settings)
		}
		for ; confirmed < statesOfAProof; confirmed++ {
			if err := refuteAll(ctx, m, command, confirmed+1, settings); err != nil {
				return err
			}
		}
		return nil
	}
	var err error // kept apart from an overrun, which must not hide a disagreement
	overrun := guarded(ctx, func(ctx context.Context) error {
		err = contain(func() error { return work(ctx) })
		return nil
	})
	var refusal *reference.Refusal
	switch {
	case confirmed > 0 && (err == nil || interrupted(ctx, err)):
		return Certificate{Reason: fmt.Sprintf("only traces of up to %s were decided again, not the proof for every length", countStates(confirmed))}, nil
	case err == nil:
		return Certificate{Certified: true}, nil
	case errors.As(err, &refusal):
		return Certificate{Reason: refusal.Reason}, nil
	case errors.Is(err, refutation.ErrTooLarge):
		return Certificate{Reason: "too large: the refutation does not fit in its checker"}, nil
	case interrupted(ctx, err):
		return Certificate{Reason: "out of time"}, nil
	case overrun != nil && errors.Is(err, context.Canceled):
		return Certificate{Reason: "too large: " + overrun.Error()}, nil
	}
	return Certificate{Reason: err.Error()}, source.Errorf(command.Span, "check-failed", "%v", err)
}

// disagreement is an answer that the reference encoder finds.
type disagreement struct{ states int }

func (d disagreement) Error() string {
	const words = "internal error: this command passed, but the reference encoder finds an instance"
	if d.states == 0 {
		return words
	}
	return words + " within " + countStates(d.states)
}

func countStates(states int) string {
	if states == 1 {
		return "1 state"
	}
	return fmt.Sprintf("%d states", states)
}

func hasBound(m *model.Model, command *model.Command) bool {
	for range reference.Bounds(m, command, model.Unbounded) {
		return true
	}
	return false
}

// refuteAll returns nil only if it has checked a refutation of each of a command's bounds, up to a length of trace.
func refuteAll(ctx context.Context, m *model.Model, command *model.Command, longest int, options reference.Options) error {
	for bound := range reference.Bounds(m, command, longest) {
		clauses, err := reference.Encode(ctx, m, command, bound, options)
		if err != nil {
			return err
		}
		checker := refutation.New(clauses)
		solver := sat.New(sat.Options{Proof: checker})
		var clause []sat.Lit
		for _, l := range clauses {
			if clause = append(clause, sat.Lit(l)); l == 0 {
				solver.Add(clause[:len(clause)-1]...)
				clause = clause[:0]
			}
		}
		switch status, err := solver.Solve(ctx); {
		case err != nil:
			return fmt.Errorf("internal error: %w", err)
		case status == sat.Sat:
			return disagreement{bound.States}
		}
		if err := checker.Check(ctx); err != nil {
			return fmt.Errorf("internal error: the solver's refutation is rejected: %w", err)
		}
	}
	return nil
}
