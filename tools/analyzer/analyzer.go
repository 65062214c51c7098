// Package analyzer lets tests ask the Alloy Analyzer for its answers. Temper itself never runs it.
//
// One JVM runs Driver.java and serves any number of models. It needs a JDK, version 17 or later, and
// the Analyzer's jar at the path in TEMPER_ANALYZER_JAR.
package analyzer

import (
	"bufio"
	_ "embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"
)

//go:embed Driver.java
var driver []byte

// Options are the Analyzer's settings for solving.
type Options struct {
	NoOverflow bool
	Unroll     int
	Timeout    time.Duration // for each command; a minute if it is 0
}

// Model is what the Analyzer makes of a file.
type Model struct {
	Valid    bool
	Commands int
	Line     int // of the error
	Message  string
}

// Answer is the Analyzer's result for one command.
type Answer struct {
	Outcome string // "sat", "unsat", "timeout" or "error"
	States  int    // of the shortest trace; 1 for an instance without time
	Message string // of the error
}

// Name is a public declaration. Result and Parameters are each a multiplicity and a type.
type Name struct {
	Kind, Name, Result string
	Parameters         []string
}

// Session is a running Analyzer. It is not for concurrent use.
type Session struct {
	t           testing.TB
	jar, driver string

	process  *exec.Cmd
	requests io.Writer
	replies  *bufio.Reader
	loaded   string
}

// Start skips the test unless TEMPER_ANALYZER_JAR is set. The JVM ends with the test.
func Start(t testing.TB) *Session {
	t.Helper()
	jar := os.Getenv("TEMPER_ANALYZER_JAR")
	if jar == "" {
		t.Skip("set TEMPER_ANALYZER_JAR to compare with the Alloy Analyzer")
	}
	s := &Session{t: t, jar: jar, driver: filepath.Join(t.TempDir(), "Driver.java")}
	if err := os.WriteFile(s.driver, driver, 0o600); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.stop)
	return s
}

// Load parses and type-checks a file. Solve and Names are about the last valid one.
func (s *Session) Load(path string) Model {
	lines, inTime := s.ask(5*time.Minute, "load", path)
	if !inTime {
		s.t.Fatalf("the Analyzer did not finish reading %s", path)
	}
	if reply := lines[0]; reply[0] == "failed" {
		return Model{Line: s.number(reply[1]), Message: reply[2]}
	}
	s.loaded = path
	return Model{Valid: true, Commands: s.number(lines[0][1])}
}

// Solve runs one command.
func (s *Session) Solve(index int, o Options) Answer {
	if s.process == nil {
		s.Load(s.loaded)
	}
	if o.Timeout == 0 {
		o.Timeout = time.Minute
	}
	lines, inTime := s.ask(o.Timeout, "solve", strconv.Itoa(index), strconv.FormatBool(o.NoOverflow), strconv.Itoa(o.Unroll))
	switch {
	case !inTime:
		return Answer{Outcome: "timeout"}
	case lines[0][0] == "failed":
		return Answer{Outcome: "error", Message: lines[0][2]}
	case lines[0][0] == "sat":
		return Answer{Outcome: "sat", States: s.number(lines[0][1])}
	}
	return Answer{Outcome: "unsat"}
}

// Answers loads a file, which must be valid, and runs all its commands.
func (s *Session) Answers(path string, o Options) []Answer {
	s.t.Helper()
	model := s.Load(path)
	if !model.Valid {
		s.t.Fatalf("the Analyzer rejects %s, at line %d: %s", path, model.Line, model.Message)
	}
	answers := make([]Answer, model.Commands)
	for index := range answers {
		answers[index] = s.Solve(index, o)
	}
	return answers
}

// Names lists what the module opened under an alias offers.
func (s *Session) Names(alias string) []Name {
	lines, _ := s.ask(time.Minute, "names", alias)
	names := make([]Name, len(lines))
	for i, line := range lines {
		names[i] = Name{Kind: line[0], Name: strings.TrimPrefix(line[1], alias+"/"), Result: line[2], Parameters: line[3:]}
	}
	return names
}

// ask sends a request and reads its reply. A solver cannot be interrupted, so a timeout ends the JVM.
func (s *Session) ask(timeout time.Duration, request ...string) (lines [][]string, inTime bool) {
	if s.process == nil {
		s.launch()
	}
	process := s.process.Process
	timer := time.AfterFunc(timeout, func() { _ = process.Kill() })
	_, err := fmt.Fprintln(s.requests, strings.Join(request, "\t"))
	for err == nil {
		var line string
		if line, err = s.replies.ReadString('\n'); err == nil {
			if line = strings.TrimRight(line, "\r\n"); line == "end" {
				break
			}
			lines = append(lines, strings.Split(line, "\t"))
		}
	}
	if !timer.Stop() {
		s.stop()
		return nil, false
	}
	if err != nil {
		log, _ := os.ReadFile(s.driver + ".log")
		s.t.Fatalf("the Analyzer stopped: %v\n%s", err, log)
	}
	return lines, true
}

func (s *Session) launch() {
	check := func(err error) {
		if err != nil {
			s.t.Fatalf("starting the Analyzer: %v", err)
		}
	}
	process := exec.Command("java", "-Xss4m", "-Xmx1g", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1",
		"-Djava.io.tmpdir="+filepath.Dir(s.driver), "-cp", s.jar, s.driver)
	log, err := os.Create(s.driver + ".log")
	check(err)
	process.Stderr = log
	s.requests, err = process.StdinPipe()
	check(err)
	replies, err := process.StdoutPipe()
	check(err)
	check(process.Start())
	check(log.Close())
	s.process, s.replies = process, bufio.NewReader(replies)
}

func (s *Session) stop() {
	if s.process != nil {
		_ = s.process.Process.Kill() // it may have ended already
		_ = s.process.Wait()
		s.process = nil
	}
}

func (s *Session) number(text string) int {
	n, err := strconv.Atoi(text)
	if err != nil {
		s.t.Fatalf("the Analyzer's driver gave %q for a number", text)
	}
	return n
}
