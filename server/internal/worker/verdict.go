package worker

import (
	"sync"
	"sync/atomic"

	"temper/check"
	"temper/internal/model"
	"temper/internal/report"
)

// Verdict is the end of a task, for one version of the model. It is immutable; one that says more
// is another Verdict.
type Verdict struct {
	outcome check.Outcome
	// latest is shared by all versions, so that none keeps the one before it in memory.
	latest *atomic.Pointer[statement]

	// Answer restates the result over the job's model on its first call, so call it outside any lock.
	Answer func() Answer
}

// statement is a result in terms of one model's objects.
type statement struct {
	model  *model.Model
	result check.Result
}

// Answer is a result with what there is to show of it.
type Answer struct {
	check.Result
	View *report.View // of the instance, if there is one
	Text string       // the view as text
}

func newVerdict(solved *model.Model, result check.Result, job Job) *Verdict {
	v := &Verdict{outcome: result.Outcome, latest: &atomic.Pointer[statement]{}}
	v.latest.Store(&statement{solved, result})
	return v.carriedTo(job)
}

func (v *Verdict) carriedTo(job Job) *Verdict {
	latest := v.latest
	return &Verdict{outcome: v.outcome, latest: latest, Answer: sync.OnceValue(func() Answer { return restate(latest, job) })}
}

func restate(latest *atomic.Pointer[statement], job Job) (a Answer) {
	defer func() {
		if cause := recover(); cause != nil {
			a = Answer{Result: failure(job.Command, cause)}
		}
	}()
	known := latest.Load()
	if a.Result = known.result; known.model != job.Model {
		a.Result = check.Carry(known.result, job.Model, job.Command)
		latest.Store(&statement{job.Model, a.Result})
	}
	if a.Outcome == check.Sat {
		a.View = report.NewView(job.Model, a.Instance)
		a.Text = a.View.Text()
	}
	return a
}
