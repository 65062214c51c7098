package explain

import (
	"context"
	"errors"
	"fmt"

	"temper/check"
	"temper/internal/instance"
)

// Variation is how the next instance must differ.
type Variation struct {
	Kind  check.Variation
	State int // that another step leaves
}

// Validate rejects a kind that there is not.
func (v Variation) Validate() error {
	switch v.Kind {
	case check.OtherInstance, check.OtherConfiguration, check.OtherStep:
		return nil
	}
	return fmt.Errorf("the kind of variation is `instance`, `configuration` or `step`, not `%s`", v.Kind)
}

// Next finds an instance that differs from those shown, of which the last is the current one. They
// answer commands with one fingerprint. The error tells the user why there is no other.
func Next(ctx context.Context, shown []check.Result, v Variation, options check.Options) (check.Result, error) {
	current := shown[len(shown)-1]
	if v.Kind != check.OtherInstance && current.States == 0 {
		return current, fmt.Errorf("only a model that opens `trace` or has `var` can vary by %s; ask for another instance", v.Kind)
	}
	sought := "other " + string(v.Kind)
	if v.Kind == check.OtherStep {
		if err := checkState(v.State, current.States); err != nil {
			return current, err
		}
		sought += fmt.Sprintf(" from state %d", v.State)
	}
	var earlier []*instance.Instance
	for _, r := range shown[:len(shown)-1] {
		if r.Problem.Model != current.Problem.Model {
			r = check.Carry(r, current.Problem.Model, current.Problem.Command)
		}
		earlier = append(earlier, r.Instance)
	}
	next := check.Next(ctx, current, earlier, v.Kind, v.State, options)
	switch next.Outcome {
	case check.Sat:
		return next, nil
	case check.Unsat:
		if current.Problem.Command.Check && v.Kind != check.OtherInstance {
			sought += " with a counterexample"
		}
		return current, fmt.Errorf("there is no %s within %s", sought, ScopeText(current.Scope))
	case check.Timeout:
		return current, fmt.Errorf("no %s was found in time", sought)
	}
	return current, errors.New(next.Err.Message)
}
