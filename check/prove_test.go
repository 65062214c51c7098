package check_test

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/check/internal/prove"
	"temper/internal/model"
	"temper/internal/scope"
	"temper/internal/shortcut"
)

func eachProof(t *testing.T, test func(t *testing.T, m *model.Model, command *model.Command)) {
	paths, _ := filepath.Glob("../testdata/proofs/*.als")
	if len(paths) == 0 {
		t.Fatal("no models")
	}
	for _, path := range paths {
		parsed, err := analysis.Disk(path)
		if err != nil {
			t.Fatal(err)
		}
		m := load(t, parsed)
		for _, command := range m.Commands {
			t.Run(filepath.Base(path)+"/"+command.Name, func(t *testing.T) { test(t, m, command) })
		}
	}
}

func TestProofs(t *testing.T) {
	eachProof(t, func(t *testing.T, m *model.Model, command *model.Command) {
		outcome, states := expected(command)
		search := check.NewSearch(m, command, check.Options{Workers: 1 + command.Index%2})
		for !search.Step(t.Context()) && search.Result().NoProof == nil {
		}
		if r := search.Result(); r.Outcome != outcome || r.States != states || r.Proved != (outcome == check.Unsat) {
			t.Errorf("%s with %d states, proved: %v (%v, %v)", r.Outcome, r.States, r.Proved, r.Err, r.NoProof)
		}
	})
}

