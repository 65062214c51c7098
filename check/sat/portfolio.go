package sat

import (
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
)

// Workers share the learnt clauses that are within both limits.
const (
	maxSharedGlue = 6
	maxSharedSize = 30
)

// race continues a solve on s and on clones of it, until one has the answer.
// The winner's state becomes that of s. No worker outlives the call.
func (s *solver) race(ctx context.Context) Status {
	s.backtrack(0)
	// Shared clauses need shared variables, so elimination comes first. Meanwhile one clone searches on.
	if s.eliminationWanted() {
		status := s.compete(ctx, []*solver{s, s.clone(0)}, func(worker *solver) Status {
			if worker != s {
				return worker.search(forever)
			}
			if s.eliminate(); s.refuted {
				return Unsat
			}
			if !s.cancelled() && s.watchPending() {
				s.receive()
			}
			return Unknown
		})
		if status != Unknown {
			return status
		}
	}
	workers := []*solver{s}
	for len(workers) < s.options.Workers && !s.cancelled() {
		workers = append(workers, s.clone(len(workers)))
	}
	if s.cancelled() {
		return Unknown
	}
	for i, worker := range workers {
		worker.planWorker(i)
	}
	status := s.compete(ctx, workers, func(worker *solver) Status { return worker.search(forever) })
	s.planAlone()
	return status
}

// compete runs the workers, of which s is the first, until one returns. If one has an answer, s takes its state.
func (s *solver) compete(ctx context.Context, workers []*solver, work func(*solver) Status) Status {
	done := s.done
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	statuses, panics := make([]Status, len(workers)), make([]error, len(workers))
	mailboxes := make([]mailbox, len(workers))
	var group sync.WaitGroup
	for i, worker := range workers {
		mailboxes[i].all = mailboxes
		worker.done, worker.exchange = ctx.Done(), &mailboxes[i]
		group.Go(func() {
			defer stop()
			defer func() {
				if cause := recover(); cause != nil {
					panics[i] = fmt.Errorf("sat: worker %d: %v\n%s", i, cause, debug.Stack())
				}
			}()
			statuses[i] = work(worker)
		})
	}
	group.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause)
		}
	}
	winner := max(0, slices.IndexFunc(statuses, func(status Status) bool { return status != Unknown }))
	*s = *workers[winner]
	s.done, s.exchange = done, nil
	return statuses[winner]
}

// clone copies s, at level 0, to be the nth worker.
func (s *solver) clone(n int) *solver {
	c := *s // removed is shared: only s adds to it, and one worker survives
	c.arena = slices.Clone(s.arena)
	c.watches = watchLists{slices.Clone(s.watches.spans), slices.Clone(s.watches.pool)}
	c.values = slices.Clone(s.values)
	c.roles = slices.Clone(s.roles)
	c.origins = slices.Clone(s.origins)
	c.phases = slices.Clone(s.phases)
	c.target.values = slices.Clone(s.target.values)
	c.trail = slices.Clone(s.trail)
	c.assumptions = slices.Clone(s.assumptions)
	c.levels, c.model, c.failed, c.proof = nil, nil, nil, nil
	c.scratch = scratch{marks: make([]bool, len(s.marks))}
	c.order, c.ordered = order{activities: slices.Clone(s.order.activities), increment: s.order.increment}, 0
	if n >= len(tunings) {
		// Another worker has this tuning, so start somewhere else.
		random := rand.New(rand.NewPCG(uint64(n), 0))
		for v := range c.order.activities {
			c.order.activities[v] *= random.Float32()
			c.phases[v] = uint8(random.IntN(2))
		}
	}
	c.prepare()
	return &c
}

// A mailbox holds the clauses that other workers have sent to one worker.
// A solver that is not in a race has a nil mailbox.
type mailbox struct {
	all    []mailbox
	filled atomic.Bool
	mutex  sync.Mutex
	mail   []lit // each clause: its glue, its size, its literals
	spare  []lit // the owner's, to swap with mail
}

// send offers a learnt clause to the other workers, if it is a good one.
func (m *mailbox) send(lits []lit, glue int) {
	if m == nil || glue > maxSharedGlue || len(lits) > maxSharedSize {
		return
	}
	for i := range m.all {
		if to := &m.all[i]; to != m {
			to.mutex.Lock()
			to.mail = append(append(to.mail, lit(glue), lit(len(lits))), lits...)
			to.filled.Store(true)
			to.mutex.Unlock()
		}
	}
}

func (m *mailbox) ready() bool { return m != nil && m.filled.Load() }

func (m *mailbox) take() []lit {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.mail, m.spare = m.spare[:0], m.mail
	m.filled.Store(false)
	return m.spare
}

// receive adds, at level 0, the clauses that other workers have sent.
func (s *solver) receive() {
	for mail := s.exchange.take(); len(mail) > 0; {
		glue, end := int(mail[0]), 2+int(mail[1])
		lits, needed := s.unassignedPart(mail[2:2], mail[2:end])
		mail = mail[end:]
		switch {
		case !needed:
		case len(lits) < 2:
			s.addFact(lits)
		default:
			// Above core glue, a clause that is of no use here is forgotten.
			s.arena.set(s.addLearnt(lits, max(glue, coreGlue+1)), vivifiedFlag)
		}
	}
}
