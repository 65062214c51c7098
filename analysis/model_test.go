package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"temper/internal/ast"
	"temper/internal/model"
	"temper/internal/source"
)

func TestCommands(t *testing.T) {
	m := valid(t, `var sig V {} sig A {} fun f[a: A]: lone A { a } assert Fine {}
		run {} for 4 but exactly 2 A, 5 Int, 3 seq expect 1
		check {} for 7 steps
		Named: check Fine for 2..6 steps expect 0
		run f for 1.. steps
		run Mine {} for exactly 3 steps, 2..8:2 A`)
	var got []string
	for _, c := range m.Commands {
		line := fmt.Sprint(c.Index, " ", c.Name, " ", []int{c.Overall, c.BitWidth, c.MaxSeq, c.MinSteps, c.MaxSteps, c.Expect})
		for _, s := range c.Scopes {
			line += fmt.Sprint(" ", s.Sig.Name, s.Exactly, s.Size, s.UpTo, s.Step)
		}
		got = append(got, line)
	}
	want := []string{
		"0 run$1 [4 5 3 -1 -1 1] Atrue 2 2 1",
		"1 check$2 [-1 -1 -1 -1 7 -1]",
		"2 Named [-1 -1 -1 2 6 0]",
		"3 f [-1 -1 -1 1 2147483647 -1]",
		"4 Mine [-1 -1 -1 3 3 -1] Afalse 2 8 2",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if run := m.Commands[3].Formula; run.Op != model.ForSome || run.Args[0].Op != model.In || run.Args[0].Right != ast.MultLone {
		t.Errorf("`run f` asks for %+v", run)
	}
	if only := valid(t, "sig A {}").Commands; len(only) != 1 || only[0].Name != "Default" || only[0].Check {
		t.Errorf("the default commands are %+v", only)
	}
}

func TestDeclarations(t *testing.T) {
	m := valid(t, "sig S in Q {}\nenum E { P, Q }\nsig B extends A {}\nsig A { f: A, g: set A, h: A -> lone A, disj i, j: disj some A, k = f, s: seq A }")
	for i, sig := range m.Sigs {
		if parent := sig.Parent; parent != nil && !parent.Builtin && !slices.Contains(m.Sigs[:i], parent) {
			t.Errorf("%s is listed before its parent", sig.Name)
		}
	}
	if enum := named(t, m.Sigs, "E"); !enum.Exact || enum.Children[0].Name != "P" {
		t.Errorf("the enumeration is %+v", enum)
	}
	fields := named(t, m.Sigs, "A").Fields
	for name, want := range map[string]string{
		"f": "one A->A 0", "g": "set A->A 0", "h": "set A->A->A 0", "j": "some A->A 1", "k": "set A->A 0", "s": "set A->seq/Int->A 0",
	} {
		f := named(t, fields, name)
		if got := fmt.Sprint(f.Mult, " ", f.Type, " ", len(f.DisjointFrom)); got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestOverloadsMeanTheRightThing(t *testing.T) {
	const sigs = "open util/ordering[B] as ord\nsig A { f: A }\nsig B { f: B }\nsig C { f: A -> A }\n"
	for text, want := range map[string]string{
		"fact { some A.f.f }":              "A A",
		"fact { f.B = B and A->A in f }":   "B A",
		"fact { some f[C][A] }":            "C",
		"sig D { f: D } { some f + B.@f }": "D B",
		"fact { some B.*next + 1.next }":   "util/ordering util/integer",
	} {
		var got []string
		model.Walk(valid(t, sigs+text).Root.Facts[0].Body, func(e *model.Expr) bool {
			switch e.Op {
			case model.FieldRef:
				got = append(got, e.Field.Owner.Name)
			case model.Call:
				got = append(got, e.Func.Module.Name)
			}
			return true
		})
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", text, got, want)
		}
	}
}

func TestBodyWithErrorStaysTyped(t *testing.T) {
	m := analyze(tree + "sig Z { has: Z }\nfact { all d: Dir | some d.sub and some d.has.nope }")
	join := find(m.Root.Facts[0].Body, func(e *model.Expr) bool { return e.Op == model.Join && e.Args[1].Op == model.Bad })
	if join == nil || join.Args[0].Type.String() != "File" {
		t.Fatalf("the join with the error is %+v", join)
	}
}

// Each name that starts with "my" has one declaration, which all its uses must refer to.
func TestReferencesAreComplete(t *testing.T) {
	m := valid(t, `open util/ordering[myA]
		open lib[myA] as one_
		open lib[myB] as two_
		sig myA { myF: set myA, myG: myF } { some @myF and some myG }
		sig myB, Z extends this/myA { n: myF }
		enum myE { myP }
		let myM[myX] = { myY: myX | some myY.myF }
		let myUnused[myZ] = myZ.myG + myP
		pred myA.myQ[myV: myE] { let myL = myM[myA] | myL = myM[myB] and myV = myP and one_/myLib[this] }
		assert myS { all myW: myB | myW.myQ[myP] }
		check myS for 3 but 2 myB
		run myQ
== lib.als
module lib[myT]
pred myLib[myU: myT] { myU in myT }`)
	found := map[source.Span]int{}
	declarations := map[string]source.Span{}
	for _, ref := range m.References {
		found[ref.Span]++
		name, at := ref.Span.Text(), ref.Object.Declaration().NameSpan
		if earlier, ok := declarations[name]; ok && earlier != at && strings.HasPrefix(name, "my") {
			t.Errorf("%s has two declarations", name)
		}
		declarations[name] = at
	}
	for _, module := range m.Modules {
		file := module.Syntax.Source
		for _, at := range tokenPattern.FindAllStringIndex(strings.ReplaceAll(file.Text, "/", " "), -1) {
			span := source.Span{File: file, Start: at[0], End: at[1]}
			if strings.HasPrefix(span.Text(), "my") && !module.Builtin && found[span] != 1 {
				line, _ := span.Position()
				t.Errorf("%s:%d: %s has %d references", file.Path, line, span.Text(), found[span])
			}
		}
	}
}

func TestFixes(t *testing.T) {
	for _, test := range []struct{ text, want string }{
		{tree + "fact { all dir: Dir | some dri.sub }", "some dir.sub"},
		{tree + "fact { some File.ownr }", "File.owner"},
		{tree + "run {} for 3 file", "for 3 File"},
		{"open util/ordering[A] as o\nsig A {} fact { some o/frist }", "o/first"},
		{"open util/orderng[A]\nsig A {}", "util/ordering[A]"},
		{"/** Doc. */\nsig A { on: Bool }", "open util/boolean\n\n/** Doc. */"},
		{"module m\nsig A {} sig State {} fact { some first }", "module m\nopen util/ordering[State]\n"},
		{"sig A { f: A } sig B { f: B } fact { some f }", "some (A <: f)"},
		{"open util/ordering[A] as a\nopen util/ordering[B] as b\nsig A, B {} fact { some first }", "some a/first"},
		{"open util/ordering[A] as a\nopen util/ordering[State] as s\nsig A, State {} fact { G (some A) }", "open trace[State] as s"},
		{"open util/ordering[S]\nsig S {} fact { F (some ordering/first) }", "open trace[S] as ordering"},
		{"sig A {} fact { G (some A) }", "open trace[State]\nsig State {}"},
		{mail + "fact { G some (Box.mail).first }", "some (Box.mail) }"},
		{global + "fact { G some first.queue }", "some queue }"},
		{global + "fact { G some after_[first, Job] }", "after_[Job]"},
		{global + "fact { G some queue[first] }", "some queue }"},
	} {
		m := analyze(test.text)
		if len(m.Diagnostics) != 1 || len(m.Diagnostics[0].Fixes) == 0 {
			t.Errorf("%s: no one fix in\n%s", test.text, messages(m))
			continue
		}
		fixed := source.Apply(test.text, m.Diagnostics[0].Fixes[0].Edits)
		if after := analyze(fixed); !strings.Contains(fixed, test.want) || len(after.Diagnostics) > 0 {
			t.Errorf("the fix gives\n%s\n%s", fixed, messages(after))
		}
	}
}

func TestMessages(t *testing.T) {
	for text, want := range map[string]string{
		"fact { all d: Dir | some d.owner }":     "`owner` is a field of `File`, but `d` is a set of `Dir`, so the join is always empty",
		"pred p[f: File] {} fact { p[Dir.sub] }": "`p` needs a set of `File` for `f`, but `Dir.sub` is a set of `Dir`",
		"fact { sub = Dir }":                     "the two sides of `=` must have the same number of columns, but `sub` is a relation `Dir->Dir` and `Dir` is a set of `Dir`",
		"fact { some Usr }":                      "`Usr` is not declared; did you mean `User`?",
		"pred p {} check p":                      "`p` is a predicate; `check` needs an assertion, or a formula in braces",
	} {
		if m := analyze(tree + text); len(m.Diagnostics) != 1 || m.Diagnostics[0].Message != want {
			t.Errorf("%s:\n%s", text, messages(m))
		}
	}
}

func TestAmbiguousFieldsNameTheirModules(t *testing.T) {
	m := analyze("open box[A] as a\nopen box[Int] as i\nsig A {}\nfact { some item }\n== box.als\nmodule box[T]\nsig Box { item: T }")
	if want := "the field of `a/Box` or the field of `i/Box`"; !strings.Contains(messages(m), want) {
		t.Error(messages(m))
	}
}

func TestNames(t *testing.T) {
	m := valid(t, "open util/ordering[A] as ord\nopen lib\nsig A {} pred plus {}\n== lib.als\nsig Shown {} private sig Hidden {}")
	var names []string
	for _, o := range Visible(m, m.Root) {
		names = append(names, NameOf(m, m.Root, o))
	}
	for _, want := range []string{"A", "this/plus", "integer/plus", "ord/next", "first", "Shown", "univ"} {
		if !slices.Contains(names, want) {
			t.Errorf("%s is not among %v", want, names)
		}
	}
	if slices.Contains(names, "Hidden") {
		t.Error("a private signature is visible")
	}
}

func TestExpression(t *testing.T) {
	m := valid(t, mail+"pred step[s, s': State] {}")
	vars := []*model.Var{{Declared: model.Declared{Name: "s'"}, Type: m.Trace.State.Type}}
	for text, want := range map[string]string{
		"Box.mail.s'":     "Letter",
		"#Box":            "Int",
		"G some Box.mail": "formula",
		"Box.nope":        "nope",
		"Box + mail":      "Box + mail",
	} {
		e, diagnostics := Expression(m, text, vars)
		got := e.Type.String()
		if len(diagnostics) > 0 {
			got = diagnostics[0].Span.Text()
		}
		if got != want || e.Span.Text() != text {
			t.Errorf("%s: got %s at %q, %v", text, got, e.Span.Text(), diagnostics)
		}
	}
	for _, text := range []string{"", "Box.", "Box } pred q { Box", "} fact {"} {
		if e, diagnostics := Expression(m, text, nil); e == nil || text != "" && !source.HasErrors(diagnostics) {
			t.Errorf("%q is accepted", text)
		}
	}
}
