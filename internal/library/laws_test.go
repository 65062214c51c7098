package library_test

import (
	"context"
	"io/fs"
	"testing"

	"temper/check"
	"temper/internal/source"
	"temper/syntax"
	"temper/translate"
)

func outcomes(t *testing.T, text string) (got []string) {
	t.Helper()
	noFiles := func(string) (*syntax.Parsed, error) { return nil, fs.ErrNotExist }
	m := translate.Load(syntax.Parse(source.NewFile("model.als", text)), noFiles)
	if source.HasErrors(m.Diagnostics) {
		t.Fatalf("%s: %+v", text, m.Diagnostics)
	}
	for _, command := range m.Commands {
		got = append(got, string(check.Decide(context.Background(), m, command, check.Options{}).Outcome))
	}
	return got
}

func TestTraceLaws(t *testing.T) {
	for i, got := range outcomes(t, traceLaws) {
		if got != traceOutcomes[i] {
			t.Errorf("command %d is %s", i, got)
		}
	}
}

// TestLaws gives each module a check that needs no Analyzer.
func TestLaws(t *testing.T) {
	for module, law := range map[string]string{
		"ordering[E]": "all disj a, b: E | m/larger[a, b] = m/max[a + b] and m/smaller[a, b] in m/prevs[m/larger[a, b]]",
		"integer":     "all a: Int, b: Int - 0 | plus[mul[div[a, b], b], rem[a, b]] = a and signum[mul[signum[b], signum[b]]] = 1",
		"boolean":     "all p, q: Bool | Xor[p, q] = And[Or[p, q], Nand[p, q]] and Nor[p, q] = Not[Or[p, q]]",
		"natural":     "all a, b: Natural | some m/add[a, b] implies m/sub[m/add[a, b], b] = a and m/mul[a, One] = a",
		"relation":    "all r: E -> E | acyclic[r, E] implies partialOrder[E <: *r, E] and dom[r] = ran[~r]",
		"ternary":     "all t: E -> E -> E | flip13[t] = flip12[flip23[flip12[t]]] and select13[t] = select12[flip23[t]]",
		"graph[E]":    "all r: E -> E | tree[r] implies weaklyConnected[r] and lone roots[r] and not (some E and ring[r])",
		"sequniv":     "all s: seq E, e: E | #s < 3 implies m/butlast[m/add[s, e]] = s and m/rest[m/insert[s, 0, e]] = s and m/append[s, 0 -> e] = m/add[s, e]",
		"seqrel[E]":   "all s: SeqIdx -> E, e: E | isSeq[s] and some afterLastIdx[s] implies m/last[m/add[s, e]] = e and delete[insert[s, firstIdx, e], firstIdx] = s",
		"sequence[E]": "all s, t: Seq, e: E | m/add[s, e, t] implies m/last[t] = e and startsWith[t, s] and not isEmpty[t]",
		"time":        "dynamicSet[E].first = E and Time = first.*next",
	} {
		got := outcomes(t, "open util/"+module+" as m\nsig E {}\ncheck { "+law+" }\nrun { some E }")
		if got[0] != "unsat" || got[1] != "sat" {
			t.Errorf("util/%s: %v", module, got)
		}
	}
}
