package check

import (
	"context"
	"errors"
	"time"

	"temper/check/internal/prove"
	"temper/internal/source"
)

// The bounded search goes first, so that a short counterexample comes as soon as without a proof.
// Then the two take turns, which grow with the time spent.
const (
	headStart      = 20 * time.Millisecond
	headStartBound = 10
	shortestTurn   = 10 * time.Millisecond
)

// proof is the attempt to show that one set of scopes has no answer of any length.
type proof struct {
	task    *prove.Task
	finding *finding
	over    bool

	proving, searching time.Duration
	searched           bool  // the bounded search has finished a bound, though perhaps not for every size of a range
	exhausted          error // why the bounded search can go no further
}

type finding struct {
	empty bool
	err   error
}

func (s *Search) proofFor() *proof {
	if s.proof == nil {
		question, found := question{s.result.Problem, s.bounds, s.options}, &finding{}
		s.proof = &proof{finding: found, task: prove.NewTask(func(ctx context.Context) {
			found.err = contain(func() error {
				machine, err := question.machine(ctx)
				if err == nil {
					found.empty, err = prove.Empty(ctx, machine)
				}
				return err
			})
		})}
	}
	return s.proof
}

func (s *Search) dropProof() {
	if s.proof != nil {
		s.proof.task.Close()
		s.proof = nil
	}
}

// race gives a turn to the bounded search, to the proof, or with cores to spare to both.
func (s *Search) race(ctx context.Context) (err error) {
	p := s.proof
	turn, end := context.WithTimeout(ctx, max(shortestTurn, (p.proving+p.searching)/8))
	defer end()
	// An external solver cannot be paused, and is a process of its own anyway.
	oneCore := s.options.Workers <= 1 && s.options.Solver == ""
	switch early := p.searching < headStart && s.result.Finished < headStartBound; {
	case p.exhausted != nil:
		p.advance(turn)
	case early || oneCore && p.searching < p.proving:
		err = s.searchDuring(turn)
	case oneCore:
		p.advance(turn)
	default:
		err = s.both(ctx, turn)
	}
	if err != nil || !p.over || s.result.Outcome != Timeout {
		return err
	}
	return s.conclude()
}

func (p *proof) advance(turn context.Context) {
	began := time.Now()
	p.over = p.task.Run(turn)
	p.proving += time.Since(began)
}

// searchDuring tries one bound, or some of it.
func (s *Search) searchDuring(turn context.Context) error {
	began := time.Now()
	err := contain(func() error { return s.tryBound(turn) })
	s.proof.searching += time.Since(began)
	var diagnostic *source.Diagnostic
	switch {
	case err == nil:
		s.proof.searched = true
	case interrupted(turn, err):
		return nil
	case errors.As(err, &diagnostic) && diagnostic.Code == "too-large" && (s.proof.searched || s.result.Finished > 0):
		s.proof.exhausted, s.session = err, nil
		return nil
	}
	return err
}

// both works at the proof while it tries bounds. Only news from the proof cuts a bound short, not the end of the turn.
func (s *Search) both(ctx, turn context.Context) (err error) {
	ctx, end := context.WithCancel(ctx)
	p, paused := s.proof, make(chan struct{})
	go func() {
		defer close(paused)
		if p.advance(ctx); p.over && (p.finding.empty || p.finding.err != nil) {
			end()
		}
	}()
	for err == nil && ctx.Err() == nil && turn.Err() == nil && s.result.Outcome == Timeout && p.exhausted == nil {
		err = s.searchDuring(ctx)
	}
	end()
	<-paused
	return err
}

// conclude acts on a proof that is over.
func (s *Search) conclude() error {
	found := s.proof.finding
	if !found.empty {
		if found.err != nil {
			s.result.NoProof = whyNoProof(found.err, s.command)
		}
		return s.proof.exhausted
	}
	s.dropProof()
	if err := s.stages.grow(); err != nil {
		return err
	}
	if err := s.nextStage(); err != nil || s.result.Outcome != Unsat {
		return err
	}
	s.result.Proved, s.result.Within = true, s.within()
	return nil
}
