package server_test

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

// Versions alternate between a model that passes and one that fails, so a stale verdict shows.
func TestNoVerdictForOlderText(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("a.als", "sig A {}\nfact { lone A }\ncheck Few { lone A }\n")
	for i := range 120 {
		if i%2 == 0 {
			c.Replace("a.als", "fact { lone", "fact { some")
		} else {
			c.Replace("a.als", "fact { some", "fact { lone")
		}
		mustExecute(t, c, "temper.runAll", "a.als", map[string]any{"wait": i%3 == 0}, nil)
		if i%15 == 0 {
			c.Settled("a.als")
		}
	}
	var version int32
	seen := map[string]bool{}
	for _, published := range lsptest.All[lsptest.Published](c, "textDocument/publishDiagnostics") {
		if published.Version < version {
			t.Fatalf("version %d came after %d", published.Version, version)
		}
		version = published.Version
		for _, code := range diagnosticCodes(published.Diagnostics) {
			if seen[code] = true; code != []string{"counterexample", "no-counterexample"}[version%2] {
				t.Fatalf("version %d got %s", version, code)
			}
		}
	}
	if len(seen) != 2 {
		t.Errorf("saw only %v", seen)
	}
}

// With checks on request, a verdict after an edit can only have been kept.
func TestVerdictsOutliveEditsThatCannotChangeThem(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	states := func() (all string) {
		// Explaining makes a trace smaller, and adds to its message.
		explained := c.StatusWhen("doors.als", func(s lsptest.Status) bool {
			return !slices.ContainsFunc(s.Commands, func(c lsptest.Command) bool { return c.Explaining })
		})
		for _, command := range explained.Commands {
			all += command.State + " "
		}
		return all
	}
	c.Open("doors.als", doors)
	c.Run("doors.als")
	awaitState(t, c, "doors.als", "check Liveness", "done")
	awaitState(t, c, "doors.als", "check Safety", "done")
	states()
	before := diagnosticText(diagnosticOn(t, c, "doors.als", "check Safety"))
	for _, step := range []struct{ old, text, want string }{
		{"sig State", "-- a comment\n\nsig   State", "done done "},
		{"F (d in ajar)", "F (d in ajar or d in Locked)", "done idle "},
		{"no ajar.first", "no ajar.firs", "blocked blocked "},
		{"no ajar.firs", "no ajar.first", "done idle "},
	} {
		c.Replace("doors.als", step.old, step.text)
		if got := states(); got != step.want {
			t.Fatalf("after typing %q: got %s, want %s", step.text, got, step.want)
		}
		if strings.HasPrefix(step.want, "blocked") {
			if codes := diagnosticCodes(c.Diagnostics("doors.als")); slices.Contains(codes, "counterexample") {
				t.Errorf("an invalid model has verdicts: %v", codes)
			}
		} else if after := diagnosticText(diagnosticOn(t, c, "doors.als", "check Safety")); after != before {
			t.Errorf("the trace became\n%s\nand was\n%s", after, before)
		}
	}
	mendDoors(c)
	if got := states(); got != "idle idle " || len(c.Diagnostics("doors.als")) > 0 {
		t.Errorf("a changed fact left %s and %+v", got, c.Diagnostics("doors.als"))
	}
}

func TestHardCommandsDoNotStarveOthers(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons()+strings.Repeat("run Hard { all disj p, q: Pigeon | p.hole != q.hole }\n", 4)+"run Easy {}\n")
	awaitOutcome(t, c, "hard.als", "run Easy", "sat")
	c.Open("doors.als", doors)
	awaitOutcome(t, c, "doors.als", "check Safety", "sat")
	awaitState(t, c, "hard.als", "run Hard #5", "running")
}

