package printer_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/printer"
	"temper/internal/source"
	"temper/syntax"
	"temper/tools/modelgen"
)

const declarations = `open util/ordering[B] as ord
sig A { r: set A, t: A -> A, n: Int, f: set A, var v: set A }
sig B { f: set B }
pred A.p[b: A] { this = b }
fun g[a: A]: set A { a.r }
`

func analyse(t *testing.T, text string) *model.Model {
	t.Helper()
	m := analysis.Analyze(syntax.Parse(source.NewFile("model.als", text)), nil)
	if source.HasErrors(m.Diagnostics) {
		t.Fatalf("%s\n%v", text, m.Diagnostics)
	}
	return m
}

func formula(t *testing.T, text string) *model.Expr {
	t.Helper()
	return analyse(t, declarations+"run {"+text+"\n}").Commands[0].Formula
}

func TestTextWithNoSpareParenthesesIsKept(t *testing.T) {
	for _, text := range []string{
		"some A or no A and one A", "(some A or no A) and one A", "some A iff (no A iff one A)", "not (some A and no A)",
		"some A implies no A implies one A", "(some A implies no A) implies one A",
		"some A implies (no A implies one A) else lone A", "some A implies no A else one A implies lone A else no B",
		"some A and all a: A | no a", "no A or some A and (all a: A | no a)", "no A implies some A and all a: A | no a",
		"(all a: A | no a) and some A", "not (all a: A | no a) and some A",
		"all disj a, b: A, c: set a.r, d: A -> lone A, e: seq A | a + b in c + d.A + e.A",
		"let x = A | some x", "some { a, b: A | a in b.r }", "(sum a: A | a.n) > -1", "some (some A implies A else none)",
		"A - (A - A) = A - A - A", "(A + A) & A = A + A & A", "A -> A -> A = (A -> A) -> A", "r in A one -> some A", "A in (lone A)",
		"r ++ r = A <: r :> A", "#(A + A) = #A fun/add 1 fun/mul 2", "1 << (2 >> 3) >= int[A.n]", "fun/min.fun/next <= fun/max",
		"some A.(r.r).~r.^(r + r).*r", "some r[A]", "some t[A, A]", "some A.t[A].r", "some A.(t[A])", "A.p[A] and p[A, A]", "some A.g.r + g[A]",
		"A != A and A not in A and not A in A", "disj[A, A, A] and {}", `"a\"b\\" in String`, "some iden & univ -> univ",
		"always (some v until no v)", "always some v until no v", "some v since (no v releases one v)", "A.v' = (A.v)'", "some (^v)'",
		"some A.f", "some A <: f", "some ord/first.next",
	} {
		if got := printer.Expr(formula(t, text), printer.Options{}); got != text {
			t.Errorf("\n got %s\nwant %s", got, text)
		}
	}
}

func TestSpareParenthesesGo(t *testing.T) {
	for text, want := range map[string]string{
		"((some A) && ((no A) && one A)) || (!(A in (A)))": "some A and no A and one A or not A in A",
		"some ((A.r).r) + (~r).A":                          "some A.r.r + ~r.A",
		"some A => (all a: one A { no a one a })":          "some A implies all a: A | no a and one a",
		"some v; no v": "some v and after no v",
	} {
		if got := printer.Expr(formula(t, text), printer.Options{}); got != want {
			t.Errorf("\n got %s\nwant %s", got, want)
		}
	}
}

func TestNamesAreNotCaptured(t *testing.T) {
	for _, c := range []struct{ text, name, want string }{
		{"all x: A | all y: A | x = y", "x", "all x: A | all x1: A | x = x1"},
		{"all x: A | all y: x | no y", "x", "all x: A | all x: x | no x"},
		{"all y: A | some y.r", "r", "all r1: A | some r1.r"},
		{"let y = A | y in A", "A", "let A1 = A | A1 in A"},
		{"all y: A | some g[y] + { g1: A | no g1 }", "g", "all g2: A | some g[g2] + { g1: A | no g1 }"},
	} {
		e := formula(t, c.text)
		model.Walk(e, func(e *model.Expr) bool {
			if e.Op == model.VarRef && e.Var.Name == "y" {
				e.Var.Name = c.name
			}
			return true
		})
		if got := printer.Expr(e, printer.Options{}); got != c.want {
			t.Errorf("\n got %s\nwant %s", got, c.want)
		}
	}
}

func TestOverloadedFieldOnItsOwn(t *testing.T) {
	if got := printer.Expr(formula(t, "some A.f").Args[0].Args[1], printer.Options{}); got != "A <: f" {
		t.Errorf("got %s", got)
	}
}

func TestAppendedFact(t *testing.T) {
	const text = "some f and this in f.@f"
	fact := analyse(t, "sig A { f: set A } { "+text+" }").Root.Facts[0]
	if got := printer.Expr(fact.Body, printer.Options{Sig: fact.Sig}); got != text {
		t.Errorf("got %s", got)
	}
}

