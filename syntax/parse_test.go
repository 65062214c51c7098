package syntax

import (
	"slices"
	"strings"
	"testing"

	"temper/internal/ast"
	"temper/internal/source"
)

func TestExpressions(t *testing.T) {
	for text, want := range map[string]string{
		"a or b iff c implies d and e":       "(or a (iff b (implies c (and d e))))",
		"a => b => c else d":                 "(implies a (ifelse b c d))",
		"a => b else c => d else e or f":     "(or (ifelse a b (ifelse c d e)) f)",
		"not a in b until always c since d":  "(since (until (not (in a b)) (always c)) d)",
		"no a = b":                           "(= (no a) b)",
		"#a ++ b + c & d -> e -> f":          "(+ (# (++ a b)) (& c (-> d (-> e f))))",
		"a <: b :> c[d].e":                   "(<: a (:> b (. (box c d) e)))",
		"a.b[c] ~a'.^b'":                     "(box (. a b) c) (. (' (~ a)) (' (^ b)))",
		"a << 1 fun/add 2 fun/mul fun/max":   "(<< a (fun/add 1 (fun/mul 2 fun/max)))",
		"a !in b  a not = b  a ! =< b":       "(!in a b) (!= a b) (!<= a b)",
		"a in b one -> lone c":               "(in a (one->lone b c))",
		"a - 1 = - 2  0x0F = 0b1_1":          "(= (- a 1) -2) (= 15 3)",
		"some a, b: one A, c: B | p and q":   "(some (decl a b (one A)) (decl c B) (and p q))",
		"p[some a, b]":                       "(box p (some a) b)",
		"a and all x: A | b or c":            "(and a (all (decl x A) (or b c)))",
		"all x: A | a ; b ; c":               "(; (all (decl x A) a) (; b c))",
		"let a = b | f[a]'":                  "(let a b (' (box f a)))",
		"a.sum x: A | x":                     "(. a (sum (decl x A) x))",
		"let a = b, c = d { a }":             "(let a b c d {a})",
		"{ a: A } { a: A | p } { a }":        "({} (decl a A)) ({} (decl a A) p) {a}",
		"sum x: A | int[x] + x.sum":          "(sum (decl x A) (+ (box int x) (sum x)))",
		"disj[a, b] pred/totalOrder[a]":      "(box disj a b) (box pred/totalOrder a)",
		"this / A :: ord/next’ + seq/Int":    "(+ (. this/A (' ord/next)) seq/Int)",
		"A$.fields in Größe -- a\n/* b */":   "(in (. A$ fields) Größe)",
		`@f = "a\"\n"`:                       `(= f "a\"\n")`,
		"G (a U b) F.next in R  G[x] some X": "(G (U a b)) (in (. F next) R) (box G x) (some X)",
	} {
		p := parseText("fact {" + text + "}")
		if got := outline(p.File); got != "(fact {"+want+"})" || p.Diagnostics != nil {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, p.Diagnostics, want)
		}
	}
}

func TestParagraphs(t *testing.T) {
	for text, want := range map[string]string{
		"module m[exactly A, B] private open u/v[A, Int] as w":  "(header m A B) (open u/v A Int w)",
		"abstract one sig A, B in C + D {, f: A,, g = f, } {p}": "(sig A B C D (decl f A) (decl g f) {p})",
		"enum E { a, b } fact \"a b\" {} assert {}":             "(enum E a b) (fact a b {}) (assert {})",
		"fun A.f(a: A): set A { a } pred p() {}":                "(func A f (decl a A) (set A) {a}) (func p {})",
		"let m[a] = a one sig A {} let n { a }":                 "(macro m a a) (sig A) (macro n {a})",
		"run p l: check {} for 3 but 1..4:2 A, 5 int expect 1":  "(command p) (command l {} 3 (scope 1 4 2 A) (scope 5 int) 1)",
		"run a {} for 1.. steps => run b":                       "(command a {} (scope 1 steps)) (command b)",
		"open trace[S] fact { G p U X not q and F(r) }":         "(open trace S) (fact {(and (U (G p) (X (not q))) (F r))})",
		"open trace[S] sig F {} fact { G some F }":              "(open trace S) (sig F) (fact {(G (some F))})",
		"open trace[S] sig A { r: one S, f: A } fact { a R b }": "(open trace S) (sig A (decl r (one S)) (decl f A)) (fact {(R a b)})",
	} {
		p := parseText(text)
		if got := outline(p.File); got != want || p.Diagnostics != nil {
			t.Errorf("%s\n got %s %v\nwant %s", text, got, p.Diagnostics, want)
		}
	}
}

