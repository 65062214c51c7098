package check_test

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"temper/check"
	"temper/check/internal/reference"
	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
	"temper/internal/shortcut"
	"temper/internal/source"
	"temper/internal/tally"
)

// nest writes formulas that are mostly quantifiers over sets and relations.
type nest struct {
	*rand.Rand
	temporal        bool
	sets, relations []string
	names           int
}

func (n *nest) oneOf(choices ...string) string { return choices[n.IntN(len(choices))] }

// recent favours the innermost variables, so that the quantifiers matter.
func (n *nest) recent(names []string) string {
	return names[max(n.IntN(len(names)), n.IntN(len(names)), n.IntN(len(names)))]
}

func (n *nest) set() string {
	switch a := n.recent(n.sets); n.IntN(6) {
	case 0:
		return "(" + a + n.oneOf(" + ", " - ", " & ") + n.recent(n.sets) + ")"
	case 1, 2:
		return a + "." + n.oneOf("", "", "~", "^") + n.recent(n.relations)
	default:
		return a
	}
}

func (n *nest) atomic() string {
	switch n.IntN(7) {
	case 0:
		return n.oneOf("no ", "some ", "lone ") + n.set()
	case 1:
		return "#" + n.set() + n.oneOf(" < #", " = #", " >= #") + n.set()
	case 2:
		return n.recent(n.relations) + n.oneOf(" in ", " = ", " != ") + n.oneOf("", "~") + n.recent(n.relations)
	}
	return n.recent(n.sets) + n.oneOf(" in ", " = ", " != ", " not in ") + n.set()
}

// binding writes a declaration and the body in its scope.
func (n *nest) binding(atom bool, depth int) string {
	defer func(sets, relations []string) { n.sets, n.relations = sets, relations }(n.sets, n.relations)
	n.names++
	name, bound := fmt.Sprint("x", n.names), n.oneOf("A", "A", n.set())
	declared := name + ": " + n.oneOf("set ", "set ", "some ", "lone ") + bound
	switch roll := n.IntN(10); {
	case atom:
		declared, n.sets = name+": "+bound, append(n.sets, name)
	case roll < 2 && len(n.relations) == 1:
		declared = name + ": A " + n.oneOf("", "", "lone", "one") + "->" + n.oneOf("", "lone", "one", "some") + " " + bound
		n.relations = append(n.relations, name)
	case roll < 3:
		declared, n.sets = n.oneOf("", "disj ")+name+"b, "+declared, append(n.sets, name+"b", name)
	default:
		n.sets = append(n.sets, name)
	}
	return declared + " | (" + n.atomic() + ")" + n.oneOf(" and ", " or ", " implies ", " iff ") + n.formula(depth-1)
}

func (n *nest) formula(depth int) (text string) {
	switch roll := n.IntN(20); {
	case depth == 0:
		text = n.atomic()
	case roll < 10:
		text = n.oneOf("all ", "all ", "some ", "some ", "no ", "lone ", "one ") + n.binding(false, depth)
	case roll < 12:
		text = n.oneOf("all ", "some ", "one ") + n.binding(true, depth)
	case roll < 13:
		text = "{ " + n.binding(true, depth) + " } = " + n.set()
	case roll < 14:
		text = "(sum a: A | " + n.formula(depth-1) + " => 1 else 0) = 1"
	case roll < 15:
		text = n.formula(depth-1) + " implies " + n.formula(depth-1) + " else " + n.atomic()
	case roll < 16:
		text = "closed[" + n.set() + "] iff " + n.formula(depth-1)
	default:
		text = n.formula(depth-1) + n.oneOf(" and ", " or ", " iff ") + n.formula(depth-1)
	}
	if n.temporal && n.IntN(3) == 0 {
		text = n.oneOf("always", "eventually", "after", "once", "before") + " (" + text + ")"
	}
	return "(" + text + ")"
}

func nestedModel(seed uint64) string {
	n := &nest{Rand: rand.New(rand.NewPCG(seed, 0)), temporal: seed%4 == 3, sets: []string{"A", "S"}, relations: []string{"r"}}
	declared, scope := "sig S in A {}", "2 but 2 Int"
	if n.temporal {
		declared, scope = "var "+declared, scope+", 2 steps"
	}
	return fmt.Sprintf("some sig A { r: set A } %s pred closed[s: set A] { all t: set s | t.r in s }\nfact { %s }\n%s { %s } for %s",
		declared, n.oneOf("some r", "some S", "#A > 1 or some S", n.formula(1)), n.oneOf("run", "check"), n.formula(3), scope)
}

