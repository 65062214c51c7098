package server_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"temper/server/internal/lsptest"
)

func awaitCommand(c *lsptest.Client, id string, wanted func(lsptest.Command) bool) lsptest.Command {
	return c.StatusWhen("m.als", func(s lsptest.Status) bool { return wanted(s.Command(id)) }).Command(id)
}

func awaitExplained(c *lsptest.Client, id string) lsptest.Command {
	return awaitCommand(c, id, func(c lsptest.Command) bool { return c.State == "done" && !c.Explaining })
}

// applyEdit takes the edits of one document, in either form.
func applyEdit(c *lsptest.Client, edit *protocol.WorkspaceEdit) {
	edits := edit.Changes[c.URI("m.als")]
	for _, change := range edit.DocumentChanges {
		for _, e := range change.(*protocol.TextDocumentEdit).Edits {
			edits = append(edits, *e.(*protocol.TextEdit))
		}
	}
	slices.SortStableFunc(edits, func(a, b protocol.TextEdit) int {
		return c.Offset("m.als", a.Range.Start) - c.Offset("m.als", b.Range.Start)
	})
	for _, e := range slices.Backward(edits) {
		c.Edit("m.als", c.Offset("m.als", e.Range.Start), c.Offset("m.als", e.Range.End), e.NewText)
	}
}

func TestVacuousPassIsNotGreen(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A {}\nfact { some A and no A }\ncheck Few { lone A }\n")
	for range 2 {
		if few := awaitExplained(c, "check Few"); few.Severity != 2 || !few.Expected || !strings.Contains(few.Doubt, "vacuous") {
			t.Errorf("got %+v", few)
		}
		titles, _ := lensTitles(c, "m.als")
		wantParts(t, titles[0], "no counterexample", "vacuous")
		wantParts(t, hinted(c, "m.als"), "vacuous")
		if d := explainedOn(c, "check Few", "vacuous"); d.Severity != protocol.DiagnosticSeverityWarning {
			t.Errorf("got %+v", d)
		}
		c.Edit("m.als", 0, 0, "-- a comment\n")
	}
	c.Replace("m.als", "some A and no A", "one A")
	if few := awaitExplained(c, "check Few"); few.Severity != 4 || few.Doubt != "" {
		t.Errorf("once mended, got %+v", few)
	}
}

func TestWritingAMacroOutCanPutAPassInDoubt(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A { f: set A }\nfact { no f }\nlet w[a] = { some a implies some A }\ncheck Both { w[A] and w[f] }\n")
	if both := awaitExplained(c, "check Both"); both.Doubt != "" {
		t.Errorf("one use of the premise is true, but got %+v", both)
	}
	c.Replace("m.als", "w[A] and w[f]", "(some A implies some A) and (some f implies some A)")
	if both := awaitExplained(c, "check Both"); !strings.Contains(both.Doubt, "premise") {
		t.Errorf("got %+v", both)
	}
}

func TestWarningsOfferTheirFixes(t *testing.T) {
	t.Parallel()
	for _, test := range []struct{ model, id, at, fix string }{
		{"sig A { n: Int }\nfact { all a: A | a.n <= 100 }\ncheck Small { all a: A | a.n < 5 }\n", "check Small", "100", "8 Int"},
		{"sig A {}\nfact { #A > 3 }\ncheck None { no A }\n", "check None", "#A", "4"},
		{"sig A {}\nrun Four { #A > 3 } for 3\n", "run Four", "run", "4"},
	} {
		c := start(t, lsptest.Config{})
		c.Open("m.als", test.model)
		awaitExplained(c, test.id)
		request := requestAt(c, test.at)
		request["context"] = map[string]any{"diagnostics": []any{}, "only": []string{"quickfix"}}
		var actions []codeAction
		c.Must("textDocument/codeAction", request, &actions)
		i := slices.IndexFunc(actions, func(a codeAction) bool { return strings.Contains(a.Title, test.fix) })
		if i < 0 {
			t.Fatalf("%s: got %+v", test.id, actions)
		}
		applyEdit(c, actions[i].Edit)
		if mended := awaitExplained(c, test.id); mended.Outcome != "sat" {
			t.Errorf("after %q, got %+v", actions[i].Title, mended)
		}
	}
}

