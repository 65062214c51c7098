package check

import (
	"context"
	"errors"

	"temper/check/internal/reference"
	"temper/internal/model"
)

// AskReference is the reference encoder's own answer, for traces of at most longest states. With Sat
// comes the length of the first bound that has an instance.
func AskReference(ctx context.Context, m *model.Model, command *model.Command, longest int, options reference.Options) (outcome Outcome, states int, err error) {
	var found disagreement
	switch err := contain(func() error { return refuteAll(ctx, m, command, longest, options) }); {
	case err == nil:
		return Unsat, 0, nil
	case errors.As(err, &found):
		return Sat, found.states, nil
	case interrupted(ctx, err):
		return Timeout, 0, nil
	default:
		return Failed, 0, err
	}
}
