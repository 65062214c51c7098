package explain

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"temper/check"
	"temper/internal/eval"
	"temper/translate"
)

// randomFormula is about the set `on`, and about `x` once that is bound.
func randomFormula(random *rand.Rand, depth int, temporal []string, bound bool) string {
	if depth == 0 {
		atoms := []string{"some on", "lone on", "on = I", "x in on", "lit[x]"}
		if !bound {
			atoms = atoms[:3]
		}
		return atoms[random.IntN(len(atoms))]
	}
	forms := append([]string{"not ?", "? and ?", "? or ?", "? implies ?", "? iff ?", "? implies ? else ?", "all x: I | ?", "some x: on | ?", "no x: on | ?"}, temporal...)
	form := append(forms, temporal...)[random.IntN(len(forms)+len(temporal))]
	for binds := strings.Contains(form, "|"); strings.Contains(form, "?"); {
		form = strings.Replace(form, "?", "("+randomFormula(random, depth-1, temporal, bound || binds)+")", 1)
	}
	return form
}

func randomChecks(header, format string, temporal ...string) string {
	random, text := rand.New(rand.NewPCG(1, 2)), header+" pred lit[i: I] { i in on }\n"
	for range 150 {
		text += fmt.Sprintf(format, randomFormula(random, 3, temporal, false))
	}
	return text
}

func randomLTL() string {
	return randomChecks("open trace[State] sig I {} sig State { on: set I }", "check { X (%s) } for 2 but 4 State\n", "X ?", "G ?", "F ?", "? U ?", "? R ?")
}

// A scene shares no code with the embedding, and must agree with it on prefixes and lassos alike.
func TestSceneAgreesWithEmbedding(t *testing.T) {
	var finders string
	for _, shape := range []string{"finite", "back = first", "back = first.next"} {
		for _, start := range []string{"no on and X one on", "on = I and X (one on and X no on)", "one on and X (one on and X on = I)"} {
			finders += "run { #I = 2 and " + shape + " and " + start + " } for 2 but 4 State\n"
		}
	}
	m := load(t, randomLTL()+finders)
	seen := map[truth]int{}
	for _, finder := range m.Commands[len(m.Commands)-9:] {
		r := check.Decide(t.Context(), m, finder, check.Options{})
		if r.Outcome != check.Sat {
			t.Fatalf("%s is %s", finder.Span.Text(), r.Outcome)
		}
		s, plain := newScene(t.Context(), r, check.Options{}), eval.New(t.Context(), m, r.Instance, eval.Options{})
		for _, c := range m.Commands {
			want := open
			for value, negated := range map[truth]bool{yes: false, no: true} {
				variant := *c
				variant.Check = negated
				problem, err := translate.Problem(m, &variant)
				if err != nil {
					t.Fatal(err)
				}
				if holds, _ := plain.Holds(problem.Goal, nil, 0); holds {
					want = value
				}
			}
			if got := s.truthOf(s.adopt(c.Formula), nil, 0); got != want {
				t.Fatalf("%s is %v, want %v", c.Formula.Span.Text(), got, want)
			}
			seen[want]++
		}
	}
	if len(seen) != 3 {
		t.Errorf("the values met were only %v", seen)
	}
}

// Most claims are inferred from the one above, without being evaluated.
func TestEveryClaimIsTrue(t *testing.T) {
	steps := randomChecks("sig I {} var sig on in I {} fact { no on and eventually on = I }", "check { after (%s) } for 2 but 3..4 steps\n",
		"after ?", "always ?", "eventually ?", "? until ?", "? releases ?", "before ?", "once ?", "historically ?", "? since ?", "? triggered ?")
	for _, text := range []string{randomLTL(), steps} {
		m, claims := load(t, text), 0
		for _, command := range m.Commands {
			r := check.Decide(t.Context(), m, command, check.Options{})
			if r.Outcome != check.Sat {
				continue
			}
			b := newScene(t.Context(), r, check.Options{}).blame()
			for queue := []claim{{Expr: b.root, value: no}}; len(queue) > 0; queue = queue[1:] {
				c := queue[0]
				further := c
				if c.when.endless {
					further.when.to += 4 * b.period()
				} else if c.when.recurs {
					further.when = moment(c.when.from + b.period())
				}
				if claims++; !b.holds(c) || !b.holds(further) {
					t.Fatalf("in %s\n%s is not %v during %+v", command.Span.Text(), c.Span.Text(), c.value, c.when)
				}
				causes, premises := b.causes(c)
				queue = append(append(queue, causes...), premises...)
			}
		}
		if claims < 500 {
			t.Errorf("only %d claims were tried", claims)
		}
	}
}
