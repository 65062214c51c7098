// Package prove shows that a transition system has no fair run, which is to say that a command has
// no answer of any length. It finds no traces: that is left to the bounded search.
//
//	machine.go      the transition system
//	compile.go      from the encoder's window on a trace to a machine
//	fairness.go     the conditions that keep a promise of the tableau from being put off for ever
//	rounds.go       liveness as safety, by counting rounds (k-liveness), with bits that settle
//	ic3.go          IC3, also called property-directed reachability, with its solvers in frames.go
//	lift.go         from one state to all that can take a like step
//	induction.go    k-induction
//	fixpoint.go     fixpoints over sets of states, which are the decision diagrams of diagram.go
//	certificate.go  what a search must hand in, and its check by fresh solvers
//	path.go         steps of a machine in a solver
//	task.go         pausing and going on
//	aiger.go        the export
package prove

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"
)

// turn is how long an engine works before the others are considered.
const turn = 5 * time.Millisecond

// An engine looks for a certificate. It may find that there is a fair run instead, or give up.
type engine struct {
	search func(context.Context, *Machine) (found certificate, fairRun bool)
	share  time.Duration // of the time, beside the others' shares
}

var engines = []engine{{countRounds, 6}, {induct, 1}, {fixpoints, 2}}

// Empty races the engines, and reports whether one has shown that m has no fair run. If it has one,
// this may go on until ctx ends. A certificate that fails its check is an error.
func Empty(ctx context.Context, m *Machine) (bool, error) { return race(ctx, m, engines) }

func race(ctx context.Context, m *Machine, engines []engine) (empty bool, err error) {
	defer catch(&err)
	type runner struct {
		*Task
		share, spent time.Duration
	}
	var runners []*runner
	over := false
	for _, e := range engines {
		task := NewTask(func(ctx context.Context) {
			found, fairRun := e.search(ctx, m)
			if over = fairRun; found == nil {
				return
			}
			if fault := found.check(ctx, m); fault != nil {
				err = fmt.Errorf("internal error: a proof was found, but does not check: %w", fault)
			}
			empty, over = err == nil, true
		})
		defer task.Close()
		runners = append(runners, &runner{Task: task, share: e.share})
	}
	for !over && len(runners) > 0 {
		poll(ctx)
		r := slices.MinFunc(runners, func(a, b *runner) int { return cmp.Compare(a.spent/a.share, b.spent/b.share) })
		slice, cancel := context.WithTimeout(turnOf(ctx), turn)
		began := time.Now()
		done := r.Run(slice)
		cancel()
		if r.spent += time.Since(began); done {
			runners = slices.DeleteFunc(runners, func(other *runner) bool { return other == r })
		}
	}
	return empty, err
}
