package server

import (
	"time"

	"go.lsp.dev/protocol"

	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/wire"
	"temper/server/internal/worker"
)

// refreshInterval spaces out the requests that make a client fetch lenses or hints again.
const refreshInterval = 100 * time.Millisecond

func codeLenses(b *board, _ *protocol.CodeLensParams) []protocol.CodeLens {
	lenses := []protocol.CodeLens{}
	for _, r := range b.rows {
		argument := wire.JSON(commandArgument{URI: string(b.URI(b.File)), ID: r.ID})
		for _, action := range lensCommands(r) {
			action.Arguments = []protocol.LSPAny{argument}
			lenses = append(lenses, protocol.CodeLens{Range: b.Range(r.Head), Command: action})
		}
	}
	return lenses
}

// lensCommands are a command's state, and then what can be done about it.
func lensCommands(r verdict.Row) []protocol.Command {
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
	case verdict.Blocked:
		return []protocol.Command{run(r.Headline())}
	}
	answer := r.Verdict.Answer()
	actions := []protocol.Command{run(r.Brief())}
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
