package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/check"
	"temper/internal/model"
	"temper/report"
	"temper/server/internal/worker"
)

// blocked is the state of the commands of a model that has errors.
const blocked worker.State = "blocked"

// board is a plan and how far each of its commands had come at one moment. Nothing keeps one for
// long, since its workspace would keep old versions of other documents in memory.
type board struct {
	*snapshot
	plan     *plan
	rows     []row
	settings settings
}

type row struct {
	entry
	worker.Progress
}

// published is what the client was last told of a document.
type published struct {
	plan  *plan
	rows  []row
	early bool // only the plan's own diagnostics were sent, and rows are those of the plan before
}

// boardOf needs the lock, and a document that is planned.
func (s *server) boardOf(d *document) *board {
	progress := d.queue.Progress()
	rows := make([]row, len(d.plan.entries))
	for i, e := range d.plan.entries {
		rows[i] = row{entry: e, Progress: worker.Progress{State: blocked}}
		if d.plan.valid {
			rows[i].Progress = progress[i]
		}
	}
	d.latestRows.Store(&rows)
	return &board{snapshot: s.snapshotOf(d), plan: d.plan, rows: rows, settings: s.settings}
}

// Verdict is the answer to a command of the snapshot's model, if it is decided. It does not wait.
func (s *snapshot) Verdict(c *model.Command) (check.Result, bool) {
	for _, r := range s.knownRows() {
		if r.Command == c && r.Verdict != nil {
			result := r.Verdict.Answer().Result
			return result, report.Decided(result)
		}
	}
	return check.Result{}, false
}

// awaitPlan releases the lock until a document's latest text has been analysed.
func (s *server) awaitPlan(ctx context.Context, u uri.URI) (*document, error) {
	if err := s.await(ctx, func() bool { return s.documents[u] == nil || s.documents[u].planned() }); err != nil {
		return nil, err
	}
	if s.documents[u] == nil {
		return nil, requestFailed("%s is not open", u)
	}
	return s.documents[u], nil
}

// onBoard answers a request about the commands of a document, with null if that is not open.
func onBoard[P, R any](method string, target func(*P) uri.URI, handle func(*board, *P) R) {
	onRequest(method, func(s *server, params *P) (answer, error) {
		return func(ctx context.Context) (any, error) {
			if b := s.latestBoard(ctx, target(params)); b != nil {
				return handle(b, params), nil
			}
			return nil, ctx.Err()
		}, nil
	})
}

func (s *server) latestBoard(ctx context.Context, u uri.URI) *board {
	s.mu.Lock()
	defer s.mu.Unlock()
	d, err := s.awaitPlan(ctx, u)
	if err != nil {
		return nil
	}
	return s.boardOf(d)
}

// publish tells the client what has changed. It words that outside the lock, and drops it if an edit
// or a new setting came meanwhile; either of those wakes the document's goroutine again.
func (s *server) publish(d *document) {
	b := s.news(d)
	if b == nil {
		return
	}
	for _, r := range b.rows {
		if s.overtaken(d, b.plan) {
			return
		} else if r.Verdict != nil {
			r.Verdict.Answer() // the slow part of what follows
		}
	}
	verdicts, status := b.verdictDiagnostics(), b.status()

	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.current(d, b.revision) || s.settings.options != b.settings.options {
		return
	}
	last := d.published
	d.published = published{plan: b.plan, rows: b.rows}
	if last.plan != b.plan || last.early && len(verdicts) > 0 || !last.early && differ(last.rows, b.rows, verdictOf) {
		s.sendDiagnostics(d, slices.Concat(b.plan.diagnostics, verdicts))
	}
	s.sendStatus(status)
	s.refresh(d, b.rows, last.rows)
}

// news returns a document's board, if the client has not seen it.
func (s *server) news(d *document) *board {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
	if s.documents[d.uri] != d || !d.planned() {
		return nil
	}
	b, last := s.boardOf(d), d.published
	if last.plan == b.plan && !last.early && !differ(last.rows, b.rows, progressOf) {
		return nil
	}
	return b
}

// differ reports whether two lists of rows disagree on some aspect.
func differ(a, b []row, aspect func(row) any) bool {
	return !slices.EqualFunc(a, b, func(x, y row) bool { return aspect(x) == aspect(y) })
}

func verdictOf(r row) any  { return r.Verdict }
func progressOf(r row) any { return [...]any{r.State, r.Requested, r.Bound, r.Verdict} }

// refresh has the client ask again for lenses and hints. It does so unasked after an edit of the
// document itself, but not after one of an imported module.
func (s *server) refresh(d *document, rows, last []row) {
	imported := d.importChanged
	d.importChanged = false
	if imported || differ(last, rows, func(r row) any { return [...]any{r.State, r.Requested} }) {
		s.staleLenses.ring()
	}
	if imported || differ(last, rows, func(r row) any { return r.State == worker.Done }) {
		s.staleHints.ring()
	}
}

// publishEarly sends a plan's own diagnostics, when its verdicts are slow to follow.
func (s *server) publishEarly(d *document, p *plan) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.current(d, p.revision) && (d.published.plan == nil || d.published.plan.revision != p.revision) {
		d.published.plan, d.published.early = p, true
		s.sendDiagnostics(d, p.diagnostics)
	}
}

func (s *server) sendDiagnostics(d *document, diagnostics []protocol.Diagnostic) {
	s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: d.spelling, Version: protocol.NewOptional(d.version), Diagnostics: append([]protocol.Diagnostic{}, diagnostics...),
	})
}

func (s *server) withdraw(d *document) {
	s.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: d.spelling, Diagnostics: []protocol.Diagnostic{},
	})
	s.sendStatus(&documentStatus{URI: string(d.spelling), Version: d.version})
}
