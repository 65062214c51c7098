package worker

import (
	"context"
	"sync"
	"sync/atomic"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/report"
)

// Verdict is the end of a task, for one version of the model. It is immutable; one that says more
// is another Verdict.
type Verdict struct {
	*finding
	explained bool
	quick     bool // explaining it again for another version takes no time to speak of

	// Answer restates the result over the job's model on its first call, so call it outside any lock.
	Answer func() Answer
}

// finding is a result that the verdicts for all versions share, so that none keeps the one before it in memory.
type finding struct {
	outcome check.Outcome
	options check.Options
	latest  atomic.Pointer[statement]
	memory  explain.Memory
	final   bool           // the instance will not be made smaller
	earlier []check.Result // the instances that were shown before this one
}

// statement is a result in terms of one model's objects.
type statement struct {
	model  *model.Model
	result check.Result
}

// Answer is a result with what there is to show of it.
type Answer struct {
	check.Result
	Options     check.Options
	View        *report.View // of the instance, if there is one
	Explanation explain.Explanation
}

func newFinding(solved *model.Model, result check.Result, options check.Options) *finding {
	f := &finding{outcome: result.Outcome, options: options}
	f.latest.Store(&statement{solved, result})
	return f
}

func (f *finding) decided() bool { return f.outcome == check.Sat || f.outcome == check.Unsat }

// carriedTo keeps an explanation only if that will not hold up the verdict.
func (v *Verdict) carriedTo(job Job) *Verdict {
	f, quick := v.finding, v.quick
	answer := sync.OnceValue(func() Answer { return f.restate(context.Background(), job, quick) })
	return &Verdict{finding: f, explained: quick, quick: quick, Answer: answer}
}

func (f *finding) restate(ctx context.Context, job Job, explained bool) (a Answer) {
	defer func() {
		if cause := recover(); cause != nil {
			a = Answer{Result: failure(job.Command, cause)}
		}
	}()
	known := f.latest.Load()
	told := report.Answer{Command: job.Command, Result: known.result}
	if known.model != job.Model {
		told.Result = check.Carry(known.result, job.Model, job.Command)
		f.latest.Store(&statement{job.Model, told.Result})
	}
	if explained {
		told.Explain(ctx, f.options, &f.memory)
	} else if f.outcome == check.Sat {
		told.View = report.NewView(job.Model, told.Result.Instance)
	}
	return Answer{told.Result, f.options, told.View, told.Explanation}
}
