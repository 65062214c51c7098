package check_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"temper/check"
	"temper/check/internal/reference"
	"temper/internal/model"
	"temper/internal/source"
)

// claimedPass is the result of a checker that says Unsat, rightly or not.
func claimedPass(m *model.Model, command *model.Command) check.Result {
	return check.Result{Outcome: check.Unsat, Problem: &model.Problem{Model: m, Command: command}}
}

func TestReferenceGivesTheExpectedAnswers(t *testing.T) {
	eachCase(t, func(t *testing.T, _ string, m *model.Model, given check.Options) {
		for _, command := range m.Commands {
			if reference.Endless(m, command) {
				continue
			}
			want, states := expected(command)
			for _, plain := range []bool{false, true} {
				options := reference.Options{NoOverflow: given.NoOverflow, Unroll: given.Unroll, NoSymmetry: plain}
				if difference, _ := differs(t.Context(), m, command, check.Result{Outcome: want, States: states}, options); difference != "" {
					line, _ := command.Span.Position()
					t.Errorf("line %d with %+v: %s", line, options, difference)
				}
			}
		}
	})
}

func TestCertify(t *testing.T) {
	const counter = "var sig V in Int {} fact { V = 0 and always V' = plus[V, 1] } "
	for _, c := range []struct {
		text    string
		options check.Options
	}{
		{text: "sig A { r: lone A } check { all a: A | lone a.r } for 6"},
		{text: "open trace[State] sig A {} sig State { g: set A } check { G some g implies F some g } for 3 but 2..4 State"},
		{text: counter + "check { always (V = 1 implies before V = 0) } for 2 Int"},
		{text: "check { all a, b: Int | a > 0 and b > 0 implies plus[a, b] > 0 }", options: check.Options{NoOverflow: true}},
		{text: "sig A { r: lone A } pred ends[a: A] { no a.r or ends[a.r] } check { all a: A | a in a.r implies not ends[a] }", options: check.Options{Unroll: 2}},
		{text: "sig A {} run { some disj r, s: A -> A | some r & s } for 5"},
	} {
		result := decide(t, c.text, c.options)
		if certificate, err := check.Certify(t.Context(), result, c.options); err != nil || certificate != (check.Certificate{Certified: true}) {
			t.Errorf("%s: %s, then %+v, %v", c.text, result.Outcome, certificate, err)
		}
	}
}

func TestCertifySaysWhyNot(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		ctx          context.Context
		text, reason string
	}{
		{ended, "sig A { r: lone A } check { all a: A | lone a.r } for 6", "out of time"},
		{t.Context(), "sig A {} run { some A and all r: A -> A | some r } for 5", "unsupported: `r` ranges over too many"},
		{t.Context(), "sig A {} check { A -> A in univ -> univ } for 3000", "too large"},
		{t.Context(), "var sig A {} check { always A = A } for 1.. steps", "only traces of up to 10 states were"},
		{t.Context(), "open trace[State] sig State {} check { G some State } for 1.. State", "only traces of up to 10 states were"},
	} {
		m := parse(t, c.text)
		certificate, err := check.Certify(c.ctx, claimedPass(m, m.Commands[0]), check.Options{})
		if err != nil || certificate.Certified || !strings.HasPrefix(certificate.Reason, c.reason) {
			t.Errorf("%s: %+v, %v; want the reason %q", c.text, certificate, err, c.reason)
		}
	}
	m := parse(t, "var sig A {} check { no A } for 2..3 steps")
	m.Commands[0].MinSteps = 4
	if certificate, err := check.Certify(t.Context(), claimedPass(m, m.Commands[0]), check.Options{}); err != nil || certificate.Certified {
		t.Errorf("a command with no bound is certified: %+v, %v", certificate, err)
	}
	if certificate, err := check.Certify(t.Context(), decide(t, "run {}", check.Options{}), check.Options{}); err != nil || certificate.Certified {
		t.Errorf("an instance is certified as a pass: %+v, %v", certificate, err)
	}
}

func TestCertifyContradictsAFalsePass(t *testing.T) {
	for text, want := range map[string]string{
		"sig A {} check { lone A }":                                                              "finds an instance",
		"sig A {} check { #A < 3 } for 1..3 A":                                                   "finds an instance",
		"var sig A {} check { always A = A' } for 1.. steps":                                     "within 2 states",
		"var sig A {} check { always A = A' } for 4 steps":                                       "within 4 states",
		"open trace[State] sig State {} check { not X X some State or infinite } for 1..5 State": "within 3 states",
	} {
		m := parse(t, text)
		certificate, err := check.Certify(t.Context(), claimedPass(m, m.Commands[0]), check.Options{})
		var diagnostic *source.Diagnostic
		if certificate.Certified || !errors.As(err, &diagnostic) || !strings.HasPrefix(diagnostic.Message, "internal error") || !strings.HasSuffix(diagnostic.Message, want) {
			t.Errorf("%s: %+v, %v", text, certificate, err)
		}
	}
}
