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
// failure; an invalid model or an undecided command is an error.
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
		invalid := junitCase{Name: "the model is valid", Class: f.Path, Error: &junitMessage{Message: f.Diagnostics[first].Message}}
		invalid.File, invalid.Line, _ = place(f.Path, f.Diagnostics[first].Span)
		for _, d := range f.Diagnostics {
			invalid.Error.Text += Style{}.Diagnostic(f.Path, d)
		}
		return []junitCase{invalid}
	}
	var cases []junitCase
	seen := map[string]int{}
	for _, a := range f.Answers {
		c := junitAnswer(f.Path, a)
		// CI systems merge tests that share a name.
		if seen[c.Name]++; seen[c.Name] > 1 {
			c.Name += fmt.Sprintf(" (%d)", seen[c.Name])
		}
		cases = append(cases, c)
	}
	return cases
}

func junitAnswer(path string, a Answer) junitCase {
	c := junitCase{Name: Title(a.Command), Class: path, Seconds: fmt.Sprintf("%.3f", a.Elapsed.Seconds())}
	c.File, c.Line, _ = place(path, a.Command.Span)
	message := &junitMessage{Message: Headline(a.Command, a.Result), Text: Style{}.Answer(path, a, false)}
	switch {
	case !a.solved():
		c.Skipped = &junitMessage{Message: "not solved"}
	case !Decided(a.Result):
		c.Error = message
	case !Expected(a.Command, a.Result):
		c.Failure = message
	default:
		c.Output = message.Message
	}
	return c
}

func marshalXML(root any) ([]byte, error) {
	body, err := xml.MarshalIndent(root, "", "  ")
	return slices.Concat([]byte(xml.Header), body, []byte("\n")), err
}
