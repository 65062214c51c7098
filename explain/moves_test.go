package explain

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/instance"
	"temper/internal/source"
	"temper/tools/analyzer"
	"temper/tools/modelgen"
)

const shelf = `enum Book { Atlas, Novel }
var sig Out in Book {}
pred lend[b: Book] { b not in Out and Out' = Out + b }
pred giveBack[b: Book] { b in Out and Out' = Out - b }
pred browse[b: Book] { b not in Out and Out' = Out }
pred rest { Out' = Out }
pred visit { some b: Book | lend[b] or giveBack[b] or browse[b] }
fact { no Out and always (visit or rest) }
`

func TestMoves(t *testing.T) {
	const paper = `open trace[S] enum Book { Atlas, Novel } sig S { out: set Book }
pred lend[b: Book, s, t: S] { b not in s.out and t.out = s.out + b }
pred giveBack[b: Book, s, t: S] { b in s.out and t.out = s.out - b }
fact { no first.out and all s: S, t: s.next | some b: Book | lend[b, s, t] or giveBack[b, s, t] }
`
	for _, c := range []struct {
		text  string
		state int
		want  string
	}{
		{shelf + "run { after Out = Atlas }", 0, "lend[Atlas]"},
		{shelf + "run { after Out = Atlas }", 1, "browse[Novel] giveBack[Atlas] lend[Novel] rest"},
		{shelf + "check { always Novel not in Out }", 0, "browse[Atlas] browse[Novel] lend[Atlas] lend[Novel] rest"},
		{paper + "run { X out = Atlas } for 4", 1, "giveBack[Atlas] lend[Novel]"},
	} {
		r := solve(t, c.text, check.Sat)
		moves, complete, err := Moves(t.Context(), r, c.state, check.Options{})
		var got []string
		for _, move := range moves {
			got = append(got, move.Event)
			if slices.ContainsFunc(move.Result.Instance.Witnesses, func(w instance.Witness) bool { return w.InGoal }) {
				t.Errorf("the trace for %s shows a variable that the command lacks", move.Event)
			}
			if taken := Result(t.Context(), move.Result, check.Options{}, nil).Events[c.state]; taken != move.Event && taken != "rest" {
				t.Errorf("the trace for %s takes %s", move.Event, taken)
			}
		}
		if slices.Sort(got); strings.Join(got, " ") != c.want || !complete || err != nil {
			t.Errorf("%s\nin state %d: %q (complete: %v, %v), want %s", c.text, c.state, got, complete, err, c.want)
		}
	}
}

func TestAStepThatChangesNothingStutters(t *testing.T) {
	wantLines(t, explained(t, shelf+"run { after Out = Atlas and after after always Out = Atlas }", check.Sat).Events, "lend[Atlas]", "rest")
}

func TestALoneInvariantIsNoEvent(t *testing.T) {
	const text = "sig Job {} var sig Done in Job {} pred sane { Done in Done' } run { no Done and always sane and eventually some Done } for 1"
	wantLines(t, explained(t, text, check.Sat).Events)
}

func TestOffersOnlyWhatApplies(t *testing.T) {
	for text, want := range map[string]string{
		"sig A {} run {}":                    "instance",
		lightOrdering + "run traces for 3":   "instance",
		shelf + "run {}":                     "instance initial step event",
		"sig A {} var sig B in A {} run {}":  "instance configuration trace initial step",
		lightTrace + "run { X some Light } ": "instance initial step event",
	} {
		if got := strings.Join(Offers(solve(t, text, check.Sat)), " "); got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

var scenarios = []string{
	`abstract sig P { likes: set P, n: Int, says: lone String, row: seq Q } sig C extends P {} one sig E extends P {} sig Q { likes: set Q } sig T in P {}
	run { #C = 2 and some T and -3 in P.n and "a\"b\\" in P.says and some row and some Q.likes } for 3 -- the end`,
	"open util/ordering[A] open util/ordering[B] as b open util/ordering[C] sig A { f: B -> C } sig B {} sig C {} sig A0 {} check { no f } for 2",
	"var sig V { var e: set V } run { no V; one V; #V = 2 and some e; always (V != V') } for 2",
	shelf + "run { after Out = Atlas and always eventually no Out and always eventually some Out }",
	"sig A {} check { lone A } for 1..3 A",
}

// asTest is the model with the instance of its last command as a test, which is checked to have that instance alone.
func asTest(t *testing.T, r check.Result) string {
	t.Helper()
	text := r.Problem.Model.Root.Syntax.Source.Text
	fix, err := AsTest(t.Context(), r, check.Options{})
	if err != nil {
		t.Fatalf("%s\n%v", text, err)
	}
	text = source.Apply(text, fix.Edits)
	if census := Count(t.Context(), solve(t, text, check.Sat), check.Options{}); census.String() != "1 instance" {
		t.Errorf("%s\nhas %s", text, census)
	}
	return text
}

func TestAnInstanceBecomesATestOfItAlone(t *testing.T) {
	for _, text := range append(scenarios, lightTrace+"check { G F Light.shows = Red } for 4 State") {
		asTest(t, solve(t, text, check.Sat))
	}
	for _, style := range modelgen.Styles {
		for seed := range uint64(12) {
			m := load(t, modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 1, Tiny: true}))
			if r := check.Decide(t.Context(), m, m.Commands[0], check.Options{}); r.Outcome == check.Sat {
				asTest(t, r)
			}
		}
	}
}

func TestTheAnalyzerAcceptsAnInstanceAsATest(t *testing.T) {
	session := analyzer.Start(t)
	for _, text := range scenarios {
		path := filepath.Join(t.TempDir(), "model.als")
		text = asTest(t, solve(t, text, check.Sat))
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if answers := session.Answers(path, analyzer.Options{}); len(answers) != 2 || answers[1].Outcome != "sat" {
			t.Errorf("%s\n%+v", text, answers)
		}
	}
}
