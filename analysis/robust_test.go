package analysis

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"temper/internal/library"
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// checkInvariants holds a model to what later stages rely on.
func checkInvariants(t *testing.T, m *model.Model) {
	t.Helper()
	isValid := !source.HasErrors(m.Diagnostics)
	check := func(root *model.Expr) {
		model.Walk(root, func(e *model.Expr) bool {
			if isValid && (e.Op == model.Bad || e.Type.IsBad() || !e.Type.Equal(e.Type.OfArity(e.Type.Arity())) && !e.Type.Equal(model.Boolean)) {
				t.Fatalf("%s: %q has no one type, but %s, in a model without errors", m.Root.Syntax.Source.Path, e.Span.Text(), e.Type)
			}
			return true
		})
	}
	for _, module := range m.Modules {
		for _, f := range module.Funcs {
			check(f.Body)
		}
		for _, fact := range module.Facts {
			check(fact.Body)
		}
		for _, assertion := range module.Asserts {
			check(assertion.Body)
		}
	}
	for _, sig := range m.Sigs {
		for _, field := range sig.Fields {
			check(field.Bound)
		}
	}
	for _, command := range m.Commands {
		check(command.Formula)
	}
	for _, d := range m.Diagnostics {
		if d.Span.File == nil || d.Span.Start > d.Span.End || d.Span.End > len(d.Span.File.Text) {
			t.Fatalf("%q has no place", d.Message)
		}
	}
	for _, ref := range m.References {
		if name := ref.Object.Declaration().Name; isValid && !ref.Declares && strings.ReplaceAll(ref.Span.Text(), "’", "'") != name && name != "seq/Int" {
			t.Fatalf("%q refers to %s", ref.Span.Text(), name)
		}
	}
}

func FuzzAnalyze(f *testing.F) {
	for _, rule := range append(rules, paperRules...) {
		f.Add(rule.text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkInvariants(t, analyze(text)) })
}

func TestHalfTypedText(t *testing.T) {
	for _, rule := range append(rules, paperRules...) {
		for end := len(rule.text); end > max(len(rule.text)-40, 0); end -= 3 {
			checkInvariants(t, analyze(rule.text[:end]))
		}
	}
}

func TestLibraryHasNoMessages(t *testing.T) {
	for _, name := range library.Names() {
		text, _ := library.Source(name)
		if m := Analyze(syntax.Parse(source.NewFile("copy.als", text.Text)), nil); source.HasErrors(m.Diagnostics) {
			t.Errorf("%s:\n%s", name, messages(m))
		}
		open := "open " + name
		if len(libraryFile(name).params()) > 0 {
			open += "[A]"
		}
		if m := analyze(open + "\nsig A {}"); len(m.Diagnostics) > 0 {
			t.Errorf("%s:\n%s", open, messages(m))
		}
	}
}

func TestLimits(t *testing.T) {
	var doubling, widening, modules strings.Builder
	for i := range 19 {
		fmt.Fprintf(&doubling, "let m%d[x] = m%d[x + x + x] + m%[2]d[x]\n", i, i+1)
		fmt.Fprintf(&widening, "let r%d = r%d -> r%[2]d | ", i+1, i)
	}
	for i := range 16 {
		fmt.Fprintf(&modules, "\n== m%d.als\nmodule m%[1]d[T]\nopen m%d[A] as a\nopen m%[2]d[B] as b\nsig A, B {}", i, i+1)
	}
	for name, text := range map[string]string{
		"macro size":    "sig A {}\n" + doubling.String() + "let m19[x] = x\nfact { some m0[A] }",
		"argument size": "sig A {}\nlet d[x] = x + x\nfact { some " + strings.Repeat("d[", 40) + "A" + strings.Repeat("]", 40) + " }",
		"recursion":     "sig A {}\nlet m[x] = m[x] + m[x] + m[x] + m[x]\nfact { some m[A] }",
		"arity":         "sig A {}\nfact { let r0 = A | " + widening.String() + " some r19 }",
		"modules":       "open m0[A]\nsig A {}" + modules.String() + "\n== m16.als\nmodule m16[T]",
	} {
		if got := summary(analyze(text)); !strings.Contains(got, "limit ") {
			t.Errorf("%s: got %.200s", name, got)
		}
	}
}

// With exponential resolution, this test would not end.
func TestLongChainsOfOverloadedJoins(t *testing.T) {
	const sigs = "sig A { f: A + B }\nsig B { f: A + B }\n"
	if m := analyze(sigs + "fact { some A" + strings.Repeat(".f", 200) + " }"); len(m.Diagnostics) != 1 || m.Diagnostics[0].Code != "ambiguous-name" {
		t.Errorf("got %.300s", summary(m))
	}
	valid(t, "sig A { f: B }\nsig B { f: A }\nfact { some A"+strings.Repeat(".f", 2000)+" }")
	valid(t, "open util/ordering[A]\nsig A {}\nfact { some A"+strings.Repeat(".*next", 200)+" }")
}

func TestWideProductTypes(t *testing.T) {
	valid(t, "sig A, B, C, D, E, H, I, J {}\nfact { let u = A+B+C+D+E+H+I+J | some u"+strings.Repeat("->u", 15)+" }")
}

func TestConcurrentAnalysesLeaveBuiltinsAlone(t *testing.T) {
	var running sync.WaitGroup
	for range 8 {
		running.Go(func() {
			analyze("open util/ordering[Int]\nsig A extends univ { s: seq A }\nsig N in Int {}\nfact { some sig$ and typo }")
		})
	}
	running.Wait()
	for name, sig := range builtinSigs {
		if sig.Exact || len(sig.Children) > 0 || len(sig.Fields) > 0 {
			t.Errorf("%s has changed", name)
		}
	}
}

// generated is a model of about so many lines, with the overloading of a real one.
func generated(lines int, opens string) string {
	var out strings.Builder
	out.WriteString(opens + "\nsig State {}\nsig Name {}\n")
	for i := range lines / 20 {
		fmt.Fprintf(&out, `
sig Node%[1]d {
  link%[2]d: set Node%[1]d,
  held%[1]d: Name -> State,
  size%[1]d: Int
}

/** One step. */
pred step%[1]d[n: Node%[1]d, k: Name, s, t: State] {
  k not in n.held%[1]d.s
  held%[1]d.t = held%[1]d.s + n->k
  all m: n.^link%[2]d | m.size%[1]d < n.size%[1]d.plus[1]
}
fun roots%[1]d: set Node%[1]d { Node%[1]d - Node%[1]d.link%[2]d }
fact {
  all s: State - last | some n: roots%[1]d, k: Name | step%[1]d[n, k, s, s.next]
}
assert Safe%[1]d { all n: Node%[1]d | lone n.held%[1]d.first }
check Safe%[1]d for 4

`, i, i/3)
	}
	return out.String()
}

func BenchmarkAnalyze(b *testing.B) {
	for _, module := range []string{"util/ordering", "trace"} {
		for _, lines := range []int{40, 2000, 20000} {
			b.Run(fmt.Sprint(baseName(module), "/", lines), func(b *testing.B) {
				parsed := syntax.Parse(source.NewFile("main.als", generated(lines, "open "+module+"[State]")))
				b.ReportAllocs()
				for b.Loop() {
					if m := Analyze(parsed, nil); len(m.Diagnostics) > 0 {
						b.Fatal(messages(m))
					}
				}
			})
		}
	}
}
