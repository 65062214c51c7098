package eval_test

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"temper/internal/eval"
	"temper/internal/instance"
	"temper/internal/model"
)

func chain(t testing.TB) *fixture {
	return newFixture(t, `
		sig A { r: set A, t: A -> A, list: seq A, label: set String }
		sig Head in A {}
		fun twice[x: one A]: set A { x.r.r }
		fun count: Int { #A }
		fun depth[x: set A]: Int { no x => 0 else plus[1, depth[x.r]] }
		pred reachesEnd[x: set A] { no x.r or reachesEnd[x.r] }`,
		`A: a b c; Head: a; r: a-b b-c; t: a-a-b a-b-c; list: a-0-c a-1-c; label: a-"x"`)
}

func TestRelations(t *testing.T) {
	f := chain(t)
	f.atom("unused")
	f.wantValues(map[string]string{
		"r + ~r": "a-b b-a b-c c-b", "^r - r": "a-c", "^(r + ~r) & iden": "a-a b-b c-c", "A <: *r": "a-a a-b a-c b-b b-c c-c",
		"r.r": "a-c", "r.A": "a b", "t.r": "a-a-c", "r ++ Head -> Head": "a-a b-c", "r :> Head.r": "a-b",
		"univ - Int - String": "a b c", "(iden - Int -> Int).univ - String": "a b c", "seq/Int": "0 1 2", `label."x"`: "a",
		"{ x, y: A | y in x.r.r }": "a-c", "{ disj x, y: A - Head | some A }": "b-c c-b", "twice[A]": "c",
		"let x = Head.r | x + x.r": "b c", "some r => Head else A": "a", "Head.list.rest": "0-c",
	})
}

func TestFormulas(t *testing.T) {
	f := chain(t)
	f.want(true, "r in A lone -> lone A", "Head.t in (A - A.r.r) one -> one A.r", "t in A -> (A -> lone A)", "Head in (one A)",
		"one x, y: A | y in x.r.r", "lone x: A | no x.r", "no disj x, y: A | x.r = y.r", "disj[Head, Head.r, Head.r.r]",
		"all x: A, y: x.r | x != y", "all x, y, z: A | x -> y in r and y -> z in r implies x = Head", "pred/totalOrder[A, Head, r]",
		"no A implies no r else some r", "some x: lone A | no x")
	f.want(false, "r in A -> one A", "r in A some -> A", "t in A -> (A -> one A)", "A in (lone A)", "disj[Head, Head.r, A]",
		"one x: A | some x.r", "pred/totalOrder[A, Head, ^r]", "pred/totalOrder[A, Head.r, r]", "some r iff no A")
}

func TestIntegers(t *testing.T) {
	chain(t).wantValues(map[string]string{
		"plus[7, 1]": "~8", "mul[3, 3]": "~7", "9": "~7", "#(A -> A)": "~7", "0-8": "~8", "0-7": "0", "plus[1 + 2, 1]": "4",
		"div[-7, 2]": "~3", "rem[-7, 2]": "~1", "div[5, 0]": "~1", "div[-5, 0]": "1", "div[0, 0]": "0", "rem[5, 0]": "5", "div[-8, -1]": "~8",
		"1 << 3": "~8", "1 << 5": "2", "-8 >> 1": "~4", "-8 >>> 1": "4", "sum x: A | #x.r": "2", "max[Int]": "7", "7.next": "",
		"no A => #A else 1 + 2": "3", "no A => 3 else 1 + 2": "1 2", "no A => count else 1 + 2": "1 2", "no A => int[3] else 1 + 2": "1 2",
	})
}

func TestNoOverflow(t *testing.T) {
	f := chain(t)
	f.want(true, "plus[7, 1] < 0", "some i: Int | plus[i, 1] < i")
	f.options.NoOverflow = true
	f.want(false, "plus[7, 1] < 0", "not plus[7, 1] < 0", "not plus[7, 1] >= 0", "some i: Int | plus[i, 1] < i",
		"some div[1, 0]", "all x: A | plus[7, #x] < 0")
	f.want(true, "all i: Int | plus[i, 1] > i", "no i: Int | plus[i, 1] < i", "plus[7, 1] < 0 or some A", "(some A => 1 else 9) = 1")
}

func TestOverflowsNameTheUsersCall(t *testing.T) {
	f := chain(t)
	ev := f.evaluator()
	if _, err := ev.Holds(f.parse("minus[1, 1] < mul[4, 4] or #(A -> A) < 0"), nil, 0); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, overflow := range ev.Overflows() {
		got = append(got, overflow.Span.Text())
	}
	if len(got) != 2 || got[0] != "mul[4, 4]" || !strings.HasPrefix(got[1], "#(A") {
		t.Errorf("got %q", got)
	}
}

