package modelgen_test

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"temper/check"
	"temper/internal/model"
	"temper/internal/source"
	"temper/tools/analyzer"
	"temper/translate"
)

// A difference counts as one that docs/language.md lists only if removing that cause removes the difference.

// remedy respells a model so that it means the same to Temper, and avoids one slip of the Analyzer's.
type remedy struct {
	kind  string
	edits func(m *model.Model, written []*model.Expr) []source.Edit
}

var remedies = []remedy{
	{"size of a number", func(_ *model.Model, written []*model.Expr) (edits []source.Edit) {
		for _, e := range written {
			if e.Op == model.Cardinality && e.Args[0].Type.Arity() == 1 && strings.HasPrefix(e.Span.Text(), "#") {
				edits = append(edits, insert(e.Span, e.Span.Start+1, "(none + ("), insert(e.Span, e.Span.End, "))"))
			}
		}
		return edits
	}},
	{"static parent of a var signature", func(m *model.Model, _ []*model.Expr) (edits []source.Edit) {
		for _, sig := range m.Root.Sigs {
			if !sig.Var && sig.Abstract && slices.ContainsFunc(sig.Children, func(child *model.Sig) bool { return child.Var }) {
				edits = append(edits, addFact(m, fmt.Sprintf("always this/%[1]s = this/%[1]s'", sig.Name)))
			}
		}
		return edits
	}},
	{"past operator in a model taken for static", func(m *model.Model, written []*model.Expr) []source.Edit {
		if !slices.ContainsFunc(written, func(e *model.Expr) bool { return e.Op.IsPast() }) {
			return nil
		}
		return []source.Edit{addFact(m, "always no none")}
	}},
	{"total order over plain relations", func(m *model.Model, written []*model.Expr) (edits []source.Edit) {
		for _, e := range written {
			if e.Op != model.TotalOrder || slices.ContainsFunc(m.EnumOrders(), func(o model.EnumOrder) bool { return o.Formula == e }) {
				continue
			}
			set, rest := e.Args[0].Span, ")"
			if e.IsStrictOrder() {
				rest = fmt.Sprintf(" and one (%[2]s) and (%[2]s) in (%[1]s) and (%[3]s) in (%[1]s) -> (%[1]s))", set.Text(), e.Args[1].Span.Text(), e.Args[2].Span.Text())
			}
			edits = append(edits, insert(set, e.Span.Start, "("), insert(set, set.Start, "(none + ("), insert(set, set.End, "))"), insert(set, e.Span.End, rest))
		}
		return edits
	}},
}

func insert(in source.Span, at int, text string) source.Edit {
	return source.Edit{Span: source.Span{File: in.File, Start: at, End: at}, Text: text}
}

func addFact(m *model.Model, formula string) source.Edit {
	file := m.Root.Syntax.Source
	return insert(source.Span{File: file}, len(file.Text), "\nfact { "+formula+" }\n")
}

// writtenIn lists what a problem reads of the root file, each place once.
func writtenIn(m *model.Model, command *model.Command) (written []*model.Expr) {
	roots := []*model.Expr{command.Formula}
	for _, fact := range m.Root.Facts {
		roots = append(roots, fact.Body)
	}
	for _, sig := range m.Root.Sigs {
		for _, field := range sig.Fields {
			roots = append(roots, field.Bound)
		}
	}
	model.Reach(func(e *model.Expr) {
		known := slices.ContainsFunc(written, func(other *model.Expr) bool { return other.Span == e.Span && other.Op == e.Op })
		if e.Span.File == m.Root.Syntax.Source && !known {
			written = append(written, e)
		}
	}, roots...)
	return written
}

// listed names the listed kind of a difference over a command of the offered model, or gives "".
func (c *comparison) listed(m *model.Model, index int, ours verdict, theirs analyzer.Answer) string {
	if kind := overflowKind(m, m.Commands[index], c.options, ours, theirs); kind != "" {
		return kind
	}
	text, written := c.text, writtenIn(m, m.Commands[index])
	defer c.offer(m, text)
	var all []source.Edit
	cures := func(edits []source.Edit) bool {
		if len(edits) == 0 {
			return false
		}
		changed := source.Apply(text, edits)
		respelt, problem := loadFiles(changed)
		if problem != "" || !c.offer(respelt, changed).Valid {
			return false
		}
		same, _ := decide(respelt, respelt.Commands[index], c.options)
		answer := c.solve(index)
		return same == ours && (agree(m, ours, answer) || overflowKind(respelt, respelt.Commands[index], c.options, ours, answer) != "")
	}
	for _, r := range remedies {
		edits := r.edits(m, written)
		if all = append(all, edits...); cures(edits) {
			return r.kind
		}
	}
	if cures(all) {
		return "several listed kinds"
	}
	return ""
}