func TestBudgetAndRunWithoutIt(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":0.2}`})
	c.Open("a.als", "var sig A {}\nfact { always some s: set A | eventually s = A }\ncheck Endless { always A in A } for 2 but 1.. steps\n")
	awaitOutcome(t, c, "a.als", "check Endless", "timeout")
	d := diagnosticOn(t, c, "a.als", "check Endless")
	if wantParts(t, diagnosticText(d), "out of time; finished"); d.Severity != protocol.DiagnosticSeverityInformation {
		t.Errorf("got severity %d", d.Severity)
	}

	mustExecute(t, c, "temper.run", "a.als", map[string]any{"id": "check Endless"}, nil)
	c.Replace("a.als", "var sig", "-- this does not stop it\nvar sig")
	c.StatusWhen("a.als", func(s lsptest.Status) bool {
		return s.Commands[0].State == "running" && s.Commands[0].Milliseconds > 300
	})
	mustExecute(t, c, "temper.cancel", "a.als", map[string]any{"id": "check Endless"}, nil)
	awaitState(t, c, "a.als", "check Endless", "cancelled")
	c.Replace("a.als", "stop", "restart")
	if state := c.Settled("a.als").Commands[0].State; state != "cancelled" {
		t.Errorf("after a comment, the command is %s", state)
	}
}

func TestEditReplacesTheSolve(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons())
	awaitState(t, c, "hard.als", "run Hard", "running")
	c.Replace("hard.als", "!=", "=")
	awaitOutcome(t, c, "hard.als", "run Hard", "sat")
}

type progressParams struct {
	Token string `json:"token"`
	Value struct {
		Kind        string `json:"kind"`
		Message     string `json:"message"`
		Cancellable bool   `json:"cancellable"`
	} `json:"value"`
}

func awaitProgress(c *lsptest.Client, kind string) progressParams {
	return lsptest.Await(c, "$/progress", func(p progressParams) bool { return p.Value.Kind == kind })
}

func TestProgressCanBeCancelled(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons())
	begun := awaitProgress(c, "begin")
	created := lsptest.All[progressParams](c, "window/workDoneProgress/create")
	if len(created) != 1 || created[0].Token != begun.Token || !begun.Value.Cancellable {
		t.Fatalf("created %+v and began %+v", created, begun)
	}
	lsptest.Await(c, "$/progress", func(p progressParams) bool { return p.Value.Message == "run Hard; 0 of 1 done" })
	c.Notify("window/workDoneProgress/cancel", map[string]any{"token": begun.Token})
	awaitState(t, c, "hard.als", "run Hard", "cancelled")
	awaitProgress(c, "end")
}

func TestClosingAFileThatIsBeingSolved(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons()+"run Easy {}\n")
	awaitOutcome(t, c, "hard.als", "run Easy", "sat")
	awaitProgress(c, "begin")
	waiting := c.Request("workspace/executeCommand", `{"command":"temper.runAll","arguments":[{"uri":"`+string(c.URI("hard.als"))+`","wait":true}]}`)
	c.Close("hard.als")
	wantErrorCode(t, c.Response(waiting, nil), requestFailed)
	awaitProgress(c, "end")

	published, statuses := lsptest.All[lsptest.Published](c, "textDocument/publishDiagnostics"), lsptest.All[lsptest.Status](c, "temper/status")
	if last, status := published[len(published)-1], statuses[len(statuses)-1]; len(last.Diagnostics) > 0 || len(status.Commands) > 0 {
		t.Errorf("a closed file has %+v and %+v", last, status)
	}
}

func TestOneCommandFailsAlone(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("a.als", "sig A {}\nrun Huge {} for 3 but 30 Int\nrun Small {}\n")
	status := c.Settled("a.als")
	if status.Command("run Huge").Outcome != "error" || status.Command("run Small").Outcome != "sat" {
		t.Errorf("got %+v", status)
	}
	c.Replace("a.als", "sig", "\nsig")
	c.Settled("a.als")
	if d := diagnosticOn(t, c, "a.als", "run Huge"); d.Severity != protocol.DiagnosticSeverityError || d.Range.Start.Line != 2 {
		t.Errorf("got %+v", d)
	}
}
