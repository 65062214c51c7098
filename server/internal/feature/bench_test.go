package feature_test

import (
	"fmt"
	"strings"
	"testing"

	"temper/internal/model"
	"temper/internal/source"
	"temper/server/internal/feature"
	"temper/syntax"
	"temper/translate"
)

// BenchmarkRequests asks in the middle of a model of 2,000 lines.
func BenchmarkRequests(b *testing.B) {
	text := "open trace[State]\nsig State {}\n"
	for i := range 200 {
		text += fmt.Sprintf(`sig Node%d {
  peer%[1]d: lone Node%[1]d,
  inbox%[1]d: Node%[1]d -> State
}
pred idle%[1]d[n: Node%[1]d] { no n.inbox%[1]d }
assert Drains%[1]d {
  all n: Node%[1]d, m: n.peer%[1]d |
    G (m in n.inbox%[1]d implies F idle%[1]d[m.peer%[1]d])
}
check Drains%[1]d for 3 but 6 State
`, i)
	}
	parsed := syntax.Parse(source.NewFile("large.als", text))
	m := translate.Load(parsed, nil)
	if source.HasErrors(m.Diagnostics) {
		b.Fatal(m.Diagnostics)
	}
	formula, dot := strings.Index(text, "G (m in n.inbox100"), strings.Index(text, "peer100])")
	unknown := func(*model.Command) (found, known bool) { return false, false }
	cursor := source.Span{File: parsed.File.Source, Start: formula, End: formula}
	for name, request := range map[string]func(){
		"hover":      func() { text, _ := feature.Hover(m, formula); text.Markdown() },
		"completion": func() { feature.Complete(parsed, m, dot, nil) },
		"signature":  func() { feature.Signatures(parsed, m, dot) },
		"tokens":     func() { feature.Tokens(m) },
		"actions": func() {
			feature.Actions(m, feature.ActionRequest{At: cursor, Verdicts: unknown, Wanted: anyKind, Draft: true})
		},
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				request()
			}
		})
	}
}
