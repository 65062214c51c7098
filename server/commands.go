package server

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/report"
	"temper/internal/source"
	"temper/internal/viewer"
	"temper/translate"
)

const (
	commandRun          = "temper.run"
	commandCancel       = "temper.cancel"
	commandShowInstance = "temper.showInstance"
)

// commands are public: docs/protocol.md describes them. Each runs under the lock, in the order of
// arrival, and leaves slow work to its answer.
var commands = map[string]func(*server, *commandArgument) (answer, error){
	commandRun:          (*server).run,
	"temper.runAll":     (*server).runAll,
	commandCancel:       (*server).cancel,
	"temper.instance":   (*server).instance,
	commandShowInstance: (*server).showInstance,
	"temper.translate":  (*server).translate,
}

type commandArgument struct {
	URI      string             `json:"uri"`
	ID       string             `json:"id,omitzero"`
	Position *protocol.Position `json:"position,omitzero"`
	Wait     bool               `json:"wait,omitzero"`
	Show     bool               `json:"show,omitzero"`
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
	return execute(s, argument)
}

// subject finds the document that an argument names, once its latest text has been analysed.
func (s *server) subject(argument *commandArgument) (*document, error) {
	canonical, err := uri.Parse(argument.URI)
	if err != nil || argument.URI == "" {
		return nil, invalidParams("the command's argument needs the `uri` of a document")
	}
	return s.awaitPlan(s.ctx, canonical)
}

func (s *server) validSubject(argument *commandArgument) (*document, error) {
	d, err := s.subject(argument)
	switch {
	case err != nil:
		return nil, err
	case s.workspace.ReadOnly(d.File):
		return nil, requestFailed("%s is part of the built-in library", filepath.Base(d.path))
	case !d.plan.valid:
		return nil, requestFailed("%s has errors; mend them first", filepath.Base(d.path))
	}
	return d, nil
}

