package server_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"temper/report"
	"temper/server/internal/lsptest"
)

// explored has the fields of all the commands that explore an instance.
type explored struct {
	Headline string          `json:"headline"`
	View     report.View     `json:"view"`
	Text     string          `json:"text"`
	HTML     string          `json:"html"`
	Page     protocol.LSPAny `json:"page"`
	Number   int             `json:"number"`
	Count    int             `json:"count"`
	Offers   []string        `json:"offers"`
	Events   []string        `json:"events"`
	Complete bool            `json:"complete"`
}

type fields = map[string]any

func explore(t *testing.T, c *lsptest.Client, command, id string, more fields) (result explored) {
	t.Helper()
	argument := fields{"id": id}
	maps.Copy(argument, more)
	mustExecute(t, c, "temper."+command, "m.als", argument, &result)
	return result
}

func TestNextAndPrevious(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A {}\nrun Some { some A } for 3\n")
	c.Run("m.als")
	ask := func(command string, more fields) explored { return explore(t, c, command, "run Some", more) }
	first := ask("instance", nil)
	if !slices.Equal(first.Offers, []string{"instance"}) || first.Number != 1 || first.Count != 1 {
		t.Errorf("got %d of %d, with %v", first.Number, first.Count, first.Offers)
	}
	size, second := ask("evaluate", fields{"expression": "#A"}).Text, ask("next", nil)
	c.Edit("m.als", 0, 0, "-- the history is kept\n")
	if back := ask("select", fields{"number": 1}); back.Text != first.Text || back.Number != 1 || back.Count != 2 || second.Number != 2 {
		t.Errorf("went back to %d of %d:\n%s", back.Number, back.Count, back.Text)
	}
	if got := ask("evaluate", fields{"expression": "#A"}).Text; got != size {
		t.Errorf("back at the first instance, #A is %s, not %s", got, size)
	}
	if third := ask("next", nil); third.Number != 3 || third.Text == first.Text || third.Text == second.Text {
		t.Errorf("after going back, the next is %d:\n%s", third.Number, third.Text)
	}
	if got := ask("count", nil).Text; got != "3 instances" {
		t.Errorf("counted %s", got)
	}
	wantErrorCode(t, c.Execute("temper.next", "m.als", fields{"id": "run Some"}, nil), requestFailed)
	wantParts(t, fmt.Sprint(c.Execute("temper.select", "m.als", fields{"id": "run Some", "number": 4}, nil)), "there is no instance 4")
}

func TestTakingAnEvent(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", dial+"run Turn {} for 4 steps\n")
	c.Run("m.als")
	ask := func(command string, more fields) explored { return explore(t, c, command, "run Turn", more) }
	if offers := ask("instance", nil).Offers; !slices.Contains(offers, "event") || slices.Contains(offers, "configuration") {
		t.Errorf("it offers %v", offers)
	}
	for state, want := range []string{"stay up", "stay up", "stay"} {
		found := ask("events", fields{"state": state})
		if slices.Sort(found.Events); strings.Join(found.Events, " ") != want || !found.Complete {
			t.Fatalf("in state %d, got %v", state, found.Events)
		}
		c.Edit("m.als", 0, 0, "-- a comment\n")
		ask("next", fields{"kind": "event", "state": state, "event": found.Events[len(found.Events)-1]})
	}
	if got := ask("evaluate", fields{"expression": "Dial.at", "state": 2}).Text; got != "High" {
		t.Errorf("two steps up lead to %s", got)
	}
	wantParts(t, fmt.Sprint(c.Execute("temper.next", "m.als", fields{"id": "run Turn", "kind": "event", "state": 2, "event": "up"}, nil)), "not among the events")
	wantParts(t, fmt.Sprint(c.Execute("temper.next", "m.als", fields{"id": "run Turn", "kind": "initial"}, nil)), "no other first state")
	if other := ask("next", fields{"kind": "trace"}); other.Number != 5 {
		t.Errorf("another trace has the number %d", other.Number)
	}
}

