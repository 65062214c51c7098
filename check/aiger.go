package check

import (
	"context"
	"errors"
	"fmt"
	"io"

	"temper/check/internal/prove"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/translate"
)

// AIGERForm says how WriteAIGER puts the question.
type AIGERForm string

// The forms.
const (
	// AIGERLasso has one output, which can become true exactly if the command has an answer of some length.
	AIGERLasso AIGERForm = "lasso"
	// AIGERPrefix is far easier for a safety property, but its output can become true without an answer:
	// it does not ask that the trace go on for ever.
	AIGERPrefix AIGERForm = "prefix"
	// AIGERJustice is AIGER 1.9 with a constraint and a justice property, which has a witness exactly if there is an answer.
	AIGERJustice AIGERForm = "justice"
)

// WriteAIGER writes a command as a sequential circuit in binary AIGER, without its limit on the trace.
func WriteAIGER(ctx context.Context, w io.Writer, m *model.Model, command *model.Command, options Options, form AIGERForm) error {
	export := map[AIGERForm]func(context.Context, *prove.Machine) ([]byte, error){
		AIGERLasso: prove.Lasso, AIGERPrefix: prove.Prefix, AIGERJustice: prove.Justice,
	}[form]
	if export == nil {
		return fmt.Errorf("%q is not a form of AIGER: use %s, %s or %s", form, AIGERLasso, AIGERPrefix, AIGERJustice)
	}
	var file []byte
	err := guarded(ctx, func(ctx context.Context) error {
		bounds, err := scope.Resolve(m, command, nil)
		switch {
		case err != nil:
			return err
		case !bounds.Temporal && m.Trace == nil:
			return errors.New("this model has no time, so it is not a transition system; `temper cnf` can export it")
		case scope.Growths(m, command) > 0:
			return errors.New("this command has a range of sizes, and a circuit has room for one")
		}
		problem, err := translate.Problem(m, command)
		if err != nil {
			return err
		}
		machine, err := question{problem, bounds, options}.machine(ctx)
		if err == nil {
			file, err = export(ctx, machine)
		}
		return err
	})
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}
