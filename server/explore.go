package server

import (
	"cmp"
	"context"
	"encoding/json"

	"go.lsp.dev/protocol"

	"temper/check"
	"temper/explain"
	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/worker"
)

// exhibit is a command that has an instance to show.
type exhibit struct {
	board *verdict.Board
	row   verdict.Row
	worker.Answer
}

// instanceResult is public: docs/protocol.md describes it.
type instanceResult struct {
	ID       string          `json:"id"`
	Title    string          `json:"title"`
	Headline string          `json:"headline"`
	View     *report.View    `json:"view"`
	Text     string          `json:"text"`
	HTML     string          `json:"html"`
	Page     protocol.LSPAny `json:"page"`
	Number   int             `json:"number"`
	Count    int             `json:"count"`
	Offers   []string        `json:"offers"`
}

func (e exhibit) page() report.Page {
	page := report.NewPage(e.row.Command, e.Shown.Result, e.Shown.View)
	if page.Theme = e.board.Theme(); e.Beyond != nil {
		page.Headline += ", beyond the command's bound"
	} else {
		page.Headline = e.Headline()
	}
	return page
}

func (e exhibit) result() (any, error) {
	page := e.page()
	encoded, err := json.Marshal(page)
	return &instanceResult{
		ID: e.row.ID, Title: page.Title, Headline: page.Headline, View: page.View, Text: page.View.Text(),
		HTML: string(report.HTML(page)), Page: encoded, Number: e.Number, Count: e.Count, Offers: explain.Offers(e.Shown.Result),
	}, err
}

// movedTo is the result for the instance that has taken the exhibit's place.
func (e exhibit) movedTo(found worker.Answer, err error) (any, error) {
	if e.Answer = found; err != nil {
		return nil, err
	}
	return e.result()
}

// withInstance answers from the command that an argument names, if that has an instance.
// The context that use gets ends with the budget.
func (v *invocation) withInstance(use func(context.Context, exhibit) (any, error)) (answer, error) {
	from, err := v.solvableBoard()
	if err != nil {
		return nil, err
	}
	asked, err := v.command(from)
	return func(ctx context.Context) (any, error) {
		b, r, err := v.verdicts.Explained(ctx, from, asked)
		if err != nil {
			return nil, err
		}
		if !r.HasInstance() {
			return nil, requestFailed("`%s` has nothing to show: %s", report.Title(r.Command), r.Headline())
		}
		limited, cancel := context.WithTimeout(ctx, b.Settings.Budget)
		defer cancel()
		result, err := use(limited, exhibit{b, r, r.Verdict.Answer()})
		return result, cmp.Or(ctx.Err(), err)
	}, err
}

func (v *invocation) instance() (answer, error) {
	return v.withInstance(func(_ context.Context, e exhibit) (any, error) { return e.result() })
}

const formatText = "text"

func (v *invocation) showInstance() (answer, error) {
	if v.Format != "" && v.Format != "html" && v.Format != formatText {
		return nil, invalidParams("the format is `html` or `text`, not `%s`", v.Format)
	}
	return v.withInstance(func(_ context.Context, e exhibit) (any, error) {
		page := e.page()
		name, text, gist := "instance.txt", page.Title+": "+page.Headline+"\n\n"+page.View.Whole().Text(), page.View.Text()
		if v.Format != formatText {
			name, text, gist = "instance.html", string(report.HTML(page)), ""
		}
		shown, err := v.show(map[string]string{name: text}, name, gist)
		return map[string]string{"uri": shown}, err
	})
}

func (v *invocation) next() (answer, error) {
	if v.Kind == "event" {
		if v.Event == "" {
			return nil, invalidParams("the kind `event` needs an `event`")
		}
		return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
			return e.movedTo(e.board.Explorer().Take(ctx, e.row.Verdict, v.State, v.Event))
		})
	}
	variation := explain.Variation{Kind: cmp.Or(check.Variation(v.Kind), check.OtherInstance), State: v.State}
	if err := variation.Validate(); err != nil {
		return nil, invalidParams("%v", err)
	}
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		return e.movedTo(e.board.Explorer().Vary(ctx, e.row.Verdict, variation))
	})
}

func (v *invocation) selectInstance() (answer, error) {
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		return e.movedTo(e.board.Explorer().Select(ctx, e.row.Verdict, v.Number))
	})
}

func (v *invocation) events() (answer, error) {
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		moves, complete, err := e.row.Verdict.Moves(ctx, v.State)
		return map[string]any{"events": convertAll(moves, func(m explain.Move) string { return m.Event }), "complete": complete}, err
	})
}

func (v *invocation) count() (answer, error) {
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		return map[string]string{"text": explain.Count(ctx, e.Shown.Result, e.Options).String()}, nil
	})
}

func (v *invocation) evaluate() (answer, error) {
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		text, err := explain.Evaluate(ctx, e.Shown.Result, e.Options, v.Expression, v.State)
		return map[string]string{"text": text}, err
	})
}

func (v *invocation) test() (answer, error) {
	return v.withInstance(func(ctx context.Context, e exhibit) (any, error) {
		fix, err := explain.AsTest(ctx, e.Shown.Result, e.Options)
		if err != nil {
			return nil, err
		}
		// Not every client checks the version of an edit.
		if now := v.files.View().Document(e.board.URI); now == nil || now.Parsed != e.board.Parsed {
			return nil, requestFailed("%s has changed; ask again", e.board.Name())
		}
		edit := v.viewOf(e.board.View).workspaceEdit(fix.Edits)
		if v.Apply {
			go v.applyEdit(fix.Title, edit)
		}
		return map[string]any{"edit": edit}, nil
	})
}

// applyEdit waits for as long as it takes, since some clients first ask the user. Not all say that they succeeded.
func (s *server) applyEdit(title string, edit *protocol.WorkspaceEdit) {
	var reply struct {
		Applied *bool `json:"applied"`
	}
	err := s.conn.Call(s.ctx, protocol.MethodWorkspaceApplyEdit, &protocol.ApplyWorkspaceEditParams{Label: &title, Edit: *edit}, &reply)
	if s.ctx.Err() == nil && (err != nil || reply.Applied != nil && !*reply.Applied) {
		s.tell(protocol.MessageTypeWarning, "The editor did not make this change: "+title)
	}
}

// saveTheme writes in its turn, so that of two saves the second sees the first.
func (v *invocation) saveTheme() (answer, error) {
	u, err := v.document()
	if err != nil {
		return nil, err
	}
	d := v.asOf.Document(u)
	if d == nil {
		return nil, requestFailed("%s is not open", u)
	}
	path, err := d.SaveTheme(v.Text, v.Base)
	return func(context.Context) (any, error) { return map[string]string{"path": path}, nil }, err
}