func TestRunIsExplainedOnceItShouldHaveAnInstance(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A, B {}\nfact { some B }\nrun Four { #A > 3 and lone B } for 3 expect 0\n")
	awaitExplained(c, "run Four")
	c.Replace("m.als", " expect 0", "")
	awaitExplained(c, "run Four")
	if d := diagnosticOn(t, c, "m.als", "#A > 3"); strings.Contains(diagnosticText(d), "may not be minimal") {
		t.Errorf("got %+v", d)
	}
	actionAt(t, c, "run Four", "Raise the scope to 4 A")
}

func TestCertify(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A {}\nfact { one A }\ncheck Few { lone A }\ncheck None { no A }\n")
	if few := awaitExplained(c, "check Few"); !few.Certifiable || few.Certified {
		t.Errorf("before, got %+v", few)
	}
	err := c.Execute("temper.certify", "m.als", map[string]any{"id": "check None"}, nil)
	wantErrorCode(t, err, requestFailed)
	wantParts(t, err.Error(), "no pass to certify")

	var status lsptest.Status
	mustExecute(t, c, "temper.certify", "m.als", map[string]any{"id": "check Few", "wait": true}, &status)
	if few := status.Command("check Few"); !few.Certified || few.Certifiable || !strings.HasSuffix(few.Headline, "certified") {
		t.Errorf("after, got %+v", few)
	}
	c.Edit("m.als", 0, 0, "-- a comment keeps it\n")
	explainedOn(c, "check Few", ", certified")
	if titles, _ := lensTitles(c, "m.als"); slices.Contains(titles, "Certify") {
		t.Errorf("got lenses %q", titles)
	}
	c.Replace("m.als", "one A }", "no A }")
	if few := awaitExplained(c, "check Few"); few.Certified || !few.Certifiable {
		t.Errorf("after a change of meaning, got %+v", few)
	}
}

// startWithNaysayer has a solver that finds nothing. Its tests are not parallel: a script cannot be run
// while a process that another test forked has it open.
func startWithNaysayer(t *testing.T) *lsptest.Client {
	if runtime.GOOS == "windows" {
		t.Skip("the solver is a shell script")
	}
	liar := filepath.Join(t.TempDir(), "solver")
	// It solves the formula that every solver is first tried on, and no other.
	const script = "#!/bin/sh\nif mkdir \"$0.tried\" 2>/dev/null; then echo s SATISFIABLE; echo v 1 2 -3 4 0; else echo s UNSATISFIABLE; fi\n"
	if err := os.WriteFile(liar, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	return start(t, lsptest.Config{Settings: fmt.Sprintf(`{"solver":%q}`, liar)})
}

func TestCertifyingWithdrawsAFalsePass(t *testing.T) {
	c := startWithNaysayer(t)
	c.Open("m.als", "sig A { f: set A }\ncheck Acyclic { no a: A | a in a.^f }\n")
	awaitOutcome(t, c, "m.als", "check Acyclic", "unsat")
	mustExecute(t, c, "temper.certify", "m.als", map[string]any{"id": "check Acyclic", "wait": true}, nil)
	c.Edit("m.als", 0, 0, "-- neither a comment nor running it again brings the pass back\n")
	if acyclic := c.Run("m.als").Commands[0]; acyclic.Outcome != "error" || acyclic.Certified {
		t.Errorf("got %+v", acyclic)
	}
	if d := explainedOn(c, "check Acyclic", "the reference encoder finds an instance"); d.Severity != protocol.DiagnosticSeverityError {
		t.Errorf("got %+v", d)
	}
}

// startCertifying has a pass that the solver gives at once, and that no certification finishes.
func startCertifying(t *testing.T) *lsptest.Client {
	c := startWithNaysayer(t)
	c.Open("m.als", pigeons())
	awaitOutcome(t, c, "m.als", "run Hard", "unsat")
	mustExecute(t, c, "temper.certify", "m.als", map[string]any{"id": "run Hard"}, nil)
	return c
}

func TestCancellingACertificationKeepsThePass(t *testing.T) {
	c := startCertifying(t)
	c.Edit("m.als", 0, 0, "-- this does not stop it\n")
	if titles, _ := lensTitles(c, "m.als"); !slices.Equal(titles[1:], []string{"certifying…", "Cancel"}) {
		t.Errorf("got lenses %q", titles)
	}
	awaitCommand(c, "run Hard", func(c lsptest.Command) bool { return c.Certifying })
	mustExecute(t, c, "temper.cancel", "m.als", map[string]any{"id": "run Hard"}, nil)
	if hard := awaitCommand(c, "run Hard", func(c lsptest.Command) bool { return !c.Certifying }); hard.Outcome != "unsat" || !hard.Certifiable {
		t.Errorf("got %+v", hard)
	}
}

func TestProofsWaitForACertification(t *testing.T) {
	c := startCertifying(t)
	c.Open("dial.als", dial+"check Stays { always (Dial.at = High implies after Dial.at = High) } for 2 steps\n")
	explained := func(s lsptest.Status) bool { return s.Commands[0].State == "done" && !s.Commands[0].Explaining }
	c.StatusWhen("dial.als", explained)
	time.Sleep(200 * time.Millisecond) // far longer than the proof takes
	if stays := c.StatusWhen("dial.als", explained).Commands[0]; stays.Proved {
		t.Errorf("while a pass was being certified, got %+v", stays)
	}
	mustExecute(t, c, "temper.cancel", "m.als", nil, nil)
	c.StatusWhen("dial.als", func(s lsptest.Status) bool { return s.Commands[0].Proved })
}

func TestLensesAreRefreshedWhenHintsAreTurnedOff(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	c.Open("m.als", "")
	c.Settled("m.als")
	c.Forget()
	c.Configure(`{"inlayHints":{"verdicts":false}}`)
	lsptest.Await(c, "workspace/codeLens/refresh", func(any) bool { return true })
}

// dial first shows High in its third state.
const dial = `enum Mark { Low, Mid, High }
one sig Dial { var at: Mark }
pred up { some Dial.at.next and Dial.at' = Dial.at.next }
pred stay { Dial.at' = Dial.at }
fact { Dial.at = Low and always (up or stay) }
`

func TestPassIsTakenBeyondItsBound(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", dial+"check Calm { always Dial.at != High } for 2 steps\n")
	for range 2 {
		d := explainedOn(c, "check Calm", "`check Calm`: fails beyond this bound, at 3 steps\nwhy it fails")
		wantParts(t, diagnosticText(d), "Dial->High")
		// The status follows the diagnostic, so the latest may still be that of the plain pass.
		awaitCommand(c, "check Calm", func(c lsptest.Command) bool { return c.HasInstance })
		if calm := awaitExplained(c, "check Calm"); calm.Outcome != "unsat" || calm.Severity != 2 || !calm.HasInstance || calm.Proved {
			t.Errorf("got %+v", calm)
		}
		if found := explore(t, c, "instance", "check Calm", nil); len(found.View.States) != 3 || !strings.Contains(found.Headline, "beyond") {
			t.Errorf("got %s:\n%s", found.Headline, found.Text)
		}
		c.Edit("m.als", 0, 0, "-- a comment\n")
	}
	if longer := explore(t, c, "next", "check Calm", nil); len(longer.View.States) <= 3 {
		t.Errorf("the next trace is:\n%s", longer.Text)
	}
	c.Edit("m.als", 0, 0, "-- a longer trace does not move the bound at which it fails\n")
	actionAt(t, c, "check Calm", "Raise the bound to 3 steps")

	c.Configure(noProofs)
	awaitCommand(c, "check Calm", func(c lsptest.Command) bool { return c.Severity == 4 && !c.HasInstance })
	c.Configure("{}")
	explainedOn(c, "check Calm", "fails beyond")

	applyEdit(c, actionAt(t, c, "check Calm", "Raise the bound to 3 steps").Edit)
	awaitOutcome(t, c, "m.als", "check Calm", "sat")
}

func TestProofs(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	const stays = "{ always (Dial.at = High implies after Dial.at = High) }"
	c.Open("m.als", fmt.Sprintf("%scheck Unasked %s for 4 steps\ncheck Asked %[2]s for 1.. steps\n", dial, stays))
	for range 2 {
		for id, words := range map[string]string{"check Unasked": "holds for any number of steps", "check Asked": "of any length"} {
			if proved := awaitCommand(c, id, func(c lsptest.Command) bool { return c.Proved }); proved.Severity != 4 || !strings.Contains(proved.Headline, words) {
				t.Errorf("got %+v", proved)
			}
		}
		c.Edit("m.als", 0, 0, "-- a comment\n")
	}
	c.Replace("m.als", "(up or stay)", "(up or stay or Dial.at' = Low)")
	if unasked := awaitOutcome(t, c, "m.als", "check Unasked", "sat"); unasked.Proved {
		t.Errorf("got %+v", unasked)
	}
}

func TestProofsWaitForAllElse(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: `{"budget":600}`})
	c.Open("hard.als", pigeons())
	awaitState(t, c, "hard.als", "run Hard", "running")
	c.Open("m.als", dial+"check Calm { always Dial.at != High } for 2 steps\n")
	awaitExplained(c, "check Calm")
	c.Open("doors.als", doors)
	awaitOutcome(t, c, "doors.als", "check Liveness", "sat")
	if calm := awaitExplained(c, "check Calm"); calm.Doubt != "" {
		t.Errorf("while another command was unsolved, got %+v", calm)
	}
	c.Close("hard.als")
	explainedOn(c, "check Calm", "fails beyond")
}
