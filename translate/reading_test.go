package translate_test

import (
	"strings"
	"testing"

	"temper/internal/printer"
	"temper/translate"
)

func TestAt(t *testing.T) {
	const alloy6 = "var sig A { var f: set A } pred empty { no A }\n"
	for _, c := range []struct{ text, formula, nnf, embedding, note string }{
		{lamps + "fact { ‸G (some lit implies F no lit) }", "G (some lit implies F no lit)", "G (no lit or F no lit)",
			"infinite and all s: first.*next | no lit.s or some s1: s.*next | no lit.s1", ""},
		{lamps + "assert a { all l: Lamp | ‸G l in lit }", "G l in lit", "F l not in lit", "some s: first.*next | l not in lit.s", "negation of its assertion"},
		{lamps + "check { ‸F no lit implies no lit }", "F no lit", "F no lit", "some s: first.*next | no lit.s", "is not negated"},
		{lamps + "run { G ‸F no lit }", "F no lit", "F no lit", "some s1: s.*next | no lit.s1", "`s` is the state"},
		{lamps + "run { some s: Lamp | G s in l‸it }", "s in lit", "s in lit", "s in lit.s1", "`s1` is the state"},
		{lamps + "run { F l‸it != Lamp }", "lit != Lamp", "lit != Lamp", "lit.s != Lamp", "`s` is the state"},
		{lamps + "run { ‸F no lit iff no lit }", "F no lit", "F no lit", "some s: first.*next | no lit.s", "both"},
		{lamps + "pred p { ‸F no lit } check { p }", "F no lit", "G some lit", "infinite and all s1: s.*next | some lit.s1", "used negated"},
		{lamps + "pred p { ‸F no lit } check { p } run p", "F no lit", "F no lit", "some s1: s.*next | no lit.s1", "different callers"},
		{lamps + "pred p { ‸no lit } check { G p }", "no lit", "some lit", "some lit.s", "used negated"},
		{lamps + "run { let l = lit | ‸F no l }", "F no l", "F no lit", "some s: first.*next | no lit.s", ""},
		{lamps + "run { one l: Lamp | ‸F l in lit }", "F l in lit", "F l in lit", "some s: first.*next | l in lit.s", "lassos only"},
		{lamps + "let ever[p] = ‸F p\n check { ever[no lit] }", "F p", "G some lit", "infinite and all s: first.*next | some lit.s", "negation"},
		{"sig A {} fact { ‸not all a: A | a in A implies no A }", "not all a: A | a in A implies no A", "some a: A | a in A and some A", "", ""},
		{"sig A { f: set A } { ‸not (some f or no @f) }", "not (some f or no @f)", "no f and some @f", "", ""},
		{alloy6 + "check { ‸always (f' = f or after empty) }", "always (f' = f or after empty)", "eventually (f' != f and after some A)",
			"some s: first.*next | f.(s.next) != f.s and some A.(s.next)", "Alloy 6"},
		{"sig A { var next: set A } fact { ‸always some A.next }", "always some A.next", "always some A.next",
			"all s: first.*trace/next | some A.(next.s)", "Alloy 6"},
		{"open util/ordering[K] as trace sig K {} var sig A in K {} run { some upto: K | upto in A ‸until first in A }", "upto in A until first in A", "upto in A until first in A",
			"some s: trace1/first.*trace1/next | first in A.s and all s1: trace1/upto[trace1/first, s] | upto in A.s1", "Alloy 6"},
		{alloy6 + "run { ‸always no univ - Int }", "always no univ - Int", "always no univ - Int", "all s: first.*next | no univ - Int", "atoms that exist"},
		{alloy6 + "fun far[a: A]: set A { a + far[a.f] } run { ‸always some far[A] }", "always some far[A]", "always some far[A]",
			"all s: first.*next | some far[A.s, s]", "further argument"},
		{alloy6 + "check { no A ‸since once no f }", "no A since once no f", "some A triggered historically some f", "", "does not cover"},
		{alloy6 + "check { ‸before not no A }", "before not no A", "not before not no A", "", "keeps its negation"},
	} {
		m, at := loadAt(t, c.text)
		r, ok := translate.At(m, at.File, at.Start)
		if !ok {
			t.Errorf("no reading in %s", c.text)
			continue
		}
		embedding, notes := "", strings.Join(r.Notes, " ")
		if r.Embedding != nil {
			embedding = r.Print(r.Embedding, 0, 0)
		}
		if nnf := r.Print(r.NNF, 0, 0); r.Formula.Span.Text() != c.formula || nnf != c.nnf || embedding != c.embedding ||
			!strings.Contains(notes, c.note) || c.note == "" && notes != "" {
			t.Errorf("%s\nformula   %s\nNNF       %s\nembedding %s\nnotes     %s", c.text, r.Formula.Span.Text(), nnf, embedding, notes)
		}
	}
}

