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

	"temper/translate"
)

const (
	commandRun          = "temper.run"
	commandCancel       = "temper.cancel"
	commandShowInstance = "temper.showInstance"
)

// commands are public: docs/protocol.md describes them. Each runs under the lock, in the order of
// arrival, and leaves slow work to its answer.
var commands = map[string]func(*invocation) (answer, error){
	commandRun:          (*invocation).run,
	"temper.runAll":     (*invocation).runAll,
	commandCancel:       (*invocation).cancel,
	"temper.instance":   (*invocation).instance,
	commandShowInstance: (*invocation).showInstance,
	"temper.next":       (*invocation).next,
	"temper.evaluate":   (*invocation).evaluate,
	"temper.translate":  (*invocation).translate,
}

func (v *invocation) run() (answer, error) {
	d, i, err := v.subjectCommand()
	if err != nil {
		return nil, err
	}
	d.queue.Run(i)
	id := d.plan.entries[i].id
	return v.statusWhenStopped(d, func(r row) bool { return v.Wait && r.id == id }), nil
}

func (v *invocation) runAll() (answer, error) {
	d, err := v.validSubject()
	if err != nil {
		return nil, err
	}
	all := make([]int, len(d.plan.entries))
	for i := range all {
		all[i] = i
	}
	d.queue.Run(all...)
	return v.statusWhenStopped(d, func(row) bool { return v.Wait }), nil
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

func (v *invocation) cancel() (answer, error) {
	switch {
	case v.URI == "":
		v.worker.CancelAll()
	case v.ID == "" && v.Position == nil:
		d, err := v.subject()
		if err != nil {
			return nil, err
		}
		d.queue.CancelAll()
	default:
		d, i, err := v.subjectCommand()
		if err != nil {
			return nil, err
		}
		d.queue.Cancel(i)
	}
	return func(context.Context) (any, error) { return nil, nil }, nil
}

type translateResult struct {
	Root    string            `json:"root"`
	Modules map[string]string `json:"modules"`
	URI     string            `json:"uri,omitzero"`
}

func (v *invocation) translate() (answer, error) {
	d, err := v.validSubject()
	if err != nil {
		return nil, err
	}
	latest := v.snapshotOf(d)
	return func(context.Context) (any, error) {
		exported, err := translate.Export(latest.Model())
		if err != nil {
			return nil, requestFailed("%v", err)
		}
		result := &translateResult{Root: exported.Root, Modules: exported.Modules}
		if v.Show {
			name := exportName(latest.File.Path)
			files := map[string]string{name: exported.Root}
			maps.Copy(files, exported.Modules)
			result.URI, err = v.show(latest.Client, files, name)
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
