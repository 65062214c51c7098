package report_test

import (
	"strings"
	"testing"

	"temper/check"
	"temper/report"
)

func viewOf(t *testing.T, model string) *report.View {
	t.Helper()
	_, r := solve(t, model)
	return report.ViewOf(r, check.Options{})
}

func TestAnOrderingIsTimeOnlyOnEvidence(t *testing.T) {
	for model, want := range map[string]report.Time{
		"sig Step { needs: set A } sig Recipe { start: one Step }":                        report.Static,
		"sig Step { needs: set A }":                                                       report.Static,
		"sig Step { needs: set A } fact { first.needs = first.next.needs }":               report.OrderingTime,
		"sig Time {} sig File { made: one Time } fact { all f: File | some f.made.next }": report.Static,
		"sig Time {} sig Meeting { slots: set Time }":                                     report.Static,
		"sig Time {} sig Lamp { on: set Time } fact { on.first = on.(first.next) }":       report.OrderingTime,
		"sig Time {} sig Lamp { on: A -> Time }":                                          report.OrderingTime,
		"sig State { has: set A }":                                                        report.OrderingTime,
		"sig State { has: set A } sig Task { now: lone State }":                           report.Static,
	} {
		if got := viewOf(t, "open util/ordering["+strings.Fields(model)[1]+"]\nsig A {}\n"+model).Time; got != want {
			t.Errorf("%s: time is %s, want %s", model, got, want)
		}
	}
}

func TestProjection(t *testing.T) {
	view := viewOf(t, `open util/ordering[Round]
		sig Round {} enum Side { Home, Away } one sig Ball { with: Side -> Round } sig Fan in Side {}
		run { Ball.with = Home -> first + Away -> last and no Fan } for 2`)
	for sigs, want := range map[string]string{
		"none":       "with = {Ball->Home->Round0, Ball->Away->Round1}",
		"Round":      "Round0:\n  with = {Ball->Home}\nRound1:\n  with = {Ball->Away}\nthe trace ends",
		"this/Side":  "at Home:\n  with = {Ball->Round0}\nat Away:\n  with = {Ball->Round1}",
		"Side Round": "at Away:\n  Round0:\n    empty: with\n  Round1:\n    with += {Ball}",
		"Side Ball":  "at Away, Ball:\n  with = {Round1}",
		"Fan":        "`Fan`, which is a subset",
		"Rund":       "no signature `Rund` to project over; the top-level ones are Round, Side, Ball, Int",
	} {
		var got string
		if projected, err := view.Project(strings.Fields(sigs)...); err != nil {
			got = err.Error()
		} else {
			got = projected.Text()
		}
		if !strings.Contains(got, want) {
			t.Errorf("over %s: no %q in\n%s", sigs, want, got)
		}
	}
}

func TestAWholeViewCutsNothing(t *testing.T) {
	view := viewOf(t, "open util/ordering[Time]\nsig Time { now: one Time }\nsig Cell { near: set Cell }\nrun { now in iden and near = Cell -> Cell } for 60 Time, exactly 8 Cell")
	if text := view.Whole().Text(); strings.Contains(text, "…") || !strings.Contains(text, "Cell7->Cell7") || !strings.Contains(view.Text(), "…") {
		t.Error(text)
	}
}
