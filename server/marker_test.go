package server_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"temper/server/internal/lsptest"
)

// TestMarkers runs the files in testdata/markers. Each is a model with markers in comments:
//
//	fact { some p.port } //@ hover "port" "one Channel" "!Mutable"
//
// A marker has a verb (see markerVerbs), a place, perhaps an argument, and what is wanted of the
// answer. The place is text on the marker's line, or else on the nearest line above that has it; the
// cursor is at its start, or at a ‸ in it. The answer is rendered as text, in which the wanted
// strings must appear in their order. One that starts with ! must not appear, and one that starts
// with = is the whole answer. Markers are removed before the server sees the model.
//
// Sections headed `-- name --` are further files, on disk but not open. `//@ client plain` stands
// for a client with no capabilities, `//@ crlf` changes the line ends, and `//@ open NAME` names the model.
func TestMarkers(t *testing.T) {
	paths, err := filepath.Glob("testdata/markers/*/*.als")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no marker files: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(filepath.Dir(path))+"/"+filepath.Base(path), func(t *testing.T) {
			t.Parallel()
			runMarkerFile(t, path)
		})
	}
}

type marker struct {
	line int // from 0
	verb string
	args []string
}

// markerRun is one marker's view of the editor.
type markerRun struct {
	*lsptest.Client
	t        *testing.T
	name     string
	offset   int
	argument string
}

var (
	markerComment = regexp.MustCompile(`[ ]?//@ *(\w+)(.*)`)
	markerWord    = regexp.MustCompile(`"(\\.|[^"\\])*"|\S+`)
)

func readMarkers(t *testing.T, text string) (lines []string, markers []marker) {
	lines = strings.Split(text, "\n")
	for i, line := range lines {
		found := markerComment.FindStringSubmatch(line)
		if found == nil {
			continue
		}
		lines[i] = strings.TrimSuffix(line, found[0])
		args := markerWord.FindAllString(found[2], -1)
		for j, arg := range args {
			if unquoted, err := strconv.Unquote(arg); err == nil {
				args[j] = unquoted
			} else if strings.HasPrefix(arg, `"`) {
				t.Fatalf("line %d: bad string %s", i+1, arg)
			}
		}
		markers = append(markers, marker{i, found[1], args})
	}
	return lines, markers
}

func runMarkerFile(t *testing.T, path string) {
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	archive := txtar.Parse(raw)
	lines, markers := readMarkers(t, string(archive.Comment))
	config, name, lineEnd := lsptest.Config{Settings: `{"check":"request"}`}, "main.als", "\n"
	var requests []marker
	for _, m := range markers {
		switch m.verb {
		case "client":
			config.Capabilities = `{"experimental":{"temperStatus":true}}`
		case "crlf":
			lineEnd = "\r\n"
		case "open":
			name = m.args[0]
		default:
			requests = append(requests, m)
		}
	}
	if len(requests) == 0 {
		t.Fatal("the file asks nothing")
	}
	c := start(t, config)
	for _, file := range archive.Files {
		c.Write(file.Name, string(file.Data))
	}
	c.Open(name, strings.Join(lines, lineEnd))
	for _, m := range requests {
		verb, ok := markerVerbs[m.verb]
		if !ok {
			t.Fatalf("%s:%d: unknown verb %s", path, m.line+1, m.verb)
		}
		run, wants := &markerRun{Client: c, t: t, name: name}, m.args
		if verb.placed {
			run.offset, wants = markedOffset(t, lines[:m.line+1], lineEnd, wants[0]), wants[1:]
		}
		if verb.hasArgument {
			run.argument, wants = wants[0], wants[1:]
		}
		answer := verb.ask(run)
		if fault := unmet(answer, wants); fault != "" {
			t.Errorf("%s:%d: %s: %s in:\n%.1500s", path, m.line+1, m.verb, fault, answer)
		}
	}
}

func markedOffset(t *testing.T, lines []string, lineEnd, place string) int {
	before, after, marked := strings.Cut(place, "‸")
	for i := len(lines) - 1; i >= 0; i-- {
		if column := strings.Index(lines[i], before+after); column >= 0 {
			if marked {
				column += len(before)
			}
			return len(strings.Join(lines[:i+1], lineEnd)) - len(lines[i]) + column
		}
	}
	t.Fatalf("line %d: there is no %q", len(lines), place)
	return 0
}

// unmet names the first of the wanted strings that the answer does not satisfy.
func unmet(answer string, wants []string) string {
	if len(wants) == 0 {
		return "nothing is wanted"
	}
	rest := answer
	for _, want := range wants {
		met := false
		switch want[0] {
		case '!':
			met = !strings.Contains(answer, want[1:])
		case '=':
			met = answer == want[1:]
		default:
			_, rest, met = strings.Cut(rest, want)
		}
		if !met {
			return "unmet " + strconv.Quote(want)
		}
	}
	return ""
}
