package main

import (
	"context"
	"runtime"
	"sync"
	"time"

	"temper/check"
	"temper/internal/model"
	"temper/internal/report"
	"temper/internal/source"
)

// lookahead limits how many models are held in memory while an earlier one is still being solved.
const lookahead = 64

// plan says what to do with each model.
type plan struct {
	choice  string
	noSolve bool
	timeout time.Duration
	options check.Options
}

// job is a loaded model whose commands are queued or being solved.
type job struct {
	path        string
	model       *model.Model // nil if it is invalid
	diagnostics []source.Diagnostic
	tasks       []*task
}

type task struct {
	answer report.Answer // only its Command may be read before done is closed
	done   chan struct{}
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
			j := p.prepare(path)
			jobs <- j
			workers := max(1, cap(cores)/max(1, len(j.tasks))/len(paths))
			for _, t := range j.tasks {
				cores <- struct{}{}
				running.Go(func() {
					p.solve(ctx, j.model, &t.answer, workers)
					close(t.done)
					<-cores
				})
			}
		}
	}()
	return jobs
}

func (p plan) prepare(path string) job {
	j := job{path: path}
	if j.model, j.diagnostics = load(path); j.model != nil {
		for _, c := range selectCommands(j.model, p.choice) {
			j.tasks = append(j.tasks, &task{answer: report.Answer{Command: c}, done: make(chan struct{})})
		}
	}
	return j
}

func (p plan) solve(ctx context.Context, m *model.Model, a *report.Answer, workers int) {
	if p.noSolve || ctx.Err() != nil {
		return
	}
	if p.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, p.timeout)
		defer cancel()
	}
	p.options.Workers = workers
	began := time.Now()
	a.Result = check.Decide(ctx, m, a.Command, p.options)
	a.Elapsed = time.Since(began)
	if a.Result.Outcome == check.Sat {
		a.View = report.NewView(m, a.Result.Instance)
	}
}