func agree(m *model.Model, ours verdict, theirs analyzer.Answer) bool {
	return string(ours.outcome) == theirs.Outcome && (m.Trace != nil || ours.states == theirs.States)
}

// overflowKind finds the places where overflows, if they counted the Analyzer's way, would take Temper as far as its answer.
func overflowKind(m *model.Model, command *model.Command, options check.Options, ours verdict, theirs analyzer.Answer) string {
	shortest := func(outcome check.Outcome, states int) (length int, decided bool) {
		if outcome != check.Sat {
			return math.MaxInt, outcome == check.Unsat
		}
		if m.Trace != nil { // the Analyzer is given one number of states, and does not know it for time
			return 1, true
		}
		return max(states, 1), true
	}
	from, weDecide := shortest(ours.outcome, ours.states)
	to, theyDecide := shortest(check.Outcome(theirs.Outcome), theirs.States)
	problem, err := translate.Problem(m, command)
	if !options.NoOverflow || !weDecide || !theyDecide || err != nil {
		return ""
	}
	for _, places := range slices.Sorted(maps.Keys(placeNames)) {
		b := bracket{places: places, oneBit: command.BitWidth == 1, helpful: to < from}
		ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
		r := check.DecideProblem(ctx, b.problem(problem), options)
		cancel()
		if reached, decided := shortest(r.Outcome, r.States); decided && (b.helpful && reached <= to || !b.helpful && reached >= to) {
			return placeNames[places]
		}
	}
	return ""
}

// The Analyzer's answers here are made up: each is the opposite of Temper's.
func TestOnlyListedPlacesExcuseAnOverflow(t *testing.T) {
	for command, want := range map[string]place{
		"check { all a, b : Int | plus[a, b] < a implies b < 0 }":         inPremise,
		"run { some A iff #A < 0 } for exactly 8 A":                       inPremise,
		"run { p[plus[7, 1]] }":                                           inPremise,
		"run { some (8 & Int) }":                                          inSet,
		"check { all x : 8 | no x }":                                      inBound,
		"run { (sum a : A | sum a.n) = 7 and #n.7 = 2 } for exactly 3 A":  inTotal,
		"check { all a, b : Int | plus[a, b] >= a or b < 0 }":             0,
		"run { some i : Int | plus[i, 1] < i }":                           0,
		"run { #A = 8 } for 8":                                            0,
		"run { some A implies #A < 0 } for exactly 8 A":                   0,
		"run { (#A < 0 implies no A) and some A and no A } for 8":         0,
		"run { some (1 & Int) and no A and some A }":                      0,
		"run { (sum a : A | sum a.n) = 7 and #n.7 = 1 } for exactly 3 A":  0,
		"run { some A and (some n.7 implies some (plus[A.n, 1] & Int)) }": 0,
	} {
		m, problem := load("sig A { n : Int } pred p [i : Int] { i < 0 implies no Int } " + command)
		if problem != "" {
			t.Fatal(problem)
		}
		options := check.Options{NoOverflow: true}
		ours, _ := decide(m, m.Commands[0], options)
		theirs := analyzer.Answer{Outcome: "sat", States: 1}
		if ours.outcome == check.Sat {
			theirs = analyzer.Answer{Outcome: "unsat"}
		}
		if got := overflowKind(m, m.Commands[0], options, ours, theirs); got != placeNames[want] {
			t.Errorf("%s: %q, want %q", command, got, placeNames[want])
		}
	}
}

func TestListedDifferencesAreRecognised(t *testing.T) {
	c := newComparison(t)
	for text, want := range map[string]string{
		"run { #3 > 2 }": "size of a number",
		"abstract sig B {} var sig C extends B {} run { B != B' }":                                     "static parent of a var signature",
		"sig A {} { before some A } run { some A }":                                                    "past operator in a model taken for static",
		"sig A {} one sig O { f : set A, n : A -> A } run { pred/totalOrder[A, O.f, O.n] and #A = 2 }": "total order over plain relations",
	} {
		m, _ := load(text)
		c.offer(m, text)
		if outcome, difference := c.answer(m, 0); outcome != "listed: "+want {
			t.Errorf("%s: %s %s", text, outcome, difference)
		}
		// A wrong answer of Temper's has no excuse.
		if kind := c.listed(m, 0, verdict{check.Sat, 7}, c.solve(0)); kind != "" {
			t.Errorf("%s: a made-up answer is listed as %s", text, kind)
		}
	}
}