func TestAtSaysThatAnArgumentChanges(t *testing.T) {
	const next = lamps + "pred p[x, y: set Lamp] { some y ‸and X some x }\n"
	for text, want := range map[string]bool{
		next + "run { p[lit, Lamp] }": true,
		next + "pred q[z: set Lamp] { let w = z.twin | p[w, z] } run { G q[chosen] }": true,
		next + "run { p[Lamp, lit] }":                                  false,
		next + "run { G all l: lit | p[l, l] }":                        false,
		"var sig A {} pred p[x: set A] { ‸after some x } run { p[A] }": true,
		"var sig A {} pred p[x: set A] { ‸after some x } run p":        false,
	} {
		m, at := loadAt(t, text)
		r, _ := translate.At(m, at.File, at.Start)
		if notes := strings.Join(r.Notes, " "); r.Embedding == nil || strings.Contains(notes, "`x` is shown as a fixed value") != want || strings.Contains(notes, "`y`") {
			t.Errorf("%s\nhas the notes %s", text, notes)
		}
	}
}

func TestAtShowsWhatTheCheckerIsGiven(t *testing.T) {
	m, at := loadAt(t, lamps+"check { ‸all l: Lamp | l in lit U (no chosen iff X G l in l.wired) }")
	r, _ := translate.At(m, at.File, at.Start)
	if shown, given := r.Print(r.Embedding, 0, 0), printer.Expr(goal(t, m, 0), printer.Options{}); shown != given {
		t.Errorf("hover has %s\nthe checker has %s", shown, given)
	}
}

func TestAtCutsAHugeEmbeddingShort(t *testing.T) {
	m, at := loadAt(t, lamps+"check { ‸G "+nestedIffs("F no lit iff")+" }")
	r, _ := translate.At(m, at.File, at.Start)
	if text := r.Print(r.Embedding, 80, 2000); len(text) > 2100 || !strings.HasSuffix(text, printer.CutMark) {
		t.Errorf("got %d bytes", len(text))
	}
}

func TestHalfTypedText(t *testing.T) {
	const text = `pred p[l: Lamp] { G l in lit } fun f: set Lamp { lit } sig B {} { F no f }
assert a { all s: State | some t: s.*next | no lit.t } check { not (p[f] iff X no chosen) } run p`
	readings := 0
	for end := range len(text) + 1 {
		m := analyse(lamps + text[:end])
		at := m.Root.Syntax.Range()
		for at.End = at.End - min(end, 12); at.End <= len(lamps)+end; at.End += 4 {
			at.Start = at.End
			if r, ok := translate.At(m, at.File, at.Start); ok && r.Print(r.NNF, 0, 0) != "" {
				readings++
			}
			translate.Rewrites(m, at)
		}
	}
	if readings == 0 {
		t.Error("no formula was read")
	}
}

func BenchmarkAt(b *testing.B) {
	m, at := loadAt(b, lamps+"pred live[l: Lamp] { ‸G (l in chosen and l.twin in l.wired implies F l.twin in lit) } check { all l: Lamp | live[l] }")
	for b.Loop() {
		r, _ := translate.At(m, at.File, at.Start)
		r.Print(r.NNF, 80, 4000)
		r.Print(r.Embedding, 80, 4000)
	}
}