// In a race, a short counterexample would hide a false proof.
func TestProofsAloneWithAndWithoutShortcuts(t *testing.T) {
	eachProof(t, func(t *testing.T, m *model.Model, command *model.Command) {
		if scope.Growths(m, command) > 0 {
			return
		}
		// Without witnesses some of these would be refused, and without constant orders too hard.
		for _, off := range []shortcut.Set{0, shortcut.All &^ (shortcut.Skolems | shortcut.ConstantOrders)} {
			ctx := shortcut.Without(t.Context(), off)
			machine, err := check.MachineOf(ctx, m, command, check.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if command.Expect == 1 { // the engines need not end where there is nothing to prove
				var cancel context.CancelFunc
				ctx, cancel = context.WithTimeout(ctx, 300*time.Millisecond)
				defer cancel()
			}
			if empty, err := prove.Empty(ctx, machine); err != nil && ctx.Err() == nil || empty != (command.Expect == 0) {
				t.Errorf("without [%v]: proved: %v (%v)", off, empty, err)
			}
		}
	})
}

func TestAProofSurvivesInterruptions(t *testing.T) {
	m := parse(t, fmt.Sprintf(queue, 4))
	search := check.NewSearch(m, m.Commands[0], check.Options{})
	for slices, done := 0, false; !done; slices++ {
		ctx, cancel := context.WithTimeout(t.Context(), time.Duration(slices)*10*time.Microsecond)
		done = search.Step(ctx)
		cancel()
	}
	if r := search.Result(); !r.Proved {
		t.Errorf("%s (%v)", r.Outcome, r.Err)
	}
}

func TestOverflowInProofs(t *testing.T) {
	const text = `one sig C { var n: one Int } fact { C.n = 0 and always (C.n' = C.n or C.n' = C.n.plus[1]) }
		check { always C.n >= 0 } for 3 Int, 1.. steps`
	if r := decide(t, text, check.Options{}); r.Outcome != check.Sat || r.States != 5 {
		t.Errorf("when integers wrap: %s with %d states", r.Outcome, r.States)
	}
	if r := decide(t, text, check.Options{NoOverflow: true}); !r.Proved {
		t.Errorf("without overflow: %s (%v)", r.Outcome, r.Err)
	}
}

// Each of these has an instance, which a careless recasting of its states would lose.
func TestNoProofOfWhatHasAnInstance(t *testing.T) {
	const head = `open trace[S] sig A { r: lone A } sig S { on: set A } one sig C { at: Int -> S }
		pred ends[a, b: S, n: set A] { no n or ends[b, b, n.r] } `
	for _, text := range []string{
		"run { all s: C.at[7.plus[1]] | s.on != s.on }",
		"run { no s: C.at[7.plus[1]] | s.on = s.on }",
		"run { ends[first, first, none] and no A.r.r.r and not ends[first.next, first, A] }",
	} {
		options := check.Options{NoOverflow: true, Unroll: 2}
		bounded := decide(t, head+text, options)
		ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
		if _, fault := compareProof(ctx, bounded, options); fault != nil || bounded.Outcome != check.Sat {
			t.Errorf("%s: %s (%v)", text, bounded.Outcome, fault)
		}
		cancel()
	}
}

func TestIdiomsForStepsAndTuples(t *testing.T) {
	const head = "open trace[S] sig A {} sig S { on: set A } sig B { at: A -> S } fact { no first.on and no at.first } "
	for _, step := range []string{
		"all s, t: S | t = s.next implies lone t.on - s.on",
		"all t: S, s: S | s.next = t implies lone t.on - s.on",
		"all s: S | lone a: A | s.next -> a in on and some s.next and s -> a not in on",
		"B.at = ~on and all s: S, t: s.next | lone a: A | (some b: B | b -> a -> t in at) and a -> s not in B.at",
	} {
		for goal, want := range map[string]string{"#first.next.on < 2": "proved", "all s: S | #s.on < 4": "has an instance"} {
			m := parse(t, head+"fact { "+step+" } check { "+goal+" } for 4 but 1 B, 1.. S")
			machine, err := check.MachineOf(t.Context(), m, m.Commands[0], check.Options{})
			if err != nil {
				t.Fatalf("%s: %v", step, err)
			}
			ctx, cancel := t.Context(), func() {}
			if want != "proved" { // the engines need not end
				ctx, cancel = context.WithTimeout(ctx, 200*time.Millisecond)
			}
			if empty, err := prove.Empty(ctx, machine); empty != (want == "proved") {
				t.Errorf("%s: %s: proved: %v (%v)", step, goal, empty, err)
			}
			cancel()
		}
	}
}

// So many columns can be numbered only while there are few atoms, and each state is one.
func TestAProofGoesOnWhereTheBoundedSearchGrowsTooLarge(t *testing.T) {
	text := "open trace[S] sig S, A {} one sig B {} check { some B" + strings.Repeat(" -> B", 19) + " } for 0 Int, 1..2 A, "
	if r := decide(t, text+"9 S", check.Options{}); r.Err == nil || r.Err.Code != "too-large" {
		t.Fatalf("with a bound: %s (%v)", r.Outcome, r.Err)
	}
	if r := decide(t, text+"1.. S", check.Options{}); !r.Proved {
		t.Errorf("%s (%v, %v)", r.Outcome, r.Err, r.NoProof)
	}
}

func TestAProofNamesItsScopes(t *testing.T) {
	for text, want := range map[string]string{
		"var sig A {} check {} for 1.. steps":                                   "3",
		"var sig A {} check {} for 4 but 2 A, 3 Int, 1.. steps":                 "4 but 2 A, 3 Int",
		"var sig A {} check {} for 1..2 A, 1.. steps":                           "1..2 A",
		"open trace[S] sig S, A {} check {} for 2 but 1.. S, 3 Int":             "2 but 3 Int",
		"open trace[S] sig S {} check {} for 1.. S":                             "",
		"open trace[S] sig S {} check { some first.next } for 2 but 2.. S":      "2 but 2.. S",
		"open trace[S] sig S {} check {} for 2 but 1:2 S":                       "2 but 1..:2 S",
		"open trace[S] sig S, A {} check { G no A - A } for exactly 2 A, 1.. S": "exactly 2 A",
	} {
		if r := decide(t, text, check.Options{}); !r.Proved || r.Within != want {
			t.Errorf("%s: proved: %v, within %q", text, r.Proved, r.Within)
		}
	}
}

func TestBeyond(t *testing.T) {
	const (
		steps  = "sig A {} var sig S in A {} fact { no S and always (S in S' and lone S' - S) } "
		states = "open trace[State] sig A {} sig State { s: set A } fact { no first.s and all a: State, b: a.next | a.s in b.s and lone b.s - a.s } "
		queued = "open trace[State] sig A {} sig State { q: seq A } fact { no first.q and all a: State, b: a.next | lone b.q - a.q } "
	)
	for text, want := range map[string]string{
		steps + "check { always #S < 6 } for 6 but 3 steps":               "sat 7",
		steps + "check { always #S < 6 } for 6 but 2..3 steps":            "sat 7",
		steps + "check { always #S < 4 } for 2..4 A, 3 steps":             "sat 5",
		steps + "check { always #S < 7 } for 6 but exactly 3 steps":       "proved 6",
		steps + "run { eventually #S = 4 }":                               "proved 3",
		steps + "check { always #S < 4 } for 1.. steps":                   "nothing to lift",
		steps + "check { always no S }":                                   "nothing to lift",
		states + "check { G #s < 6 } for 6 but 3 State":                   "sat 7",
		states + "check { G #s < 4 }":                                     "proved 3 but 4 seq",
		queued + "check { G #q < 4 }":                                     "sat 5",
		queued + "check { G #q < 4 } for 3":                               "proved 3",
		queued + "check { G lone q } for 2 Int":                           "proved 3 but 2 Int",
		states + "check { G s in A } for 0 Int":                           "proved 3 but 0 Int",
		states + "check { some first.next } for 3 but exactly 2 State":    "proved 3 but 2.. State",
		states + "check { G #s < 2 } for 3 but 0..2:2 State":              "sat 4",
		"sig A {} check { A in A }":                                       "nothing to lift",
		"open trace[State] one sig State {} check { G some first } for 3": "nothing to lift",
	} {
		got := "nothing to lift"
		if search := check.Beyond(decide(t, text, check.Options{}), check.Options{}); search != nil {
			for !search.Step(t.Context()) && search.Result().NoProof == nil {
			}
			r := search.Result()
			if got = fmt.Sprint(r.Outcome, " ", r.States); r.Proved {
				got = "proved " + r.Within
			}
		}
		if got != want {
			t.Errorf("%s: %s, want %s", text, got, want)
		}
	}
}

func TestAConstraintOfAnotherFormIsPointedAt(t *testing.T) {
	const head = "open trace[State] sig A {} sig State { on: set A } "
	// The place is between the marks. Each of these has a meaning that a proof state by state would miss.
	for _, text := range []string{
		head + "fact { #«State» < 3 }",
		head + "fact { no «last».on }",
		head + "fact { some «back» }",
		head + "fact { all s: State | «s = first» or some s.on }",
		head + "fact { all s: State | «first.on» in s.on }",
		head + "fact { all disj s, t: «State» | s.on != t.on }",
		head + "fact { all disj s, t: «State» | t = s.next implies s.on = t.on }",
		head + "fact { all s, t: «State» | s = s.next implies s.on = t.on }",
		head + "fact { some s, t: «State» | t = s.next implies s.on = t.on }",
		head + "fact { all s: State | «s -> A in State -> some A» }",
		head + "fact { all s: State, t: «s.prev» | s.on = t.on }",
		head + "fact { all s: State - «last» | s.on = s.next.on }",
		head + "fact { all s: State | let was = s.on | all t: s.^next | «was» != t.on }",
		head + "fact { lone s: «State» | some s.on }",
		head + "fact { «lone on» }",
		head + "fact { #«univ» > 0 }",
		head + "fact { some «univ - A» }",
		head + "sig B { «born»: one State }",
		head + "sig B { at: «A -> one State» }",
		head + "sig B { «any»: set univ }",
		head + "one sig «Special» in State {}",
		head + "lone sig «Event» extends State {}",
		"open trace[State] sig A {} sig State { «owns»: disj set A }",
		"var sig A {} fact { always some «s»: set A | eventually s = A }",
	} {
		before, rest, _ := strings.Cut(text, "«")
		marked, after, _ := strings.Cut(rest, "»")
		length := map[bool]string{true: "State", false: "steps"}[strings.HasPrefix(text, "open")]
		m := parse(t, before+marked+after+" check {} for 2 but 1.. "+length)
		search := check.NewSearch(m, m.Commands[0], check.Options{})
		for !search.Step(t.Context()) && search.Result().NoProof == nil {
		}
		why := search.Result().NoProof
		if why == nil || why.Span.Start > len(before) || why.Span.End < len(before+marked) || why.Span.End-why.Span.Start > len(marked)+10 {
			t.Errorf("%s: %+v", text, search.Result())
			continue
		}
		for reached := search.Result().Finished; search.Result().Finished == reached; {
			if search.Step(t.Context()) {
				t.Fatalf("%s: the search did not go on: %+v", text, search.Result())
			}
		}
	}
}

const queue = `sig Job { var ahead: set Job } var sig Waiting in Job {}
	pred join[j: Job] { j not in Waiting and Waiting' = Waiting + j and ahead' = ahead + j -> Waiting }
	pred leave[j: Waiting] { no j.ahead and Waiting' = Waiting - j and ahead' = ahead - Job -> j }
	fact { no Waiting and no ahead and always ((some j: Job | join[j]) or some j: Waiting | leave[j]) }
	check { all j: Job | always eventually j not in Waiting } for %d but 1.. steps`

// BenchmarkCancelProof reports how long a Step outlasts its context, at moments spread over a proof that is too hard to finish.
func BenchmarkCancelProof(b *testing.B) {
	m := parse(b, fmt.Sprintf(queue, 14))
	search := check.NewSearch(m, m.Commands[0], check.Options{})
	var total, worst time.Duration
	for i := 0; b.Loop(); i++ {
		end := time.Now().Add(time.Duration(1+i%50) * time.Millisecond)
		ctx, cancel := context.WithDeadline(b.Context(), end)
		for ctx.Err() == nil {
			if search.Step(ctx) {
				b.Fatal("the command is too easy")
			}
		}
		late := time.Since(end)
		total, worst = total+late, max(worst, late)
		cancel()
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(total.Seconds()*1000/float64(b.N), "mean-ms")
	b.ReportMetric(worst.Seconds()*1000, "worst-ms")
}
