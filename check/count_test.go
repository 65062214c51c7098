package check_test

import (
	"testing"

	"temper/check"
	"temper/internal/instance"
)

// The numbers are those of unlabelled structures, as combinatorics knows them.
func TestCountIsUpToRenaming(t *testing.T) {
	const graph = "sig N { e: set N } "
	for text, want := range map[string]int{
		graph + "run {} for exactly 2 N":                                                   10,
		graph + "run {} for exactly 3 N":                                                   104,
		graph + "run { e = ~e and no e & iden } for exactly 5 N":                           34,
		graph + "run { e = ~e and no e & iden and all n: N | #n.e = 2 } for 7":             1 + 1 + 1 + 1 + 2 + 2,
		"sig N { f: one N } run {} for exactly 4 N":                                        19,
		"sig A {} run { some a: A | a in A } for 3":                                        3,
		"sig A { n: Int } run { all a: A | a.n in 1 + 2 } for exactly 2 A":                 3,
		"sig A {} check { no A } for 1..3 A":                                               3,
		"sig A {} run { some A and no A }":                                                 0,
		"one sig S { var on: lone S } run {} for 3 steps":                                  18,
		"var sig V {} run { always one V } for 2 but 2 steps":                              3,
		"open trace[T] sig A {} sig T { on: one A } run { F some A } for 2 T, exactly 2 A": 2 + 2*3,
	} {
		for _, options := range []check.Options{{}, {NoSymmetryBreaking: true}} {
			if options.NoSymmetryBreaking && want == 8 {
				continue // it would list every labelled copy of seven nodes
			}
			if got, complete := check.Count(t.Context(), decide(t, text, options), options); got != want || !complete {
				t.Errorf("%s with %+v: %d (complete: %v), want %d", text, options, got, complete, want)
			}
		}
	}
}

func TestUnusedAtomsVaryLast(t *testing.T) {
	current := decide(t, "sig Idle {} one sig S { on: lone S } run {} for 2", check.Options{})
	field := current.Problem.Model.Root.Sigs[1].Fields[0]
	next := check.Next(t.Context(), current, nil, check.OtherInstance, 0, check.Options{})
	if next.Instance.States[0].Fields[field].Equal(current.Instance.States[0].Fields[field]) {
		t.Error("the second instance differs only in unused atoms")
	}
}

func TestAnotherStepMayBeTheLoop(t *testing.T) {
	current := decide(t, "var sig V {} run { no V and after one V } for 1 but 2 steps", check.Options{})
	next := check.Next(t.Context(), current, nil, check.OtherStep, 1, check.Options{})
	if next.Outcome != check.Sat || next.Instance.Loop == current.Instance.Loop {
		t.Fatalf("%+v", next)
	}
	if last := check.Next(t.Context(), next, []*instance.Instance{current.Instance}, check.OtherStep, 1, check.Options{}); last.Outcome != check.Unsat {
		t.Errorf("a third step: %+v", last)
	}
}

func TestVariationsKeepWhatTheyPromise(t *testing.T) {
	const lamp = "one sig S { var on: lone S, wired: lone S } run {} for 2 steps"
	const paper = "open trace[T] sig T { on: lone S } one sig S { wired: lone S } run { F some S } for 2"
	for _, c := range []struct {
		text      string
		variation check.Variation
		want      int
	}{
		{lamp, check.OtherFirstState, 2},
		{lamp, check.OtherTrace, 6},
		{paper, check.OtherFirstState, 2},
		{paper, check.OtherTrace, 2*2 + 4*3},
		{"var sig V {} run { no V and after one V } for 2 but 3 steps", check.OtherStep, 1},
	} {
		if got := count(t, c.text, c.variation); got != c.want {
			t.Errorf("%s: %d of kind %s, want %d", c.text, got, c.variation, c.want)
		}
	}
}

func TestAPlainRunShowsEveryRelationAtWork(t *testing.T) {
	for text, states := range map[string]int{
		"sig A { r: set B } sig B {} pred show {} run show":                       1,
		"sig A { var r: set B } sig B {} fact { no r } run {}":                    2,
		"open trace[T] sig T {} sig A { r: B -> T } sig B {} fact { no r.first }": 1,
	} {
		r := check.Showcase(t.Context(), decide(t, text, check.Options{}), check.Options{})
		last := r.Instance.States[len(r.Instance.States)-1]
		for field, value := range last.Fields {
			if field.Name == "r" && (len(value.Tuples) != 2 || len(r.Instance.States) != states) {
				t.Errorf("%s: r is %v in the last of %d states", text, value, len(r.Instance.States))
			}
		}
	}
}

func TestMinimizeEmptiesAWideRelation(t *testing.T) {
	const text = `sig V {} sig Grid { w, h: Int, at: Int -> Int -> V } { #at = mul[w, h] }
		check { all g: Grid | g.w = 7 and g.h = 7 implies no g.at } for 3`
	r := check.Minimize(t.Context(), decide(t, text, check.Options{}), check.Options{})
	if at := r.Instance.States[0].Fields[r.Problem.Model.Root.Sigs[1].Fields[2]]; len(at.Tuples) != 1 {
		t.Errorf("%d tuples", len(at.Tuples))
	}
}
