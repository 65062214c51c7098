package server

import (
	"context"
	"time"

	"go.lsp.dev/protocol"

	"temper/report"
	"temper/server/internal/verdict"
	"temper/server/internal/wire"
	"temper/server/internal/worker"
)

// refreshInterval spaces out the requests that make a client fetch lenses or hints again.
const refreshInterval = 100 * time.Millisecond

// control is a command's state, or something that can be done about it. It is offered as a lens and
// as a code action, if it has a title for that.
type control struct {
	lens, action string
	command      string
	argument     commandArgument
}

func (s *snapshot) bind(c control, title string, r verdict.Row) protocol.Command {
	c.argument.URI, c.argument.ID = string(s.URI(s.File)), r.ID
	return protocol.Command{Title: title, Command: c.command, Arguments: []protocol.LSPAny{wire.JSON(c.argument)}}
}

func codeLenses(b *board, _ *protocol.CodeLensParams) []protocol.CodeLens {
	lenses := []protocol.CodeLens{}
	for _, r := range b.rows {
		hinted := b.Client.TextDocument.InlayHint != nil && b.hintsVerdict(r)
		for _, c := range b.controls(r) {
			if c.lens != "" && (!c.argument.Verdict || !hinted) {
				lenses = append(lenses, protocol.CodeLens{Range: b.Range(r.Head), Command: b.bind(c, c.lens, r)})
			}
		}
	}
	return lenses
}

// controlActions are those of the command at a place, for the clients that have no lenses.
func (s *snapshot) controlActions(ctx context.Context, params *protocol.CodeActionParams) (commands []protocol.Command) {
	if s.Client.TextDocument.CodeLens == nil {
		_, _ = s.verdicts.Board(ctx, params.TextDocument.URI) // only to wait for it
	}
	if r, found := s.verdicts.Known(s.Revision).At(s.File, s.Offset(params.Range.Start)); found {
		for _, c := range s.controls(r) {
			if c.action != "" {
				commands = append(commands, s.bind(c, c.action, r))
			}
		}
	}
	return commands
}

func (v *view) controls(r verdict.Row) []control {
	title := "`" + report.Title(r.Command) + "`"
	state := func(text string) control { return control{lens: text, command: commandRun} }
	run := control{lens: "Run", action: "Run " + title, command: commandRun}
	unlimited := control{lens: "Run with no time limit", action: "Run " + title + " with no time limit", command: commandRun}
	cancel := control{lens: "Cancel", action: "Cancel " + title, command: commandCancel}
	switch r.State {
	case worker.Idle:
		return []control{run}
	case worker.Queued:
		return []control{state("queued"), cancel}
	case worker.Running:
		if r.Requested {
			return []control{state("solving with no time limit…"), cancel}
		}
		return []control{state("solving…"), unlimited, cancel}
	case worker.Cancelled:
		return []control{state("cancelled"), run}
	case verdict.Blocked:
		return []control{state(r.Headline())}
	}
	controls := []control{{lens: r.Brief(), command: commandRun, argument: commandArgument{Verdict: true}}}
	switch {
	case r.HasInstance():
		return append(controls, v.instanceControls(r, title)...)
	case r.Certifying:
		return append(controls, state("certifying…"), cancel)
	case r.Certifiable:
		return append(controls, control{lens: "Certify", action: "Certify " + title, command: commandCertify})
	case !r.Passed:
		return append(controls, unlimited)
	}
	return controls
}

func (v *view) instanceControls(r verdict.Row, title string) []control {
	noun, of := "instance", " of "+title
	if r.Check {
		noun, of = "counterexample", " to "+title
	}
	controls := []control{
		{action: "Show the " + noun + of + " as text", command: commandShowInstance, argument: commandArgument{Format: formatText}},
		{lens: "Show " + noun, action: "Show the " + noun + of + " in the viewer", command: commandShowInstance},
		{action: "Find another " + noun + of, command: commandNext},
	}
	if enabled(v.Client.Workspace.ApplyEdit) {
		controls = append(controls, control{action: "Add the " + noun + of + " as a test", command: commandTest, argument: commandArgument{Apply: true}})
	}
	return controls
}
