package server

import (
	"context"
	"maps"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/server/internal/verdict"
	"temper/server/internal/workspace"
)

// invocation is one use of one of the server's commands.
type invocation struct {
	*server
	*commandArgument
	request context.Context
	asOf    *workspace.View // when the request came
}

type commandArgument struct {
	URI      string             `json:"uri"`
	ID       string             `json:"id,omitzero"`
	Position *protocol.Position `json:"position,omitzero"`
	Wait     bool               `json:"wait,omitzero"`
	Show     bool               `json:"show,omitzero"`

	Kind       string `json:"kind,omitzero"`
	State      int    `json:"state,omitzero"`
	Expression string `json:"expression,omitzero"`
	Event      string `json:"event,omitzero"`
	Number     int    `json:"number,omitzero"`
	Format     string `json:"format,omitzero"`
	Apply      bool   `json:"apply,omitzero"`

	Text string `json:"text,omitzero"`
	Base string `json:"base,omitzero"`

	Verdict bool `json:"verdict,omitzero"` // marks a lens that only states one
}

func offerCommands(o *offer) { o.ExecuteCommandProvider.Commands = slices.Sorted(maps.Keys(commands)) }

func (s *server) executeCommand(params *protocol.ExecuteCommandParams) (answer, error) {
	execute := commands[params.Command]
	if execute == nil {
		return nil, invalidParams("unknown command %q", params.Command)
	}
	var raw []byte
	if len(params.Arguments) > 0 {
		raw = params.Arguments[0]
	}
	argument, err := decode[commandArgument](raw)
	if err != nil {
		return nil, err
	}
	v := &invocation{server: s, commandArgument: argument, asOf: s.files.View()}
	previous, done := s.lastCommand, make(chan struct{})
	s.lastCommand = done
	return func(ctx context.Context) (any, error) {
		v.request = ctx
		finish, err := v.inTurn(previous, done, execute)
		if err != nil {
			return nil, refusal(err)
		}
		result, err := finish(ctx)
		return result, refusal(err)
	}, nil
}

// inTurn keeps commands in order, so that a cancel never overtakes its run, while each may wait for
// analysis without holding up other messages.
func (v *invocation) inTurn(previous <-chan struct{}, done chan<- struct{}, execute func(*invocation) (answer, error)) (answer, error) {
	defer close(done)
	if previous != nil {
		<-previous
	}
	if err := v.request.Err(); err != nil {
		return nil, err
	}
	return execute(v)
}

// document is the one that the argument names.
func (v *invocation) document() (uri.URI, error) {
	canonical, err := workspace.ParseURI(v.URI)
	if err != nil {
		return "", invalidParams("the command's argument needs the `uri` of a document")
	}
	return canonical, nil
}

// solvableBoard waits until the document's latest text has been analysed.
func (v *invocation) solvableBoard() (*verdict.Board, error) {
	u, err := v.document()
	if err != nil {
		return nil, err
	}
	b, err := v.verdicts.Board(v.request, u)
	if err != nil {
		return nil, err
	}
	return b, b.Solvable()
}

// command is the one that the argument names.
func (v *invocation) command(b *verdict.Board) (verdict.Row, error) {
	switch then := v.asOf.Document(b.URI); {
	case v.ID != "":
		if r, found := b.Rows.WithID(v.ID); found {
			return r, nil
		}
		return verdict.Row{}, requestFailed("%s has no command `%s`", b.Name(), v.ID)
	case v.Position == nil:
		return verdict.Row{}, invalidParams("the command's argument needs an `id` or a `position`")
	case then == nil || then.Version != b.Version:
		return verdict.Row{}, protocol.ErrContentModified
	}
	if r, found := b.Rows.At(b.File, v.snapshotOf(b).Offset(*v.Position)); found {
		return r, nil
	}
	return verdict.Row{}, requestFailed("there is no command or assertion on line %d", v.Position.Line+1)
}

// oneCommand and allCommands are the two kinds of verdict.Choice.
func (v *invocation) oneCommand(b *verdict.Board) (verdict.Rows, error) {
	r, err := v.command(b)
	return verdict.Rows{r}, err
}

func allCommands(b *verdict.Board) (verdict.Rows, error) { return b.Rows, nil }
