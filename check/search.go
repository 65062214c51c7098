package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"temper/check/internal/circuit"
	"temper/check/internal/encode"
	"temper/internal/instance"
	"temper/internal/memory"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/translate"
)

// Search decides a command one bound at a time. It is not for concurrent use.
type Search struct {
	model   *model.Model
	command *model.Command
	options Options
	result  Result

	stages    *stages
	bounds    *scope.Scope // the stage in hand
	steps     int          // the length of lasso to try next in it
	cleared   int          // an earlier search found no answer with this many states or fewer
	session   *session
	sketching *sketching
	proof     *proof // of the scopes in hand, if the trace has no limit
	memory    memory.Guard

	// wanted narrows a search for a further instance; see Next.
	wanted func(encoder *encode.Encoder, steps int) circuit.Lit
}

// NewSearch prepares a search, which costs little until the first Step. The model must have no errors.
func NewSearch(m *model.Model, command *model.Command, options Options) *Search {
	return newSearch(m, command, options, 0)
}

func newSearch(m *model.Model, command *model.Command, options Options, cleared int) *Search {
	s := &Search{model: m, command: command, options: options, cleared: cleared, result: Result{Outcome: Timeout, Finished: cleared}}
	s.attempt(context.Background(), func() (err error) {
		if s.stages, err = newStages(m, command); err != nil {
			return err
		}
		s.result.Scope = s.stages.String()
		return s.nextStage()
	})
	return s
}

// Result is the answer, or how far the search has come.
func (s *Search) Result() Result { return s.result }

// Bound is the number of states that the next Step tries, or 0 in a model without time.
func (s *Search) Bound() int {
	switch {
	case s.bounds == nil:
		return 0
	case s.bounds.Temporal:
		return s.steps
	case s.model.Trace != nil:
		return s.bounds.Sizes[s.model.Trace.State].Size
	}
	return 0
}

// Step tries the next bound, and reports whether the command is decided.
// Where the trace has no limit, it may try several bounds, or work at a proof for a while.
// If ctx ends first, a later Step goes on from where this one stopped.
func (s *Search) Step(ctx context.Context) (done bool) {
	if s.result.Outcome == Timeout {
		work := func(ctx context.Context) { s.attempt(ctx, func() error { return s.step(ctx) }) }
		if err := s.memory.Run(ctx, work, s.release); err != nil && s.result.Outcome == Timeout {
			s.result.Outcome, s.result.Err = Failed, source.Errorf(s.command.Span, "too-large", "%v", err)
		}
	}
	if s.result.Outcome != Timeout && s.wanted == nil {
		s.release()
	}
	return s.result.Outcome != Timeout
}

func (s *Search) release() {
	s.session = nil
	s.dropProof()
}

func (s *Search) finish(ctx context.Context) Result {
	for !s.Step(ctx) && ctx.Err() == nil {
	}
	return s.result
}

// attempt makes any failure, a panic too, the failure of this command alone.
func (s *Search) attempt(ctx context.Context, work func() error) {
	if err := contain(work); err != nil && !interrupted(ctx, err) {
		s.result.Outcome, s.result.Err = Failed, diagnosticOf(err, s.command)
	}
}

func contain(work func() error) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("internal error: %v", failure)
		}
	}()
	return work()
}

// guarded contains a memory overrun too.
func guarded(ctx context.Context, work func(context.Context) error) (err error) {
	overrun := new(memory.Guard).Run(ctx, func(ctx context.Context) { err = contain(func() error { return work(ctx) }) }, func() {})
	return cmp.Or(overrun, err)
}

func interrupted(ctx context.Context, err error) bool {
	return ctx.Err() != nil && errors.Is(err, ctx.Err())
}

func diagnosticOf(err error, command *model.Command) *source.Diagnostic {
	diagnostic, placed := err.(*source.Diagnostic) // not one that is wrapped, which would lose the wrapper's words
	if !placed {
		return source.Errorf(command.Span, "check-failed", "%v", err)
	}
	return diagnostic
}

func (s *Search) nextStage() (err error) {
	s.session, s.sketching = nil, nil
	if s.bounds, err = s.stages.next(); err != nil {
		return err
	}
	if s.bounds == nil {
		s.result.Outcome = Unsat
		return nil
	}
	s.steps = s.bounds.MinSteps
	switch {
	case s.bounds.Temporal:
		s.steps = max(s.steps, s.cleared+1)
	case s.cleared > 0 && s.Bound() <= s.cleared:
		return s.nextStage()
	}
	return nil
}

func (s *Search) step(ctx context.Context) (err error) {
	if s.result.Problem == nil {
		if s.result.Problem, err = translate.Problem(s.model, s.command); err != nil {
			return err
		}
	}
	if s.endless() && s.wanted == nil && !s.proofFor().over {
		return s.race(ctx)
	}
	return s.tryBound(ctx)
}

func (s *Search) tryBound(ctx context.Context) error {
	found, err := s.tryLasso(ctx)
	for found == nil && err == nil && s.session == nil { // a sketch had no instance
		found, err = s.tryLasso(ctx)
	}
	if err != nil {
		return err
	}
	if found != nil {
		s.result.Outcome, s.result.Instance, s.result.States = Sat, found, s.Bound()
		return nil
	}
	if s.stages.completes() {
		s.result.Finished = s.Bound()
	}
	if s.steps == s.bounds.MaxSteps {
		return s.nextStage()
	}
	s.steps++
	if s.options.NoIncremental || !shortcut.Allowed(ctx).Has(shortcut.Incremental) {
		s.session = nil
	}
	return nil
}

func (s *Search) openSession(ctx context.Context) (err error) {
	if s.sketching == nil {
		s.sketching = &sketching{sketch: s.firstSketch(ctx)}
	}
	encoding := s.options.encoding()
	encoding.AnyInstance, encoding.Sketch = s.wanted == nil, s.sketching.sketch
	encoding.MayUnsort = encoding.AnyInstance && hope(s.command) > 0 && s.options.Solver == ""
	s.session, err = newSession(ctx, s.result.Problem, s.bounds, s.options, encoding)
	return err
}

func (s *Search) tryLasso(ctx context.Context) (*instance.Instance, error) {
	if s.session == nil {
		if err := s.openSession(ctx); err != nil {
			return nil, err
		}
	}
	session, before := s.session, s.session.candidates
	defer func() { s.result.Candidates += session.candidates - before }()
	holds, err := session.encoder.Trace(ctx, s.steps)
	if err != nil {
		return nil, err
	}
	wanted := circuit.True
	if s.wanted == nil {
		err = session.guide(ctx, s.bounds.Temporal)
	} else {
		err = session.encoder.Guard(ctx, func() { wanted = s.wanted(session.encoder, s.steps) })
	}
	if err != nil {
		return nil, err
	}
	var exists bool
	if session.encoder.LeftOut() > 0 {
		exists, err = s.trySketch(ctx)
	} else {
		s.memory.Searching()
		exists, err = session.satisfiable(ctx, holds, wanted)
	}
	if !exists {
		return nil, err
	}
	return session.answer(ctx, s.steps)
}
