package verdict

import (
	"slices"

	"temper/internal/source"
	"temper/server/internal/workspace"
)

// Publisher passes news on to the editor. Its methods are called under the tracker's lock, so they must
// not block, nor call the tracker.
type Publisher interface {
	// Diagnostics replaces those of a document.
	Diagnostics(*workspace.View, *workspace.Document, []source.Diagnostic)
	// Status follows each new version of a document, and each step of one of its commands.
	Status(*Board)
	// Withdraw takes back all that was said of a document that has been closed.
	Withdraw(*workspace.Document)
	// StatesChanged and VerdictsChanged say that what the editor has fetched of either is out of date.
	StatesChanged()
	VerdictsChanged()
	// ActivityChanged says that the tracker's Activity may be another.
	ActivityChanged()
}

// published is what the editor was last told of a document.
type published struct {
	plan  *plan
	rows  Rows
	early bool // only the plan's own diagnostics were sent, and rows are those of the plan before
}

// publish tells the editor what has changed. It words that outside the lock, and drops it if an edit
// or a new setting came meanwhile; either of those wakes the document's goroutine again.
func (t *Tracker) publish(d *document) {
	b := t.news(d)
	if b == nil {
		return
	}
	for _, r := range b.Rows {
		if t.overtaken(d, b.plan) {
			return
		} else if r.Verdict != nil {
			r.Verdict.Answer() // the slow part of what follows
		}
	}
	verdicts := b.diagnostics()

	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.current(d, b.Revision) || t.settings.Options != b.Settings.Options {
		return
	}
	last := d.published
	d.published = published{plan: b.plan, rows: b.Rows}
	if last.plan != b.plan || last.early && len(verdicts) > 0 || !last.early && differ(last.rows, b.Rows, verdictOf) {
		t.publisher.Diagnostics(t.view, d.Document, slices.Concat(b.plan.diagnostics, verdicts))
	}
	t.publisher.Status(b)
	t.refresh(d, b.Rows, last.rows)
}

// news returns a document's board, if the editor has not seen it.
func (t *Tracker) news(d *document) *Board {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changed.Broadcast()
	if t.documents[d.URI] != d || !d.planned() {
		return nil
	}
	b, last := t.boardOf(d), d.published
	if last.plan == b.plan && !last.early && !differ(last.rows, b.Rows, progressOf) {
		return nil
	}
	return b
}

// differ reports whether two lists of rows disagree on some aspect.
func differ(a, b Rows, aspect func(Row) any) bool {
	return !slices.EqualFunc(a, b, func(x, y Row) bool { return aspect(x) == aspect(y) })
}

func verdictOf(r Row) any  { return r.Verdict }
func progressOf(r Row) any { return [...]any{r.State, r.Requested, r.Bound, r.Verdict, r.Certifying} }

func briefOf(r Row) any {
	if r.Verdict == nil {
		return nil
	}
	return r.Brief()
}

// refresh has the editor ask again for lenses and hints. It does so unasked after an edit of the
// document itself, but not after one of an imported module.
func (t *Tracker) refresh(d *document, rows, last Rows) {
	imported := d.importChanged
	d.importChanged = false
	if imported || differ(last, rows, func(r Row) any { return [...]any{r.State, r.Requested, r.Certifying, r.HasInstance(), briefOf(r)} }) {
		t.publisher.StatesChanged()
	}
	if imported || differ(last, rows, briefOf) {
		t.publisher.VerdictsChanged()
	}
}

// publishEarly sends a plan's own diagnostics, when its verdicts are slow to follow.
func (t *Tracker) publishEarly(d *document, p *plan) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.current(d, p.revision) && (d.published.plan == nil || d.published.plan.revision != p.revision) {
		d.published.plan, d.published.early = p, true
		t.publisher.Diagnostics(t.view, d.Document, p.diagnostics)
	}
}
