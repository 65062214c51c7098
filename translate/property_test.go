package translate_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
)

const lampCount = 2

// run is a trace in which each state has a set of lamps, as bits. It has no loop if back is -1.
type run struct {
	states []int
	back   int
}

// path lists the positions from i on, each once.
func (r run) path(i int) (positions []int) {
	for j := i; j < len(r.states); j++ {
		positions = append(positions, j)
	}
	for j := r.back; j >= 0 && j < i; j++ {
		positions = append(positions, j)
	}
	return positions
}

func allRuns(longest int) (runs []run) {
	for n := 1; n <= longest; n++ {
		for bits := range 1 << (lampCount * n) {
			states := make([]int, n)
			for i := range states {
				states[i] = bits >> (lampCount * i) % (1 << lampCount)
			}
			for back := -1; back < n; back++ {
				runs = append(runs, run{states, back})
			}
		}
	}
	return runs
}

// truth is what a prefix shows of a formula: `and` is the minimum, `or` the maximum, and `not` the negative.
type truth int

const no, unknown, yes truth = -1, 0, 1

func known(b bool) truth {
	if b {
		return yes
	}
	return no
}

// ltl is a formula over the set `on`, with its meaning at a position for the lamp `l`.
type ltl struct {
	text       string
	at         func(r run, i, l int) truth
	temporal   bool
	lassosOnly bool
}

// until walks the trace. Past the end of a prefix nothing is known, and a loop brings nothing new.
func until(r run, i int, p, q func(int) truth) truth {
	result, sofar := no, yes
	for _, j := range r.path(i) {
		result, sofar = max(result, min(sofar, q(j))), min(sofar, p(j))
	}
	if r.back < 0 {
		result = max(result, min(sofar, unknown))
	}
	return result
}

func randomAtom(random *rand.Rand) ltl {
	return []ltl{
		{text: "some on", at: func(r run, i, _ int) truth { return known(r.states[i] != 0) }},
		{text: "full", at: func(r run, i, _ int) truth { return known(r.states[i] == 3) }},
		{text: "l in on", at: func(r run, i, l int) truth { return known(r.states[i]>>l&1 == 1) }},
		{text: "l not in on", at: func(r run, i, l int) truth { return known(r.states[i]>>l&1 == 0) }},
		{text: "soon[l, on]", temporal: true, at: func(r run, i, l int) truth {
			return until(r, i, func(int) truth { return yes }, func(j int) truth { return known(r.states[j]>>l&1 == 1) })
		}},
	}[random.IntN(5)]
}

func randomLTL(random *rand.Rand, depth int) ltl {
	if depth == 0 {
		return randomAtom(random)
	}
	operands := []ltl{randomLTL(random, depth-1), randomLTL(random, random.IntN(depth)), randomAtom(random)}
	type at = func(int) truth
	type each = func(lamp int) truth
	always, opposite := func(int) truth { return yes }, func(p at) at { return func(j int) truth { return -p(j) } }
	forms := []struct {
		text    string
		meaning func(r run, i int, a, b, c at, with each) truth
	}{
		{"not $0", func(_ run, i int, a, _, _ at, _ each) truth { return -a(i) }},
		{"$0 and $1", func(_ run, i int, a, b, _ at, _ each) truth { return min(a(i), b(i)) }},
		{"$0 or $1", func(_ run, i int, a, b, _ at, _ each) truth { return max(a(i), b(i)) }},
		{"$0 implies $1", func(_ run, i int, a, b, _ at, _ each) truth { return max(-a(i), b(i)) }},
		{"$0 iff $1", func(_ run, i int, a, b, _ at, _ each) truth { return a(i) * b(i) }},
		{"$0 implies $1 else $2", func(_ run, i int, a, b, c at, _ each) truth { return min(max(-a(i), b(i)), max(a(i), c(i))) }},
		{"F $0", func(r run, i int, a, _, _ at, _ each) truth { return until(r, i, always, a) }},
		{"G $0", func(r run, i int, a, _, _ at, _ each) truth { return -until(r, i, always, opposite(a)) }},
		{"$0 U $1", func(r run, i int, a, b, _ at, _ each) truth { return until(r, i, a, b) }},
		{"$1 R $0", func(r run, i int, a, b, _ at, _ each) truth { return -until(r, i, opposite(b), opposite(a)) }},
		{"let q = $0 | q or F not q", func(r run, i int, a, _, _ at, _ each) truth { return max(a(i), until(r, i, always, opposite(a))) }},
		{"X $0", func(r run, i int, a, _, _ at, _ each) truth {
			if i+1 < len(r.states) {
				return a(i + 1)
			} else if r.back >= 0 {
				return a(r.back)
			}
			return unknown
		}},
		{"all l: Lamp | $0", func(_ run, _ int, _, _, _ at, with each) truth { return min(with(0), with(1)) }},
		{"no l: Lamp | $0", func(_ run, _ int, _, _, _ at, with each) truth { return -max(with(0), with(1)) }},
		{"one l: Lamp | $0", func(_ run, _ int, _, _, _ at, with each) truth { return -with(0) * with(1) }},
		{"some l: on | $0", func(r run, i int, _, _, _ at, with each) truth {
			return max(min(known(r.states[i]&1 != 0), with(0)), min(known(r.states[i]&2 != 0), with(1)))
		}},
	}
	form := forms[random.IntN(len(forms))]
	f := ltl{text: form.text, temporal: strings.ContainsAny(strings.ReplaceAll(form.text, "Lamp", ""), "XGFUR")}
	for n, operand := range operands {
		if hole := fmt.Sprint("$", n); strings.Contains(form.text, hole) {
			f.text = strings.Replace(f.text, hole, "("+operand.text+")", 1)
			f.temporal = f.temporal || operand.temporal
			f.lassosOnly = f.lassosOnly || operand.lassosOnly || operand.temporal && strings.HasPrefix(form.text, "one")
		}
	}
	f.at = func(r run, i, l int) truth {
		operand := func(n int) at { return func(j int) truth { return operands[n].at(r, j, l) } }
		return form.meaning(r, i, operand(0), operand(1), operand(2), func(lamp int) truth { return operands[0].at(r, i, lamp) })
	}
	return f
}

