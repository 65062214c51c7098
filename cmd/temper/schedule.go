package main

import (
	"context"
	"runtime"
	"sync"
	"time"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/internal/source"
	"temper/internal/tally"
	"temper/report"
)

// lookahead limits how many models are held in memory while an earlier one is still being solved.
const lookahead = 64

// leastLoadingTime lets a model be read even if --timeout leaves its commands no time.
const leastLoadingTime = 5 * time.Second

// plan says what to do with each model.
type plan struct {
	choice  choice
	noSolve bool
	timeout time.Duration
	options check.Options

	certify, prove, count bool

	explain   bool
	whole     bool     // print all of each instance
	project   []string // the signatures to project instances on
	instances int
	variation explain.Variation
}

// job is a loaded model whose commands are queued or being solved.
type job struct {
	path        string
	model       *model.Model // nil if it is invalid
	diagnostics []source.Diagnostic
	tasks       []*task
}

type task struct {
	verdict report.Answer // only its Command may be read before decided is closed
	tried   tally.Counter
	decided chan struct{}
	answer  report.Answer // the verdict, elaborated
	err     error
	done    chan struct{}
}

// start solves one command a core and yields the models in the order of paths. The channel is
// closed once all work has stopped, so draining it after a cancellation leaves nothing running.
func (p plan) start(ctx context.Context, paths []string) <-chan job {
	jobs := make(chan job, lookahead)
	go func() {
		defer close(jobs)
		var running sync.WaitGroup
		defer running.Wait()
		cores := make(chan struct{}, runtime.GOMAXPROCS(0))
		for _, path := range paths {
			if ctx.Err() != nil {
				return
			}
			j := p.prepare(ctx, path)
			jobs <- j
			p := p
			p.options.Workers = max(1, cap(cores)/max(1, len(j.tasks))/len(paths))
			for _, t := range j.tasks {
				cores <- struct{}{}
				running.Go(func() {
					p.solve(tally.With(ctx, &t.tried), j.model, &t.verdict)
					close(t.decided)
					t.answer, t.err = p.elaborate(ctx, t.verdict)
					close(t.done)
					<-cores
				})
			}
		}
	}()
	return jobs
}

func (p plan) prepare(ctx context.Context, path string) job {
	j := job{path: path}
	limit := p.timeout
	if limit > 0 {
		limit = max(limit, leastLoadingTime)
	}
	if j.model, j.diagnostics = loadWithin(ctx, path, limit); j.model != nil {
		for _, c := range p.choice.pick(j.model) {
			j.tasks = append(j.tasks, &task{verdict: report.Answer{Command: c}, decided: make(chan struct{}), done: make(chan struct{})})
		}
	}
	return j
}