func TestRecursion(t *testing.T) {
	f := chain(t)
	if _, err := f.evaluator().Holds(f.parse("reachesEnd[Head]"), nil, 0); err == nil || !strings.Contains(err.Error(), "reachesEnd") {
		t.Errorf("got %v", err)
	}
	f.options.Unroll = 1
	f.want(false, "reachesEnd[Head]")
	f.wantValues(map[string]string{"depth[Head]": "2"})
	f.options.Unroll = 2
	f.want(true, "reachesEnd[Head]")
	f.wantValues(map[string]string{"depth[Head]": "3"})
}

func TestTime(t *testing.T) {
	f := newFixture(t, `var sig A {} var sig On in A {} pred later[x: set A] { after some x }`, "A: a; On:", "On: a", "A: a b; On: b")
	f.instance.Loop = 1
	f.wantValues(map[string]string{"On''": "b", "On'''": "a", "univ - Int": "a", "(univ - Int)''": "a b", "(*(On -> On))'' - Int -> Int": "a-a b-b"})
	f.want(true, "no On ; some On", "always eventually #A = 2", "eventually always some On", "no On until one On", "some On releases one A",
		"later[On]", "let x = On | after some x", "after all x: On | after x not in On", "not before some univ",
		"eventually (one A and before #A = 2)", "eventually (one A and once (one A and before #A = 2 and before before before #A = 2))",
		"eventually always once #A = 2", "after always (some On since before no On)", "always (no On triggered some A)",
		"let seen = { x: A | once x in On } | eventually always seen = A")
	f.want(false, "always some On", "eventually always one A", "one A until #On = 2", "always eventually historically one A",
		"after always (one A implies before no On)", "eventually (#A = 2 and (#A = 2 since no On))")
}

func TestHigherOrder(t *testing.T) {
	f := chain(t)
	f.want(true, "some s: set A | s.r = A - Head", "all s: some A | some s", "one q: A one -> one A | r in q", "(some q: A -> A -> A | no q) or some A")
	large := f.parse("some q: A -> A -> lone A | q = t")
	holds := func(witnesses ...string) (bool, error) {
		f.instance.Witnesses = nil
		for _, tuples := range witnesses {
			f.instance.Witnesses = append(f.instance.Witnesses, instance.Witness{Var: large.Decls[0].Vars[0], Value: f.relation(3, tuples)})
		}
		return f.evaluator().Holds(large, nil, 0)
	}
	if _, err := holds("a-a-a"); !errors.Is(err, eval.ErrUndecided) {
		t.Errorf("with a wrong witness: %v", err)
	}
	if got, err := holds("a-a-a", "a-a-b a-b-c"); !got || err != nil {
		t.Errorf("with a right witness: %v, %v", got, err)
	}
	large = f.parse("some q: A -> A -> one A | q = t")
	if _, err := holds("a-a-b a-b-c"); !errors.Is(err, eval.ErrUndecided) {
		t.Errorf("with a witness that breaks its declaration: %v", err)
	}
}

func TestWalkingIntoAFormula(t *testing.T) {
	f := chain(t)
	ev, quantifier := f.evaluator(), f.parse("all x: A - Head.r | some twice[x]")
	var got []string
	err := ev.Bindings(quantifier, nil, 0, func(env *eval.Env) bool {
		x, _ := env.Lookup(quantifier.Decls[0].Vars[0])
		body, inner, err := ev.Enter(quantifier.Args[0].Args[0], env)
		if err != nil {
			t.Fatal(err)
		}
		value, err := ev.Value(body, inner, 0)
		got = append(got, f.show(x)+":"+f.show(value))
		return err == nil
	})
	if want := []string{"a:c", "c:"}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestSharedPartsAreEvaluatedOnce(t *testing.T) {
	f := chain(t)
	e := f.parse("some r")
	for range 200 {
		e = model.Formula(model.And, e.Span, e, e)
	}
	if got, err := f.evaluator().Holds(e, nil, 0); !got || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestLimits(t *testing.T) {
	f := chain(t)
	huge := strings.Repeat("univ -> ", 7) + "univ"
	f.want(true, "t -> t -> r in "+huge)
	if _, err := f.evaluator().Holds(f.parse("some (univ -> univ -> univ) -> (univ -> univ -> univ)"), nil, 0); err == nil {
		t.Error("built a product of 20^6 tuples")
	}
	ctx, cancel := context.WithCancel(context.Background())
	ev, endless := eval.New(ctx, f.model, f.instance, f.options), f.parse("all a, b, c, d, e, g, h, i: Int | some a + b + c + d + e + g + h + i")
	if err := ev.Bindings(endless, nil, 0, func(*eval.Env) bool { cancel(); return true }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestAnOrderedSignatureIsEmptyOnlyIfItIsAUnion(t *testing.T) {
	for children, want := range map[string]bool{"B": false, "B, C": true} {
		f := newFixture(t, "abstract sig A {} sig "+children+" extends A {} one sig O { head: set A, step: A -> A }", "O: o")
		f.want(want, "pred/totalOrder[A, O.head, O.step]")
	}
}
