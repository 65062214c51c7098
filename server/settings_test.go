package server_test

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server"
	"temper/server/internal/lsptest"
)

func TestCheckOnSave(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"temper":{"check":"save"}}`})
	c.Open("doors.als", doors)
	awaitOutcome(t, c, "doors.als", "check Safety", "sat")
	mendDoors(c)
	if state := c.Settled("doors.als").Command("check Safety").State; state != "idle" {
		t.Errorf("before saving, the command is %s", state)
	}
	c.Save("doors.als")
	awaitOutcome(t, c, "doors.als", "check Safety", "unsat")
}

func TestSettingsChangeWhileRunning(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("a.als", "run Wraps { plus[7, 1] < 0 }\npred even[n: Int] { n = 0 or even[minus[n, 2]] }\nrun Recurs { even[2] }\n")
	awaitState(t, c, "a.als", "run Wraps", "idle")
	c.Configure(`{"check":"typing"}`)
	awaitOutcome(t, c, "a.als", "run Wraps", "sat")
	awaitOutcome(t, c, "a.als", "run Recurs", "error")
	c.Configure(`{"check":"typing","noOverflow":true,"unroll":3}`)
	awaitOutcome(t, c, "a.als", "run Wraps", "unsat")
	awaitOutcome(t, c, "a.als", "run Recurs", "sat")
	c.Configure(`{}`)
	awaitState(t, c, "a.als", "run Wraps", "idle")
}

func TestBudgetChangesWhileRunning(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons())
	awaitState(t, c, "hard.als", "run Hard", "running")
	c.Configure(`{"budget":0.01}`)
	awaitOutcome(t, c, "hard.als", "run Hard", "timeout")
	c.Configure(`{"budget":600}`)
	awaitState(t, c, "hard.als", "run Hard", "running")
	c.Configure(noChecks)
	awaitState(t, c, "hard.als", "run Hard", "idle")
}

func TestMissingSolverIsNoVerdict(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: fmt.Sprintf(`{"solver":%q}`, filepath.Join(t.TempDir(), "absent-solver"))})
	c.Open("doors.als", doors)
	wantParts(t, awaitOutcome(t, c, "doors.als", "check Safety", "error").Headline, "absent-solver")
}

func TestBadSettingsGetAMessageAndTheDefault(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{
		Settings: `{"check":"never","budget":-1,"solver":3,"noOverflow":"yes","unroll":1.5,"logLevel":"loud","inlayHints":true,"path":"the client's own"}`,
	})
	c.Open("doors.als", doors)
	awaitOutcome(t, c, "doors.als", "check Safety", "sat")
	wantParts(t, awaitShown(c, "temper.check"), `"typing", "save" or "request", not "never"`)
	if shown := lsptest.All[protocol.ShowMessageParams](c, "window/showMessage"); len(shown) != 7 {
		t.Errorf("want one message for each bad value, got %+v", shown)
	}
}

func TestLogLevel(t *testing.T) {
	t.Parallel()
	for level, want := range map[string]bool{"debug": true, "info": false} {
		var log strings.Builder
		c := lsptest.Start(t, func(ctx context.Context, in io.Reader, out io.Writer) int {
			return server.Serve(ctx, in, out, server.Options{Log: &log})
		}, lsptest.Config{Capabilities: "{}", Settings: `{"logLevel":"` + level + `"}`})
		c.Notify("no/such", nil)
		c.Hangup()
		if strings.Contains(log.String(), "no/such") != want {
			t.Errorf("at level %s the log is\n%s", level, log.String())
		}
	}
}
