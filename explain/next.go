package explain

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"temper/check"
	"temper/internal/ast"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/timeline"
)

// Variation is how the next instance must differ.
type Variation struct {
	Kind  check.Variation
	State int // that another step leaves
}

// soughtOf words each kind of variation.
var soughtOf = map[check.Variation]string{
	check.OtherInstance:      "other instance",
	check.OtherConfiguration: "other configuration",
	check.OtherFirstState:    "other first state in this configuration",
	check.OtherTrace:         "other trace in this configuration",
	check.OtherStep:          "other step",
}

// Validate rejects a kind that there is not.
func (v Variation) Validate() error {
	if soughtOf[v.Kind] == "" {
		return fmt.Errorf("the kind of variation is `instance`, `configuration`, `initial`, `trace` or `step`, not `%s`", v.Kind)
	}
	return nil
}

// Offers lists the kinds of variation that apply to r's model, and "event" if Moves does.
func Offers(r check.Result) []string {
	if r.Outcome != check.Sat {
		return nil
	}
	offers := []string{string(check.OtherInstance)}
	if r.States == 0 {
		return offers
	}
	if hasConfiguration(r) {
		offers = append(offers, string(check.OtherConfiguration), string(check.OtherTrace))
	}
	offers = append(offers, string(check.OtherFirstState), string(check.OtherStep))
	if len(choosableEvents(r.Problem)) > 0 {
		offers = append(offers, "event")
	}
	return offers
}

// hasConfiguration reports whether the declarations leave open anything that does not change over time.
func hasConfiguration(r check.Result) bool {
	m := r.Problem.Model
	for _, sig := range m.Sigs {
		if timeline.Hidden(m, sig) {
			continue
		}
		settled := sig.Var || sig.EqualsSupersets || sig.Abstract && len(sig.Children) > 0 || sig.Mult == ast.MultOne && !sig.IsSubset() ||
			sig.Enum || r.Instance.Scopes[sig].Exactly || m.Trace != nil && sig.Type.Within(m.Trace.State.Type)
		if !settled || slices.ContainsFunc(sig.Fields, func(f *model.Field) bool { return !f.Var && f.Idiom == model.Immutable }) {
			return true
		}
	}
	return false
}

// traceLength may be more than the States of the shortest trace.
func traceLength(r check.Result) int {
	if trace := r.Problem.Model.Trace; trace != nil {
		return len(r.Instance.States[0].Sigs[trace.State].Tuples)
	}
	return len(r.Instance.States)
}

// Next finds an instance that differs from those shown, of which the last is the current one. They
// answer commands with one fingerprint. The error tells the user why there is no other.
func Next(ctx context.Context, shown []check.Result, v Variation, options check.Options) (check.Result, error) {
	current := shown[len(shown)-1]
	if v.Kind != check.OtherInstance && current.States == 0 {
		return current, fmt.Errorf("only a model that opens `trace` or has `var` can vary by %s; ask for another instance", v.Kind)
	}
	sought := soughtOf[v.Kind]
	if v.Kind == check.OtherStep {
		if err := checkState(v.State, traceLength(current)); err != nil {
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
