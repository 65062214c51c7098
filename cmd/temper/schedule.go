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
	"temper/report"
)

// lookahead limits how many models are held in memory while an earlier one is still being solved.
const lookahead = 64

// plan says what to do with each model.
type plan struct {
	choice  string
	noSolve bool
	timeout time.Duration
	options check.Options

	explain   bool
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
	decided chan struct{}
	answer  report.Answer // the verdict, elaborated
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
			j := p.prepare(path)
			jobs <- j
			p := p
			p.options.Workers = max(1, cap(cores)/max(1, len(j.tasks))/len(paths))
			for _, t := range j.tasks {
				cores <- struct{}{}
				running.Go(func() {
					p.solve(ctx, j.model, &t.verdict)
					close(t.decided)
					t.answer = p.elaborate(ctx, t.verdict)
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
			j.tasks = append(j.tasks, &task{verdict: report.Answer{Command: c}, decided: make(chan struct{}), done: make(chan struct{})})
		}
	}
	return j
}

// limited gives one search its time.
func (p plan) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if p.timeout > 0 {
		return context.WithTimeout(ctx, p.timeout)
	}
	return context.WithCancel(ctx)
}

func (p plan) solve(ctx context.Context, m *model.Model, a *report.Answer) {
	if p.noSolve || ctx.Err() != nil {
		return
	}
	ctx, cancel := p.limited(ctx)
	defer cancel()
	began := time.Now()
	a.Result = check.Decide(ctx, m, a.Command, p.options)
	a.Elapsed = time.Since(began)
}

// elaborate adds to a verdict its instances and explanations.
func (p plan) elaborate(ctx context.Context, a report.Answer) report.Answer {
	if p.explain {
		a.Result = explain.Shrink(ctx, a.Result, p.options)
	}
	p.describe(ctx, &a)
	for shown := []check.Result{a.Result}; a.View != nil && len(shown) < p.instances; {
		limited, cancel := p.limited(ctx)
		next, err := explain.Next(limited, shown, p.variation, p.options)
		cancel()
		if err != nil {
			a.NoMore = err.Error()
			break
		}
		other := report.Answer{Command: a.Command, Result: next}
		p.describe(ctx, &other)
		shown, a.Others = append(shown, next), append(a.Others, other)
	}
	return a
}

func (p plan) describe(ctx context.Context, a *report.Answer) {
	if p.explain {
		a.Explain(ctx, p.options, nil)
	} else if a.Result.Outcome == check.Sat {
		a.View = report.NewView(a.Result.Problem.Model, a.Result.Instance)
	}
}
