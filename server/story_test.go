package server_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// doors lets a locked door open, and need never open a door at all.
const doors = `open trace[State]
sig State {}
sig Door { ajar: set State }
sig Locked in Door {}

pred push[d: Door, s, t: State] { ajar.t = ajar.s + d }
pred wait[s, t: State] { ajar.t = ajar.s }

fact Init { no ajar.first }
fact Trans { all s: State, t: s.next | wait[s, t] or some d: Door | push[d, s, t] }

assert Safety { all d: Locked | G (d not in ajar) }
assert Liveness { all d: Door | F (d in ajar) }
check Safety for 2 but 4 State
check Liveness for 2 but 4 State
`

func mendDoors(c *lsptest.Client) {
	c.Replace("doors.als", "some d: Door |", "some d: Door - Locked |")
}

func TestStory(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noProofs})
	c.Open("doors.als", doors)
	c.Settled("doors.als")

	safety := diagnosticOn(t, c, "doors.als", "check Safety")
	headline, trace, _ := strings.Cut(diagnosticText(safety), "\n")
	if headline != "counterexample with 2 states" || safety.Severity != protocol.DiagnosticSeverityError {
		t.Errorf("got %q with severity %d", headline, safety.Severity)
	}
	wantParts(t, trace, "d = Door", "ajar")
	if related := safety.RelatedInformation; len(related) == 0 || related[len(related)-1].Location.Range.Start.Line != 11 {
		t.Errorf("the verdict is not linked to its assertion: %+v", related)
	}
	wantParts(t, diagnosticText(diagnosticOn(t, c, "doors.als", "check Liveness")), "counterexample with 1 state", "loop")

	mendDoors(c)
	c.Settled("doors.als")
	safety = diagnosticOn(t, c, "doors.als", "check Safety")
	if got := diagnosticText(safety); got != "no counterexample within 2 but 1..4 State" || safety.Severity != protocol.DiagnosticSeverityHint {
		t.Errorf("after the fix, got %q with severity %d", got, safety.Severity)
	}
}

func TestSeverityOfVerdicts(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("a.als", `sig A {}
run Some { some A }
run None { some A and no A }
run Unwanted { some A } expect 0
check Known { no A } expect 1
assert Forgotten { lone A }
`)
	status := c.Settled("a.als")
	for text, want := range map[string]string{
		"run Some": "instance 4", "run None": "no-instance 2", "run Unwanted": "instance 1",
		"check Known": "counterexample 4", "Forgotten": "counterexample 1",
	} {
		if d := diagnosticOn(t, c, "a.als", text); fmt.Sprintf("%v %d", d.Code, d.Severity) != want {
			t.Errorf("%s: got %v %d, want %s", text, d.Code, d.Severity, want)
		}
	}
	wantParts(t, diagnosticText(diagnosticOn(t, c, "a.als", "Forgotten")), "no command checks this assertion", "default scope")
	if !status.Command("assert Forgotten").Implicit || status.Command("run Some").Implicit {
		t.Errorf("wrong commands are implicit: %+v", status)
	}
}

func TestModelWithoutCommands(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("a.als", "sig A {}\nfact { some A }\n")
	if status := c.Settled("a.als"); len(status.Commands) != 1 || !status.Commands[0].HasInstance || len(c.Diagnostics("a.als")) > 0 {
		t.Errorf("got %+v and %+v", status, c.Diagnostics("a.als"))
	}
	c.Replace("a.als", "some A", "some A and no A")
	c.Settled("a.als")
	wantParts(t, diagnosticText(diagnosticOn(t, c, "a.als", "A")), "no instance", "has no command")
}

func lensTitles(c *lsptest.Client, name string) (titles []string, lenses []protocol.CodeLens) {
	c.Must("textDocument/codeLens", c.Document(name), &lenses)
	for _, lens := range lenses {
		titles = append(titles, lens.Command.Title)
	}
	return titles, lenses
}

