package server_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

const door = `one sig Door {}
var sig Open in Door {}
pred push[d: Door] { d not in Open and Open' = Open + d }
pred wait { some Open and Open' = Open }
fact { no Open and always (wait or some d: Door | push[d]) }
pred shut[d: Door] { d not in Open }
check StaysShut { all d: Door | always shut[d] }
`

// explainedOn waits for a diagnostic on some text whose message has a part.
func explainedOn(c *lsptest.Client, covered, part string) (found protocol.Diagnostic) {
	c.DiagnosticsWhen("m.als", func(all []protocol.Diagnostic) bool {
		return slices.ContainsFunc(all, func(d protocol.Diagnostic) bool {
			found = d
			return c.Covered("m.als", d.Range) == covered && strings.Contains(diagnosticText(d), part)
		})
	})
	return found
}

func requestAt(c *lsptest.Client, text string) map[string]any {
	request := c.Document("m.als")
	at := c.Position("m.als", strings.Index(c.Text("m.als"), text))
	request["position"], request["range"], request["context"] = at, protocol.Range{Start: at, End: at}, map[string]any{"diagnostics": []any{}}
	return request
}

func hoverText(c *lsptest.Client, text string) string {
	var hover struct {
		Contents any `json:"contents"`
	}
	c.Must("textDocument/hover", requestAt(c, text), &hover)
	return fmt.Sprint(hover.Contents)
}

func TestBlameFollowsEdits(t *testing.T) {
	c := start(t, lsptest.Config{})
	c.Open("m.als", door)
	for _, line := range []uint32{5, 6} {
		d := explainedOn(c, "check StaysShut", "why it fails")
		wantParts(t, diagnosticText(d), "in `shut`, with d = Door: `d not in Open` is false in state 1", "after push[Door]", "then, after wait")
		if at := d.RelatedInformation[0].Location.Range; at.Start.Line != line || c.Covered("m.als", at) != "d not in Open" {
			t.Errorf("the reason is at %+v", at)
		}
		wantParts(t, hoverText(c, "Open }\ncheck"), "`Open` in the counterexample to `check StaysShut`", "state 0: {}\nstate 1: Door")
		c.Edit("m.als", 0, 0, "-- a comment\n")
	}
	c.Replace("m.als", "always shut", "shut")
	if text := hoverText(c, "Open }\ncheck"); strings.Contains(text, "counterexample") {
		t.Errorf("the hover is stale: %s", text)
	}
	if d := explainedOn(c, "check StaysShut", "no counterexample"); strings.Contains(diagnosticText(d), "why") {
		t.Errorf("the reason is stale: %s", diagnosticText(d))
	}
}

