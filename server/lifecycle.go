package server

import (
	"cmp"
	"errors"
	"os"
	"syscall"

	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"temper/server/internal/position"
	"temper/server/internal/workspace"
)

type phase uint8

const (
	starting phase = iota
	serving
	shutDown
)

func (s *server) initialize(params *protocol.InitializeParams) (*protocol.InitializeResult, error) {
	client := &params.Capabilities
	client.Workspace = cmp.Or(client.Workspace, &protocol.WorkspaceClientCapabilities{})
	client.TextDocument = cmp.Or(client.TextDocument, &protocol.TextDocumentClientCapabilities{})
	client.Window = cmp.Or(client.Window, &protocol.WindowClientCapabilities{})
	client.General = cmp.Or(client.General, &protocol.GeneralClientCapabilities{})

	o := newOffer(s.methods, client)
	o.PositionEncoding, o.Experimental = position.Choose(client.General.PositionEncodings), protocol.LSPAny(statusCapability)
	s.client, s.wantsStatus, s.registrations = client, wantsStatus(client), o.registrations
	s.files = workspace.NewStore(o.PositionEncoding, workspace.NewLibrary(s.log, &s.scratch), s.verdicts.Update)
	s.files.ChangeFolders(foldersOf(params), nil)
	s.initial = params.InitializationOptions
	s.awaitingSettings = enabled(client.Workspace.Configuration)
	s.configure(nil)
	s.phase = serving
	s.log.Info("initialized", zap.String("version", s.version), zap.String("client", params.ClientInfo.Name))

	go s.every(pollInterval, s.files.Poll)
	if params.ProcessID != nil {
		s.watchParent(int(*params.ProcessID))
	}
	info := protocol.ServerInfo{Name: "temper", Version: protocol.NewOptional(s.version)}
	return &protocol.InitializeResult{Capabilities: o.ServerCapabilities, ServerInfo: info}, nil
}

// initialized starts what sends the client requests, which it must not get any earlier.
func (s *server) initialized(*protocol.LSPAny) {
	if s.greeted {
		return
	}
	s.greeted = true
	client := s.client
	s.pullSettings()
	if s.registrations != nil {
		go s.ask(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: s.registrations}, nil)
	}
	if enabled(client.Window.WorkDoneProgress) {
		go s.onRing(s.activity, progressInterval, (&progress{server: s}).update)
	}
	if lenses := client.Workspace.CodeLens; lenses != nil && enabled(lenses.RefreshSupport) {
		go s.onRing(s.staleLenses, refreshInterval, func() { s.ask(protocol.MethodWorkspaceCodeLensRefresh, nil, nil) })
	}
	if hints := client.Workspace.InlayHint; hints != nil && enabled(hints.RefreshSupport) {
		go s.onRing(s.staleHints, refreshInterval, func() { s.ask(protocol.MethodWorkspaceInlayHintRefresh, nil, nil) })
	}
}

func (s *server) shutdown(*protocol.LSPAny) (any, error) {
	s.stopServing()
	return nil, nil
}

func (s *server) stopServing() {
	s.phase = shutDown
	s.verdicts.Stop()
	if s.files != nil {
		s.files.Release()
	}
	s.awaitRequests()
}

func (s *server) exit(*protocol.LSPAny) { s.quit(errors.New("the client said exit")) }

// watchParent stops the server when the editor's process ends. A process that cannot be seen now,
// as from inside a container, is not watched.
func (s *server) watchParent(pid int) {
	if pid <= 0 {
		return
	}
	parent, err := os.FindProcess(pid)
	if err != nil || parent.Signal(syscall.Signal(0)) != nil {
		return
	}
	go s.every(pollInterval, func() {
		if errors.Is(parent.Signal(syscall.Signal(0)), os.ErrProcessDone) {
			s.quit(errors.New("the client's process has ended"))
		}
	})
}