func TestAnEventTakenInAnEmbeddedRunOutlastsAnEdit(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", `open trace[S] enum Book { Atlas, Novel } sig S { out: set Book }
pred lend[b: Book] { b not in out and X b in out }
pred giveBack[b: Book] { b in out and X b not in out }
run Busy { no out and F Novel in out and G some b: Book | lend[b] or giveBack[b] } for 4
`)
	c.Run("m.als")
	ask := func(command string, more fields) explored { return explore(t, c, command, "run Busy", more) }
	for book, event := range map[string]string{"Atlas": "lend[Atlas]", "Novel": "lend[Novel]"} {
		ask("next", fields{"kind": "event", "state": 0, "event": event})
		c.Edit("m.als", 0, 0, "-- a comment\n")
		if got := ask("evaluate", fields{"expression": book + " & out", "state": 1}).Text; got != book {
			t.Errorf("after %s, got %s", event, got)
		}
	}
}

func TestThemeBesideTheModel(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{})
	c.Open("m.als", "sig A {}\nrun Some { some A }\n")
	c.Run("m.als")
	theme := func(label string) string {
		return `<alloy><view><node label="` + label + `"><type name="A"/></node></view></alloy>`
	}
	digest := func(text string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(text))) }
	save := func(text, base string) error {
		return c.Execute("temper.saveTheme", "m.als", fields{"text": text, "base": base}, nil)
	}
	if err := save(theme("Apple"), ""); err != nil {
		t.Fatal(err)
	}
	found := explore(t, c, "instance", "run Some", nil)
	wantParts(t, found.HTML, "Apple")
	wantParts(t, string(found.Page), "Apple", digest(theme("Apple")))

	c.Write("m.thm", theme("Pear"))
	wantParts(t, fmt.Sprint(save(theme("Plum"), digest(theme("Apple")))), "has changed")
	wantParts(t, fmt.Sprint(save(theme("Plum"), "")), "has changed")
	wantParts(t, fmt.Sprint(save("<alloy", digest(theme("Pear")))), "not a theme")
	if c.Text("m.thm") != theme("Pear") || save(theme("Plum"), digest(theme("Pear"))) != nil || c.Text("m.thm") != theme("Plum") {
		t.Errorf("the theme is %s", c.Text("m.thm"))
	}

	c.Write("m.thm", "<alloy><view>")
	wantParts(t, string(explore(t, c, "instance", "run Some", nil).Page), "the default theme is used")
	wantParts(t, fmt.Sprint(save(theme("Plum"), "")), "could not be read")
	if left, _ := filepath.Glob(filepath.Join(c.Dir, "*")); len(left) != 1 {
		t.Errorf("the folder has %v", left)
	}
}

func TestThemeIsSavedThroughALink(t *testing.T) {
	t.Parallel()
	c := start(t, lsptest.Config{Settings: noChecks})
	const old, edited = "<alloy><view/></alloy>", `<alloy><view fontsize="20"/></alloy>`
	c.Write("shared.thm", old)
	link(t, c, "m.thm", "shared.thm")
	c.Open("m.als", "sig A {}")
	mustExecute(t, c, "temper.saveTheme", "m.als", fields{"text": edited, "base": fmt.Sprintf("%x", sha256.Sum256([]byte(old)))}, nil)
	if _, err := os.Readlink(filepath.Join(c.Dir, "m.thm")); err != nil || c.Text("shared.thm") != edited {
		t.Errorf("the link is broken (%v), or its target has %s", err, c.Text("shared.thm"))
	}

	link(t, c, "m.thm", "unmounted/shared.thm")
	wantParts(t, fmt.Sprint(c.Execute("temper.saveTheme", "m.als", fields{"text": edited, "base": ""}, nil)), "leads nowhere")
	if _, err := os.Readlink(filepath.Join(c.Dir, "m.thm")); err != nil {
		t.Errorf("a link that leads nowhere was replaced: %v", err)
	}
}