func TestLensesLeadFromRunToInstance(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"check":"request"}`})
	click := func(lens protocol.CodeLens) {
		c.Must("workspace/executeCommand", &protocol.ExecuteCommandParams{Command: lens.Command.Command, Arguments: lens.Command.Arguments}, nil)
	}
	c.Open("doors.als", doors)
	titles, lenses := lensTitles(c, "doors.als")
	if !slices.Equal(titles, []string{"Run", "Run"}) {
		t.Fatalf("got lenses %q", titles)
	}
	c.Settled("doors.als")
	c.Forget()
	click(lenses[0])
	awaitState(t, c, "doors.als", "check Safety", "done")
	lsptest.Await(c, "workspace/codeLens/refresh", func(any) bool { return true })
	lsptest.Await(c, "workspace/inlayHint/refresh", func(any) bool { return true })

	titles, lenses = lensTitles(c, "doors.als")
	if !slices.Equal(titles, []string{"counterexample with 2 states", "Show counterexample", "Run"}) {
		t.Fatalf("got lenses %q", titles)
	}
	click(lenses[1])
	if shown := lsptest.All[protocol.ShowDocumentParams](c, "window/showDocument"); len(shown) != 1 || !*shown[0].External {
		t.Errorf("got %+v", shown)
	}
}

// hinted returns the lines of a document that have hints, with the hints written in.
func hinted(c *lsptest.Client, name string) string {
	text, params := c.Text(name), c.Document(name)
	params["range"] = protocol.Range{End: c.Position(name, len(text))}
	var hints []protocol.InlayHint
	c.Must("textDocument/inlayHint", params, &hints)
	slices.SortFunc(hints, func(a, b protocol.InlayHint) int { return c.Offset(name, b.Position) - c.Offset(name, a.Position) })
	for _, hint := range hints {
		at := c.Offset(name, hint.Position)
		text = fmt.Sprintf("%s«%v»%s", text[:at], hint.Label, text[at:])
	}
	return strings.Join(slices.DeleteFunc(strings.Split(text, "\n"), func(line string) bool { return !strings.Contains(line, "«") }), "\n")
}

func TestInlayHints(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("doors.als", doors)
	c.Settled("doors.als")
	want := "check Safety for 2 but 4 State«counterexample with 2 states»\ncheck Liveness for 2 but 4 State«counterexample with 1 state»"
	if got := hinted(c, "doors.als"); got != want {
		t.Errorf("got\n%s", got)
	}
	c.Notify("workspace/didChangeConfiguration", `{"settings":{"temper":{"inlayHints":{"verdicts":false,"implicitState":true}}}}`)
	want = "assert Safety { all d: Locked | G (d not in ajar«@now») }\nassert Liveness { all d: Door | F (d in ajar«@now») }"
	if got := hinted(c, "doors.als"); got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestPlainClientGetsOnlyDiagnostics(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Capabilities: "{}"})
	c.Open("doors.als", doors)
	found := c.DiagnosticsWhen("doors.als", func(all []protocol.Diagnostic) bool { return len(all) == 2 })
	wantParts(t, diagnosticText(found[0]), "doors.als:12:8: the assertion `Safety`")
	mustExecute(t, c, "temper.showInstance", "doors.als", map[string]any{"id": "check Safety"}, nil)
	awaitShown(c, "instance.html")
	for _, method := range []string{
		"temper/status", "$/progress", "window/workDoneProgress/create", "window/showDocument", "client/registerCapability",
		"workspace/configuration", "workspace/codeLens/refresh", "workspace/inlayHint/refresh",
	} {
		if len(lsptest.All[any](c, method)) > 0 {
			t.Errorf("the client got %s", method)
		}
	}
}

// Where Enter accepts a completion, it must not change a line that the user has finished.
func TestFinishedLinesAreNotCompleted(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	const model = "sig Lift { calls: set Lift }\npred call[l: Lift] {}\nsig Calls, L {}\n"
	for line, want := range map[string]string{
		"fact { no calls": "calls", "fact { all l: Lift | l.call": "call", "fact { some L": "L", "fact { call": "call",
		"run {} for 3": "", "/* a comment */": "", "run {} for 3 but 1..": "", "fact { some Lift.": "calls",
	} {
		c.Open("m.als", model+line)
		params := c.Document("m.als")
		params["position"] = c.Position("m.als", len(model+line))
		if last := line[len(line)-1:]; last == "." || last == "/" {
			params["context"] = map[string]any{"triggerKind": 2, "triggerCharacter": last}
		}
		var list protocol.CompletionList
		c.Must("textDocument/completion", params, &list)
		got := ""
		if len(list.Items) > 0 {
			got = list.Items[0].TextEdit.(*protocol.TextEdit).NewText
		}
		if got != want {
			t.Errorf("after %q, the first item writes %q, want %q", line, got, want)
		}
	}
}
