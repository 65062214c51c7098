package worker

import (
	"context"
	"errors"

	"temper/check"
	"temper/internal/source"
)

// certification is one that is under way, or waits for another to end.
type certification struct{ stop context.CancelFunc }

func (t *task) certifiable() bool {
	return t.passed() && t.certifying == nil && t.verdict.certificate == nil
}

func (t *task) stopCertifying() {
	if t.certifying != nil {
		t.certifying.stop()
		t.certifying = nil
	}
}

// Certify decides passes again, with no budget. It cannot be resumed, so it takes no turns with the
// searches, and goes on through edits that keep the verdict.
func (q *Queue) Certify(jobs ...int) {
	q.update(func() {
		for _, job := range jobs {
			if t := q.tasks[job]; t.certifiable() && !q.worker.closed {
				ctx, stop := context.WithCancel(context.Background())
				c, pass := &certification{stop}, t.verdict.own
				t.certifying = c
				q.worker.lanes.Go(func() { q.certify(ctx, t, c, pass) })
				q.worker.makeRoom()
			}
		}
	})
}

func (q *Queue) certify(ctx context.Context, t *task, c *certification, pass *finding) {
	defer c.stop()
	select {
	case q.worker.certifier <- struct{}{}:
		defer func() { <-q.worker.certifier }()
	case <-ctx.Done():
		return
	}
	known := pass.latest.Load()
	certificate, err := check.Certify(ctx, known.result, pass.options)
	q.update(func() {
		if t.certifying != c {
			return
		}
		k := t.verdict.knowledge
		k.certificate = &certificate
		if contradiction, ok := errors.AsType[*source.Diagnostic](err); ok {
			k = knowledge{own: newFinding(known.model, check.Result{Outcome: check.Failed, Err: contradiction}, pass.options), refuted: true}
			t.stopProving()
		}
		t.certifying, t.verdict = nil, k.about(t.Job)
	})
}
