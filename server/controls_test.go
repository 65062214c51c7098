package server_test

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// lensless is a client like Helix or Eglot, except that it also hears the status.
const lensless = `{
	"workspace": {"applyEdit": true},
	"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}},
	"experimental": {"temperStatus": true}
}`

type codeAction struct {
	Title   string                  `json:"title"`
	Edit    *protocol.WorkspaceEdit `json:"edit"`
	Command protocol.LSPAny         `json:"command"`
}

func actionAt(t *testing.T, c *lsptest.Client, text, title string) codeAction {
	t.Helper()
	var actions []codeAction
	c.Must("textDocument/codeAction", requestAt(c, text), &actions)
	i := slices.IndexFunc(actions, func(a codeAction) bool { return a.Title == title })
	if i < 0 {
		t.Fatalf("%q is not among:\n%s", title, joinLines(actions, func(a codeAction) string { return a.Title }))
	}
	return actions[i]
}

func pick(t *testing.T, c *lsptest.Client, text, title string) {
	t.Helper()
	c.Must("workspace/executeCommand", string(actionAt(t, c, text, title).Command), nil)
}

func TestActionsDoAllThatLensesDo(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Capabilities: lensless, Settings: noChecks})
	c.Open("m.als", doors)
	pick(t, c, "G (d not", "Run `check Safety`")
	awaitOutcome(t, c, "m.als", "check Safety", "sat")
	pick(t, c, "check Safety", "Show the counterexample to `check Safety` as text")
	wantParts(t, awaitShown(c, "instance.txt"), "d = Door", "ajar")

	pick(t, c, "check Safety", "Find another counterexample to `check Safety`")
	if found := explore(t, c, "instance", "check Safety", nil); found.Number != 2 {
		t.Errorf("instance %d is on show", found.Number)
	}
	pick(t, c, "check Safety", "Add the counterexample to `check Safety` as a test")
	asked := lsptest.Await(c, "workspace/applyEdit", func(protocol.ApplyWorkspaceEditParams) bool { return true })
	applyEdit(c, &asked.Edit)
	if all := c.Run("m.als").Commands; len(all) != 3 || all[2].Outcome != "sat" || !strings.HasSuffix(all[2].Headline, "as expected") {
		t.Errorf("got %+v in:\n%s", all, c.Text("m.als"))
	}

	c.Replace("m.als", "some d: Door |", "some d: Door - Locked |")
	c.Run("m.als")
	pick(t, c, "check Safety", "Certify `check Safety`")
	awaitCommand(c, "check Safety", func(c lsptest.Command) bool { return c.Certified })

	c.Open("m.als", pigeons())
	pick(t, c, "run Hard", "Run `run Hard`")
	pick(t, c, "run Hard", "Cancel `run Hard`")
	awaitState(t, c, "m.als", "run Hard", "cancelled")
}

func TestTraceOpensAsText(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", doors)
	c.Run("m.als")
	pick(t, c, "check Safety", "Show the counterexample to `check Safety` as text")
	shown := lsptest.All[protocol.ShowDocumentParams](c, "window/showDocument")[0]
	if wantParts(t, c.Text(string(shown.URI)), "check Safety: counterexample with 2 states", "d = Door"); *shown.External {
		t.Error("it opened outside the editor")
	}
}

func TestVerdictShowsOnceOnItsLine(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Capabilities: `{"textDocument":{"inlayHint":{},"codeLens":{}},"experimental":{"temperStatus":true}}`})
	c.Open("m.als", "sig A {}\ncheck { no A }\n")
	if unnamed := awaitExplained(c, "check check$1"); strings.Contains(unnamed.Title, "$") || !strings.HasPrefix(unnamed.Title, "check") {
		t.Errorf("the title is %q", unnamed.Title)
	}
	for _, hints := range []string{"true", "false"} {
		c.Notify("workspace/didChangeConfiguration", `{"settings":{"inlayHints":{"verdicts":`+hints+`}}}`)
		titles, _ := lensTitles(c, "m.als")
		line := strings.Join(titles, " | ") + hinted(c, "m.als")
		if strings.Count(line, "counterexample found") != 1 || !slices.Contains(titles, "Show counterexample") {
			t.Errorf("with hints %s, the line reads %s", hints, line)
		}
	}
}
