package eval_test

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
)

func TestReplay(t *testing.T) {
	for _, test := range []struct {
		model, good, bad, complaint string // states are separated by |
	}{
		{"sig A {} sig B {}", "A: a; B: b", "A: a; B: a", "both `A` and `B`"},
		{"sig A {} sig B extends A {}", "A: a; B: a", "A: a; B: b", "extends `A`"},
		{"abstract sig A {} sig B extends A {}", "A: a; B: a", "A: a b; B: a", "abstract"},
		{"sig A {} lone sig B in A {}", "A: a b; B: a", "A: a b; B: a b", "lone sig B"},
		{"sig A {} sig B in A {}", "A: a; B: a", "A: a; B: b", "subset"},
		{"sig A {} sig B = A {}", "A: a; B: a", "A: a", "declared equal"},
		{"sig A {}", "A: a b c", "A: a b c d", "scope is 3"},
		{"var sig A {}", "A: a b | A: b c", "A: a b | A: c d", "scope is 3"},
		{"sig A {} var sig B {}", "A: a | B: b", "A: a | A:", "not `var`, but changes in state 1"},
		{"var sig A {} var sig B, C extends A {}", "A: a; B: a | A: b; B:; C: b", "A: a; B: a | B:; C: a", "both `B` and `C`"},
		{"sig A { f: set A, var g: set A }", "A: a | g: a-a", "A: a | f: a-a", "`f` is not `var`"},
		{"sig A { f: A }", "A: a; f: a-a", "A: a", "`a.f` breaks"},
		{"sig A { var f: A - this }", "A: a b; f: a-b b-a | f: a-b b-a", "A: a b; f: a-b b-a | f: a-b b-b", "`b.f` breaks its declaration in state 1"},
		{"sig A { f: set A } sig B {}", "A: a; B: b", "A: a; B: b; f: b-a", "not a `A`"},
		{"sig A { f = A - this }", "A: a b; f: a-b b-a", "A: a b; f: a-b", "`b.f` breaks"},
		{"sig A { f: seq A }", "A: a; f: a-0-a a-1-a", "A: a; f: a-0-a a-2-a", "`a.f` breaks"},
		{"sig A { f: disj set A }", "A: a b; f: a-a b-b", "A: a b; f: a-a b-a", "share a value"},
		{"sig A { disj f, g: set A }", "A: a; f: a-a", "A: a; f: a-a; g: a-a", "not disjoint"},
		{"enum E { P, Q }", "E: p q; P: p; Q: q; Ord: o; First: o-p; Next: o-p-q", "E: p q; P: p; Q: q; Ord: o; First: o-q; Next: o-q-p", "`Q` does not follow `P`"},
		{"sig A {} fact Few { lone A }", "A: a", "A: a b", "fact `Few` is false"},
		{"sig A {} run { some s: set A | #s = 2 }", "A: a b", "A: a", "searches for"},
		{"sig A { f: set A }", "A: a", "A: a; f: a", "malformed"},
	} {
		replay := func(states string) error {
			f := newFixture(t, test.model, strings.Split(states, "|")...)
			f.instance.Scopes = map[*model.Sig]instance.Scope{f.model.Root.Sigs[0]: {Size: 3}}
			return eval.Replay(context.Background(), f.problem(), f.instance, f.options)
		}
		if err := replay(test.good); err != nil {
			t.Errorf("%s with %s: %v", test.model, test.good, err)
		}
		if err := replay(test.bad); !errors.As(err, new(*eval.Violation)) || !strings.Contains(err.Error(), test.complaint) {
			t.Errorf("%s with %s: got %v, want %q", test.model, test.bad, err, test.complaint)
		}
	}
}

// BenchmarkReplay replays a token that goes round a ring of 30 nodes, in a lasso of 30 states.
func BenchmarkReplay(b *testing.B) {
	const size = 30
	nodes, edges, states := "Node:", "; link:", make([]string, size)
	for i := range size {
		nodes, edges = nodes+fmt.Sprint(" n", i), edges+fmt.Sprintf(" n%d-n%d", i, (i+1)%size)
		states[i] = fmt.Sprint("Token: n", i)
	}
	states[0] += "; " + nodes + edges
	f := newFixture(b, `
		sig Node { link: Node }
		var one sig Token in Node {}
		pred pass[from, to: Node] { from = Token and to = from.link and Token' = to }
		fact { all a, b: Node | a in b.^link }
		fact { always some from, to: Node | pass[from, to] }
		run { all n: Node | always eventually (n in Token and once n.link in Token) }`, states...)
	problem := f.problem()
	for b.Loop() {
		if err := eval.Replay(context.Background(), problem, f.instance, f.options); err != nil {
			b.Fatal(err)
		}
	}
}
