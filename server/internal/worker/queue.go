package worker

import (
	"context"
	"slices"
	"time"

	"temper/check"
	"temper/internal/model"
)

// State is how far a task has come.
type State string

// The states of a task.
const (
	Idle      State = "idle"
	Queued    State = "queued"
	Running   State = "running" // between its slices too
	Done      State = "done"
	Cancelled State = "cancelled"
)

// Job is a command of one version of a model.
type Job struct {
	Model       *model.Model
	Command     *model.Command
	Fingerprint [32]byte
}

// task follows a command through the versions of a model in which its fingerprint stays the same.
type task struct {
	Job
	state     State
	requested bool // by the user, so it has no budget
	attempt   *attempt
	stop      context.CancelFunc // set while a slice runs
	spent     time.Duration
	bound     int
	verdict   *Verdict

	certifying *certification
	proof      *proof
	proofEnded bool
}

func (t *task) pending() bool { return t.state == Queued || t.state == Running }

func (t *task) passed() bool { return t.state == Done && t.verdict.own.outcome == check.Unsat }

// awaited is true of the work that the user waits for, which an unasked proof is not.
func (t *task) awaited() bool { return t.pending() || t.certifying != nil }

func (t *task) interrupt() {
	if t.stop != nil {
		t.stop()
	}
}

// reset forgets all work, which frees the solver.
func (t *task) reset(state State) {
	t.interrupt()
	t.stopCertifying()
	*t = task{Job: t.Job, state: state, stop: t.stop, requested: t.requested && state == Queued}
}

func (t *task) cancel() {
	if t.pending() {
		t.reset(Cancelled)
	} else if t.state == Done {
		t.stopCertifying()
		t.stopProving()
	}
}

func (t *task) finish(result check.Result) {
	t.verdict = knowledge{own: newFinding(t.attempt.Model, result, t.attempt.options)}.about(t.Job)
	t.state, t.attempt = Done, nil
}

// Queue holds the tasks of one document, in the order of its jobs.
type Queue struct {
	worker  *Worker
	changed func()
	tasks   []*task
	held    bool
	release *time.Timer
}

// NewQueue adds an empty queue. It calls changed, which must not block, whenever Progress may have changed.
func (w *Worker) NewQueue(changed func()) *Queue {
	w.mu.Lock()
	defer w.mu.Unlock()
	q := &Queue{worker: w, changed: changed}
	w.queues = append(w.queues, q)
	return q
}

func (q *Queue) announce() {
	q.changed()
	q.worker.changed()
	q.worker.ready.Broadcast()
}

func (q *Queue) update(change func()) {
	q.worker.mu.Lock()
	defer q.worker.mu.Unlock()
	change()
	q.announce()
}

// Close drops the queue and all its work.
func (q *Queue) Close() {
	q.update(func() {
		q.hold()
		for _, t := range q.tasks {
			t.reset(Idle)
		}
		q.worker.queues = slices.DeleteFunc(q.worker.queues, func(other *Queue) bool { return other == q })
	})
}

// Hold stops solving, because the text has changed. The searches can be resumed after Replace.
func (q *Queue) Hold() { q.update(q.hold) }

func (q *Queue) hold() {
	q.held = true
	if q.release != nil {
		q.release.Stop()
		q.release = nil
	}
	for _, t := range q.tasks {
		t.interrupt()
	}
}

func (q *Queue) resume() {
	q.held = false
	q.worker.makeRoom()
}

// Replace moves the queue to a new version of the model, and lets it run after a delay. A job
// inherits the verdict, or the unfinished search, of one with the same fingerprint.
func (q *Queue) Replace(jobs []Job, delay time.Duration) {
	q.update(func() {
		q.tasks = inherit(q.tasks, jobs)
		var timer *time.Timer
		timer = time.AfterFunc(delay, func() {
			q.update(func() {
				if q.release == timer {
					q.resume()
				}
			})
		})
		q.release = timer
	})
}

func inherit(old []*task, jobs []Job) []*task {
	unclaimed := map[[32]byte][]*task{}
	for _, t := range old {
		unclaimed[t.Fingerprint] = append(unclaimed[t.Fingerprint], t)
	}
	tasks := make([]*task, len(jobs))
	for i, job := range jobs {
		t := &task{state: Idle}
		if same := unclaimed[job.Fingerprint]; len(same) > 0 {
			t, unclaimed[job.Fingerprint] = same[0], same[1:]
		}
		t.Job, tasks[i] = job, t
		if t.state == Done {
			t.verdict = t.verdict.about(job)
		}
	}
	for _, same := range unclaimed {
		for _, t := range same {
			t.reset(Idle)
		}
	}
	return tasks
}

// Schedule queues the idle tasks, each with the budget.
func (q *Queue) Schedule() {
	q.update(func() {
		added := false
		for _, t := range q.tasks {
			if t.state == Idle {
				t.state, added = Queued, true
			}
		}
		if added && !q.held {
			q.worker.makeRoom()
		}
	})
}

// Unschedule drops the unfinished work that the user did not ask for.
func (q *Queue) Unschedule() {
	q.update(func() {
		for _, t := range q.tasks {
			if t.pending() && !t.requested {
				t.reset(Idle)
			}
		}
	})
}

// Run solves jobs at once and with no budget, unless they are decided. The queue must have been
// moved to the current text.
func (q *Queue) Run(jobs ...int) {
	q.update(func() {
		for _, job := range jobs {
			t := q.tasks[job]
			if t.state == Done && (t.verdict.decided() || t.verdict.refuted) {
				continue
			}
			if !t.pending() {
				t.reset(Queued)
			}
			t.requested = true
		}
		q.resume()
	})
}

// Cancel stops jobs until they are run or changed.
func (q *Queue) Cancel(jobs ...int) {
	q.update(func() {
		for _, job := range jobs {
			q.tasks[job].cancel()
		}
	})
}

// CancelAll is Cancel for every job.
func (q *Queue) CancelAll() {
	q.update(func() {
		for _, t := range q.tasks {
			t.cancel()
		}
	})
}

// Progress is the state of one job.
type Progress struct {
	State     State
	Bound     int // the number of states being tried; 0 without time
	Spent     time.Duration
	Requested bool     // it has no budget
	Verdict   *Verdict // when Done

	Unexplained bool // the Verdict will be replaced by one that says more
	Passed      bool // there is no instance or counterexample
	Certifiable bool
	Certifying  bool
}

// Pending reports whether the job is queued, running or being certified.
func (p Progress) Pending() bool { return p.State == Queued || p.State == Running || p.Certifying }

// Progress has an element for each job.
func (q *Queue) Progress() []Progress {
	q.worker.mu.Lock()
	defer q.worker.mu.Unlock()
	progress := make([]Progress, len(q.tasks))
	for i, t := range q.tasks {
		progress[i] = Progress{
			State: t.state, Bound: t.bound, Spent: t.spent, Requested: t.requested, Verdict: t.verdict,
			Unexplained: t.unexplained(), Passed: t.passed(), Certifiable: t.certifiable(), Certifying: t.certifying != nil,
		}
	}
	return progress
}