// The reference encoder tries every set. With SmallDomains off, the checker and the evaluator try none.
func TestHigherOrderAgreesWithFullExpansion(t *testing.T) {
	counts, refining := map[string]int{}, shortcut.Without(t.Context(), shortcut.SmallDomains)
	seeds := numberFrom(t, "TEMPER_NESTED_COMMANDS", 400)
	for seed := range uint64(seeds) {
		text, options := nestedModel(seed), check.Options{NoOverflow: seed%3 == 0}
		m := parse(t, text)
		refined := check.Decide(refining, m, m.Commands[0], options)
		if refined.Outcome == check.Failed {
			t.Fatalf("seed %d: %v\n%s", seed, refined.Err, text)
		}
		difference, compared := differs(t.Context(), m, m.Commands[0], refined, reference.Options{NoOverflow: options.NoOverflow, NoSymmetry: true})
		if usual := check.Decide(t.Context(), m, m.Commands[0], options); usual.Outcome != refined.Outcome || usual.States != refined.States {
			difference = fmt.Sprintf("%s when refined, but otherwise %s (%v)", refined.Outcome, usual.Outcome, usual.Err)
		}
		if difference != "" {
			t.Fatalf("seed %d, %+v: %s\n%s", seed, options, difference, text)
		}
		if compared && refined.Candidates > 0 {
			counts[string(refined.Outcome)]++
		}
		if refined.Outcome == check.Sat {
			requireJudgeAgrees(refining, t, refined, options)
		}
	}
	if t.Log(counts); counts["sat"] < seeds/10 || counts["unsat"] < seeds/10 {
		t.Errorf("too few commands were refined and compared: %v", counts)
	}
}

// requireJudgeAgrees evaluates each closed part of the goal by trying every set, and again by asking the judge.
func requireJudgeAgrees(refining context.Context, t *testing.T, r check.Result, options check.Options) {
	t.Helper()
	unjudged, settings := *r.Instance, eval.Options{NoOverflow: options.NoOverflow}
	unjudged.Judge = nil
	trying, asking := eval.New(t.Context(), r.Problem.Model, &unjudged, settings), eval.New(refining, r.Problem.Model, r.Instance, settings)
	model.Walk(r.Problem.Goal, func(e *model.Expr) bool {
		for position := 0; e.Type.Formula && position < 3; position++ {
			want, err := trying.Holds(e, nil, position)
			if got, failure := asking.Holds(e, nil, position); err == nil && (got != want || failure != nil) {
				t.Fatalf("the judge makes `%s` %v (%v) at %d in\n%s", e.Span.Text(), got, failure, position, e.Span.File.Text)
			}
		}
		return len(e.Decls) == 0
	})
}

// fixedGraph is a model of so many nodes, two fifths of whose pairs are joined. It gives each node's neighbours as bits.
func fixedGraph(nodes int, seed uint64) (text string, neighbours []uint64) {
	random, neighbours := rand.New(rand.NewPCG(seed, 0)), make([]uint64, nodes)
	var names, edges []string
	for i := range nodes {
		names = append(names, fmt.Sprint("N", i))
		for j := range i {
			if random.IntN(5) < 2 {
				edges = append(edges, fmt.Sprintf("N%d->N%d", i, j))
				neighbours[i], neighbours[j] = neighbours[i]|1<<j, neighbours[j]|1<<i
			}
		}
	}
	return fmt.Sprintf(`abstract sig V { e: set V } one sig %s extends V {}
fact { let half = %s | e = half + ~half }
pred clique[s: set V] { all disj a, b: s | b in a.e }
pred covers[s: set V] { all a: V, b: a.e | a in s or b in s }
run LargestClique { some s: set V | clique[s] and no t: set V | clique[t] and #t > #s } for 7 Int
run SmallestCover { some s: set V | covers[s] and no t: set V | covers[t] and #t < #s } for 7 Int
`, strings.Join(names, ", "), strings.Join(edges, " + ")), neighbours
}

func largestClique(neighbours []uint64, among uint64) (size int) {
	for i := range neighbours {
		if among>>i&1 == 1 {
			among &^= 1 << i
			size = max(size, 1+largestClique(neighbours, among&neighbours[i]))
		}
	}
	return size
}

// optima are the sizes that the two commands of a graph must find. A cover leaves out a clique of the complement.
func optima(neighbours []uint64) []int {
	strangers, all := make([]uint64, len(neighbours)), uint64(1)<<len(neighbours)-1
	for i := range strangers {
		strangers[i] = ^neighbours[i]
	}
	return []int{largestClique(neighbours, all), len(neighbours) - largestClique(strangers, all)}
}

