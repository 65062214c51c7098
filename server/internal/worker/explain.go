package worker

import (
	"context"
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
		if !q.held && t.unexplained() && t.stop == nil && (best == nil || best.verdict.shown() == nil && t.verdict.shown() != nil) {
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
	k := plain.knowledge
	if f, found := k.shown(), plain.Answer().Shown; found != nil && !f.final && k.tour == nil {
		smaller := newFinding(job.Model, explain.Shrink(ctx, found.Result, f.options), f.options)
		smaller.final = true
		k = k.showing(smaller)
	}
	explained := k.explain(ctx, job)
	w.mu.Lock()

	if t.stop = nil; t.verdict == plain && ctx.Err() == nil {
		t.verdict = explained
	}
	q.announce()
}

func (k knowledge) explain(ctx context.Context, job Job) *Verdict {
	began := time.Now()
	answer := k.restate(ctx, job, true)
	// Without an instance, the slow part is the solver's, and the memory has that now.
	k.quick = k.shown() == nil || time.Since(began) < quickLimit
	k.quiet = answer.Result.Outcome == check.Unsat && len(answer.Explanation.Warnings) == 0
	return &Verdict{knowledge: k, job: job, explained: true, Answer: func() Answer { return answer }}
}
