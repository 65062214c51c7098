package check

import (
	"context"

	"temper/check/internal/circuit"
	"temper/check/sat"
	"temper/internal/model"
	"temper/internal/shortcut"
)

// guidable is a solver that takes hints, as the embedded one does.
type guidable interface {
	Dispense(assumption sat.Lit, share float64)
	Split(groups [][]sat.Lit)
}

// guide tells the solver, once the first trace is built, how to go about a search for any one instance.
func (s *session) guide(ctx context.Context, temporal bool) error {
	solver, takesHints := s.solver.(guidable)
	if !takesHints || s.guided {
		return nil
	}
	clauses := s.encoder.Clauses
	if s.encoder.Sorted != circuit.True {
		solver.Dispense(clauses.Assumption(s.encoder.Sorted), hope(s.problem.Command))
	}
	if temporal || !shortcut.Allowed(ctx).Has(shortcut.CaseSplits) { // every length of lasso would go through the cases again
		s.guided = true
		return nil
	}
	return s.encoder.Guard(ctx, func() {
		var groups [][]sat.Lit
		for _, cases := range s.encoder.Splits() {
			group := make([]sat.Lit, len(cases))
			for i, l := range cases {
				group[i] = clauses.Assumption(l)
			}
			groups = append(groups, group)
		}
		solver.Split(groups)
		s.guided = true
	})
}

// hope is the share of the work that goes into finding an instance, rather than into showing that there is none.
// A check that takes long nearly always passes.
func hope(command *model.Command) float64 {
	switch {
	case command.Expect == 1:
		return 0.8
	case command.Check || command.Expect == 0:
		return 0
	}
	return 0.5
}