func TestDialects(t *testing.T) {
	for text, classic := range map[string]bool{
		"pred p[s, s': S] { s’.f = s'' }":        true,
		"fact { let a = b, a' = c | a' }":        true,
		"sig A { after, steps: set A }":          true,
		"enum E { now, once }":                   true,
		"pred A.before {} fact { before[a] }":    true,
		"fact { all x: A', y: one B', z: C {} }": false,
		"fact { p[a, b'] }":                      false,
		"sig A { var f: A }":                     false,
	} {
		if p := parseText(text); p.File.Classic != classic || p.Diagnostics != nil {
			t.Errorf("%s: classic is %v, errors %v", text, p.File.Classic, p.Diagnostics)
		}
	}
}

// In each text, « » mark the range of its one error.
func TestErrors(t *testing.T) {
	for _, c := range []struct{ text, message, tree string }{
		{"pred p[a: A] { all p: P | p«.» }", "expected an expression after `.`", "(func p (decl a A) {(all (decl p P) (. p ?))})"},
		{"pred p { foo[a«,» \nsig A {}", "expected an expression", "(func p {(box foo a ?)}) (sig A)"},
		{"fact { p«.»\n  no q }", "expected an expression", "(fact {(. p ?)})"},
		{"fact «{» some A\none sig A {}\nlet m = A", "never closed", "(fact {(some A)}) (sig A) (macro m A)"},
		{"fact «{» some A\nlet m = A", "never closed", "(fact {(some A)}) (macro m A)"},
		{"fact { «(»a or b }", "never closed", "(fact {(or a b)})"},
		{"fact { p[a«)» q }", "does not match", "(fact {(box p a) q})"},
		{"fact { a } «}» sig A {}", "closes nothing", "(fact {a}) (sig A)"},
		{"sig A {\n f: «A»\n g: A }", "expected `,`", "(sig A (decl f A) (decl g A))"},
		{"fact { all x: «A» x in A }", "expected `|`", "(fact {(all (decl x A) (in x A))})"},
		{"sig A { «open»: set A }", "reserved word", "(sig A (decl open (set A)))"},
		{"pred «check» {}", "reserved word", "(func check {})"},
		{"«fcat» Name { a in b }\nsig A {}", "expected a paragraph", "(sig A)"},
		{"sig A {} «sig»", "expected a name", "(sig A)"},
		{"run p «for»", "expected a number", "(command p)"},
		{"fact { p«(a, q[b])» r }", "square brackets", "(fact {(box p a (box q b)) r})"},
		{"fact { (a = f«(b)») }", "square brackets", "(fact {(= a (box f b))})"},
		{"sig A {} «module» m", "before the first paragraph", ""},
		{"fact { a«,» b }", "need no `,`", "(fact {a b})"},
		{"fact { a «==» b }", "equality", ""},
		{"fact { a«;» }", "does not end", ""},
		{"fact { a in «one» b }", "cannot come straight after", ""},
		{"fact { all x: A { p } «and» q }", "parentheses", ""},
		{"fact { n = «sum» x: A | 1 }", "cannot come straight after", ""},
		{"fact { a and not «all» x: A | p }", "parentheses", ""},
		{"sig A {} fact { «disj»", "expected", ""},
		{"fact { some f[x]«'» }", "prime", ""},
		{"fact { some a «∩» b }", "intersection sign", "(fact {(some (& a b))})"},
		{"sig«\u00A0»A {}", "no-break space", "(sig A)"},
		{"fact { a = «“b”» }", "curly quote", ""},
		{"fact { a «%» b = c }", "`%`", ""},
		{"fact { a = «\"b }»\nsig A {}", "not closed", "(fact {(= a ?)}) (sig A)"},
		{"sig A {} «/*» x", "never closed", "(sig A)"},
		{"fact { «3a» = 1 }", "cannot start with a digit", ""},
		{"fact { «2147483648» = 1 }", "too large", ""},
		{"sig «A$» {}", "meta names", ""},
		{"one «one» sig A {}", "twice", ""},
		{"sig A {} «open» m", "before the first paragraph", ""},
		{"run {} for 3 «univ»", "cannot be given a scope", ""},
		{"sig A { var f: A } pred p[«s'»: A] { always s'.f' = f }", "also uses `var`", ""},
	} {
		p := parseText(strings.NewReplacer("«", "", "»", "").Replace(c.text))
		if len(p.Diagnostics) != 1 {
			t.Errorf("%q has errors %v", c.text, p.Diagnostics)
			continue
		}
		d, text := p.Diagnostics[0], p.File.Source.Text
		marked := text[:d.Span.Start] + "«" + d.Span.Text() + "»" + text[d.Span.End:]
		if marked != c.text || !strings.Contains(d.Message, c.message) || c.tree != "" && outline(p.File) != c.tree {
			t.Errorf("%q\n got %q: %s\n%s", c.text, marked, d.Message, outline(p.File))
		}
		for _, fix := range d.Fixes {
			if fixed := source.Apply(text, fix.Edits); parseText(fixed).Diagnostics != nil {
				t.Errorf("%q is not valid after %q", fixed, fix.Title)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	const n = 100000
	for name, text := range map[string]string{
		"parentheses": "fact {" + strings.Repeat("(", n) + "a" + strings.Repeat(")", n) + "}",
		"chain":       "fact { a" + strings.Repeat(" + a", n) + "}",
		"size":        strings.Repeat(" ", source.MaxSize+1),
		"errors":      strings.Repeat("% ", n),
	} {
		ds := parseText(text).Diagnostics
		if len(ds) == 0 || len(ds) > maxErrors+1 || ds[len(ds)-1].Code != "limit" {
			t.Errorf("%s: %d errors", name, len(ds))
		}
	}
}

func TestDocComments(t *testing.T) {
	p := parseText("-- apart\n\n-- One,\n// two.\nsig A { -- trailing\n f: A,\n /** Three\n  * four. */\n g: A }")
	sig := p.File.Paragraphs[0].(*ast.Sig)
	got := []string{sig.Doc, sig.Fields[0].Doc, sig.Fields[1].Doc}
	if want := []string{"One,\ntwo.", "", "Three\nfour."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestMarkdown(t *testing.T) {
	text := "# sig é {\n```alloy\r\nsig A {\n```\nprose }\n````md\n```alloy\nquoted\n```\n````\n```alloy\nf: A }\n```\n"
	p := Parse(source.NewFile("notes.md", text))
	if got := outline(p.File); got != "(sig A (decl f A))" || p.Diagnostics != nil {
		t.Fatal(got, p.Diagnostics)
	}
	field := p.File.Paragraphs[0].(*ast.Sig).Fields[0].Span
	if field.Text() != "f: A" || !p.InCode(field.Start) || p.InCode(strings.Index(text, "prose")) {
		t.Errorf("the field is at %q", field.Text())
	}
}

func TestTokens(t *testing.T) {
	p := parseText(`fact { always a' not in /**/ o/b -> one "s" + -1 }`)
	var got []string
	for _, token := range p.TokensIn(5, 49) {
		got = append(got, string("NKTOP1SC"[token.Kind])+token.Span.Text())
	}
	if want := `P{ Talways Na T' Knot Kin C/**/ No/b O-> Kone S"s" O+ 1-1`; strings.Join(got, " ") != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestIsName(t *testing.T) {
	for text, want := range map[string][2]bool{
		"größe_1": {true, true}, "s'": {true, false}, "after": {true, false}, "sig": {}, "a/b": {}, "1a": {}, "a$": {}, "": {}, " a": {},
	} {
		if got := [2]bool{IsName(text, true), IsName(text, false)}; got != want {
			t.Errorf("%q: got %v, want %v", text, got, want)
		}
	}
}
