package worker

import (
	"context"
	"errors"
	"slices"
	"time"

	"temper/check"
	"temper/explain"
)

const (
	// headStart is the time that every unsolved command gets before any verdict is explained. Without
	// a limit, one endless search would hold back all explanations.
	headStart = 800 * time.Millisecond
	// quickLimit is the longest that an explanation may take and still be redone along with its verdict.
	quickLimit = 30 * time.Millisecond
)

func (t *task) unexplained() bool {
	return t.state == Done && t.verdict.decided() && !t.verdict.explained
}

// nextToExplain puts instances first, since that is quick and somebody may be waiting to see one.
func (w *Worker) nextToExplain() (queue *Queue, best *task) {
	w.each(func(q *Queue, t *task) {
		if !q.held && t.unexplained() && t.stop == nil && (best == nil || best.verdict.outcome != check.Sat && t.verdict.outcome == check.Sat) {
			queue, best = q, t
		}
	})
	return queue, best
}

// explain holds the lock except while it works. If it is interrupted, the task stays unexplained.
func (w *Worker) explain(q *Queue, t *task) {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	plain, job := t.verdict, t.Job
	t.stop = stop

	w.mu.Unlock()
	f := plain.finding
	if f.outcome == check.Sat && !f.final {
		f = newFinding(job.Model, explain.Shrink(ctx, plain.Answer().Result, f.options), f.options)
		f.final = true
	}
	explained := f.explain(ctx, job)
	w.mu.Lock()

	if t.stop = nil; t.verdict == plain && ctx.Err() == nil {
		t.verdict = explained
	}
	q.announce()
}

func (f *finding) explain(ctx context.Context, job Job) *Verdict {
	began := time.Now()
	answer := f.restate(ctx, job, true)
	// Without an instance, the slow part is the solver's, and the memory has that now.
	quick := f.outcome != check.Sat || time.Since(began) < quickLimit
	return &Verdict{finding: f, explained: true, quick: quick, Answer: func() Answer { return answer }}
}

// Vary finds an instance that differs from those a verdict has had, and makes it the task's own.
// It solves in the caller's goroutine. The error is for the user.
func (q *Queue) Vary(ctx context.Context, v *Verdict, variation explain.Variation) (Answer, error) {
	shown := append(slices.Clip(v.earlier), v.Answer().Result)
	next, err := explain.Next(ctx, shown, variation, v.options)
	if err != nil {
		return Answer{}, err
	}
	job := Job{Model: next.Problem.Model, Command: next.Problem.Command}
	f := newFinding(job.Model, next, v.options)
	f.final, f.earlier = true, shown
	varied := f.explain(context.WithoutCancel(ctx), job)

	err = errors.New("the model or its instance changed during the search; ask again")
	q.update(func() {
		for _, t := range q.tasks {
			if t.state != Done || t.verdict.finding != v.finding {
				continue
			}
			if t.verdict, err = varied, nil; t.Model != job.Model {
				t.verdict = varied.carriedTo(t.Job)
			}
		}
	})
	return varied.Answer(), err
}
