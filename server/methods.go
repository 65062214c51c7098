package server

import "go.lsp.dev/protocol"

// method is a message that the server takes.
type method struct {
	name    string
	handler handler
	offer   func(*offer) // tells the client of it; nil if it needs no capability of its own
}

// methods lists all that the server answers. The commands of workspace/executeCommand are in commands.go.
var methods = []method{
	{protocol.MethodInitialize, atOnce((*server).initialize), nil},
	{protocol.MethodInitialized, onNotification((*server).initialized), nil},
	{protocol.MethodShutdown, atOnce((*server).shutdown), nil},
	{protocol.MethodExit, onNotification((*server).exit), nil},
	{protocol.MethodCancelRequest, onNotification((*server).cancelRequest), nil},

	// The workspace.
	{protocol.MethodTextDocumentDidOpen, onNotification((*server).didOpen), func(o *offer) { o.sync.OpenClose = new(true) }},
	{protocol.MethodTextDocumentDidChange, onNotification((*server).didChange), func(o *offer) { o.sync.Change = new(incremental) }},
	{protocol.MethodTextDocumentDidSave, onNotification((*server).didSave), func(o *offer) { o.sync.Save = yes }},
	{protocol.MethodTextDocumentDidClose, onNotification((*server).didClose), nil},
	{protocol.MethodWorkspaceDidChangeWorkspaceFolders, onNotification((*server).didChangeFolders), offerFolders},
	{protocol.MethodWorkspaceDidChangeWatchedFiles, onNotification((*server).didChangeFiles), askForFileChanges},
	{protocol.MethodWorkspaceDidChangeConfiguration, onNotification((*server).didChangeConfiguration), askForSettingChanges},

	// Verdicts.
	{protocol.MethodWorkspaceExecuteCommand, onRequest((*server).executeCommand), offerCommands},
	{protocol.MethodTextDocumentCodeLens, onBoard(codeLenses), func(o *offer) { o.CodeLensProvider = &protocol.CodeLensOptions{} }},
	{protocol.MethodTextDocumentInlayHint, onBoard(inlayHints), func(o *offer) { o.InlayHintProvider = yes }},
	{protocol.MethodWindowWorkDoneProgressCancel, onNotification((*server).cancelProgress), nil},

	// Reading.
	{protocol.MethodTextDocumentHover, onDocument(hover), func(o *offer) { o.HoverProvider = yes }},
	{protocol.MethodTextDocumentSemanticTokensFull, onDocument(allTokens), offerTokens},
	{protocol.MethodTextDocumentSemanticTokensRange, onDocument(rangeTokens), nil},
	{protocol.MethodTextDocumentFoldingRange, onDocument(foldingRanges), func(o *offer) { o.FoldingRangeProvider = yes }},
	{protocol.MethodTextDocumentSelectionRange, onDocument(selectionRanges), func(o *offer) { o.SelectionRangeProvider = yes }},

	// Navigation.
	{protocol.MethodTextDocumentDefinition, onDocument(definition), func(o *offer) { o.DefinitionProvider = yes }},
	{protocol.MethodTextDocumentTypeDefinition, onDocument(typeDefinition), func(o *offer) { o.TypeDefinitionProvider = yes }},
	{protocol.MethodTextDocumentReferences, onDocument(references), func(o *offer) { o.ReferencesProvider = yes }},
	{protocol.MethodTextDocumentDocumentHighlight, onDocument(highlights), func(o *offer) { o.DocumentHighlightProvider = yes }},
	{protocol.MethodTextDocumentDocumentSymbol, onDocument(documentSymbols), func(o *offer) { o.DocumentSymbolProvider = yes }},
	{protocol.MethodWorkspaceSymbol, onView(workspaceSymbols), func(o *offer) { o.WorkspaceSymbolProvider = yes }},
	{protocol.MethodTextDocumentPrepareTypeHierarchy, onDocument(prepareTypeHierarchy), func(o *offer) { o.TypeHierarchyProvider = yes }},
	{protocol.MethodTypeHierarchySupertypes, onDocument(supertypes), nil},
	{protocol.MethodTypeHierarchySubtypes, onDocument(subtypes), nil},

	// Writing.
	{protocol.MethodTextDocumentCompletion, onDocument(completion), offerCompletion},
	{protocol.MethodTextDocumentSignatureHelp, onDocument(signatureHelp), offerSignatureHelp},
	{protocol.MethodTextDocumentRename, onDocument(rename), offerRename},
	{protocol.MethodTextDocumentPrepareRename, onDocument(prepareRename), nil},
	{protocol.MethodTextDocumentCodeAction, onDocument(codeActions), offerCodeActions},
	{protocol.MethodCodeActionResolve, onView(resolveAction), nil},
	{protocol.MethodTextDocumentFormatting, onDocument(formatting), func(o *offer) { o.DocumentFormattingProvider = yes }},
}

const (
	yes         = protocol.Boolean(true)
	incremental = protocol.TextDocumentSyncKindIncremental
)

// offer is what the server tells one client that it can do.
type offer struct {
	protocol.ServerCapabilities
	client        *protocol.ClientCapabilities
	sync          protocol.TextDocumentSyncOptions
	registrations []protocol.Registration // of notifications that clients send only to those who ask
}

func newOffer(table []method, client *protocol.ClientCapabilities) *offer {
	o := &offer{client: client}
	o.TextDocumentSync = &o.sync
	for _, m := range table {
		if m.offer != nil {
			m.offer(o)
		}
	}
	return o
}

func (o *offer) register(method, options string) {
	o.registrations = append(o.registrations, protocol.Registration{ID: method, Method: method, RegisterOptions: protocol.LSPAny(options)})
}
