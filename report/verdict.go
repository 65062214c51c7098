// Package report words what the checker finds, for people and for other tools.
//
// verdict.go gives a result its headline and severity, and answer.go adds what was found out after it.
// view.go projects an instance on its states, trace.go prints that projection, and explanation.go adds events and
// reasons to it. A File gathers all that is known of one model; text.go, json.go and junit.go write it. xml.go writes
// the Alloy Analyzer's instances, html.go the viewer, and picture.go its drawings, each with a theme (theme.go).
package report

import (
	"fmt"
	"strconv"
	"strings"

	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/internal/source"
	"temper/internal/tally"
)

// Headline states a result in one line. An answer of "none" always names its bound.
func Headline(c *model.Command, r check.Result) string {
	sought := soughtBy(c)
	switch r.Outcome {
	case check.Sat:
		if r.States > 0 {
			return sought + " with " + count(r.States, "state") + expectation(c, r)
		}
		return sought + " found" + expectation(c, r)
	case check.Unsat:
		if r.Proved {
			return "no " + sought + " of any length" + within(r) + expectation(c, r)
		}
		return "no " + sought + " within " + explain.ScopeText(r.Scope) + expectation(c, r)
	case check.Timeout:
		if r.Finished > 0 {
			return "out of time; finished " + count(r.Finished, "state") + " with no " + sought + tally.Text(r.Candidates)
		}
		return "out of time; no bound finished" + tally.Text(r.Candidates)
	}
	if r.Err == nil {
		return "could not be decided"
	}
	return r.Err.Message
}

func soughtBy(c *model.Command) string {
	if c.Check {
		return "counterexample"
	}
	return "instance"
}

// within names the scopes that a proof is limited to.
func within(r check.Result) string {
	if r.Within == "" {
		return ""
	}
	return ", within " + explain.ScopeText(r.Within)
}

func expectation(c *model.Command, r check.Result) string {
	switch {
	case c.Expect == model.Unset:
		return ""
	case Expected(c, r):
		return ", as expected"
	}
	return fmt.Sprintf(", against `expect %d`", c.Expect)
}

// Decided reports whether the checker gave an answer.
func Decided(r check.Result) bool { return r.Outcome == check.Sat || r.Outcome == check.Unsat }

// Expected reports whether the answer is the one that `expect` names. Without `expect`, a run
// should find an instance and a check should find no counterexample.
func Expected(c *model.Command, r check.Result) bool {
	wanted := !c.Check
	if c.Expect != model.Unset {
		wanted = c.Expect != 0
	}
	return Decided(r) && wanted == (r.Outcome == check.Sat)
}

// Severity says how much attention a result deserves: Hint when all is as expected.
func Severity(c *model.Command, r check.Result) source.Severity {
	switch {
	case Expected(c, r):
		return source.Hint
	case r.Outcome == check.Timeout:
		return source.Information
	case r.Outcome == check.Unsat && c.Expect == model.Unset:
		return source.Warning
	}
	return source.Error
}

// Title names a command as it is written, such as "check Safety". One without a name has its number, from 1.
func Title(c *model.Command) string {
	if c.Name == "" {
		return c.Kind()
	}
	if number, unnamed := strings.CutPrefix(c.Name, c.Kind()+"$"); unnamed {
		return c.Kind() + " #" + number
	}
	return c.Kind() + " " + c.Name
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}
