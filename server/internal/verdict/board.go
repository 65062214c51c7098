package verdict

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
	"temper/server/internal/worker"
	"temper/server/internal/workspace"
)

// Blocked is the state of the commands of a model that has errors.
const Blocked worker.State = "blocked"

// Board is a document and how far each of its commands had come at one moment. Nothing keeps one for
// long, since its view would keep old versions of other documents in memory.
type Board struct {
	*workspace.Document
	View     *workspace.View
	Rows     Rows
	Settings Settings

	home *document
	plan *plan
}

// Row is a command and how far it has come.
type Row struct {
	Entry
	worker.Progress
	job int // its index in the queue
}

// Rows are in the order of the text, and then come the assertions that no command checks.
type Rows []Row

// boardOf needs the lock, and a document that is planned.
func (t *Tracker) boardOf(d *document) *Board {
	return &Board{Document: d.Document, View: t.view, Rows: d.rows(), Settings: t.settings, home: d, plan: d.plan}
}

func (d *document) rows() Rows {
	progress := d.queue.Progress()
	rows := make(Rows, len(d.plan.entries))
	for i, e := range d.plan.entries {
		rows[i] = Row{Entry: e, Progress: worker.Progress{State: Blocked}, job: i}
		if d.plan.valid {
			rows[i].Progress = progress[i]
		}
	}
	return rows
}

// Name is the document's name for messages.
func (b *Board) Name() string { return filepath.Base(b.File.Path) }

// Solvable tells the user why a document's commands cannot be solved, if they cannot.
func (b *Board) Solvable() error {
	switch {
	case b.View.ReadOnly(b.File):
		return fmt.Errorf("%s is part of the built-in library", b.Name())
	case !b.plan.valid:
		return fmt.Errorf("%s has errors; mend them first", b.Name())
	}
	return nil
}

func (rows Rows) first(matches func(Row) bool) (Row, bool) {
	if i := slices.IndexFunc(rows, matches); i >= 0 {
		return rows[i], true
	}
	return Row{}, false
}

// WithID finds a row by its ID.
func (rows Rows) WithID(id string) (Row, bool) {
	return rows.first(func(r Row) bool { return r.ID == id })
}

// At prefers a command under the cursor to one on its line, and that to one whose target is there.
func (rows Rows) At(file *source.File, offset int) (Row, bool) {
	lineOf := func(offset int) int {
		line, _ := slices.BinarySearch(file.LineStarts(), offset+1)
		return line
	}
	onLine := func(span source.Span) bool {
		return span.File == file && lineOf(span.Start) <= lineOf(offset) && lineOf(offset) <= lineOf(span.End)
	}
	for _, matches := range []func(Row) bool{
		func(r Row) bool { return r.Whole.Touches(file, offset) },
		func(r Row) bool { return onLine(r.Whole) },
		func(r Row) bool { return r.Target != nil && onLine(r.Target.Declaration().Span) },
	} {
		if r, found := rows.first(matches); found {
			return r, true
		}
	}
	return Row{}, false
}

// Found tells whether a command is known to have an instance or counterexample.
func (rows Rows) Found(c *model.Command) (found, known bool) {
	r, ok := rows.first(func(r Row) bool { return r.Command == c && r.Verdict != nil })
	if !ok {
		return false, false
	}
	result := r.Verdict.Answer().Result
	return result.Outcome == check.Sat, report.Decided(result)
}

// HasInstance reports whether there is an instance or counterexample to show.
func (r Row) HasInstance() bool { return r.Verdict != nil && r.Verdict.Answer().Shown != nil }

// Headline is a command's state or verdict in one line.
func (r Row) Headline() string {
	switch r.State {
	case worker.Idle:
		return "not checked"
	case worker.Running:
		return "solving" + AtBound(r.Bound)
	case Blocked:
		return "not checked: the model has errors"
	case worker.Done:
		headline := strings.ReplaceAll(r.Verdict.Answer().Headline(), "\n", " ")
		if r.Implicit() && r.Check {
			return headline + " (no command checks this assertion, so it was checked at the default scope)"
		} else if r.Implicit() {
			return headline + " (the model has no command, so it was run at the default scope)"
		}
		return headline
	}
	return string(r.State)
}

// Brief is the verdict of a row that has one, in few enough words for a lens or a hint.
func (r Row) Brief() string {
	answer := r.Verdict.Answer()
	switch {
	case answer.Result.Err != nil:
		return "could not be decided"
	case r.Implicit():
		return "default " + r.Kind() + ": " + answer.Headline()
	}
	return answer.Headline()
}

// AtBound words the number of states that is being tried, to follow a verb.
func AtBound(states int) string {
	switch states {
	case 0:
		return ""
	case 1:
		return " with 1 state"
	}
	return fmt.Sprintf(" with %d states", states)
}
