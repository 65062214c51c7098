package translate_test

import (
	"slices"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/translate"
)

const (
	toNNF       = "Rewrite to negation normal form"
	toEmbedding = "Replace by its plain Alloy embedding"
	toLetters   = "Lift the quantifiers over states to G and F"
	toAlloy6    = "Rename for Alloy 6"
)

// relay lights its one lamp at the first step, and for good.
const relay = lamps + `fact { one Lamp and no lit.first and all s: State, t: s.next | some lit.t }
`

func rewritten(m *model.Model, at source.Span, title string) (string, bool) {
	for _, fix := range translate.Rewrites(m, at) {
		if fix.Title == title {
			return source.Apply(at.File.Text, fix.Edits), true
		}
	}
	return "", false
}

func TestRewritesKeepVerdicts(t *testing.T) {
	for _, c := range []struct{ title, prelude, text, want string }{
		{toNNF, relay, "run { ‸not G no lit }", "run { F some lit }"},
		{toNNF, relay, "check { ‸not X some lit }", "check { X no lit }"},
		{toNNF, relay, "check { some Lamp and (F some l‸it iff G no lit) }", "check { some Lamp and ((G no lit or G no lit) and (F some lit or F some lit)) }"},
		{toNNF, relay, "run { ‸not (no lit /* why */ and X no lit) and no chosen }", "run { (/* why */ some lit or X some lit) and no chosen }"},
		{toNNF, relay, "pred p { G no lit } check { ‸not (p or no Lamp) }", "pred p { G no lit } check { not p and some Lamp }"},
		{toNNF, "", "sig A { f: set A } { ‸not (this in f implies no @f) } run { one A }", "sig A { f: set A } { this in f and some @f } run { one A }"},
		{toNNF, "var sig A {}", "run { no A and ‸not always no A }", "run { no A and (eventually some A) }"},
		{toEmbedding, relay, "check { ‸F some lit }", "check { not (infinite and all s: first.*trace/next | no lit.s) }"},
		{toEmbedding, relay, "fact { // soon\n ‸X some chosen } run {}", "fact { // soon some first.trace/next and some first.trace/next.chosen } run {}"},
		{toEmbedding, relay, "some sig B {} { ‸F some lit } run {}", "some sig B {} fact { all self: B | some s: first.*trace/next | some lit.s } run {}"},
		{toLetters, relay, "check { ‸all l: Lamp, s: State | l in s.chosen implies some l.wired.s }", "check { all l: Lamp | G (l in chosen implies some l.wired) }"},
		{toLetters, relay, "check { ‸all s: State | no lit.s implies finite or some t: s.*next | some lit.t }", "check { G (no lit implies F some lit) }"},
		{toLetters, relay, "run { ‸no lit.first and some s: State | some lit.s }", "run { no lit and F some lit }"},
		{toLetters, relay, "run { ‸infinite and all s: first.*next | no s.chosen }", "run { G no chosen }"},
		{toAlloy6, "", "sig A { after: set A, s_: set A } run { some ‸s, s': A | s' in s.after - s.s_ }", "sig A { after_: set A, s_: set A } run { some s, s_1: A | s_1 in s.after_ - s.s_ }"},
	} {
		m, at := loadAt(t, c.prelude+c.text)
		text, _ := rewritten(m, at, c.title)
		if got := oneLine(strings.TrimPrefix(text, c.prelude)); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		} else if before, after := verdicts(t, m), verdicts(t, load(t, text)); !slices.Equal(before, after) {
			t.Errorf("%s: %q became %q", c.text, before, after)
		}
	}
}

func TestRewritesThatWouldChangeTheMeaningAreNotOffered(t *testing.T) {
	for text, title := range map[string]string{
		"run { ‸all s: State | no lit.s }":                                     toLetters, // G would demand a loop
		"check { ‸some s: State | some lit.s }":                                toLetters,
		"check { ‸all s: State | some t: s.*next | some lit.t }":               toLetters,
		"check { ‸all s: State | lit.s = lit.first }":                          toLetters,
		"check { ‸all s: State | some lit }":                                   toLetters,
		"check { ‸all s: State | finite or some t: s.*next | lit.t != lit.s }": toLetters,
		"check { ‸let l = lit.first | all s: State | lit.s = l }":              toLetters,
		"pred p { no lit } check { ‸all s: State | p or no lit.s }":            toLetters,
		"run { ‸G lit != Lamp }":                                               toNNF,
		"run { ‸some Lamp }":                                                   toEmbedding,
	} {
		m, at := loadAt(t, lamps+text)
		if got, offered := rewritten(m, at, title); offered {
			t.Errorf("%s became\n%s", text, got)
		}
	}
}

func TestRewritesBesideAnError(t *testing.T) {
	m := analyse(lamps + "fact { some missing } run { not G no lit }")
	at := m.Commands[0].Formula.Span
	if text, _ := rewritten(m, at, toNNF); !strings.HasSuffix(text, "run { F some lit }") {
		t.Errorf("got %s", text)
	}
}

func TestRenamingMendsMixedDialects(t *testing.T) {
	m := analyse("sig S { var on: set S } pred p[s, s': S] { always s' in s.on' } run p for 2 steps")
	text, _ := rewritten(m, m.Root.Funcs[0].NameSpan, toAlloy6)
	if load(t, text); text != "sig S { var on: set S } pred p[s, s_: S] { always s_ in s.on' } run p for 2 steps" {
		t.Errorf("got %s", text)
	}
}

func traps(m *model.Model) []source.Diagnostic {
	return slices.DeleteFunc(slices.Clone(m.Diagnostics), func(d source.Diagnostic) bool { return d.Code != "ignores-loops" })
}

func TestLivenessTrapIsMended(t *testing.T) {
	ordered := strings.Replace(relay, "trace", "util/ordering", 1)
	for _, text := range []string{
		relay + "check { all s: State | no lit.s implies some t: s.*next | some lit.t }",
		relay + "pred soon[s: State] { some t: s.^next | some lit.t } check { soon[first] }",
		ordered + "check { all s: State | some t: s.^next | some lit.t }",
	} {
		m := load(t, text)
		found := traps(m)
		if len(found) != 1 || len(found[0].Fixes) != 1 || !strings.HasPrefix(found[0].Span.Text(), "some t: s.") {
			t.Fatalf("%s: got %v", text, found)
		}
		mended := load(t, source.Apply(text, found[0].Fixes[0].Edits))
		if before, after := verdicts(t, m)[0], verdicts(t, mended)[0]; before == "unsat" || after != "unsat" || len(traps(mended)) > 0 {
			t.Errorf("%s: %s became %s", text, before, after)
		}
	}
}

func TestLivenessTrapStaysQuiet(t *testing.T) {
	for _, text := range []string{
		lamps + "check { all s: State | no lit.s implies finite or some t: s.*next | some lit.t }",
		lamps + "check { infinite implies some t: first.*next | some lit.t }",
		lamps + "fact { infinite } check { some t: first.*next | some lit.t }",
		lamps + "check { not some t: first.*next | some lit.t }",
		lamps + "run { some t: first.*next | some lit.t }",
		lamps + "check { G F some lit }",
		"open util/ordering[Key] sig Key {} check { all k: Key | some j: k.*next | j = k }",
	} {
		if found := traps(load(t, text)); len(found) > 0 {
			t.Errorf("%s: got %v", text, found)
		}
	}
}
