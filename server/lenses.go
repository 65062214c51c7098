package server

import (
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/report"
	"temper/server/internal/wire"
	"temper/server/internal/worker"
)

// refreshInterval spaces out the requests that make a client fetch lenses or hints again.
const refreshInterval = 100 * time.Millisecond

func init() {
	onBoard(protocol.MethodTextDocumentCodeLens, func(p *protocol.CodeLensParams) uri.URI { return p.TextDocument.URI }, codeLenses)
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.CodeLensProvider = &protocol.CodeLensOptions{}
	})
}

func codeLenses(b *board, _ *protocol.CodeLensParams) []protocol.CodeLens {
	lenses := []protocol.CodeLens{}
	for _, r := range b.rows {
		argument := wire.JSON(commandArgument{URI: string(b.URI(b.File)), ID: r.id})
		for _, action := range r.actions() {
			action.Arguments = []protocol.LSPAny{argument}
			lenses = append(lenses, protocol.CodeLens{Range: b.Range(r.head), Command: action})
		}
	}
	return lenses
}

// actions are a command's state, and then what can be done about it.
func (r row) actions() []protocol.Command {
	run := func(title string) protocol.Command { return protocol.Command{Title: title, Command: commandRun} }
	cancel := protocol.Command{Title: "Cancel", Command: commandCancel}
	switch r.State {
	case worker.Idle:
		return []protocol.Command{run("Run")}
	case worker.Queued:
		return []protocol.Command{run("queued"), cancel}
	case worker.Running:
		if r.Requested {
			return []protocol.Command{run("solving with no time limit…"), cancel}
		}
		return []protocol.Command{run("solving…"), run("Run with no time limit"), cancel}
	case worker.Cancelled:
		return []protocol.Command{run("cancelled"), run("Run")}
	case blocked:
		return []protocol.Command{run(r.headline())}
	}
	answer := r.Verdict.Answer()
	actions := []protocol.Command{run(r.brief())}
	switch {
	case answer.View != nil && r.Check:
		return append(actions, protocol.Command{Title: "Show counterexample", Command: commandShowInstance})
	case answer.View != nil:
		return append(actions, protocol.Command{Title: "Show instance", Command: commandShowInstance})
	case !report.Decided(answer.Result):
		return append(actions, run("Run with no time limit"))
	}
	return actions
}

// brief is the verdict of a row that has one, in few enough words for a lens or a hint.
func (r row) brief() string {
	result := r.Verdict.Answer().Result
	switch {
	case result.Err != nil:
		return "could not be decided"
	case r.implicit():
		return "default " + r.Kind() + ": " + report.Headline(r.Command, result)
	}
	return report.Headline(r.Command, result)
}
