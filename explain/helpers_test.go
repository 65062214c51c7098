package explain

import (
	"io/fs"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

func load(t *testing.T, text string) *model.Model {
	t.Helper()
	m := translate.Load(syntax.Parse(source.NewFile("test.als", text)), func(string) (*syntax.Parsed, error) { return nil, fs.ErrNotExist })
	if source.HasErrors(m.Diagnostics) {
		t.Fatalf("%s\n%+v", text, m.Diagnostics)
	}
	return m
}

// solve decides the last command of a model.
func solve(t *testing.T, text string, want check.Outcome) check.Result {
	t.Helper()
	m := load(t, text)
	r := check.Decide(t.Context(), m, m.Commands[len(m.Commands)-1], check.Options{})
	if r.Outcome != want {
		t.Fatalf("%s\nis %s (%v), want %s", text, r.Outcome, r.Err, want)
	}
	return check.Minimize(t.Context(), r, check.Options{})
}

func explained(t *testing.T, text string, want check.Outcome) Explanation {
	t.Helper()
	return Result(t.Context(), solve(t, text, want), check.Options{}, nil)
}

func wantLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// The light has one behaviour, in each style of time: Red, then Green and Amber in turn.
const (
	colours = "enum Colour { Red, Green, Amber }\n"

	lightSteps = colours + `one sig Light { var shows: Colour }
pred turn[from, to: Colour] { Light.shows = from and Light.shows' = to }
pred step { turn[Red, Green] or turn[Green, Amber] or turn[Amber, Green] }
fact { Light.shows = Red and always step }
`
	lightBody = colours + `sig State {}
one sig Light { shows: Colour one -> State }
pred turn[from, to: Colour, s, t: State] { Light.shows.s = from and Light.shows.t = to }
pred traces {
  Light.shows.first = Red
  all s: State, t: s.next | turn[Red, Green, s, t] or turn[Green, Amber, s, t] or turn[Amber, Green, s, t]
}
`
	lightTrace    = "open trace[State]\n" + lightBody + "fact { traces }\n"
	lightOrdering = "open util/ordering[State]\n" + lightBody
)

// patiently is an inquiry without a time limit, so that a loaded machine changes nothing.
func patiently(t *testing.T, r check.Result) *inquiry {
	return &inquiry{ctx: t.Context(), result: r, memory: &Memory{}}
}

func questioned(t *testing.T, r check.Result) Explanation {
	if r.Outcome == check.Sat {
		return Explanation{Warnings: patiently(t, r).overflow()}
	}
	return Explanation{Warnings: patiently(t, r).warnings()}
}

// mended is the last line of a model after the first fix of some warnings, and the whole of it.
func mended(text string, warnings []source.Diagnostic) (line, whole string) {
	for _, d := range warnings {
		if len(d.Fixes) > 0 {
			whole = source.Apply(text, d.Fixes[0].Edits)
			return whole[strings.LastIndex(whole, "\n")+1:], whole
		}
	}
	return "", text
}
