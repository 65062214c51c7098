package server

import (
	"go.lsp.dev/protocol"

	"temper/internal/source"
	"temper/server/internal/verdict"
	"temper/server/internal/workspace"
)

// publisher sends the client the news of the verdicts. It takes no lock of the server's.
type publisher struct{ *server }

func (p publisher) Diagnostics(files *workspace.View, d *workspace.Document, all []source.Diagnostic) {
	p.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: d.Spelling, Version: protocol.NewOptional(d.Version), Diagnostics: convertAll(all, p.viewOf(files).Diagnostic),
	})
}

func (p publisher) Status(b *verdict.Board) {
	if p.wantsStatus {
		p.conn.Notify(methodStatus, p.statusOf(b))
	}
}

func (p publisher) Withdraw(d *workspace.Document) {
	p.conn.Notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{
		URI: d.Spelling, Diagnostics: []protocol.Diagnostic{},
	})
	if p.wantsStatus {
		p.conn.Notify(methodStatus, &documentStatus{URI: string(d.Spelling), Version: d.Version})
	}
}

func (p publisher) StatesChanged()   { p.staleLenses.Ring() }
func (p publisher) VerdictsChanged() { p.staleHints.Ring() }
func (p publisher) ActivityChanged() { p.activity.Ring() }