func TestConflictIsMarkedOnceOnItsConstraints(t *testing.T) {
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A {}\nfact { some A and lone A }\nfact { no A }\ncheck One { one A }\ncheck Two { #A = 2 }\n")
	for range 2 {
		explainedOn(c, "check One", "the facts have no instance")
		explainedOn(c, "check Two", "the facts have no instance")
		d := diagnosticOn(t, c, "m.als", "some A")
		if fmt.Sprint(d.Code) != "conflicting-facts" || d.Severity != protocol.DiagnosticSeverityWarning || c.Covered("m.als", d.RelatedInformation[0].Location.Range) != "no A" {
			t.Errorf("%+v", d)
		}
		if codes := diagnosticCodes(c.Diagnostics("m.als")); len(codes) != 4 {
			t.Errorf("codes %v", codes)
		}
		c.Edit("m.als", 0, 0, "-- a comment\n")
	}
	c.Replace("m.als", "fact { no A }", "")
	c.Settled("m.als")
	if codes := diagnosticCodes(c.Diagnostics("m.als")); slices.Contains(codes, "conflicting-facts") {
		t.Errorf("codes %v", codes)
	}
}

func TestOverflowHasAQuickFix(t *testing.T) {
	c := start(t, lsptest.Config{})
	c.Open("m.als", "check Sum { plus[7, 1] > 0 } for 2\n")
	explainedOn(c, "plus[7, 1]", "relies on integer overflow")
	for _, at := range []string{"plus", "for 2"} {
		var actions any
		c.Must("textDocument/codeAction", requestAt(c, at), &actions)
		wantParts(t, fmt.Sprint(actions), "title:Widen the scope to 5 Int", "newText: but 5 Int")
	}
}

func TestEndlessSearchDoesNotHoldBackExplanations(t *testing.T) {
	c := start(t, lsptest.Config{})
	c.Open("hard.als", pigeons())
	mustExecute(t, c, "temper.runAll", "hard.als", nil, nil)
	c.Open("m.als", door)
	explainedOn(c, "check StaysShut", "why it fails")
}

func TestNextAndEvaluate(t *testing.T) {
	c := start(t, lsptest.Config{})
	c.Open("m.als", "enum Mark { Low, Mid, High }\none sig Dial { var at: Mark }\nrun Turn { Dial.at = Low and after always at' = at } for 2 steps\n")
	c.Run("m.als")
	evaluate := func(expression string, state int) (string, error) {
		var result struct {
			Text string `json:"text"`
		}
		err := c.Execute("temper.evaluate", "m.als", map[string]any{"id": "run Turn", "expression": expression, "state": state}, &result)
		return result.Text, err
	}
	step := map[string]any{"id": "run Turn", "kind": "step", "state": 0}
	var marks []string
	for range 2 {
		var next, current map[string]any
		mustExecute(t, c, "temper.next", "m.als", step, &next)
		c.Edit("m.als", 0, 0, "-- what was shown is not forgotten\n")
		mustExecute(t, c, "temper.instance", "m.als", step, &current)
		mark, err := evaluate("Dial.at", 1)
		if err != nil || next["html"] != current["html"] {
			t.Fatalf("%v; the next instance was\n%v\nbut the current one is\n%v", err, next["text"], current["text"])
		}
		explainedOn(c, "run Turn", "at = {Dial->"+mark+"}")
		marks = append(marks, mark)
	}
	if slices.Sort(marks); !slices.Equal(marks, []string{"High", "Mid"}) {
		t.Errorf("the steps led to %v", marks)
	}

	err := c.Execute("temper.next", "m.als", step, nil)
	wantErrorCode(t, err, -32803)
	wantParts(t, err.Error(), "there is no other step from state 0")
	wantErrorCode(t, c.Execute("temper.next", "m.als", map[string]any{"id": "run Turn", "kind": "colour"}, nil), -32602)
	_, err = evaluate("Dail", 0)
	wantErrorCode(t, err, -32803)
	wantParts(t, err.Error(), "`Dail` is not declared")
	_, err = evaluate("Dial", 2)
	wantParts(t, fmt.Sprint(err), "there is no state 2")
}

func TestNextHoldsUpNothing(t *testing.T) {
	c := start(t, lsptest.Config{})
	// There is one instance with one state, and no solver can tell whether there is one with two.
	c.Open("m.als", strings.Replace(pigeons(), "run Hard {",
		"var sig Lit in H0 {}\nrun Hard { (Lit = Lit') implies (Pigeon.hole = H0 and always no Lit) else", 1))
	c.Run("m.als")
	mustExecute(t, c, "temper.instance", "m.als", map[string]any{"id": "run Hard"}, nil)
	search := c.Request("workspace/executeCommand", map[string]any{
		"command": "temper.next", "arguments": []any{map[string]any{"uri": c.URI("m.als"), "id": "run Hard"}},
	})
	var result map[string]any
	if mustExecute(t, c, "temper.evaluate", "m.als", map[string]any{"id": "run Hard", "expression": "P3.hole"}, &result); result["text"] != "H0" {
		t.Errorf("the value is %v", result)
	}
	number, _ := search.Number()
	c.Notify("$/cancelRequest", map[string]any{"id": number})
	wantErrorCode(t, c.Response(search, nil), protocol.CodeRequestCancelled)
}

func TestHoverLeadsWithTheEmbedding(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	long := strings.Repeat(" and (Door in ajar implies X (Locked in ajar or no Locked))", 8)
	c.Open("m.als", doors+"check Long { F (some Door"+long+") }\n")
	c.Run("m.als")
	for _, operator := range []string{"G (d not", "F (some Door"} {
		text := hoverText(c, operator)
		above, below, _ := strings.Cut(text, "-- Embedding in Alloy")
		if !strings.Contains(above, "value:```alloy\n-- NNF") || strings.Count(above, "\n") > 6 {
			t.Errorf("the embedding is not at the top of:\n%s", text)
		}
		wantParts(t, below, "in the counterexample to", "`"+operator[:1]+" p`")
	}
	wantParts(t, hoverText(c, "F (some Door"), "The whole NNF of its negation")
}