func TestWrapping(t *testing.T) {
	const want = `all first, second: A |
  first in second.r
  and (some first.r.r.r
       or no second.r.r.r)
  and some third: A |
    third in first.r + second.r`
	if got := printer.Expr(formula(t, want), printer.Options{Width: 36}); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestLimit(t *testing.T) {
	e := formula(t, "some A")
	if text, complete := printer.Whole(e, printer.Options{Limit: 6}); text != "some A" || !complete {
		t.Errorf("got %q", text)
	}
	for i := range 100 {
		e = model.Formula([]model.Op{model.And, model.Or, model.Iff}[i/40], e.Span, e, e)
	}
	if text, complete := printer.Whole(e, printer.Options{Width: 80, Limit: 500}); complete || len(text) > 520 || !strings.HasSuffix(text, printer.CutMark) {
		t.Errorf("got %q", text)
	}
}

// shape writes a tree with every parenthesis, and its names by where they are declared.
func shape(e *model.Expr, vars map[*model.Var]int) string {
	if e.Op == model.Domain && e.Args[1].Op == model.FieldRef && e.Args[0].Sig == e.Args[1].Field.Owner ||
		(e.Op == model.And || e.Op == model.Or) && len(e.Args) == 1 {
		return shape(e.Args[len(e.Args)-1], vars)
	}
	text := fmt.Sprintf("(%d %d %q %d %d %p %p %p", e.Op, e.Int, e.Text, e.Left, e.Right, e.Sig, e.Field, e.Func)
	args := e.Args
	if e.Op == model.Let {
		text, args = text+shape(args[0], vars), args[1:]
		vars[e.Var] = len(text) + depth(e)
	}
	for _, decl := range e.Decls {
		text += fmt.Sprint(decl.Disj, decl.Mult, shape(decl.Bound, vars))
		for i, v := range decl.Vars {
			vars[v] = len(text) + i + depth(e)
		}
	}
	if e.Op == model.VarRef {
		text += fmt.Sprint(" ", vars[e.Var])
	}
	return text + operands(e.Op, args, vars) + ")"
}

func operands(op model.Op, args []*model.Expr, vars map[*model.Var]int) (text string) {
	for _, arg := range args {
		if arg.Op == op && (op == model.And || op == model.Or) {
			text += operands(op, arg.Args, vars)
		} else {
			text += shape(arg, vars)
		}
	}
	return text
}

// depth tells nested binders apart.
func depth(e *model.Expr) (binders int) {
	model.Walk(e, func(e *model.Expr) bool {
		if e.Op == model.Let || len(e.Decls) > 0 {
			binders += 1_000_000
		}
		return true
	})
	return binders
}

// roundTrip prints each closed formula of the root, and reads it back.
func roundTrip(t *testing.T, m *model.Model) (count int) {
	bodies := map[*model.Expr]bool{}
	for _, fact := range m.Root.Facts {
		if fact.Sig == nil {
			bodies[fact.Body] = true
		}
	}
	for _, c := range m.Commands {
		bodies[c.Formula] = true
	}
	for _, f := range m.Root.Funcs {
		if f.Result == nil && !f.Implicit && len(f.Params) > 0 {
			bodies[&model.Expr{Op: model.ForSome, Type: model.Boolean, Decls: f.Params, Args: []*model.Expr{f.Body}}] = true
		}
	}
	for body := range bodies {
		text := printer.Expr(body, printer.Options{Width: 60, Module: m.Root, Name: func(o model.Object) string { return analysis.NameOf(m, nil, o) }})
		again, diagnostics := analysis.Expression(m, text, nil)
		if source.HasErrors(diagnostics) || shape(again, map[*model.Var]int{}) != shape(body, map[*model.Var]int{}) {
			t.Errorf("%s: %v\n%s\nreads back as\n%s", m.Root.Syntax.Source.Path, diagnostics, text, printer.Expr(again, printer.Options{}))
			break
		}
	}
	return len(bodies)
}

func TestGeneratedRoundTrips(t *testing.T) {
	for _, style := range modelgen.Styles {
		for seed := range uint64(40) {
			roundTrip(t, analyse(t, modelgen.Generate(seed, modelgen.Options{Style: style, Commands: 6})))
		}
	}
}

func TestCorpusRoundTrips(t *testing.T) {
	corpus := os.Getenv("TEMPER_CORPUS")
	if corpus == "" {
		t.Skip("set TEMPER_CORPUS to print the corpus")
	}
	formulas := 0
	err := filepath.WalkDir(corpus, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".als" {
			return err
		}
		if parsed, err := analysis.Disk(path); err == nil {
			if m := analysis.Analyze(parsed, analysis.Disk); !source.HasErrors(m.Diagnostics) {
				formulas += roundTrip(t, m)
			}
		}
		return nil
	})
	if t.Logf("%d formulas", formulas); err != nil || formulas == 0 {
		t.Fatalf("found no formulas: %v", err)
	}
}
