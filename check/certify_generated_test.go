package check_test

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"temper/check"
	"temper/check/internal/reference"
	"temper/internal/model"
)

// differs says how the reference encoder contradicts an answer, the length of the shortest trace included.
func differs(ctx context.Context, m *model.Model, command *model.Command, answer check.Result, options reference.Options) (difference string, compared bool) {
	ask := func(longest int, want check.Outcome) {
		var refusal *reference.Refusal
		switch got, states, err := check.AskReference(ctx, m, command, longest, options); {
		case got == check.Timeout || errors.As(err, &refusal):
			compared = false
		case got != want:
			difference = fmt.Sprintf("%s with %d states, but up to %d states the reference says %s (%d, %v)", answer.Outcome, answer.States, longest, got, states, err)
		}
	}
	compared = true
	// Where other scopes grow, the first answer need not be the shortest.
	grows := slices.ContainsFunc(command.Scopes, func(s model.Scope) bool { return s.UpTo > s.Size && (m.Trace == nil || s.Sig != m.Trace.State) })
	if answer.States == 0 {
		ask(model.Unbounded, answer.Outcome)
	} else if ask(answer.States, check.Sat); !grows && difference == "" {
		ask(answer.States-1, check.Unsat)
	}
	return difference, compared
}
