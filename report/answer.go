package report

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"temper/analysis"
	"temper/check"
	"temper/explain"
	"temper/internal/model"
	"temper/internal/rescope"
	"temper/internal/source"
)

// Answer is a command with its result. The Outcome is empty if the command was only listed.
type Answer struct {
	Command *model.Command
	Result  check.Result
	View    *View // of the instance, if there is one
	Elapsed time.Duration

	Explanation explain.Explanation
	Certificate *check.Certificate // if one was asked for
	Beyond      *Answer            // what check.Beyond found, if it was asked
	Census      *explain.Census    // if the instances were counted
	Others      []Answer           // further instances, if they were asked for
	NoMore      string             // why there are fewer of those than were asked for
}

func (a Answer) solved() bool { return a.Result.Outcome != "" }

// proved also counts a proof that the command did not ask for.
func (a Answer) proved() bool { return a.Result.Proved || a.Beyond != nil && a.Beyond.Result.Proved }

func (a Answer) failsBeyond() bool { return a.Beyond != nil && a.Beyond.Result.Outcome == check.Sat }

// Doubt says in a phrase why an expected answer should not be relied on. It is empty for any other.
func (a Answer) Doubt() string {
	switch doubt := a.Explanation.Doubt(); {
	case !Expected(a.Command, a.Result):
		return ""
	case doubt == "" && a.failsBeyond():
		return "fails beyond this bound"
	default:
		return doubt
	}
}

// Headline is that of the result, with all that has been found out since.
func (a Answer) Headline() string {
	if doubt := a.Doubt(); doubt != "" {
		return a.headlineBeforeDoubt() + "; " + doubt
	}
	return a.headlineBeforeDoubt()
}

func (a Answer) headlineBeforeDoubt() string {
	text := Headline(a.Command, a.Result)
	switch {
	case a.Certificate == nil:
	case a.Certificate.Certified:
		text += ", certified"
	default:
		text += "; not certified: " + a.Certificate.Reason
	}
	switch {
	case a.Beyond == nil || a.failsBeyond():
	case a.proved() && a.Command.Check:
		text += "; holds for " + a.lengthsProved()
	case a.proved():
		text += "; none for " + a.lengthsProved()
	}
	return text
}

// lengthsProved says what a proof beyond the bound covers. It leaves out the prefixes that the command does.
func (a Answer) lengthsProved() string {
	if p := a.Beyond.Result.Problem; p != nil && p.Model.Trace != nil {
		for _, given := range p.Command.Scopes {
			if given.Sig == p.Model.Trace.State && given.Size > 1 {
				return fmt.Sprintf("%d or more states", given.Size)
			}
		}
	}
	return "any number of " + a.unit() + "s"
}

// unit is what the command's bound on the trace counts.
func (a Answer) unit() string {
	if p := a.Result.Problem; p != nil && p.Model.Trace != nil {
		return "state"
	}
	return "step"
}

// Severity is that of the result, but no Hint for an answer in doubt.
func (a Answer) Severity() source.Severity {
	if a.Doubt() != "" {
		return source.Warning
	}
	return Severity(a.Command, a.Result)
}

// Warnings lists the diagnostics about a verdict: those of the explanation, and those of a proof that did not succeed.
func (a Answer) Warnings() []source.Diagnostic {
	warnings := slices.Clone(a.Explanation.Warnings)
	if a.failsBeyond() {
		warnings = append(warnings, a.failureBeyond())
	}
	if a.Result.Outcome == check.Timeout && a.Result.NoProof != nil {
		warnings = append(warnings, *a.Result.NoProof)
		warnings[len(warnings)-1].Severity = source.Warning
	}
	return warnings
}

func (a Answer) failureBeyond() source.Diagnostic {
	bound := rescope.Bound{Name: rescope.Steps, Size: a.Beyond.Result.States}
	m := a.Beyond.Result.Problem.Model
	if m.Trace != nil {
		bound.Name, bound.Sig = analysis.NameOf(m, nil, m.Trace.State), m.Trace.State
	}
	what := "fails"
	if !a.Command.Check {
		what = "has an instance"
	}
	d := source.Diagnostic{
		Span: a.Command.Span, Severity: source.Warning, Code: "fails-beyond-bound",
		Message: fmt.Sprintf("%s beyond this bound, at %s", what, count(bound.Size, a.unit())),
	}
	if edits := rescope.Edits(a.Command, rescope.KeepingSeq(m, a.Command, bound)...); edits != nil {
		d.Fixes = []source.Fix{{Title: "Raise the bound to " + bound.String(), Edits: edits}}
	}
	return d
}

// unproved says why a proof that was tried after a bounded pass settled nothing.
func (a Answer) unproved() string {
	if a.Beyond == nil || a.proved() || a.failsBeyond() {
		return ""
	}
	r := a.Beyond.Result
	why := "out of time"
	if d := cmp.Or(r.Err, r.NoProof); d != nil {
		why = d.Message
		if line, _ := d.Span.Position(); d.Span != a.Command.Span && line > 0 {
			why = fmt.Sprintf("%s, line %d: %s", filepath.Base(d.Span.File.Path), line, why)
		}
	}
	if r.Finished > a.Result.Finished {
		why += fmt.Sprintf("; no %s up to %s", soughtBy(a.Command), count(r.Finished, a.unit()))
	}
	return why
}

// Certify has a pass decided again and its refutation checked. If that contradicts the pass, the Result becomes an error.
func (a *Answer) Certify(ctx context.Context, options check.Options) {
	if a.Result.Outcome != check.Unsat {
		return
	}
	certificate, err := check.Certify(ctx, a.Result, options)
	if err != nil {
		a.Result.Outcome, a.Result.Proved, a.Result.Err = check.Failed, false, source.Errorf(a.Command.Span, "certification-failed", "%v", err)
		return
	}
	a.Certificate = &certificate
}
