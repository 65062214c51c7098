package server

import (
	"cmp"
	"context"

	"temper/check"
	"temper/explain"
	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/worker"
)

type instanceResult struct {
	ID       string       `json:"id"`
	Title    string       `json:"title"`
	Headline string       `json:"headline"`
	View     *report.View `json:"view"`
	Text     string       `json:"text"`
	HTML     string       `json:"html"`
}

func newInstanceResult(r verdict.Row, found worker.Answer) *instanceResult {
	page := report.NewPage(r.Command, found.Result, found.View)
	return &instanceResult{
		ID: r.ID, Title: page.Title, Headline: page.Headline, View: found.View, Text: found.View.Text(), HTML: string(report.HTML(page)),
	}
}

// withInstance answers from the row of the command that an argument names, if that has an instance.
// The context that use gets ends with the budget.
func (v *invocation) withInstance(use func(context.Context, *verdict.Board, verdict.Row) (any, error)) (answer, error) {
	b, err := v.solvableBoard()
	if err != nil {
		return nil, err
	}
	asked, err := v.command(b)
	return func(ctx context.Context) (any, error) {
		r, err := v.verdicts.Explained(ctx, b, asked)
		if err != nil {
			return nil, err
		}
		if !r.HasInstance() {
			return nil, requestFailed("`%s` has nothing to show: %s", report.Title(r.Command), r.Headline())
		}
		limited, cancel := context.WithTimeout(ctx, b.Settings.Budget)
		defer cancel()
		result, err := use(limited, b, r)
		return result, cmp.Or(ctx.Err(), err)
	}, err
}

func (v *invocation) instance() (answer, error) {
	return v.withInstance(func(_ context.Context, _ *verdict.Board, r verdict.Row) (any, error) {
		return newInstanceResult(r, r.Verdict.Answer()), nil
	})
}

func (v *invocation) showInstance() (answer, error) {
	return v.withInstance(func(_ context.Context, _ *verdict.Board, r verdict.Row) (any, error) {
		const name = "instance.html"
		shown, err := v.show(map[string]string{name: newInstanceResult(r, r.Verdict.Answer()).HTML}, name)
		return map[string]string{"uri": shown}, err
	})
}

func (v *invocation) next() (answer, error) {
	variation := explain.Variation{Kind: cmp.Or(check.Variation(v.Kind), check.OtherInstance), State: v.State}
	if err := variation.Validate(); err != nil {
		return nil, invalidParams("%v", err)
	}
	return v.withInstance(func(ctx context.Context, b *verdict.Board, r verdict.Row) (any, error) {
		found, err := v.verdicts.Vary(ctx, b, r, variation)
		if err != nil {
			return nil, err
		}
		return newInstanceResult(r, found), nil
	})
}

func (v *invocation) evaluate() (answer, error) {
	return v.withInstance(func(ctx context.Context, _ *verdict.Board, r verdict.Row) (any, error) {
		found := r.Verdict.Answer()
		text, err := explain.Evaluate(ctx, found.Result, found.Options, v.Expression, v.State)
		if err != nil {
			return nil, err
		}
		return map[string]string{"text": text}, nil
	})
}
