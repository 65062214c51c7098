package server_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"temper/server"
	"temper/server/internal/lsptest"
)

// userEnvironment is the environment before TestMain changes it.
var userEnvironment = os.Environ()

// TestMain keeps the copies of the library out of the user's own cache folder.
func TestMain(m *testing.M) {
	home, err := os.MkdirTemp("", "temper-test-")
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		err = errors.Join(err, os.Setenv(name, home))
	}
	if err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(home) }()
	m.Run()
}

func serveInProcess(ctx context.Context, in io.Reader, out io.Writer) int {
	return server.Serve(ctx, in, out, server.Options{Version: "test"})
}

func start(t testing.TB, config lsptest.Config) *lsptest.Client {
	t.Helper()
	return lsptest.Start(t, serveInProcess, config)
}

// pigeons has a command that no solver finishes: pigeons and holes are in a declared order, so there is no
// symmetry to break, and there is one hole too few.
func pigeons() string {
	names := func(prefix string, n int) string {
		var all []string
		for i := range n {
			all = append(all, fmt.Sprint(prefix, i))
		}
		return strings.Join(all, ", ")
	}
	return `enum Hole { ` + names("H", 17) + ` }
enum Pigeon { ` + names("P", 18) + ` }
one sig Loft { at: Pigeon -> one Hole }
fun hole: Pigeon -> Hole { Loft.at }
run Hard { all disj p, q: Pigeon | p.hole != q.hole }
`
}

func diagnosticText(d protocol.Diagnostic) string { return fmt.Sprint(d.Message) }

func diagnosticCodes(diagnostics []protocol.Diagnostic) []string {
	var all []string
	for _, d := range diagnostics {
		all = append(all, fmt.Sprint(d.Code))
	}
	return all
}

func hasErrors(diagnostics []protocol.Diagnostic) bool {
	return slices.ContainsFunc(diagnostics, func(d protocol.Diagnostic) bool { return d.Severity == protocol.DiagnosticSeverityError })
}

// diagnosticOn finds the one diagnostic that underlines some text.
func diagnosticOn(t *testing.T, c *lsptest.Client, name, text string) protocol.Diagnostic {
	t.Helper()
	all := c.Diagnostics(name)
	found := slices.DeleteFunc(slices.Clone(all), func(d protocol.Diagnostic) bool { return c.Covered(name, d.Range) != text })
	if len(found) != 1 {
		t.Fatalf("%d diagnostics underline %q, among %+v", len(found), text, all)
	}
	return found[0]
}

func awaitState(t testing.TB, c *lsptest.Client, name, id, state string) lsptest.Command {
	t.Helper()
	return c.StatusWhen(name, func(s lsptest.Status) bool { return s.Command(id).State == state }).Command(id)
}

func awaitOutcome(t testing.TB, c *lsptest.Client, name, id, outcome string) lsptest.Command {
	t.Helper()
	return c.StatusWhen(name, func(s lsptest.Status) bool { return s.Command(id).Outcome == outcome }).Command(id)
}

func mustExecute(t testing.TB, c *lsptest.Client, command, name string, fields map[string]any, result any) {
	t.Helper()
	if err := c.Execute(command, name, fields, result); err != nil {
		t.Fatalf("%s: %v", command, err)
	}
}

func wantErrorCode(t *testing.T, err error, code jsonrpc2.Code) {
	t.Helper()
	if coded, ok := errors.AsType[*jsonrpc2.Error](err); !ok || coded.Code != code {
		t.Fatalf("got error %#v, want code %d", err, code)
	}
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%.2000s", part, text)
		}
	}
}

func awaitShown(c *lsptest.Client, part string) string {
	return lsptest.Await(c, "window/showMessage", func(p protocol.ShowMessageParams) bool { return strings.Contains(p.Message, part) }).Message
}
