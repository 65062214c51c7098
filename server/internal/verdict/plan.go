package verdict

import (
	"context"
	"crypto/sha256"
	"fmt"
	"strings"
	"time"

	"go.uber.org/zap"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/server/internal/worker"
	"temper/server/internal/workspace"
)

const (
	// typingPause is how long after an edit the worker waits for another.
	typingPause = 150 * time.Millisecond
	// verdictGrace is how long a revision's errors wait for the verdicts that carry over to it. Sent
	// apart, the verdicts would flicker.
	verdictGrace = 5 * time.Millisecond
	// publishInterval spaces out reports of the worker's progress.
	publishInterval = 25 * time.Millisecond
)

// plan is what one revision of a document has to say and to solve. It is immutable once installed.
type plan struct {
	revision    *workspace.Revision
	diagnostics []source.Diagnostic // of syntax, names and types
	valid       bool
	entries     []Entry // if valid, in the order of the queue's jobs
}

// Entry is a command as the user sees it.
type Entry struct {
	*model.Command
	ID    string // unique in the document, and stable while the command keeps its name
	Whole source.Span
	Head  source.Span // what a verdict underlines
}

// Implicit reports whether nobody wrote the command.
func (e Entry) Implicit() bool { return e.Syntax == nil }

// follow keeps what the client knows of a document up to date.
func (t *Tracker) follow(ctx context.Context, d *document) {
	solved, rested := d.solved, (<-chan time.Time)(nil)
	for {
		select {
		case <-ctx.Done():
			return
		case <-rested:
			solved, rested = d.solved, nil
			continue
		case <-solved:
			solved, rested = nil, time.After(publishInterval)
		case <-d.edited:
		}
		t.replan(d)
		_ = t.guard("publishing", func() { t.publish(d) }) // the guard logs it
	}
}

// current reports whether a revision is the latest of a document that is still open.
func (t *Tracker) current(d *document, r *workspace.Revision) bool {
	return t.documents[d.URI] == d && d.Revision == r
}

// overtaken is for long work outside the lock, which must not keep the next revision waiting.
func (t *Tracker) overtaken(d *document, p *plan) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return !t.current(d, p.revision)
}

func (d *document) planned() bool { return d.plan != nil && d.plan.revision == d.Revision }

// replan analyses a document's latest revision, if that is new, and moves its queue to it.
func (t *Tracker) replan(d *document) {
	t.mu.Lock()
	view, latest, planned := t.view, d.Revision, d.planned()
	t.mu.Unlock()
	if planned {
		return
	}
	var p *plan
	var jobs []worker.Job
	err := t.guard("analysis", func() {
		p = newPlan(view, latest)
		jobs = t.jobsOf(d, p)
	})
	if err != nil {
		crash := source.Errorf(source.Span{}, "internal", "%v", err)
		p = &plan{revision: latest, diagnostics: []source.Diagnostic{*crash}}
	}

	t.mu.Lock()
	defer t.mu.Unlock()
	if !t.current(d, p.revision) {
		return
	}
	d.plan = p
	if p.valid {
		d.queue.Replace(jobs, time.Until(d.EditedAt.Add(typingPause)))
	}
	t.schedule(d)
	t.changed.Broadcast()
}

// guard turns a panic into an error.
func (t *Tracker) guard(what string, run func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			t.log.Error("panic", zap.String("in", what), zap.Any("cause", cause), zap.Stack("stack"))
			err = fmt.Errorf("internal error in Temper (%s): %v", what, cause)
		}
	}()
	run()
	return nil
}

func newPlan(view *workspace.View, latest *workspace.Revision) *plan {
	p := &plan{revision: latest}
	if view.ReadOnly(latest.File) {
		return p
	}
	m := latest.Model()
	p.diagnostics = ownDiagnostics(m, latest.File)
	p.valid = !source.HasErrors(m.Diagnostics)
	p.entries = entriesOf(m)
	return p
}

func (t *Tracker) jobsOf(d *document, p *plan) []worker.Job {
	if !p.valid {
		return nil
	}
	if d.slowToPlan {
		t.publishEarly(d, p)
	} else {
		time.AfterFunc(verdictGrace, func() { t.publishEarly(d, p) })
	}
	defer func(began time.Time) { d.slowToPlan = time.Since(began) > verdictGrace }(time.Now())
	var jobs []worker.Job
	m := p.revision.Model()
	fingerprint := check.Fingerprinter(m)
	for _, e := range p.entries {
		if t.overtaken(d, p) {
			return nil
		}
		jobs = append(jobs, worker.Job{Model: m, Command: e.Command, Fingerprint: withSharedPremises(fingerprint(e.Command), e.Command)})
	}
	return jobs
}

// withSharedPremises adds to a check's fingerprint which of its premises are one piece of text, as a macro makes
// them. A premise is idle only if all its uses are, so writing a macro out can put a pass in doubt.
func withSharedPremises(fingerprint [32]byte, c *model.Command) [32]byte {
	if !c.Check {
		return fingerprint
	}
	key, numbers := fingerprint[:], map[source.Span]int{}
	add := func(premise *model.Expr) {
		if numbers[premise.Span] == 0 {
			numbers[premise.Span] = len(numbers) + 1
		}
		key = fmt.Append(key, numbers[premise.Span], " ")
	}
	model.Reach(func(e *model.Expr) {
		switch e.Op {
		case model.Implies:
			add(e.Args[0])
		case model.ForAll:
			add(e.Decls[0].Bound)
		}
	}, c.Formula)
	return sha256.Sum256(key)
}

// entriesOf lists the model's commands, and a check of each assertion that they leave out.
func entriesOf(m *model.Model) []Entry {
	var entries []Entry
	uses := map[string]int{}
	add := func(c *model.Command, id string, whole, head source.Span) {
		if uses[id]++; uses[id] > 1 {
			id = fmt.Sprintf("%s #%d", id, uses[id])
		}
		entries = append(entries, Entry{Command: c, ID: id, Whole: whole, Head: head})
	}
	checked := map[model.Object]bool{}
	for _, c := range m.Commands {
		checked[c.Target] = true
		id := strings.TrimSpace(c.Kind() + " " + c.Name)
		if c.Syntax != nil {
			add(c, id, c.Syntax.Span, headOf(c))
		} else if len(m.Root.Sigs) > 0 && m.Root.Sigs[0].NameSpan.File != nil {
			add(c, id, m.Root.Sigs[0].NameSpan, m.Root.Sigs[0].NameSpan)
		}
	}
	for _, assertion := range m.Root.Asserts {
		if !checked[assertion] {
			add(model.DefaultCheck(assertion), "assert "+assertion.Name, nameOf(assertion), nameOf(assertion))
		}
	}
	return entries
}

// headOf is a command without its body and scopes.
func headOf(c *model.Command) source.Span {
	head := c.Syntax.Keyword
	if label := c.Syntax.Label; label != nil {
		head.Start, head.End = min(head.Start, label.Span.Start), max(head.End, label.Span.End)
	}
	if target := c.Syntax.Target; target != nil {
		head.End = max(head.End, target.Span.End)
	}
	return head
}

// nameOf is the name of an assertion, or the keyword of one that has none.
func nameOf(assertion *model.Assert) source.Span {
	if assertion.NameSpan.File != nil {
		return assertion.NameSpan
	}
	keyword := assertion.Span
	keyword.End = min(keyword.End, keyword.Start+len("assert"))
	return keyword
}
