// Package worker solves commands in the background, and keeps their verdicts across edits.
//
// Each open document has a Queue of tasks (queue.go). The Worker (worker.go) serves all queues in
// slices of time, and a finished task has a Verdict (verdict.go), which is explained when no other
// task needs the time (explain.go). When nothing at all is left, passes are taken beyond their bounds
// (prove.go). On request a pass is certified (certify.go), and an instance gives way to others (tour.go).
// It knows nothing of LSP.
package worker

import (
	"cmp"
	"context"
	"math/bits"
	"runtime/debug"
	"slices"
	"sync"
	"time"

	"go.uber.org/zap"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/internal/tally"
)

const (
	firstSlice    = 100 * time.Millisecond
	maxLanes      = 4 // commands solved at once; each holds a solver's memory
	closePatience = 3 * time.Second
	tidyDelay     = time.Second // of idleness before memory goes back to the system
)

// Settings say how commands are solved.
type Settings struct {
	Options check.Options
	Budget  time.Duration // for each command that the user did not ask for
	Prove   bool          // spend what a pass leaves of that on going beyond its bound
}

// Worker runs the tasks of its queues. All its methods, and theirs, return without waiting for a solver.
type Worker struct {
	log     *zap.Logger
	changed func()
	cores   int
	lanes   sync.WaitGroup
	tidy    *time.Timer

	certifier chan struct{} // full while a pass is being certified; one at a time bounds the memory

	mu         sync.Mutex
	ready      *sync.Cond
	queues     []*Queue
	settings   Settings
	configured bool
	closed     bool
}

// attempt is a search under way. Only the lane that runs it touches search.
type attempt struct {
	Job
	options check.Options
	search  *check.Search
	tried   tally.Counter
}

// New starts a worker on some cores. It calls changed, which must not block, whenever Activity may have changed.
func New(cores int, log *zap.Logger, changed func()) *Worker {
	w := &Worker{log: log, changed: changed, cores: cores, certifier: make(chan struct{}, 1)}
	w.ready = sync.NewCond(&w.mu)
	w.tidy = time.AfterFunc(tidyDelay, w.freeMemory)
	for range min(w.cores, maxLanes) {
		w.lanes.Go(w.work)
	}
	return w
}

// Close stops all solving. It waits for that, so that no external solver is left, but not for ever.
func (w *Worker) Close() {
	w.mu.Lock()
	w.closed = true
	w.each(func(_ *Queue, t *task) {
		t.interrupt()
		t.stopCertifying()
	})
	w.ready.Broadcast()
	w.mu.Unlock()

	stopped := make(chan struct{})
	go func() {
		w.lanes.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-time.After(closePatience):
		w.log.Warn("a solver did not stop in time")
	}
	w.tidy.Stop()
}

// Configure sets how commands are solved, and withdraws the verdicts that this could change.
// Nothing is solved before the first call.
func (w *Worker) Configure(settings Settings) {
	w.mu.Lock()
	defer w.mu.Unlock()
	old := w.settings
	w.each(func(q *Queue, t *task) {
		longer := settings.Budget > old.Budget && t.state == Done
		switch {
		case settings.Options != old.Options && t.pending():
			t.reset(Queued)
		case settings.Options != old.Options, longer && t.verdict.own.outcome == check.Timeout:
			t.reset(Idle)
		case settings.Prove != old.Prove, longer && t.proofEnded && t.verdict.beyond == nil:
			t.forgetProof()
		}
		if settings.Budget != old.Budget {
			t.interrupt()
		}
		q.announce()
	})
	w.settings, w.configured = settings, true
}

// CancelAll stops every task that is queued or running.
func (w *Worker) CancelAll() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.each(func(q *Queue, t *task) {
		t.cancel()
		q.announce()
	})
}

// Activity sums up the queues that have work to do now.
type Activity struct {
	Left, Total int
	Command     *model.Command // one that is being solved; may be nil
	Bound       int
	Candidates  int
}

// Activity tells what the worker is doing.
func (w *Worker) Activity() Activity {
	w.mu.Lock()
	defer w.mu.Unlock()
	var a Activity
	for _, q := range w.queues {
		if q.held || !slices.ContainsFunc(q.tasks, (*task).awaited) {
			continue
		}
		a.Total += len(q.tasks)
		for _, t := range q.tasks {
			if t.awaited() {
				a.Left++
			}
			if t.pending() && t.stop != nil && a.Command == nil {
				if a.Command, a.Bound = t.Command, t.bound; t.attempt != nil {
					a.Candidates = t.attempt.tried.Candidates()
				}
			}
		}
	}
	return a
}

