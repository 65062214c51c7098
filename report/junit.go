package report

import (
	"encoding/xml"
	"fmt"
	"slices"

	"temper/internal/source"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	Name    string   `xml:"name,attr"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Seconds string        `xml:"time,attr,omitempty"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit makes a suite of each model and a test of each command. An unexpected answer is a
// failure; an invalid model or an undecided command is an error. An answer in doubt is skipped,
// and in a strict file any warning is a failure.
func JUnit(files []File) ([]byte, error) {
	all := junitSuites{Name: "temper"}
	for _, f := range files {
		suite := junitSuite{Name: f.Path, Cases: junitCases(f)}
		for _, c := range suite.Cases {
			suite.add(c)
			all.add(c)
		}
		all.Suites = append(all.Suites, suite)
	}
	return marshalXML(all)
}

func (n *junitCounts) add(c junitCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}

func junitCases(f File) []junitCase {
	if first := slices.IndexFunc(f.Diagnostics, func(d source.Diagnostic) bool { return d.Severity == source.Error }); first >= 0 {
		invalid, message := junitDiagnostics(f, "the model is valid", f.Diagnostics[first])
		invalid.Error = message
		return []junitCase{invalid}
	}
	var cases []junitCase
	if warnings := warningsIn(f.Diagnostics); f.Strict && len(warnings) > 0 {
		warned, message := junitDiagnostics(f, "the model has no warnings", warnings[0])
		warned.Failure = message
		cases = append(cases, warned)
	}
	seen := map[string]int{}
	for _, a := range f.Answers {
		c := junitAnswer(f, a)
		// CI systems merge tests that share a name.
		if seen[c.Name]++; seen[c.Name] > 1 {
			c.Name += fmt.Sprintf(" (%d)", seen[c.Name])
		}
		cases = append(cases, c)
	}
	return cases
}

func junitDiagnostics(f File, name string, chief source.Diagnostic) (junitCase, *junitMessage) {
	c, message := junitCase{Name: name, Class: f.Path}, &junitMessage{Message: chief.Message}
	c.File, c.Line, _ = place(f.Path, chief.Span)
	for _, d := range f.Diagnostics {
		message.Text += Style{}.Diagnostic(f.Path, d)
	}
	return c, message
}

// junitAnswer names a test as JSON names its command, since CI systems keep a test's history by its name.
func junitAnswer(f File, a Answer) junitCase {
	path := f.Path
	c := junitCase{Name: a.Command.Kind() + " " + a.Command.Name, Class: path, Seconds: fmt.Sprintf("%.3f", a.Elapsed.Seconds())}
	c.File, c.Line, _ = place(path, a.Command.Span)
	message := &junitMessage{Message: a.Headline(), Text: Style{}.Answer(path, a, false)}
	switch {
	case !a.solved():
		c.Skipped = &junitMessage{Message: "not solved"}
	case !Decided(a.Result):
		c.Error = message
	case !Expected(a.Command, a.Result) || f.Strict && len(warningsIn(a.Warnings())) > 0:
		c.Failure = message
	case a.Doubt() != "":
		c.Skipped = message
	default:
		c.Output = message.Message
	}
	return c
}

func marshalXML(root any) ([]byte, error) {
	body, err := xml.MarshalIndent(root, "", "  ")
	return slices.Concat([]byte(xml.Header), body, []byte("\n")), err
}
