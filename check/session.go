package check

import (
	"context"
	"errors"
	"fmt"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/check/internal/qbf"
	"temper/check/internal/reference"
	"temper/check/sat"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/internal/tally"
)

// session is one problem in one scope, with the circuit and the solver that all its questions share.
type session struct {
	problem *model.Problem
	options Options
	encoder *encode.Encoder
	solver  sat.Solver
	refiner *qbf.Solver // over solver

	guided     bool
	candidates int // checked against a higher-order quantifier
}

func newSession(ctx context.Context, problem *model.Problem, bounds *scope.Scope, options Options, encoding encode.Options) (*session, error) {
	plain := options.NoPreprocessing || !shortcut.Allowed(ctx).Has(shortcut.Preprocessing)
	solver := sat.New(sat.Options{NoPreprocessing: plain, Workers: options.Workers})
	if options.Solver != "" {
		solver = sat.External(options.Solver)
	}
	encoder, err := encode.New(ctx, problem, bounds, encoding, solver)
	if err != nil {
		return nil, err
	}
	return &session{problem: problem, options: options, encoder: encoder, solver: solver, refiner: qbf.NewSolver(encoder.Formula, encoder.Clauses, solver)}, nil
}

func (o Options) encoding() encode.Options {
	return encode.Options{NoOverflow: o.NoOverflow, Unroll: o.Unroll, NoSymmetryBreaking: o.NoSymmetryBreaking}
}

// satisfiable asks whether the requirements can hold together with some literals.
func (s *session) satisfiable(ctx context.Context, assumed ...circuit.Lit) (bool, error) {
	s.refiner.Tried = func() {
		s.candidates++
		tally.Of(ctx).AddCandidate()
	}
	exists, err := s.refiner.Solve(ctx, append([]circuit.Lit{s.encoder.Sorted}, assumed...)...)
	if errors.Is(err, qbf.ErrTooLarge) {
		err = source.Errorf(s.problem.Command.Span, "too-large", "this scope is too large to check: %v", err)
	}
	return exists, err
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
	if errors.As(err, new(*reference.Refusal)) || errors.Is(err, qbf.ErrTooLarge) {
		return source.Errorf(s.problem.Command.Span, "too-large", "an instance was found, but is not shown because it could not be confirmed: %v", err)
	}
	if err != nil {
		return fmt.Errorf("internal error: the solver's instance does not replay: %w", err)
	}
	return nil
}
