package server

import (
	"cmp"
	"slices"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.uber.org/zap"

	"temper/server/internal/position"
)

type phase uint8

const (
	starting phase = iota
	serving
	shutDown
)

func init() {
	onNotification(protocol.MethodInitialized, (*server).initialized)
	onNotification(protocol.MethodWorkspaceDidChangeWorkspaceFolders, (*server).didChangeFolders)
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.Workspace = &protocol.WorkspaceOptions{WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{
			Supported: new(true), ChangeNotifications: protocol.Boolean(true),
		}}
	})
}

func (s *server) initialize(raw []byte) (*protocol.InitializeResult, error) {
	if s.phase != starting {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidRequest, "the server is already initialized")
	}
	params, err := decode[protocol.InitializeParams](raw)
	if err != nil {
		return nil, err
	}
	client := &params.Capabilities
	client.Workspace = cmp.Or(client.Workspace, &protocol.WorkspaceClientCapabilities{})
	client.TextDocument = cmp.Or(client.TextDocument, &protocol.TextDocumentClientCapabilities{})
	client.Window = cmp.Or(client.Window, &protocol.WindowClientCapabilities{})
	client.General = cmp.Or(client.General, &protocol.GeneralClientCapabilities{})

	s.workspace = &workspace{
		Client: client, Folders: foldersOf(params), library: newLibraryCopy(s.log, &s.scratch),
		encoding: position.Choose(client.General.PositionEncodings), wantsStatus: wantsStatus(client),
	}
	s.initial = params.InitializationOptions
	s.awaitingSettings = enabled(client.Workspace.Configuration)
	s.configure(nil)
	s.phase = serving
	s.log.Info("initialized", zap.String("version", s.version), zap.String("client", params.ClientInfo.Name))

	go s.poll()
	if params.ProcessID != nil {
		s.watchParent(int(*params.ProcessID))
	}
	offer := protocol.ServerCapabilities{PositionEncoding: s.workspace.encoding}
	for _, add := range announcements {
		add(client, &offer)
	}
	info := protocol.ServerInfo{Name: "temper", Version: protocol.NewOptional(s.version)}
	return &protocol.InitializeResult{Capabilities: offer, ServerInfo: info}, nil
}

// initialized starts what sends the client requests, which it must not get any earlier.
func (s *server) initialized(*protocol.LSPAny) {
	if s.greeted {
		return
	}
	s.greeted = true
	client := s.workspace.Client
	s.pullSettings()
	go s.register(client.Workspace)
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

// register asks for the notifications that clients send only to those who ask.
func (s *server) register(client *protocol.WorkspaceClientCapabilities) {
	var wanted []protocol.Registration
	want := func(method, options string) {
		wanted = append(wanted, protocol.Registration{ID: method, Method: method, RegisterOptions: protocol.LSPAny(options)})
	}
	if files := client.DidChangeWatchedFiles; files != nil && enabled(files.DynamicRegistration) {
		want(protocol.MethodWorkspaceDidChangeWatchedFiles, `{"watchers":[{"globPattern":"**/*.{als,md,markdown}"}]}`)
	}
	if settings := client.DidChangeConfiguration; settings != nil && enabled(settings.DynamicRegistration) {
		want(protocol.MethodWorkspaceDidChangeConfiguration, `{"section":"temper"}`)
	}
	if wanted != nil {
		s.ask(protocol.MethodClientRegisterCapability, &protocol.RegistrationParams{Registrations: wanted}, nil)
	}
}

func (s *server) shutdown() {
	s.phase = shutDown
	s.closeDocuments()
	s.awaitRequests()
}

func foldersOf(params *protocol.InitializeParams) []string {
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // older clients send only this
		folders = []protocol.WorkspaceFolder{{URI: *root}}
	}
	return folderPaths(folders)
}

func folderPaths(folders []protocol.WorkspaceFolder) []string {
	var paths []string
	for _, folder := range folders {
		if folder.URI.IsFile() {
			paths = append(paths, pathOf(folder.URI))
		}
	}
	return paths
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) {
	removed := folderPaths(params.Event.Removed)
	w := *s.workspace
	w.Folders = slices.DeleteFunc(slices.Clone(w.Folders), func(path string) bool { return slices.Contains(removed, path) })
	w.Folders = append(w.Folders, folderPaths(params.Event.Added)...)
	s.workspace = &w
}
