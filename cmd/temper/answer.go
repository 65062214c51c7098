package main

import (
	"context"
	"fmt"
	"time"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/report"
)

// timed gives one search its time.
func (p plan) timed(ctx context.Context, search func(context.Context)) {
	ctx, cancel := p.limited(ctx)
	defer cancel()
	search(ctx)
}

func (p plan) limited(ctx context.Context) (context.Context, context.CancelFunc) {
	if p.timeout > 0 {
		return context.WithTimeout(ctx, p.timeout)
	}
	return context.WithCancel(ctx)
}

// solve finds all that a verdict's line says.
func (p plan) solve(ctx context.Context, m *model.Model, a *report.Answer) {
	if p.noSolve || ctx.Err() != nil {
		return
	}
	began := time.Now()
	p.timed(ctx, func(ctx context.Context) { a.Result = check.Decide(ctx, m, a.Command, p.options) })
	a.Elapsed = time.Since(began)
	if p.certify {
		p.timed(ctx, func(ctx context.Context) { a.Certify(ctx, p.options) })
	}
	if !p.prove {
		return
	}
	if search := check.Beyond(a.Result, p.options); search != nil {
		p.timed(ctx, func(ctx context.Context) {
			for !search.Step(ctx) && ctx.Err() == nil {
			}
		})
		a.Beyond = &report.Answer{Command: a.Command, Result: search.Result()}
	}
}

// elaborate adds to a verdict its instances and explanations.
func (p plan) elaborate(ctx context.Context, a report.Answer) (report.Answer, error) {
	if err := p.describeFirst(ctx, &a); err != nil {
		return a, err
	}
	if a.Beyond != nil && a.Beyond.Result.Outcome == check.Sat {
		a.Beyond = new(*a.Beyond)
		if err := p.describeFirst(ctx, a.Beyond); err != nil {
			return a, err
		}
	}
	if p.count && report.Decided(a.Result) {
		p.timed(ctx, func(ctx context.Context) { a.Census = new(explain.Count(ctx, a.Result, p.options)) })
	}
	for shown := []check.Result{a.Result}; a.View != nil && len(shown) < p.instances; {
		other := report.Answer{Command: a.Command}
		var err error
		p.timed(ctx, func(ctx context.Context) { other.Result, err = explain.Next(ctx, shown, p.variation, p.options) })
		if err != nil {
			a.NoMore = err.Error()
			break
		}
		if err := p.describe(ctx, &other); err != nil {
			return a, err
		}
		shown, a.Others = append(shown, other.Result), append(a.Others, other)
	}
	return a, nil
}

func (p plan) describeFirst(ctx context.Context, a *report.Answer) error {
	if p.explain {
		a.Result = explain.Shrink(ctx, a.Result, p.options)
	}
	return p.describe(ctx, a)
}

func (p plan) describe(ctx context.Context, a *report.Answer) (err error) {
	if p.explain {
		a.Explain(ctx, p.options, nil)
	} else if a.Result.Outcome == check.Sat {
		a.View = report.ViewOf(a.Result, p.options)
	}
	if a.View != nil && len(p.project) > 0 {
		if a.View, err = a.View.Project(p.project...); err != nil {
			return fmt.Errorf("--project: %w", err)
		}
	}
	if a.View != nil && p.whole {
		a.View = a.View.Whole()
	}
	return nil
}
