package worker

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"temper/check"
	"temper/explain"
)

// These methods take a verdict that has an instance. They solve in the caller's goroutine, and their
// errors are for the user.

// visited lists the instances that have been shown.
func (k knowledge) visited() []*finding {
	if shown := k.shown(); k.tour == nil && shown != nil {
		return []*finding{shown}
	}
	return k.tour
}

func (k knowledge) place() (number, count int) {
	return slices.Index(k.visited(), k.shown()) + 1, len(k.visited())
}

// Vary finds an instance that differs from those a verdict has had, and makes it the task's own.
func (q *Queue) Vary(ctx context.Context, v *Verdict, variation explain.Variation) (Answer, error) {
	var shown []check.Result
	for _, f := range v.visited() {
		if f != v.shown() {
			shown = append(shown, f.latest.Load().result)
		}
	}
	next, err := explain.Next(ctx, append(shown, v.Answer().Shown.Result), variation, v.own.options)
	if err != nil {
		return Answer{}, err
	}
	return q.extend(ctx, v, next)
}

// Select goes back, or forward again, to an instance that has been shown. The first has the number 1.
func (q *Queue) Select(ctx context.Context, v *Verdict, number int) (Answer, error) {
	visited := v.visited()
	if number < 1 || number > len(visited) {
		return Answer{}, fmt.Errorf("there is no instance %d: the last so far is %d", number, len(visited))
	}
	return q.show(ctx, v, v.showing(visited[number-1]))
}

// moves is what can happen in one state of an instance. It is kept, so that the event that the user
// picks from a list is taken without another search.
type moves struct {
	state    int
	all      []explain.Move
	complete bool
}

// Moves lists the events that can happen in a state of the verdict's instance.
func (v *Verdict) Moves(ctx context.Context, state int) (all []explain.Move, complete bool, err error) {
	if known := v.shown().moves.Load(); known != nil && known.state == state && known.complete {
		return known.all, true, nil
	}
	if all, complete, err = explain.Moves(ctx, v.Answer().Shown.Result, state, v.own.options); err == nil {
		v.shown().moves.Store(&moves{state, all, complete})
	}
	return all, complete, err
}

// Take shows an instance in which an event happens in a state, and all is as it was up to there.
func (q *Queue) Take(ctx context.Context, v *Verdict, state int, event string) (Answer, error) {
	chosen := func(m explain.Move) bool { return m.Event == event }
	known := v.shown().moves.Load()
	if known == nil || known.state != state || !slices.ContainsFunc(known.all, chosen) {
		all, complete, err := v.Moves(ctx, state)
		if err != nil {
			return Answer{}, err
		}
		known = &moves{state, all, complete}
	}
	switch i := slices.IndexFunc(known.all, chosen); {
	case i >= 0:
		return q.extend(ctx, v, known.all[i].Result)
	case known.complete:
		return Answer{}, fmt.Errorf("`%s` is not among the events that can happen in state %d", event, state)
	}
	return Answer{}, fmt.Errorf("no way for `%s` to happen in state %d was found in time", event, state)
}

func (q *Queue) extend(ctx context.Context, v *Verdict, next check.Result) (Answer, error) {
	f := newFinding(next.Problem.Model, next, v.own.options)
	f.final = true
	k := v.showing(f)
	k.tour = append(slices.Clip(v.visited()), f)
	return q.show(ctx, v, k)
}

// show moves the task that still shows the instance of from to another.
func (q *Queue) show(ctx context.Context, from *Verdict, k knowledge) (Answer, error) {
	moved := k.explain(context.WithoutCancel(ctx), from.job)
	err := errors.New("the model or its instance changed during the search; ask again")
	q.update(func() {
		for _, t := range q.tasks {
			if t.state != Done || t.verdict.shown() != from.shown() || len(t.verdict.tour) != len(from.tour) {
				continue
			}
			now := moved.knowledge
			now.certificate = t.verdict.certificate
			if t.verdict, err = moved, nil; t.Model != from.job.Model || now.certificate != k.certificate {
				t.verdict = now.about(t.Job)
			}
		}
	})
	return moved.Answer(), err
}
