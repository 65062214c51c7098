package server_test

import (
	"fmt"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// These tests need requests or texts that a marker cannot describe.

func openAt(t *testing.T, capabilities, text, place string) *markerRun {
	c := start(t, lsptest.Config{Capabilities: capabilities, Settings: `{"check":"request"}`})
	c.Open("main.als", text)
	return &markerRun{Client: c, t: t, name: "main.als", offset: strings.Index(text, place)}
}

func titlesFor(r *markerRun, context jsonObject) string {
	return joinLines(askFor[[]offeredAction](r, "codeAction", jsonObject{"context": context}), func(a offeredAction) string { return a.Title })
}

func TestActionsOfTheKindsAskedFor(t *testing.T) {
	r := openAt(t, "", "sig A {}\nassert Few { not (some A or no A) }\n", "not")
	for kind, want := range map[string]string{
		"quickfix":        "Add `check Few for 3`",
		"refactor":        "Rewrite to negation normal form",
		"source.export":   "Export the model for the Alloy Analyzer",
		"source":          "Run `check Few`\nExport the model for the Alloy Analyzer",
		"refactor.inline": "",
	} {
		if got := titlesFor(r, jsonObject{"diagnostics": []any{}, "only": []string{kind}}); got != want {
			t.Errorf("%s: got %q, want %q", kind, got, want)
		}
	}
}

func TestFixForADiagnosticAwayFromTheCursor(t *testing.T) {
	r := openAt(t, "", "sig Person {}\nfact { some Persn }\n", "fact")
	wantParts(t, titlesFor(r, jsonObject{"diagnostics": r.Diagnostics(r.name)}), "Change to `Person`")
}

func TestRewritesAreResolvedOnDemand(t *testing.T) {
	const resolving = `{"textDocument": {"codeAction": {"dataSupport": true, "resolveSupport": {"properties": ["edit"]},
		"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["refactor"]}}}}}`
	r := openAt(t, resolving, "sig A, B {}\nfact { not (some A or no B) }\n", "not")
	offered := askFor[[]protocol.CodeAction](r, "codeAction", jsonObject{"context": jsonObject{"diagnostics": []any{}}})[0]
	if offered.Edit != nil {
		t.Errorf("%q comes with its edits", offered.Title)
	}
	var resolved protocol.CodeAction
	r.Must("codeAction/resolve", offered, &resolved)
	wantParts(t, r.editedFiles(resolved.Edit)[r.name], "no A", "some B")

	r.Replace(r.name, "some A", "lone A")
	wantParts(t, fmt.Sprint(r.Call("codeAction/resolve", offered, &resolved)), "has changed")
}

func TestExportActionRuns(t *testing.T) {
	r := openAt(t, "", "open trace[State]\nsig State { on: set State }\nfact { G some on }\n", "open")
	actions := askFor[[]protocol.CodeAction](r, "codeAction", jsonObject{"context": jsonObject{"diagnostics": []any{}, "only": []string{"source"}}})
	var exported struct {
		Root string `json:"root"`
	}
	r.Must("workspace/executeCommand", jsonObject{"command": actions[0].Command.Command, "arguments": actions[0].Command.Arguments}, &exported)
	wantParts(t, exported.Root, "infinite")
}

func TestTheLibraryIsReadOnly(t *testing.T) {
	r := openAt(t, "", "open util/ordering[A]\nsig A {}\nfact { some first }\n", "first")
	declared := askFor[[]protocol.Location](r, "definition", nil)[0]
	r.name = string(declared.URI)
	r.offset, r.argument = r.Offset(r.name, declared.Range.Start), "start"
	wantParts(t, r.hover(), "fun first")
	wantParts(t, r.rename(), "refused", "cannot be changed")
}

func TestRequestsInDeeplyNestedText(t *testing.T) {
	depth := 20_000
	if testing.Short() {
		depth = 1_000
	}
	for name, opener := range map[string]string{"parentheses": "(", "joins": "f[", "quantifiers": "all a: A | "} {
		t.Run(name, func(t *testing.T) {
			text := "sig A { f: set A }\nfact { " + strings.Repeat(opener, depth) + "A."
			r := openAt(t, "", text, "")
			r.offset = len(text)
			if got := r.completions(); !strings.HasPrefix(got, "[f]") {
				t.Errorf("completions: %.100s", got)
			}
			r.offset /= 2
			r.hover()
			r.signatures()
			askFor[protocol.LSPAny](r, "selectionRange", jsonObject{"positions": []any{r.Position(r.name, r.offset)}})
			r.folds()
			r.actions()
		})
	}
}
