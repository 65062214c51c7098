package report

import (
	"time"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/internal/source"
)

// File is all that was found out about one model.
type File struct {
	Path        string
	Diagnostics []source.Diagnostic
	Answers     []Answer
}

// Answer is a command with its result. The Outcome is empty if the command was only listed.
type Answer struct {
	Command *model.Command
	Result  check.Result
	View    *View // of the instance, if there is one
	Elapsed time.Duration

	Explanation explain.Explanation
	Others      []Answer // further instances, if they were asked for
	NoMore      string   // why there are fewer of those than were asked for
}

func (a Answer) solved() bool { return a.Result.Outcome != "" }

// Tally counts models and answers.
type Tally struct {
	Models, Invalid                 int
	Expected, Unexpected, Undecided int
}

// Add counts one model.
func (t *Tally) Add(f File) {
	t.Models++
	if source.HasErrors(f.Diagnostics) {
		t.Invalid++
	}
	for _, a := range f.Answers {
		switch {
		case !a.solved():
		case !Decided(a.Result):
			t.Undecided++
		case Expected(a.Command, a.Result):
			t.Expected++
		default:
			t.Unexpected++
		}
	}
}

// place is where a span starts, or just the model's path if nobody wrote it.
func place(path string, span source.Span) (file string, line, column int) {
	if span.File == nil {
		return path, 0, 0
	}
	line, column = span.Position()
	return span.File.Path, line, column
}
