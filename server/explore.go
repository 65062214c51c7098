package server

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"time"

	"temper/check"
	"temper/explain"
	"temper/report"
	"temper/server/internal/worker"
)

// explanationPatience is how long a request waits for an instance to be made small and explained.
const explanationPatience = 3 * time.Second

type instanceResult struct {
	ID       string       `json:"id"`
	Title    string       `json:"title"`
	Headline string       `json:"headline"`
	View     *report.View `json:"view"`
	Text     string       `json:"text"`
	HTML     string       `json:"html"`
}

func newInstanceResult(r row, found worker.Answer) *instanceResult {
	page := report.NewPage(r.Command, found.Result, found.View)
	return &instanceResult{
		ID: r.id, Title: page.Title, Headline: page.Headline, View: found.View, Text: found.View.Text(), HTML: string(report.HTML(page)),
	}
}

// withInstance answers from the row of the command that an argument names, if that has an instance.
// The context that use gets ends with the budget.
func (v *invocation) withInstance(use func(context.Context, *document, row) (any, error)) (answer, error) {
	d, i, err := v.subjectCommand()
	if err != nil {
		return nil, err
	}
	r, budget := v.boardOf(d).rows[i], v.settings.budget
	return func(ctx context.Context) (any, error) {
		if hasInstance(r) && r.Unexplained {
			if r, err = v.whenExplained(ctx, d, r.id); err != nil {
				return nil, err
			}
		}
		if !hasInstance(r) {
			return nil, requestFailed("`%s` has nothing to show: %s", report.Title(r.Command), r.headline())
		}
		limited, cancel := context.WithTimeout(ctx, budget)
		defer cancel()
		result, err := use(limited, d, r)
		return result, cmp.Or(ctx.Err(), err)
	}, nil
}

func hasInstance(r row) bool { return r.Verdict != nil && r.Verdict.Answer().View != nil }

// whenExplained keeps a client from being shown atoms that are about to be dropped or renamed.
func (s *server) whenExplained(ctx context.Context, d *document, id string) (r row, err error) {
	patient, cancel := context.WithTimeout(ctx, explanationPatience)
	defer cancel()
	s.mu.Lock()
	defer s.mu.Unlock()
	found := false
	_ = s.await(patient, func() bool { // out of patience, the instance is shown as it is
		if found = false; s.documents[d.uri] != d || !d.planned() {
			return s.documents[d.uri] != d
		}
		rows := s.boardOf(d).rows
		if i := slices.IndexFunc(rows, func(r row) bool { return r.id == id }); i >= 0 {
			r, found = rows[i], true
		}
		return !found || !r.Unexplained
	})
	if !found {
		err = requestFailed("%s has changed; ask again", filepath.Base(d.path))
	}
	return r, cmp.Or(ctx.Err(), err)
}

func (v *invocation) instance() (answer, error) {
	return v.withInstance(func(_ context.Context, _ *document, r row) (any, error) {
		return newInstanceResult(r, r.Verdict.Answer()), nil
	})
}

func (v *invocation) showInstance() (answer, error) {
	client := v.workspace.Client
	return v.withInstance(func(_ context.Context, _ *document, r row) (any, error) {
		const name = "instance.html"
		shown, err := v.show(client, map[string]string{name: newInstanceResult(r, r.Verdict.Answer()).HTML}, name)
		return map[string]string{"uri": shown}, err
	})
}

func (v *invocation) next() (answer, error) {
	variation := explain.Variation{Kind: cmp.Or(check.Variation(v.Kind), check.OtherInstance), State: v.State}
	if err := variation.Validate(); err != nil {
		return nil, invalidParams("%v", err)
	}
	return v.withInstance(func(ctx context.Context, d *document, r row) (any, error) {
		found, err := d.queue.Vary(ctx, r.Verdict, variation)
		if err != nil {
			return nil, requestFailed("%v", err)
		}
		return newInstanceResult(r, found), nil
	})
}

func (v *invocation) evaluate() (answer, error) {
	return v.withInstance(func(ctx context.Context, _ *document, r row) (any, error) {
		found := r.Verdict.Answer()
		text, err := explain.Evaluate(ctx, found.Result, found.Options, v.Expression, v.State)
		if err != nil {
			return nil, requestFailed("%v", err)
		}
		return map[string]string{"text": text}, nil
	})
}
