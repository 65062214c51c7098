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
	knowledge
	job       Job
	explained bool

	// Answer restates the result over the job's model on its first call, so call it outside any lock.
	Answer func() Answer
}

// knowledge is what a verdict passes on to the next version of the model.
type knowledge struct {
	own         *finding
	beyond      *finding // a proof, or a counterexample past the command's bound; may be nil
	certificate *check.Certificate
	tour        []*finding // the instances that have been shown, once there are several
	quick       bool       // explaining it again for another version takes no time to speak of
	quiet       bool       // it is a pass whose explanation was empty, so no version needs another
	expect      int        // the command's, which its fingerprint leaves out
	refuted     bool       // it was a pass, until certifying contradicted that
}

// finding is a result that the verdicts for all versions share, so that none keeps the one before it in memory.
type finding struct {
	outcome check.Outcome
	options check.Options
	latest  atomic.Pointer[statement]
	memory  explain.Memory
	final   bool // the instance will not be made smaller
	moves   atomic.Pointer[moves]
}

// statement is a result in terms of one model's objects.
type statement struct {
	model  *model.Model
	result check.Result
}

// Answer is a result with what there is to show of it.
type Answer struct {
	report.Answer
	Options check.Options
	// Shown has the instance on show: the command's own, or a counterexample past its bound. It may be nil.
	Shown         *report.Answer
	Number, Count int // Shown is this one, from 1, of so many that have been shown
}

func newFinding(solved *model.Model, result check.Result, options check.Options) *finding {
	f := &finding{outcome: result.Outcome, options: options}
	f.latest.Store(&statement{solved, result})
	return f
}

func (k knowledge) decided() bool { return k.own.outcome == check.Sat || k.own.outcome == check.Unsat }

// shown is the finding that has an instance, or nil.
func (k knowledge) shown() *finding {
	for _, f := range []*finding{k.own, k.beyond} {
		if f != nil && f.outcome == check.Sat {
			return f
		}
	}
	return nil
}

// showing puts another instance in place of the one that is shown.
func (k knowledge) showing(f *finding) knowledge {
	if k.beyond != nil {
		k.beyond = f
	} else {
		k.own = f
	}
	return k
}

// about states the knowledge of a job. It has an explanation only if that will not hold up the verdict.
func (k knowledge) about(job Job) *Verdict {
	if k.expect != job.Command.Expect && k.own.outcome == check.Unsat && !job.Command.Check {
		// Why a run has no instance is asked only if it should have one, so the memory may lack that.
		known := k.own.latest.Load()
		k.own, k.quick, k.quiet = newFinding(known.model, known.result, k.own.options), false, false
	}
	k.expect = job.Command.Expect
	answer := sync.OnceValue(func() Answer { return k.restate(context.Background(), job, k.quick) })
	return &Verdict{knowledge: k, job: job, explained: k.quick, Answer: answer}
}

func (k knowledge) restate(ctx context.Context, job Job, explained bool) (a Answer) {
	defer func() {
		if cause := recover(); cause != nil {
			a = Answer{Answer: report.Answer{Command: job.Command, Result: failure(job.Command, cause)}}
		}
	}()
	// A pass has been explained before anything is sought beyond it, and its memory has the answers.
	own := k.own.restate(ctx, job.Model, job.Command, !k.quiet && (explained || k.beyond != nil))
	own.Certificate = k.certificate
	a = Answer{Answer: own, Options: k.own.options}
	if own.View != nil {
		a.Shown = &own
	}
	if k.beyond != nil {
		lifted := check.Beyond(own.Result, a.Options).Result().Problem.Command
		further := k.beyond.restate(ctx, job.Model, lifted, explained && k.beyond.outcome == check.Sat)
		if a.Beyond = new(further); further.View != nil {
			// The bound that it takes to fail is that of the first trace, whichever is on show.
			a.Shown, a.Beyond.Result.States = &further, k.visited()[0].latest.Load().result.States
		}
	}
	a.Number, a.Count = k.place()
	return a
}

func (f *finding) restate(ctx context.Context, m *model.Model, command *model.Command, explained bool) report.Answer {
	known := f.latest.Load()
	told := report.Answer{Command: command, Result: known.result}
	if known.model != m {
		told.Result = check.Carry(known.result, m, command)
		f.latest.Store(&statement{m, told.Result})
	}
	if explained {
		told.Explain(ctx, f.options, &f.memory)
	} else if f.outcome == check.Sat {
		told.View = report.ViewOf(told.Result, f.options)
	}
	return told
}