func requireOptimum(t testing.TB, r check.Result, want int) {
	t.Helper()
	if r.Outcome != check.Sat || len(r.Instance.Witnesses[0].Value.Tuples) != want {
		t.Fatalf("%+v, want a set of %d", r, want)
	}
}

func BenchmarkOptimalSets(b *testing.B) {
	for seed := range uint64(3) {
		text, neighbours := fixedGraph(30, seed)
		m, sizes := parse(b, text), optima(neighbours)
		for i, command := range m.Commands {
			b.Run(fmt.Sprint(command.Name, "/graph", seed), func(b *testing.B) {
				for b.Loop() {
					requireOptimum(b, check.Decide(b.Context(), m, command, check.Options{}), sizes[i])
				}
			})
		}
	}
}

func TestOptimalSetsAreFoundWhateverInterrupts(t *testing.T) {
	text, neighbours := fixedGraph(20, 0)
	m := parse(t, text)
	for i, want := range optima(neighbours) {
		search, counter := check.NewSearch(m, m.Commands[i], check.Options{}), new(tally.Counter)
		for patience := 0; ; patience++ {
			if looks := patience; search.StepUnguarded(impatient{tally.With(t.Context(), counter), &looks}) {
				break
			}
		}
		r := search.Result()
		if r.Candidates == 0 || r.Candidates != counter.Candidates() {
			t.Errorf("%d candidates in the result, and %d on the way", r.Candidates, counter.Candidates())
		}
		requireOptimum(t, r, want)
		requireOptimum(t, check.Minimize(t.Context(), r, check.Options{}), want)
	}
}

func TestReplayRejectsAFalseUniversalClaim(t *testing.T) {
	text, _ := fixedGraph(20, 0)
	r := decide(t, text+"sig S in V {} fact { clique[S] and no t: set V | clique[t] and #t > #S }", check.Options{})
	for sig, value := range r.Instance.States[0].Sigs {
		if sig.Name == "S" {
			r.Instance.States[0].Sigs[sig] = instance.Relation{Arity: 1, Tuples: value.Tuples[1:]}
		}
	}
	if _, violated := eval.Replay(t.Context(), r.Problem, r.Instance, eval.Options{}).(*eval.Violation); !violated {
		t.Error("a clique that is one short passes for the largest")
	}
}

func TestCancellingStopsRefinement(t *testing.T) {
	m := parse(t, "sig A { r: set A } check { A in r.A implies some f: A -> one A | f in r } for exactly 12 A")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	counter := new(tally.Counter)
	counter.Changed = func() {
		if counter.Candidates() == 20 {
			cancel()
		}
	}
	if r := check.Decide(tally.With(ctx, counter), m, m.Commands[0], check.Options{}); r.Outcome != check.Timeout || r.Candidates != 20 {
		t.Errorf("%+v", r)
	}
}

func TestCountsUnderAUniversalClaim(t *testing.T) {
	// There are six connected graphs of four nodes.
	const text = "sig V { e: set V } run { e = ~e and no e & iden and all s: some V | s = V or some s.e - s } for exactly 4 V"
	for _, off := range []shortcut.Set{0, shortcut.SmallDomains} {
		if n, complete := check.Count(shortcut.Without(t.Context(), off), decide(t, text, check.Options{}), check.Options{}); n != 6 || !complete {
			t.Errorf("without [%v]: %d instances, complete: %v", off, n, complete)
		}
	}
}

func TestWhatCannotRefineSaysSo(t *testing.T) {
	for atoms, refused := range map[int]bool{3: false, 30: true} {
		m := parse(t, fmt.Sprintf("sig A {} var sig B in A {} check { always some s: set A | s = A - B } for exactly %d A, 2 steps", atoms))
		for code, err := range map[string]error{
			"higher-order": check.WriteCNF(t.Context(), io.Discard, m, m.Commands[0], check.Options{}, 0),
			"no-proof":     check.WriteAIGER(t.Context(), io.Discard, m, m.Commands[0], check.Options{}, check.AIGERLasso),
		} {
			if d, _ := err.(*source.Diagnostic); refused != (err != nil) || refused && (d == nil || d.Code != code || d.Span.Text() != "s") {
				t.Errorf("%d atoms, %s: %v", atoms, code, err)
			}
		}
		r := check.Decide(t.Context(), m, m.Commands[0], check.Options{})
		if certificate, err := check.Certify(t.Context(), r, check.Options{}); r.Outcome != check.Unsat || err != nil || certificate.Certified == refused {
			t.Errorf("%d atoms: %s, then %+v, %v", atoms, r.Outcome, certificate, err)
		}
	}
}
