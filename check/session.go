package check

import (
	"context"
	"fmt"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/check/sat"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/shortcut"
)

// session is one problem in one scope, with the circuit and the solver that all its questions share.
type session struct {
	problem *model.Problem
	options Options
	encoder *encode.Encoder
	solver  sat.Solver
}

func newSession(ctx context.Context, problem *model.Problem, bounds *scope.Scope, options Options) (*session, error) {
	plain := options.NoPreprocessing || !shortcut.Allowed(ctx).Has(shortcut.Preprocessing)
	solver := sat.New(sat.Options{NoPreprocessing: plain, Workers: options.Workers})
	if options.Solver != "" {
		solver = sat.External(options.Solver)
	}
	encoder, err := encode.New(ctx, problem, bounds, options.encoding(), solver)
	if err != nil {
		return nil, err
	}
	return &session{problem, options, encoder, solver}, nil
}

func (o Options) encoding() encode.Options {
	return encode.Options{NoOverflow: o.NoOverflow, Unroll: o.Unroll, NoSymmetryBreaking: o.NoSymmetryBreaking}
}

// satisfiable asks whether the requirements can hold together with some literals.
func (s *session) satisfiable(ctx context.Context, assumed ...circuit.Lit) (bool, error) {
	var assumptions []sat.Lit
	for _, l := range assumed {
		if l != circuit.True {
			assumptions = append(assumptions, s.encoder.Clauses.Assumption(l))
		}
	}
	if err := s.encoder.Clauses.Flush(ctx); err != nil {
		return false, err
	}
	s.solver.Assume(assumptions...)
	status, err := s.solver.Solve(ctx)
	return status == sat.Sat, err
}

// answer reads the instance that satisfiable has just found, and has the evaluator confirm it.
func (s *session) answer(ctx context.Context, states int) (*instance.Instance, error) {
	found, err := s.encoder.Decode(ctx, s.solver, states)
	if err != nil {
		return nil, err
	}
	return found, s.replay(ctx, found)
}

func (s *session) replay(ctx context.Context, found *instance.Instance) error {
	err := eval.Replay(ctx, s.problem, found, eval.Options{NoOverflow: s.options.NoOverflow, Unroll: s.options.Unroll})
	if err != nil {
		return fmt.Errorf("internal error: the solver's instance does not replay: %w", err)
	}
	return nil
}