// subjectCommand also finds the index of the command that the argument names.
func (s *server) subjectCommand(argument *commandArgument) (*document, int, error) {
	d, err := s.validSubject(argument)
	switch {
	case err != nil:
		return nil, 0, err
	case argument.ID != "":
		if i := slices.IndexFunc(d.plan.entries, func(e entry) bool { return e.id == argument.ID }); i >= 0 {
			return d, i, nil
		}
		return nil, 0, requestFailed("%s has no command `%s`", filepath.Base(d.path), argument.ID)
	case argument.Position != nil:
		if i := entryAt(s.snapshotOf(d), d.plan.entries, *argument.Position); i >= 0 {
			return d, i, nil
		}
		return nil, 0, requestFailed("there is no command or assertion on line %d", argument.Position.Line+1)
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

func (s *server) run(argument *commandArgument) (answer, error) {
	d, i, err := s.subjectCommand(argument)
	if err != nil {
		return nil, err
	}
	d.queue.Run(i)
	id := d.plan.entries[i].id
	return s.statusWhenStopped(d, func(r row) bool { return argument.Wait && r.id == id }), nil
}

func (s *server) runAll(argument *commandArgument) (answer, error) {
	d, err := s.validSubject(argument)
	if err != nil {
		return nil, err
	}
	all := make([]int, len(d.plan.entries))
	for i := range all {
		all[i] = i
	}
	d.queue.Run(all...)
	return s.statusWhenStopped(d, func(row) bool { return argument.Wait }), nil
}

// statusWhenStopped answers with a document's status once none of the awaited commands is pending.
func (s *server) statusWhenStopped(d *document, awaited func(row) bool) answer {
	return func(ctx context.Context) (any, error) {
		var b *board
		s.mu.Lock()
		err := s.await(ctx, func() bool {
			if b = nil; s.documents[d.uri] != d || !d.planned() {
				return s.documents[d.uri] != d
			}
			b = s.boardOf(d)
			return !slices.ContainsFunc(b.rows, func(r row) bool { return awaited(r) && r.Pending() })
		})
		s.mu.Unlock()
		if err != nil {
			return nil, err
		}
		if b == nil {
			return nil, requestFailed("%s was closed", filepath.Base(d.path))
		}
		return b.status(), nil
	}
}

func (s *server) cancel(argument *commandArgument) (answer, error) {
	switch {
	case argument.URI == "":
		s.worker.CancelAll()
	case argument.ID == "" && argument.Position == nil:
		d, err := s.subject(argument)
		if err != nil {
			return nil, err
		}
		d.queue.CancelAll()
	default:
		d, i, err := s.subjectCommand(argument)
		if err != nil {
			return nil, err
		}
		d.queue.Cancel(i)
	}
	return func(context.Context) (any, error) { return nil, nil }, nil
}

type instanceResult struct {
	ID       string       `json:"id"`
	Title    string       `json:"title"`
	Headline string       `json:"headline"`
	View     *report.View `json:"view"`
	Text     string       `json:"text"`
	HTML     string       `json:"html"`
}

// withInstance answers from the instance of the command that an argument names.
func (s *server) withInstance(argument *commandArgument, use func(*instanceResult) (any, error)) (answer, error) {
	d, i, err := s.subjectCommand(argument)
	if err != nil {
		return nil, err
	}
	r := s.boardOf(d).rows[i]
	return func(context.Context) (any, error) {
		if r.Verdict == nil || r.Verdict.Answer().View == nil {
			return nil, requestFailed("`%s` has nothing to show: %s", report.Title(r.Command), r.headline())
		}
		found := r.Verdict.Answer()
		page := viewer.NewPage(r.Command, found.Result, found.View)
		return use(&instanceResult{
			ID: r.id, Title: page.Title, Headline: page.Headline, View: found.View, Text: found.Text, HTML: string(viewer.HTML(page)),
		})
	}, nil
}

func (s *server) instance(argument *commandArgument) (answer, error) {
	return s.withInstance(argument, func(found *instanceResult) (any, error) { return found, nil })
}

func (s *server) showInstance(argument *commandArgument) (answer, error) {
	client := s.workspace.Client
	return s.withInstance(argument, func(found *instanceResult) (any, error) {
		const name = "instance.html"
		shown, err := s.show(client, map[string]string{name: found.HTML}, name)
		return map[string]string{"uri": shown}, err
	})
}

type translateResult struct {
	Root    string            `json:"root"`
	Modules map[string]string `json:"modules"`
	URI     string            `json:"uri,omitzero"`
}

func (s *server) translate(argument *commandArgument) (answer, error) {
	d, err := s.validSubject(argument)
	if err != nil {
		return nil, err
	}
	latest := s.snapshotOf(d)
	return func(context.Context) (any, error) {
		exported, err := translate.Export(latest.Model())
		if err != nil {
			return nil, requestFailed("%v", err)
		}
		result := &translateResult{Root: exported.Root, Modules: exported.Modules}
		if argument.Show {
			name := exportName(latest.File.Path)
			files := map[string]string{name: exported.Root}
			maps.Copy(files, exported.Modules)
			result.URI, err = s.show(latest.Client, files, name)
		}
		return result, err
	}, nil
}

func exportName(path string) string {
	if !filepath.IsAbs(path) {
		path = "model"
	}
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + ".plain.als"
}

// show writes temporary files and has the client open one of them: a page in the browser, and
// anything else in the editor.
func (s *server) show(client *protocol.ClientCapabilities, files map[string]string, main string) (shown string, err error) {
	folder, err := s.scratch.write(files)
	if err != nil {
		return "", requestFailed("cannot write a temporary file: %v", err)
	}
	path := filepath.Join(folder, main)
	params := &protocol.ShowDocumentParams{URI: uri.File(path), External: new(filepath.Ext(main) == ".html"), TakeFocus: new(true)}
	var result protocol.ShowDocumentResult
	able := client.Window.ShowDocument != nil && client.Window.ShowDocument.Support
	if !able || !s.ask(protocol.MethodWindowShowDocument, params, &result) || !result.Success {
		s.tell(protocol.MessageTypeInfo, fmt.Sprintf("Temper wrote %s. It is kept until the server exits.", path))
	}
	return string(params.URI), nil
}
