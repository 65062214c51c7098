package analysis

import (
	"fmt"
	"path/filepath"
	"testing"

	"temper/internal/source"
)

// rule is a model and its diagnostics, in the form of summary.
type rule struct{ text, want string }

const tree = "sig Dir { sub: set Dir, has: set File }\nsig File { owner: User }\nsig User { age: Int }\n"

const salvaged = "sig A { f: set A, n: Int } sig B { f: set B, n: Int } sig C extends A {} "

// rules are accepted or rejected by the Analyzer too.
var rules = []rule{
	// Signatures.
	{"sig A {} sig A {}", "duplicate A"},
	{"sig A extends B {} sig B extends A {}", "cyclic-inheritance A"},
	{"sig A in A {}", "cyclic-inheritance A"},
	{"sig A {} sig S in A {} sig B extends S {}", "invalid-signature B"},
	{"sig A {} abstract sig S in A {}", "invalid-signature S"},
	{"sig A extends Int {}", "invalid-signature A"},
	{"sig A in none {}", "invalid-signature A"},
	{"sig A in Int + String {} sig B extends univ {} sig C = A + B {}", ""},
	{"sig A extends Nope { f: A } fact { some A.f }", "unknown-name Nope"},
	{"enum E { P, Q } one sig Z extends E {} fact { P.next = Q and P != Q }", ""},
	{"enum E { P } sig Z extends E {}", "invalid-signature Z"},
	{"enum E { P } one sig Z extends P {}", "invalid-signature Z"},
	{"enum E { P } enum H { Q } fact { some first }", "ambiguous-name first"},
	{"enum E { P } enum H { Q } fact { P = first and ordering/last = P }", ""},
	{"module m[exactly T]\nsig A { f: T }", ""},

	// Fields.
	{"sig A { f: set A, g: f -> one f, h: @f }", ""},
	{"sig A { g: f, f: A }", "unknown-name f"},
	{"sig B { f: B } sig A { g: B.f }", "unknown-name f"},
	{"sig B extends A { g: f } sig A { f: set A }", ""},
	{"sig A { f: A, f: A }", "duplicate f"},
	{"sig A { f: A } sig B extends A { f: A } fact { some B.f }", "duplicate f"},
	{"sig A {} sig S, T in A { f: A }", "duplicate f"},
	{"sig A { f: none }", "empty-bound none"},
	{"sig A { f: one A -> A }", "multiplicity one A -> A"},
	{"sig A { f: set A -> one A, g: A lone -> (A -> some A) }", ""},
	{"sig A { f: A -> (set A) }", "multiplicity A"},
	{"sig A { f: g } fun g: A { A }", "unknown-name g"},
	{"sig A { f = g + B.k } sig B { k: A } fun g: A { A }", ""},
	{"sig A { disj f, g: set A, h: disj A }", ""},

	// Appended facts and receivers.
	{"sig A { f: set A } { this not in f and f.@f in f }", ""},
	{"sig A { f: set A } { some f.f }", "arity f.f"},
	{"sig A { f: A } { some f } sig B { f: B } { some f and some (A <: @f) }", ""},
	{"sig A {} { p and q[this] and r[A] } pred p[a: A] {} pred q[a: A] {} pred r[a, b: A] {}", ""},
	{"sig A { f: A } pred A.p[b: A] { this.f = b } fact { A.p[A] }", ""},
	{"sig A { f: A } pred A.p { f = this }", "arity f = this"},
	{"sig A {} fact { some this }", "unknown-name this"},

	// Operators.
	{tree + "fact { sub + Dir in sub }", "arity sub + Dir"},
	{tree + "fact { sub = Dir }", "arity sub = Dir"},
	{tree + "fact { some ~Dir and some *Dir }", "arity ~Dir; arity *Dir"},
	{tree + "fact { some sub <: sub }", "arity sub <: sub"},
	{tree + "fact { Dir.sub }", "not-a-formula Dir.sub"},
	{tree + "fact { some (no Dir) }", "not-a-relation no Dir"},
	{tree + "fact { (no Dir) = (no File) }", "not-a-relation (no Dir) = (no File)"},
	{tree + "fact { Dir < 3 }", "not-a-number Dir"},
	{tree + "fact { univ < 3 }", "not-a-number univ"},
	{tree + "fact { User.age + Dir < 3 and #sub = Int[2] and int[User.age] = (sum u: User | u.age) and User.age.sum > 1 << 1 }", ""},
	{tree + "fact { int[age] > 0 }", "arity age"},
	{tree + "fact { some (no Dir => Dir else sub) }", "arity no Dir => Dir else sub"},
	{tree + "fact { Dir in (lone Dir) and owner in File -> one User }", ""},
	{tree + "fact { owner not in File -> one User }", "multiplicity File -> one User"},
	{tree + "fact { owner = File -> one User }", "multiplicity File -> one User"},
	{tree + "fact { disj[Dir, Dir.sub] and Dir.disj[Dir] }", ""},
	{tree + "fact { disj[Dir] }", "arguments disj[Dir]"},
	{tree + "fact { disj[Dir, sub] }", "arity disj[Dir, sub]"},
	{tree + "fact { pred/totalOrder[Dir, Dir, sub] }", ""},
	{tree + "fact { pred/totalOrder[Dir, sub, sub] }", "arguments pred/totalOrder[Dir, sub, sub]"},
	{tree + "fact { some { d: set Dir | some d } }", "multiplicity set Dir"},
	{tree + "fact { some { d: sub | some d } }", "multiplicity sub"},
	{tree + "fact { some r: Dir -> one Dir, d: lone Dir.r | let p = some d | p }", ""},
	{"sig A { s: seq A, n: String } fact { A.s.first in A.s.elems and A.n = \"x\" and some seq/Int }", ""},
	{"sig A {} fact { some A.elems }", "unknown-name elems"},

	// Calls and overloading.
	{tree + "pred p[f: File] {} fact { p[Dir] }", "arguments Dir"},
	{tree + "pred p[f: File] {} fact { p }", "arguments p"},
	{tree + "pred p[f: File] {} fact { p[File, File] }", "arguments p[File, File]"},
	{tree + "pred p[f: File] {} pred p[d: Dir] {} fact { p[File] and Dir.p and p[File + Dir] }", "ambiguous-name p"},
	{tree + "fun f: Dir { sub }", "arity sub"},
	{tree + "fun f: set Dir { set Dir }", ""},
	{tree + "pred p[a, a: Dir] {}", "duplicate a"},
	{tree + "fun f: Dir { Dir } pred p[d: f] {}", "unknown-name f"},
	{tree + "fun f[d: Dir]: set Dir { d + f[d.sub] }", ""},
	{tree + "sig Z { age: Dir } fun pick[s: set univ]: s { s } fact { some pick[User].age }", ""},
	{"sig A { f: A } sig B { f: B } fact { some f }", "ambiguous-name f"},
	{"sig A { f: A } sig B { f: B } fact { A -> A in f and some A <: f and some f :> B and some A.^f and some ~f.B }", ""},
	{"sig A { f: A } sig B { f: B } fact { some A.*f }", "ambiguous-name f"},
	{"sig A { f: A } sig B { f: B } fact { A.*f in A and A in A.*f }", "ambiguous-name f"},
	{"sig A { f: A } sig B { f: B } sig C {} fact { no C.f }", "always-empty C.f"},
	{"sig A { f: A } sig B { f: B -> B } fact { all x: one f.A | some x }", ""},
	{"open util/integer\nopen util/ordering[S]\nsig S {} fact { some S.*next }", "ambiguous-name next"},

	// Macros.
	{tree + "let both[p, q] { p and q } let kids = sub fact { both[some Dir.kids, no File] }", ""},
	{tree + "let pair[a, b] = a -> b let fromDir = pair[Dir] fact { some fromDir[File] and some File.fromDir }", ""},
	{tree + "let each[p] { all d: Dir | p[d] } pred ok[d: Dir] {} fact { each[ok] }", ""},
	{tree + "let m = d fact { all d: Dir | some m }", "unknown-name d"},
	{tree + "let m[a, b] = a fact { some m[Dir] }", "arguments m[Dir]"},
	{tree + "let unused = nonsense + 1", ""},
	{tree + "let m = Dir let m = File", "duplicate m"},
	{tree + "let m = m fact { some m }", "limit m"},
	{"sig A { f: m } let m = A -> one A", "ignored-keyword A -> one A"},

	// Meta signatures.
	{tree + "fact { all f: Dir$.fields | some Dir.(f.value) }", ""},
	{tree + "fact { some s: sig$ | no s.value and no s.parent and Dir$sub in Dir$.subfields + static$ + var$ }", ""},
	{tree + "fact { some { f: field$ | some f.value } }", ""},
	{tree + "fact { no f: field$ | some f.value }", "ambiguous-name value"},
	{"sig A$ {}", "syntax A$"},

	// Commands.
	{tree + "run nope", "unknown-name nope"},
	{tree + "pred p {} check p", "unknown-name p"},
	{tree + "assert a {} run a", "unknown-name a"},
	{tree + "assert a {} assert a {}", "duplicate a"},
	{tree + "pred p[d: Dir] {} pred p[f: File] {} run p", "ambiguous-name p"},
	{tree + "run {} for 3 Nope", "unknown-name Nope"},
	{tree + "run {} for exactly 3 Int", "invalid-scope exactly 3 Int"},
	{tree + "run {} for 3 Int, 4 int", "invalid-scope 4 int"},
	{tree + "run {} for 3..2 Dir", "invalid-scope 3..2 Dir"},
	{tree + "run {} for 3 Dir, 4 Dir, exactly 2 String", ""},
	{"var sig A {} run {} for 0 steps", "invalid-scope 0 steps"},
	{"var sig A {} run {} for 2.. steps", "invalid-scope 2.. steps"},
	{"var sig A {} run {} for exactly 2 A", "invalid-scope exactly 2 A"},
	{"sig A {} var sig B in A {} run {} for 2 B", "invalid-scope 2 B"},

	// Modules.
	{"open nope\nfact { some whatever }", "unknown-module nope"},
	{"open util/ordering\nsig A {}", "module-argument open util/ordering"},
	{"open util/ordering[Nope]", "unknown-name Nope"},
	{"open util/ordering[none]", "module-argument none"},
	{"open util/ordering[A]\nvar sig A {}", "module-argument A"},
	{"open util/ordering[A] as o\nopen util/ordering[B] as o\nsig A, B {}", "duplicate open util/ordering[B] as o"},
	{"open util/ordering[A] as a\nopen util/ordering[A] as b\nsig A {} fact { some first and a/first = b/first }", ""},
	{"open a\n== a.als\nopen b\n== b.als\nopen a", "broken-module open a; broken-module open b; cyclic-open a"},
	{"open a\nfact { some P + a/P }\n== a.als\nprivate sig P {}", "unknown-name P; unknown-name a/P"},
	{"open a\nfact { some B + a/B + a/b/B }\n== a.als\nopen b\n== b.als\nsig B {}", ""},
	{"open a\nfact { some B }\n== a.als\nprivate open b\n== b.als\nsig B {}", "unknown-name B"},
	{"open a\nfact { some a/f }\n== a.als\nsig A { f: A }", "unknown-name a/f"},
	{"open m[A] as x\nopen m[B] as y\nsig A, B {}\n== m.als\nmodule m[T]\nfact { T + typo = T }", "broken-module open m[A] as x; broken-module open m[B] as y; unknown-name typo"},
	{"open m[N]\nopen n\n== m.als\nmodule m[T]\n== n.als\nsig N {}", ""},
	{"open m[N]\nopen n[M]\n== m.als\nmodule m[T]\nsig M { f: T }\n== n.als\nmodule n[T]\nsig N { g: T }", ""},
	{"open lib/a\nfact { some B }\n== lib/a.als\nmodule lib/a\nopen lib/b\nopen c\n== lib/b.als\nsig B {}\n== c.als\nsig C {}", ""},
	{"open util/boolean\nfact { some Maybe }\n== util/boolean.als\nsig Maybe {}", ""},
	{"open a\npred p {} run p\n== a.als\npred p {} run nope for 3 Nope", ""},
	{"open a\nfact { some A }\n== a.md\n---\ntitle: A\n---\n```alloy\nsig A {}\n```\n", ""},
	{"open a\nmodule main\nopen util/relation\nfact { some A }\n== a.als\nsig A {}", ""},
	{"open a\nmodule app/main\n== a.als\nsig A {}", "unknown-module a"},
	{"open ../lib/shapes", "unknown-module ../lib/shapes"},
	{"sig A {} run {} for 3 but 4 Time", "unknown-name Time"},
	{"var sig A {} sig Time {} run {} for 3 but 4 Time", ""},

	// Warnings.
	{"sig S in Q {} enum E { P, Q, R }", "enum-order Q"},
	{"sig S in P {} one sig Z extends H {} enum E { P, Q } enum H { R } sig T in Q {}", ""},
	{tree + "fact { all d: Dir | some d.owner.age }", "always-empty d.owner"},
	{tree + "fact { no Dir & File and no Dir & none }", "always-empty Dir & File"},
	{tree + "fact { Dir != File and Dir in User }", "disjoint-comparison Dir != File; disjoint-comparison Dir in User"},
	{tree + "fact { all d: Dir, e: d.sub | let f = File | no User }", "unused-variable e; unused-variable f"},
	{tree + "fact { all d, e: Dir | d.sub = d.sub and d not in d and d.sub = e.sub }", "same-operands d.sub = d.sub; same-operands d not in d"},
	{tree + "let same[a, b] { a = b } fact { same[Dir, Dir.sub] }", ""},
	{tree + "fact { #User.age.plus[1] > 2 and (#User.age).plus[1] > #(1 + 2) and ##User = 1 }", "count-of-number #User.age.plus[1]; count-of-number ##User"},
	{tree + "pred p[var d: Dir] { all e: Dir, var f: File | f in (d + e).has }", "ignored-keyword var d: Dir; ignored-keyword var f: File"},
	{tree + "fun f: Dir { File }", "disjoint-result File"},
	{"sig A { var v: A, s: A } pred p { some v } fact { always eventually some s and always p and s' = v' }", "static-operand eventually some s; static-operand s'"},
	{"var sig A { f: A }", "static-in-var f"},
	{"var sig A, B {} sig Same = A + B {}", ""},
	{"var sig A, B {} sig Same = A + B { f: Int }", "static-in-var f"},
	{"var sig A, B {} sig Part in Same {} sig Same = A + B {}", "static-in-var Part"},
	{"var sig A, B {} sig Same = A + B {} sig C { g: Same }", "static-in-var g"},
	{"open util/ordering[Same] var sig A, B {} sig Same = A + B {}", "static-in-var Same"},
	{"sig All = univ {} sig Part in All {} var sig V {}", "static-in-var Part"},
	{"var sig V {} sig Same = Typo { f: Int } sig Part in Same {}", "unknown-name Typo"},
	{"var sig V {} sig Same = none {} sig Part in Same {}", "invalid-signature Same"},
	{"var sig V {} var sig S in V {} sig Part extends S {}", "invalid-signature Part"},
	{"sig A { var r: set A, f = r.@r }", "static-in-var f"},
	{"var sig A {} fun all_: set A { A } sig C { f = all_ }", "static-in-var f"},

	// A fault found while salvaging hides no other.
	{salvaged + "{ disj[*(n & f), B->B->B] }", "arity disj[*(n & f), B->B->B]; always-empty n & f"},
	{salvaged + "{ *(n & f) = B->B->B }", "arity *(n & f) = B->B->B; always-empty n & f"},
	{salvaged + "{ pred/totalOrder[*(n & f), B] }", "arguments pred/totalOrder[*(n & f), B]; always-empty n & f"},

	// One error for each fault.
	{tree + "pred p[d: Dir] {} fact { all d, e: Dir | p(d) and\n d in e.sub\n some Typo }", "call-parentheses p; unknown-name Typo"},
	{tree + "fact { forall d: Dir |\n some d.sub } fact { some Typo }", "syntax :; unknown-name Typo"},
	{tree + "fact { Dir.sub <> Dir }", "syntax >"},
	{"sig A {} pred disjoint[a, b: A] {} fact { disjoint[A, A] }", ""},
	{"sig disjoint { f: one disjoint, g: A } sig A {}", ""},
	{tree + "fact { some nope.sub.has + Dir and typo[Dir] and Dir + sub = Dir }", "unknown-name nope; unknown-name typo; arity Dir + sub"},
	{"sig A { f: Nope } pred p[x: Gone] { some x.f } fact { p[A.f] and all y: A.f | some y.next }", "unknown-name Nope; unknown-name Gone"},
}

