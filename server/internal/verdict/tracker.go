// Package verdict keeps the verdicts of the open documents up to date, and says when they change.
// It knows nothing of LSP.
//
// The Tracker (tracker.go) follows the workspace. Each document has a goroutine that analyses its latest
// text, gives its commands to the worker (plan.go), and publishes what is known (publish.go). It publishes
// under the lock that a new view takes, so nothing is ever said of older text.
//
// What is known at one moment is a Board (board.go), with a Row for each command; diagnostics.go puts that
// on the text. control.go does what the user asks for.
package verdict

import (
	"context"
	"sync"

	"go.lsp.dev/uri"
	"go.uber.org/zap"

	"temper/server/internal/bell"
	"temper/server/internal/worker"
	"temper/server/internal/workspace"
)

// Trigger is when commands are checked without being asked for.
type Trigger string

// The triggers.
const (
	OnTyping  Trigger = "typing"
	OnSave    Trigger = "save"
	OnRequest Trigger = "request"
)

// Settings say when and how commands are solved.
type Settings struct {
	When Trigger
	worker.Settings
}

// Tracker has the state of every open document's commands. Its methods may be called from any goroutine.
type Tracker struct {
	log       *zap.Logger
	publisher Publisher
	worker    *worker.Worker

	mu        sync.Mutex
	changed   *sync.Cond // a plan was made, a task moved on or a document closed
	view      *workspace.View
	documents map[uri.URI]*document
	settings  Settings
	stopped   bool
}

// document is what the tracker knows of an open file. The tracker's lock guards it.
type document struct {
	*workspace.Document // the latest version

	queue         *worker.Queue
	plan          *plan // may be nil, or for an older revision
	published     published
	importChanged bool // since it was last published

	slowToPlan     bool // last time, waiting for the verdicts was in vain; only follow uses this
	edited, solved bell.Bell
	stopFollowing  context.CancelFunc
}

// NewTracker starts a tracker that solves on some cores.
func NewTracker(cores int, log *zap.Logger, publisher Publisher) *Tracker {
	t := &Tracker{log: log, publisher: publisher, documents: map[uri.URI]*document{}}
	t.changed = sync.NewCond(&t.mu)
	t.worker = worker.New(cores, log, publisher.ActivityChanged)
	return t
}

// Update moves to a new view of the workspace. Once it returns, nothing more is published of the old one.
func (t *Tracker) Update(view *workspace.View) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.stopped {
		return
	}
	t.view = view
	for u, d := range t.documents {
		if view.Document(u) == nil {
			t.forget(d)
			t.publisher.Withdraw(d.Document)
		}
	}
	for _, latest := range view.Documents() {
		if d := t.documents[latest.URI]; d != nil {
			t.advance(d, latest)
		} else {
			t.add(latest)
		}
	}
}

func (t *Tracker) add(opened *workspace.Document) {
	ctx, cancel := context.WithCancel(context.Background())
	d := &document{Document: opened, edited: bell.New(), solved: bell.New(), stopFollowing: cancel}
	d.queue = t.worker.NewQueue(d.solved.Ring)
	d.queue.Hold()
	d.edited.Ring()
	t.documents[d.URI] = d
	go t.follow(ctx, d)
}

func (t *Tracker) advance(d *document, latest *workspace.Document) {
	before := d.Document
	d.Document = latest
	switch {
	case latest.Revision != before.Revision:
		d.importChanged = d.importChanged || d.plan != nil && latest.Parsed == before.Parsed
		d.queue.Hold()
		d.edited.Ring()
	case latest.Saved != before.Saved:
		t.schedule(d)
	}
}

func (t *Tracker) forget(d *document) {
	delete(t.documents, d.URI)
	d.stopFollowing()
	d.queue.Close()
	t.changed.Broadcast()
}

// Stop forgets every document, publishes nothing more, and fails the calls that wait.
func (t *Tracker) Stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stopped = true
	for _, d := range t.documents {
		t.forget(d)
	}
}

// Close stops the tracker, and waits for its solvers to end.
func (t *Tracker) Close() {
	t.Stop()
	t.worker.Close()
}

// Configure changes the settings. Nothing is solved until some have been final.
func (t *Tracker) Configure(settings Settings, final bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.settings = settings; !final {
		return
	}
	if settings.When == OnRequest {
		t.scheduleAll() // first, so that nothing starts only to be stopped
	}
	t.worker.Configure(settings.Settings)
	t.scheduleAll()
}

func (t *Tracker) scheduleAll() {
	for _, d := range t.documents {
		t.schedule(d)
		d.solved.Ring()
	}
}

// schedule starts or stops a document's background checks, as the settings say.
func (t *Tracker) schedule(d *document) {
	switch {
	case !d.planned():
	case !d.plan.valid || t.settings.When == OnRequest:
		d.queue.Unschedule()
	case t.settings.When == OnTyping || d.Saved:
		d.queue.Schedule()
	}
}

// Activity tells what is being solved.
func (t *Tracker) Activity() worker.Activity { return t.worker.Activity() }

// await releases the lock until ready holds or ctx ends.
func (t *Tracker) await(ctx context.Context, ready func() bool) error {
	stop := context.AfterFunc(ctx, func() {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.changed.Broadcast()
	})
	defer stop()
	for !ready() {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		t.changed.Wait()
	}
	return nil
}