// instanceOf lays out the lamps, then the states, then the trace's own atom.
func instanceOf(m *model.Model, r run) *instance.Instance {
	n, ord := len(r.states), lampCount+len(r.states)
	rows := map[string][]instance.Tuple{"Lamp": {{0}, {1}}, "Ord": {{ord}}, "First": {{ord, lampCount}}}
	for i, lit := range r.states {
		state := lampCount + i
		rows["State"] = append(rows["State"], instance.Tuple{state})
		if i+1 < n {
			rows["Next"] = append(rows["Next"], instance.Tuple{ord, state, state + 1})
		}
		if i == r.back {
			rows["back"] = []instance.Tuple{{state}}
		}
		for lamp := range lampCount {
			if lit>>lamp&1 == 1 {
				rows["Lamp.on"] = append(rows["Lamp.on"], instance.Tuple{lamp, state})
				rows["State.on"] = append(rows["State.on"], instance.Tuple{state, lamp})
			}
		}
	}
	values := instance.State{Sigs: map[*model.Sig]instance.Relation{}, Fields: map[*model.Field]instance.Relation{}}
	in := &instance.Instance{Atoms: make([]instance.Atom, ord+1), States: []instance.State{values}}
	for _, sig := range m.Sigs {
		values.Sigs[sig] = instance.NewRelation(1, rows[sig.Name])
		for i, atom := range rows[sig.Name] {
			if !sig.IsSubset() {
				in.Atoms[atom[0]] = instance.Atom{Name: fmt.Sprint(sig.Name, i), Sig: sig, Index: i}
			}
		}
		for _, field := range sig.Fields {
			values.Fields[field] = instance.NewRelation(field.Type.Arity(), append(rows[field.Name], rows[sig.Name+"."+field.Name]...))
		}
	}
	return in
}

func TestEmbeddingAgreesWithDirectEvaluation(t *testing.T) {
	const local, global = "sig State {} sig Lamp { on: set State }", "sig State { on: set Lamp } sig Lamp {}"
	for seed, variant := range []struct {
		name, sigs string
		files      []string
	}{
		{"local idiom", local, nil}, {"global idiom", global, nil}, {"local trace.als", local, []string{"trace.als", sparseTrace}},
	} {
		t.Run(variant.name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(seed), 2014))
			text := "open trace[State] " + variant.sigs + " pred full { on = Lamp } pred soon[x: Lamp, xs: set Lamp] { F x in xs }\n"
			var formulas []ltl
			for len(formulas) < 60 {
				if f := randomLTL(random, 1+random.IntN(4)); f.temporal {
					formulas = append(formulas, f)
					text += fmt.Sprintf("run { some l: Lamp | %s }\ncheck { some l: Lamp | %[1]s }\n", f.text)
				}
			}
			compareOnAllRuns(t, load(t, text, variant.files...), formulas)
		})
	}
}

func compareOnAllRuns(t *testing.T, m *model.Model, formulas []ltl) {
	goals := make([]*model.Expr, len(m.Commands))
	for i := range goals {
		goals[i] = goal(t, m, i)
	}
	for _, r := range allRuns(3) {
		evaluator := eval.New(context.Background(), m, instanceOf(m, r), eval.Options{})
		for i, c := range m.Commands {
			f := formulas[i/2]
			want := max(f.at(r, 0, 0), f.at(r, 0, 1)) == known(!c.Check) && (r.back >= 0 || !f.lassosOnly)
			if got, err := evaluator.Holds(goals[i], nil, 0); err != nil || got != want {
				t.Fatalf("%s on %+v: got %v, %v; want %v", c.Span.Text(), r, got, err, want)
			}
		}
	}
}
