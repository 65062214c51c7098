package check

import (
	"context"
	"errors"
	"fmt"
	"io"

	"temper/check/internal/encode"
	"temper/check/sat"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/translate"
)

// WriteCNF writes a command as DIMACS, for traces of so many states; with 0, for its largest bound.
// The clauses are satisfiable exactly when the command has an answer at that bound.
func WriteCNF(ctx context.Context, w io.Writer, m *model.Model, command *model.Command, options Options, states int) error {
	var cnf sat.CNF
	err := guarded(ctx, func(ctx context.Context) error {
		bounds, steps, err := singleBound(m, command, states)
		if err != nil {
			return err
		}
		problem, err := translate.Problem(m, command)
		if err != nil {
			return err
		}
		encoding := options.encoding()
		encoding.Standalone, encoding.AnyInstance = true, true
		encoder, err := encode.New(ctx, problem, bounds, encoding, &cnf)
		if err != nil {
			return err
		}
		holds, err := encoder.Trace(ctx, steps)
		if err != nil {
			return err
		}
		encoder.Clauses.Require(holds)
		return encoder.Clauses.Flush(ctx)
	})
	if err == nil {
		_, err = cnf.WriteTo(w)
	}
	return err
}

func singleBound(m *model.Model, command *model.Command, states int) (bounds *scope.Scope, steps int, err error) {
	bounds, err = scope.Resolve(m, command, nil)
	switch {
	case err != nil:
		return nil, 0, err
	case states == 0 && (bounds.MaxSteps == model.Unbounded || scope.LengthsOf(m, command, bounds).To == model.Unbounded):
		return nil, 0, errors.New("this command has no largest bound: say how many states to write it for")
	case states == 0:
		return bounds, bounds.MaxSteps, nil
	case bounds.Temporal:
		return bounds, states, nil
	case m.Trace == nil:
		return nil, 0, errors.New("this model has no time, so a number of states does not apply")
	}
	switch scopes, err := scope.AtLength(m, command, nil, states); {
	case err != nil:
		return nil, 0, err
	case len(scopes) == 0:
		return nil, 0, fmt.Errorf("the model's declarations need more than %d states", states)
	case len(scopes) > 1:
		return nil, 0, fmt.Errorf("with %s this command tries two sizes of an ordered signature: give that signature a scope", countStates(states))
	default:
		return scopes[0], 1, nil
	}
}