func (w *Worker) each(visit func(*Queue, *task)) {
	for _, q := range w.queues {
		for _, t := range q.tasks {
			visit(q, t)
		}
	}
}

func (w *Worker) work() {
	w.mu.Lock()
	defer w.mu.Unlock()
	for !w.closed {
		q, t, waiting := w.next()
		owner, unproved := w.nextToProve()
		switch home, unexplained := w.nextToExplain(); {
		case unexplained != nil && (t == nil || t.spent >= headStart):
			w.explain(home, unexplained)
		case t != nil && w.configured:
			w.runSlice(q, t, waiting, waiting > 1 || unexplained != nil)
		case unproved != nil:
			w.prove(owner, unproved)
		default:
			w.tidy.Reset(tidyDelay)
			w.ready.Wait()
		}
	}
}

// next picks the task to run, and counts those that could.
func (w *Worker) next() (queue *Queue, best *task, waiting int) {
	w.each(func(q *Queue, t *task) {
		if q.held || !t.pending() || t.stop != nil {
			return
		}
		waiting++
		if best == nil || compare(t, best) < 0 {
			queue, best = q, t
		}
	})
	return queue, best, waiting
}

// compare puts small bounds first among tasks that have had about the same time, so that neither a
// hard bound nor an endless run of easy ones starves the rest.
func compare(a, b *task) int {
	rank := func(t *task) int {
		if t.requested {
			return -1
		}
		return t.bound
	}
	return cmp.Or(cmp.Compare(a.round(), b.round()), cmp.Compare(rank(a), rank(b)))
}

func (t *task) round() int { return bits.Len64(uint64(t.spent / firstSlice)) }

// sliceContext ends when a task's turn does. Slices double, so that work which cannot be resumed,
// such as an external solver's, still finishes. A task with no rival runs until one arrives.
func (w *Worker) sliceContext(t *task, contested bool) (context.Context, context.CancelFunc) {
	length := time.Duration(1<<63 - 1)
	if !t.requested {
		length = w.settings.Budget - t.spent
	}
	if contested {
		length = min(length, max(firstSlice, t.spent))
	}
	return context.WithTimeout(context.Background(), length)
}

// runSlice holds the lock except while it solves.
func (w *Worker) runSlice(q *Queue, t *task, waiting int, contested bool) {
	if t.attempt == nil {
		t.attempt = &attempt{Job: t.Job, options: w.settings.Options, tried: tally.Counter{Changed: w.changed}}
		t.attempt.options.Workers = max(1, w.cores/max(waiting, w.running()+1))
	}
	a := t.attempt
	ctx, stop := w.sliceContext(t, contested)
	defer stop()
	t.state, t.stop = Running, stop
	q.announce()

	w.mu.Unlock()
	began := time.Now()
	result, bound, done := w.step(ctx, a)
	elapsed := time.Since(began)
	w.mu.Lock()

	t.stop = nil
	if t.attempt == a {
		t.spent += elapsed
		t.bound = bound
		if done || !t.requested && t.spent >= w.settings.Budget {
			t.finish(result)
			w.log.Debug("solved", zap.String("command", t.Command.Name), zap.Any("outcome", result.Outcome), zap.Duration("spent", t.spent))
		}
	}
	q.announce()
}

func (w *Worker) running() (n int) {
	w.each(func(_ *Queue, t *task) {
		if t.stop != nil {
			n++
		}
	})
	return n
}

// step tries one bound. A panic fails this command alone.
func (w *Worker) step(ctx context.Context, a *attempt) (result check.Result, bound int, done bool) {
	defer func() {
		if cause := recover(); cause != nil {
			w.log.Error("panic while solving", zap.Any("cause", cause), zap.Stack("stack"))
			result, done = failure(a.Command, cause), true
		}
	}()
	if a.search == nil {
		// This turn only learns the first bound, by which the task takes its place.
		a.search = check.NewSearch(a.Model, a.Command, a.options)
	} else {
		done = a.search.Step(tally.With(ctx, &a.tried))
	}
	return a.search.Result(), a.search.Bound(), done
}

func failure(c *model.Command, cause any) check.Result {
	return check.Result{Outcome: check.Failed, Err: source.Errorf(c.Span, "internal", "internal error in Temper: %v", cause)}
}

// makeRoom ends the slices under way, so that new tasks get their turn. A proof always gives way.
func (w *Worker) makeRoom() {
	_, _, waiting := w.next()
	crowded := waiting > 0 && waiting+w.running() > min(w.cores, maxLanes)
	w.each(func(_ *Queue, t *task) {
		if crowded || t.proof != nil {
			t.interrupt()
		}
	})
}

func (w *Worker) freeMemory() {
	if w.Activity().Left == 0 {
		debug.FreeOSMemory()
	}
}
