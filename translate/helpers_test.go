package translate_test

import (
	"context"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

// lamps has a field of each idiom. Any trace is one of its traces.
const lamps = `open trace[State]
sig State { chosen: set Lamp }
sig Lamp { lit: set State, twin: one Lamp, wired: Lamp -> State }
`

// sparseTrace has a wrong upto, and neither infinite nor finite.
const sparseTrace = `module trace[exactly elem]
private one sig Ord { First: set elem, Next: elem -> elem } { pred/totalOrder[elem, First, Next] }
lone sig back in elem {}
fun first: one elem { Ord.First }
fun next: elem -> elem { Ord.Next + (elem - Ord.Next.elem) -> back }
fun upto[a, b: elem]: set elem { a.*(this/next) & ^(this/next).b }
`

// analyse loads model.als; others are pairs of a path and a text.
func analyse(text string, others ...string) *model.Model {
	return translate.Load(syntax.Parse(source.NewFile("model.als", text)), func(path string) (*syntax.Parsed, error) {
		for i := 0; i < len(others); i += 2 {
			if others[i] == path {
				return syntax.Parse(source.NewFile(path, others[i+1])), nil
			}
		}
		return nil, fs.ErrNotExist
	})
}

func load(t testing.TB, text string, others ...string) *model.Model {
	t.Helper()
	m := analyse(text, others...)
	for _, d := range m.Diagnostics {
		if d.Severity == source.Error {
			line, column := d.Span.Position()
			t.Fatalf("%d:%d: %s\n%s", line, column, d.Message, text)
		}
	}
	return m
}

func goal(t testing.TB, m *model.Model, command int) *model.Expr {
	t.Helper()
	problem, err := translate.Problem(m, m.Commands[command])
	if err != nil {
		t.Fatal(err)
	}
	return problem.Goal
}

// loadAt loads a model in which ‸ marks the cursor.
func loadAt(t testing.TB, text string, others ...string) (*model.Model, source.Span) {
	t.Helper()
	before, after, _ := strings.Cut(text, "‸")
	m := load(t, before+after, others...)
	return m, source.Span{File: m.Root.Syntax.Source, Start: len(before), End: len(before)}
}

// verdicts solves every command. An answer is "unsat", or "sat" and the shortest trace's length.
func verdicts(t testing.TB, m *model.Model) (answers []string) {
	t.Helper()
	for _, c := range m.Commands {
		switch r := check.Decide(context.Background(), m, c, check.Options{Unroll: 3}); r.Outcome {
		case check.Sat:
			answers = append(answers, fmt.Sprint("sat ", r.States))
		case check.Unsat:
			answers = append(answers, "unsat")
		default:
			t.Fatalf("%s: %s %v", c.Name, r.Outcome, r.Err)
		}
	}
	return answers
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
