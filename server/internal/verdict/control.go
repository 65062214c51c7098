package verdict

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"go.lsp.dev/uri"

	"temper/explain"
	"temper/server/internal/worker"
	"temper/server/internal/workspace"
)

// explanationPatience is how long a caller waits for an instance to be made small and explained.
const explanationPatience = 3 * time.Second

// A Choice picks commands from the board of a document's latest text. It runs under the tracker's
// lock, so the text cannot change between the choice and what is done with it.
type Choice func(*Board) (Rows, error)

// An Order is what the user wants done with some commands.
type Order func(q *worker.Queue, jobs ...int)

// The orders.
var (
	Run     Order = (*worker.Queue).Run     // at once and with no budget, unless they are decided
	Cancel  Order = (*worker.Queue).Cancel  // until they are run or changed
	Certify Order = (*worker.Queue).Certify // those that have passed
)

// Board waits until a document's latest text has been analysed.
func (t *Tracker) Board(ctx context.Context, u uri.URI) (*Board, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.awaitBoard(ctx, u)
}

func (t *Tracker) awaitBoard(ctx context.Context, u uri.URI) (*Board, error) {
	u = workspace.Canonical(u)
	if err := t.await(ctx, func() bool { return t.documents[u] == nil || t.documents[u].planned() }); err != nil {
		return nil, err
	}
	if t.documents[u] == nil {
		return nil, fmt.Errorf("%s is not open", u)
	}
	return t.boardOf(t.documents[u]), nil
}

// Known is what is known of a revision's commands now. It is empty if they have not been planned.
func (t *Tracker) Known(r *workspace.Revision) Rows {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, d := range t.documents {
		if d.plan != nil && d.plan.revision == r {
			return d.rows()
		}
	}
	return nil
}

// CancelDocument stops all of a document's commands, even if its latest text has errors.
func (t *Tracker) CancelDocument(ctx context.Context, u uri.URI) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	b, err := t.awaitBoard(ctx, u)
	if err == nil {
		b.home.queue.CancelAll()
	}
	return err
}

// CancelAll stops the commands of every document.
func (t *Tracker) CancelAll() { t.worker.CancelAll() }

// Steer gives an order for some commands of a document, once its latest text has been analysed.
func (t *Tracker) Steer(ctx context.Context, u uri.URI, order Order, choose Choice) (*Board, Rows, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	b, err := t.awaitBoard(ctx, u)
	if err == nil {
		err = b.Solvable()
	}
	if err != nil {
		return nil, nil, err
	}
	chosen, err := choose(b)
	if err != nil {
		return nil, nil, err
	}
	jobs := make([]int, len(chosen))
	for i, r := range chosen {
		jobs[i] = r.job
	}
	order(b.home.queue, jobs...)
	return b, chosen, nil
}

// Await follows a board's document through its edits, and returns its first board that is ready.
// If ctx ends first, it returns the latest that it saw, if any, with the error.
func (t *Tracker) Await(ctx context.Context, from *Board, ready func(*Board) bool) (b *Board, err error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	d := from.home
	err = t.await(ctx, func() bool {
		if b = nil; t.documents[d.URI] != d || !d.planned() {
			return t.documents[d.URI] != d
		}
		b = t.boardOf(d)
		return ready(b)
	})
	if b == nil && err == nil {
		err = fmt.Errorf("%s was closed", from.Name())
	}
	return b, err
}

// Explained waits a while for a row's explanation, so that nobody is shown atoms that are about to be
// dropped or renamed.
func (t *Tracker) Explained(ctx context.Context, from *Board, r Row) (*Board, Row, error) {
	if !r.HasInstance() || !r.Unexplained {
		return from, r, nil
	}
	patient, cancel := context.WithTimeout(ctx, explanationPatience)
	defer cancel()
	// Out of patience, the instance is shown as it is.
	b, _ := t.Await(patient, from, func(b *Board) bool {
		return !slices.ContainsFunc(b.Rows, func(now Row) bool { return now.ID == r.ID && now.Unexplained })
	})
	if b != nil {
		if now, found := b.Rows.WithID(r.ID); found {
			return b, now, ctx.Err()
		}
	}
	return from, r, cmp.Or(ctx.Err(), fmt.Errorf("%s has changed; ask again", from.Name()))
}

// Explorer moves a board's commands from one instance to another. Its errors are for the user.
type Explorer interface {
	Vary(context.Context, *worker.Verdict, explain.Variation) (worker.Answer, error)
	Take(ctx context.Context, v *worker.Verdict, state int, event string) (worker.Answer, error)
	Select(ctx context.Context, v *worker.Verdict, number int) (worker.Answer, error)
}

// Explorer stays good through edits that keep a verdict.
func (b *Board) Explorer() Explorer { return b.home.queue }
