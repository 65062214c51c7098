package temper_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	newFile     = regexp.MustCompile(`\A// (\w+\.als)\n`)

	// Equally small counterexamples differ in which train is which, and in whose turn it is.
	// On a busy machine they may also keep a spare train.
	trainName     = regexp.MustCompile(`Train\d+`)
	solversChoice = regexp.MustCompile(`(?m)^ +(Train|follower|turn) = \{.*\n`)
)

// reader follows the tutorial: an alloy block is added to the model, a diff block changes it, and
// a console block is run. A block whose first line is a comment with a file's name starts a new model.
type reader struct {
	*testing.T
	folder, programs string
	file, model      string
	status           int // of the last command
	commands         int
}

func TestTutorial(t *testing.T) {
	r := &reader{T: t, folder: t.TempDir(), programs: t.TempDir(), file: "tunnel.als"}
	if output, err := exec.Command("go", "build", "-o", r.programs, "./cmd/temper").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	for _, block := range fencedBlock.FindAllStringSubmatch(readFile(t, "docs/tutorial.md"), -1) {
		switch language, body := block[1], block[2]; language {
		case "alloy":
			r.write(body)
		case "diff":
			r.change(body)
		case "console":
			r.follow(body)
		default:
			t.Fatalf("cannot follow a block marked %q", language)
		}
	}
	if r.commands == 0 {
		t.Error("the tutorial has no commands")
	}
	if !strings.Contains(readFile(t, filepath.Join(r.folder, "tunnel.html")), "NoStarvation") {
		t.Error("the viewer lacks the lasso")
	}
	first := readFile(t, filepath.Join(r.folder, "tunnel.als"))
	for line := range strings.Lines(readFile(t, "examples/tunnel.als")) {
		code := strings.TrimSuffix(strings.TrimSpace(line), " expect 1")
		if !strings.HasPrefix(code, "/") && !strings.Contains(first, code) {
			t.Errorf("the tutorial's model lacks this line of the example: %s", code)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func (r *reader) write(paragraphs string) {
	if name := newFile.FindStringSubmatch(paragraphs); name != nil {
		r.file, r.model = name[1], ""
	}
	if r.model != "" {
		r.model += "\n"
	}
	r.model += paragraphs
}

func (r *reader) change(diff string) {
	before, after := "", ""
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	if n := strings.Count(r.model, before); n != 1 {
		r.Fatalf("this change fits %d places:\n%s", n, diff)
	}
	r.model = strings.Replace(r.model, before, after, 1)
}

func (r *reader) follow(transcript string) {
	if err := os.WriteFile(filepath.Join(r.folder, r.file), []byte(r.model), 0o644); err != nil {
		r.Fatal(err)
	}
	for _, exchange := range regexp.MustCompile(`(?m)^\$ `).Split(transcript, -1)[1:] {
		command, shown, _ := strings.Cut(exchange, "\n")
		if printed := r.run(command); !agree(shown, printed) {
			r.Errorf("$ %s\nprints:\n%s\nbut the tutorial shows:\n%s", command, printed, shown)
		}
	}
}

func (r *reader) run(command string) string {
	var output bytes.Buffer
	shell := exec.CommandContext(r.Context(), "sh", "-c", fmt.Sprintf("(exit %d); %s", r.status, command))
	shell.Dir, shell.Stdout, shell.Stderr = r.folder, &output, &output
	shell.Env = append(shell.Environ(), "PATH="+r.programs+string(os.PathListSeparator)+os.Getenv("PATH"))
	if err := shell.Run(); shell.ProcessState == nil {
		r.Fatal(err)
	}
	r.status = shell.ProcessState.ExitCode()
	r.commands++
	return output.String()
}

// agree compares output with what a page shows of it, where a line "..." stands for any lines.
func agree(shown, printed string) bool {
	settle := func(text string) string {
		return trainName.ReplaceAllString(solversChoice.ReplaceAllString(text, ""), "Train#")
	}
	lines := slices.Collect(strings.Lines(settle(shown)))
	for i, line := range lines {
		if lines[i] = regexp.QuoteMeta(line); strings.TrimSpace(line) == "..." {
			lines[i] = `(.*\n)*`
		}
	}
	return regexp.MustCompile(`\A` + strings.Join(lines, "") + `\z`).MatchString(settle(printed))
}

func TestTutorialComparisonIsStrictOnVerdicts(t *testing.T) {
	const shown = "counterexample with 2 states\n  t = Train0\n  turn = {Train1}\n...\ndone\n"
	for printed, want := range map[string]bool{
		"counterexample with 2 states\n  t = Train1\n  State0\ndone\n": true,
		"counterexample with 3 states\n  t = Train0\ndone\n":           false,
		"no counterexample with 2 states\n  t = Train0\ndone\n":        false,
		"counterexample with 2 states\n  t = Train0\ndone\nmore\n":     false,
	} {
		if agree(shown, printed) != want {
			t.Errorf("for %q, want %v", printed, want)
		}
	}
}
