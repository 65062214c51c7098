package server

import (
	"context"
	"fmt"
	"time"

	"go.lsp.dev/protocol"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/worker"
)

const (
	// verdictGrace is how long a revision's errors wait for the verdicts that carry over to it. Sent
	// apart, the verdicts would flicker.
	verdictGrace = 5 * time.Millisecond
	// publishInterval spaces out reports of the worker's progress.
	publishInterval = 25 * time.Millisecond
)

// plan is what one revision of a document has to say and to solve. It is immutable once installed.
type plan struct {
	revision    *revision
	diagnostics []protocol.Diagnostic // of syntax, names and types
	valid       bool
	entries     []entry // if valid, in the order of the queue's jobs
}

// entry is a command as the user sees it.
type entry struct {
	*model.Command
	id    string
	whole source.Span
	head  source.Span // what a verdict underlines
}

func (e entry) implicit() bool { return e.Syntax == nil }

// follow keeps what the client knows of a document up to date.
func (s *server) follow(ctx context.Context, d *document) {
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
		s.replan(d)
		_ = s.guard("publishing", func() error { // the guard logs it
			s.publish(d)
			return nil
		})
	}
}

func (s *server) snapshotOf(d *document) *snapshot { return &snapshot{s.workspace, d.revision} }

// current reports whether a revision is the latest of a document that is still open.
func (s *server) current(d *document, r *revision) bool {
	return s.documents[d.uri] == d && d.revision == r
}

// overtaken is for long work outside the lock, which must not keep the next revision waiting.
func (s *server) overtaken(d *document, p *plan) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return !s.current(d, p.revision)
}

func (d *document) planned() bool { return d.plan != nil && d.plan.revision == d.revision }

// replan analyses a document's latest revision, if that is new, and moves its queue to it.
func (s *server) replan(d *document) {
	s.mu.Lock()
	latest, planned := s.snapshotOf(d), d.planned()
	s.mu.Unlock()
	if planned {
		return
	}
	var p *plan
	var jobs []worker.Job
	err := s.guard("analysis", func() error {
		p = newPlan(latest)
		jobs = s.jobsOf(d, p)
		return nil
	})
	if err != nil {
		crash := source.Errorf(source.Span{}, "internal", "%v", err)
		p = &plan{revision: latest.revision, diagnostics: []protocol.Diagnostic{latest.Diagnostic(*crash)}}
	}

	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.current(d, p.revision) {
		return
	}
	d.plan = p
	if p.valid {
		d.queue.Replace(jobs, time.Until(d.quietAt))
	}
	s.schedule(d)
	s.changed.Broadcast()
}

func newPlan(latest *snapshot) *plan {
	p := &plan{revision: latest.revision}
	if latest.ReadOnly(latest.File) {
		return p
	}
	m := latest.Model()
	p.diagnostics = latest.modelDiagnostics()
	p.valid = !source.HasErrors(m.Diagnostics)
	p.entries = entriesOf(m)
	return p
}

func (s *server) jobsOf(d *document, p *plan) []worker.Job {
	if !p.valid {
		return nil
	}
	if d.slowToPlan {
		s.publishEarly(d, p)
	} else {
		time.AfterFunc(verdictGrace, func() { s.publishEarly(d, p) })
	}
	defer func(began time.Time) { d.slowToPlan = time.Since(began) > verdictGrace }(time.Now())
	var jobs []worker.Job
	m := p.revision.Model()
	fingerprint := check.Fingerprinter(m)
	for _, e := range p.entries {
		if s.overtaken(d, p) {
			return nil
		}
		jobs = append(jobs, worker.Job{Model: m, Command: e.Command, Fingerprint: fingerprint(e.Command)})
	}
	return jobs
}

// schedule starts or stops a document's background checks, as the settings say.
func (s *server) schedule(d *document) {
	switch {
	case !d.planned():
	case !d.plan.valid || s.settings.when == checkRequest:
		d.queue.Unschedule()
	case s.settings.when == checkTyping || d.saved:
		d.queue.Schedule()
	}
}

// entriesOf lists the model's commands, and a check of each assertion that they leave out.
func entriesOf(m *model.Model) []entry {
	var entries []entry
	uses := map[string]int{}
	add := func(c *model.Command, id string, whole, head source.Span) {
		if uses[id]++; uses[id] > 1 {
			id = fmt.Sprintf("%s #%d", id, uses[id])
		}
		entries = append(entries, entry{Command: c, id: id, whole: whole, head: head})
	}
	checked := map[model.Object]bool{}
	for _, c := range m.Commands {
		checked[c.Target] = true
		if c.Syntax != nil {
			add(c, report.Title(c), c.Syntax.Span, headOf(c))
		} else if len(m.Root.Sigs) > 0 && m.Root.Sigs[0].NameSpan.File != nil {
			add(c, report.Title(c), m.Root.Sigs[0].NameSpan, m.Root.Sigs[0].NameSpan)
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
