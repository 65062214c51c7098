package worker

import (
	"context"
	"time"

	"go.uber.org/zap"

	"temper/check"
)

// proof is the search past the bound of a check that has passed. Only the lane that runs it touches search.
type proof struct {
	search *check.Search
	spent  time.Duration
}

// provable is false for a check that was meant to fail.
func (t *task) provable() bool {
	return t.passed() && t.verdict.explained && !t.proofEnded && t.Command.Check && t.Command.Expect != 1
}

func (t *task) stopProving() {
	if t.proof != nil {
		t.interrupt()
	}
	t.proof, t.proofEnded = nil, true
}

// forgetProof lets it start again.
func (t *task) forgetProof() {
	t.stopProving()
	t.proofEnded = false
	if t.state == Done && t.verdict.beyond != nil {
		k := t.verdict.knowledge
		k.beyond, k.tour, k.quick = nil, nil, true
		t.verdict = k.about(t.Job)
	}
}

// nextToProve picks the pass that has had the least time, but none while anything else is to be done.
func (w *Worker) nextToProve() (queue *Queue, best *task) {
	busy := !w.settings.Prove
	spent := func(t *task) time.Duration {
		if t.proof == nil {
			return 0
		}
		return t.proof.spent
	}
	w.each(func(q *Queue, t *task) {
		busy = busy || t.certifying != nil || !q.held && (t.pending() || t.unexplained())
		if !q.held && t.stop == nil && t.provable() && (best == nil || spent(t) < spent(best)) {
			queue, best = q, t
		}
	})
	if busy {
		return nil, nil
	}
	return queue, best
}

// prove gives a proof one slice of what its command has left of the budget. It holds the lock except while it solves.
func (w *Worker) prove(q *Queue, t *task) {
	if t.proof == nil {
		t.proof = &proof{}
	}
	p, pass := t.proof, t.verdict.own
	ctx, stop := context.WithTimeout(context.Background(), min(w.settings.Budget-t.spent-p.spent, max(firstSlice, p.spent)))
	defer stop()
	t.stop = stop

	w.mu.Unlock()
	began := time.Now()
	result := w.stepBeyond(ctx, p, pass)
	elapsed := time.Since(began)
	w.mu.Lock()

	t.stop = nil
	if t.proof == p {
		if p.spent += elapsed; result.Outcome != check.Timeout || t.spent+p.spent >= w.settings.Budget {
			t.stopProving()
		}
		if result.Proved || result.Outcome == check.Sat {
			k := t.verdict.knowledge
			k.beyond, k.quick = newFinding(result.Problem.Model, result, pass.options), result.Proved
			t.verdict = k.about(t.Job)
		}
	}
	q.announce()
}

// stepBeyond gives the zero Result if there is nothing beyond the bound. A panic leaves the pass as it is.
func (w *Worker) stepBeyond(ctx context.Context, p *proof, pass *finding) check.Result {
	defer func() {
		if cause := recover(); cause != nil {
			w.log.Error("panic while proving", zap.Any("cause", cause), zap.Stack("stack"))
		}
	}()
	if p.search == nil {
		if p.search = check.Beyond(pass.latest.Load().result, pass.options); p.search == nil {
			return check.Result{}
		}
	}
	for ctx.Err() == nil && !p.search.Step(ctx) {
	}
	return p.search.Result()
}