// differences are where Temper means to disagree with the Analyzer.
var differences = []rule{
	{"open util/ordering[S]\nsig S {} fact { some S.*next }", ""},
	{tree + "let twice[m, x] = m[m[x]] let down[d] = d.sub fact { some twice[down, Dir] }", ""},
	{tree + "pred p[a, b: Dir] {} let fromAll = p[Dir] fact { fromAll[Dir] }", ""},
	{tree + "pred p[d = Dir] {}", "invalid-declaration d = Dir"},

	// Classic names from other modules.
	{"open a\nfact { some A.after and a/b/p' }\n== a.als\nopen b\n== b.als\nsig A { after: A } pred p' {}", ""},
	{"open a\nvar sig V {} fact { V' = V and after some V }\n== a.als\nsig A { after: A } fact { some V': A | no V' }", ""},
	{"open a\nsig B { var f: B } fact { f' = f }\n== a.als\nprivate open b\n== b.als\nsig A { f': A }", ""},
}

func checkRules(t *testing.T, rules []rule) {
	for _, rule := range rules {
		m := analyze(rule.text)
		checkInvariants(t, m)
		if got := summary(m); got != rule.want {
			t.Errorf("%s\ngot  %s\nwant %s\n%s", rule.text, got, rule.want, messages(m))
		}
	}
}

func TestRules(t *testing.T) { checkRules(t, append(rules, differences...)) }

func TestRulesAgainstAnalyzer(t *testing.T) {
	jar, all := environment(t, "TEMPER_ANALYZER_JAR"), append(rules, differences...)
	var paths []string
	for i, rule := range all {
		dir := filepath.Join(t.TempDir(), fmt.Sprint(i))
		for path, text := range split(rule.text) {
			write(t, filepath.Join(dir, path), text)
		}
		paths = append(paths, filepath.Join(dir, "main.als"))
	}
	for i, answer := range askAnalyzer(t, jar, paths) {
		m := load(t, paths[i])
		if agree := source.HasErrors(m.Diagnostics) != (answer == "ok"); agree != (i < len(rules)) {
			t.Errorf("%s\nAnalyzer: %s\nTemper: %s", all[i].text, answer, messages(m))
		}
	}
}
