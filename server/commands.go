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

	"temper/report"
	"temper/server/internal/verdict"
	"temper/translate"
)

const (
	commandRun          = "temper.run"
	commandCancel       = "temper.cancel"
	commandShowInstance = "temper.showInstance"
	commandCertify      = "temper.certify"
	commandNext         = "temper.next"
	commandTest         = "temper.test"
	commandTranslate    = "temper.translate"
)

// commands are public: docs/protocol.md describes them. Each takes effect in the order of
// arrival, and leaves slow work to its answer.
var commands = map[string]func(*invocation) (answer, error){
	commandRun:          (*invocation).run,
	"temper.runAll":     (*invocation).runAll,
	commandCancel:       (*invocation).cancel,
	commandCertify:      (*invocation).certify,
	"temper.instance":   (*invocation).instance,
	commandShowInstance: (*invocation).showInstance,
	commandNext:         (*invocation).next,
	"temper.select":     (*invocation).selectInstance,
	"temper.events":     (*invocation).events,
	"temper.count":      (*invocation).count,
	commandTest:         (*invocation).test,
	"temper.saveTheme":  (*invocation).saveTheme,
	"temper.evaluate":   (*invocation).evaluate,
	commandTranslate:    (*invocation).translate,
}

func (v *invocation) run() (answer, error) {
	b, chosen, err := v.steer(verdict.Run, v.oneCommand)
	return v.statusWhenStopped(b, func(r verdict.Row) bool { return r.ID == chosen[0].ID }), err
}

func (v *invocation) runAll() (answer, error) {
	b, _, err := v.steer(verdict.Run, allCommands)
	return v.statusWhenStopped(b, func(verdict.Row) bool { return true }), err
}

func (v *invocation) certify() (answer, error) {
	b, chosen, err := v.steer(verdict.Certify, func(b *verdict.Board) (verdict.Rows, error) {
		r, err := v.command(b)
		if err == nil && !r.Passed {
			err = requestFailed("`%s` has no pass to certify", report.Title(r.Command))
		}
		return verdict.Rows{r}, err
	})
	return v.statusWhenStopped(b, func(r verdict.Row) bool { return r.ID == chosen[0].ID }), err
}

func (v *invocation) cancel() (_ answer, err error) {
	switch u, invalid := v.document(); {
	case v.URI == "":
		v.verdicts.CancelAll()
	case invalid != nil:
		err = invalid
	case v.ID == "" && v.Position == nil:
		err = v.verdicts.CancelDocument(v.request, u)
	default:
		_, _, err = v.steer(verdict.Cancel, v.oneCommand)
	}
	return func(context.Context) (any, error) { return nil, nil }, err
}

func (v *invocation) steer(order verdict.Order, choose verdict.Choice) (*verdict.Board, verdict.Rows, error) {
	u, err := v.document()
	if err != nil {
		return nil, nil, err
	}
	return v.verdicts.Steer(v.request, u, order, choose)
}

// statusWhenStopped answers with a document's status: with `wait`, once none of the awaited commands is pending.
func (v *invocation) statusWhenStopped(from *verdict.Board, awaited func(verdict.Row) bool) answer {
	return func(ctx context.Context) (any, error) {
		b, err := v.verdicts.Await(ctx, from, func(b *verdict.Board) bool {
			return !v.Wait || !slices.ContainsFunc(b.Rows, func(r verdict.Row) bool { return awaited(r) && r.Pending() })
		})
		if err != nil {
			return nil, err
		}
		return v.statusOf(b), nil
	}
}

type translateResult struct {
	Root    string            `json:"root"`
	Modules map[string]string `json:"modules"`
	URI     string            `json:"uri,omitzero"`
}

func (v *invocation) translate() (answer, error) {
	latest, err := v.solvableBoard()
	if err != nil {
		return nil, err
	}
	return func(context.Context) (any, error) {
		exported, err := translate.Export(latest.Model())
		if err != nil {
			return nil, err
		}
		result := &translateResult{Root: exported.Root, Modules: exported.Modules}
		if v.Show {
			name := exportName(latest.File.Path)
			files := map[string]string{name: exported.Root}
			maps.Copy(files, exported.Modules)
			result.URI, err = v.show(files, name, "")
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

// show writes temporary files and has the client open one of them: a page in the browser, and anything
// else in the editor. A client that cannot is told where the file is, and then the gist, if there is one.
func (s *server) show(files map[string]string, main, gist string) (shown string, err error) {
	folder, err := s.scratch.Write(files)
	if err != nil {
		return "", requestFailed("cannot write a temporary file: %v", err)
	}
	path := filepath.Join(folder, main)
	params := &protocol.ShowDocumentParams{URI: uri.File(path), External: new(filepath.Ext(main) == ".html"), TakeFocus: new(true)}
	var result protocol.ShowDocumentResult
	if !orZero(s.client.Window.ShowDocument).Support || !s.ask(protocol.MethodWindowShowDocument, params, &result) || !result.Success {
		s.tell(protocol.MessageTypeInfo, strings.TrimSpace(fmt.Sprintf("Temper wrote %s. It is kept until the server exits.\n%s", path, gist)))
	}
	return string(params.URI), nil
}
