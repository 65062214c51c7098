package server

import (
	"context"
	"maps"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
)

// invocation is one use of one of the server's commands.
type invocation struct {
	*server
	*commandArgument
	request context.Context
	asOf    *workspace // when the request came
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
}

func init() {
	onRequest(protocol.MethodWorkspaceExecuteCommand, (*server).executeCommand)
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.ExecuteCommandProvider.Commands = slices.Sorted(maps.Keys(commands))
	})
}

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
	v := &invocation{server: s, commandArgument: argument, asOf: s.workspace}
	turn := s.commandsSent
	s.commandsSent++
	return func(ctx context.Context) (any, error) {
		v.request = ctx
		finish, err := v.inTurn(turn, execute)
		if err != nil {
			return nil, err
		}
		return finish(ctx)
	}, nil
}

// inTurn keeps commands in order, so that a cancel never overtakes its run, while each may wait for
// analysis without holding up other messages.
func (v *invocation) inTurn(turn int, execute func(*invocation) (answer, error)) (answer, error) {
	v.mu.Lock()
	defer v.mu.Unlock()
	for v.commandsTaken != turn {
		v.changed.Wait()
	}
	defer func() {
		v.commandsTaken++
		v.changed.Broadcast()
	}()
	if err := v.request.Err(); err != nil {
		return nil, err
	}
	return execute(v)
}

// subject finds the document that an argument names, once its latest text has been analysed.
func (v *invocation) subject() (*document, error) {
	canonical, err := uri.Parse(v.URI)
	if err != nil || v.URI == "" {
		return nil, invalidParams("the command's argument needs the `uri` of a document")
	}
	return v.awaitPlan(v.request, canonical)
}

func (v *invocation) validSubject() (*document, error) {
	d, err := v.subject()
	switch {
	case err != nil:
		return nil, err
	case v.workspace.ReadOnly(d.File):
		return nil, requestFailed("%s is part of the built-in library", filepath.Base(d.path))
	case !d.plan.valid:
		return nil, requestFailed("%s has errors; mend them first", filepath.Base(d.path))
	}
	return d, nil
}

// subjectCommand also finds the index of the command that the argument names.
func (v *invocation) subjectCommand() (*document, int, error) {
	d, err := v.validSubject()
	switch {
	case err != nil:
		return nil, 0, err
	case v.ID != "":
		if i := slices.IndexFunc(d.plan.entries, func(e entry) bool { return e.id == v.ID }); i >= 0 {
			return d, i, nil
		}
		return nil, 0, requestFailed("%s has no command `%s`", filepath.Base(d.path), v.ID)
	case v.Position != nil && v.asOf.buffers[d.path].version != d.version:
		return nil, 0, protocol.ErrContentModified
	case v.Position != nil:
		if i := entryAt(v.snapshotOf(d), d.plan.entries, *v.Position); i >= 0 {
			return d, i, nil
		}
		return nil, 0, requestFailed("there is no command or assertion on line %d", v.Position.Line+1)
	}
	return nil, 0, invalidParams("the command's argument needs an `id` or a `position`")
}

// entryAt prefers a command under the cursor to one on its line, and that to one whose target is there.
func entryAt(s *snapshot, entries []entry, cursor protocol.Position) int {
	onLine := func(span source.Span) bool {
		lines := s.Range(span)
		return span.File == s.File && lines.Start.Line <= cursor.Line && cursor.Line <= lines.End.Line
	}
	for _, matches := range []func(entry) bool{
		func(e entry) bool { return e.whole.Touches(s.File, s.Offset(cursor)) },
		func(e entry) bool { return onLine(e.whole) },
		func(e entry) bool { return e.Target != nil && onLine(e.Target.Declaration().Span) },
	} {
		if i := slices.IndexFunc(entries, matches); i >= 0 {
			return i
		}
	}
	return -1
}
