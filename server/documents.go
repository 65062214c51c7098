package server

import (
	"bytes"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/server/internal/workspace"
)

// pollInterval is how often the server looks for changes that no client tells it of: some watch no
// files, and none watches those outside its folders.
const pollInterval = time.Second

// didOpenParams keeps the client's spelling of the URI, which the library's type would lose.
type didOpenParams struct {
	TextDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
}

func (s *server) didOpen(params *didOpenParams) {
	item := params.TextDocument
	if s.files.Open(item.URI, item.LanguageID, item.Version, item.Text) != nil {
		s.tell(protocol.MessageTypeError, fmt.Sprintf("Temper cannot open %q, which is not a URI.", item.URI))
	}
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	var edits []workspace.Edit
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangePartial:
			edits = append(edits, workspace.Edit{Range: &change.Range, Text: change.Text})
		case *protocol.TextDocumentContentChangeWholeDocument:
			edits = append(edits, workspace.Edit{Text: change.Text})
		}
	}
	s.files.Change(params.TextDocument.URI, params.TextDocument.Version, edits)
}

func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) {
	s.files.Save(params.TextDocument.URI)
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	s.files.Close(params.TextDocument.URI)
}

// lostMessage closes the document that an unreadable message would have changed, since anything
// said of it from now on could be about text that the user does not have.
func (s *server) lostMessage(text []byte, cause error) {
	if s.phase != serving || !bytes.Contains(text, []byte("didChange")) {
		return
	}
	text = bytes.ReplaceAll(text, []byte(`\/`), []byte("/"))
	for _, d := range s.files.View().Documents() {
		if bytes.Contains(text, []byte(`"`+d.Spelling+`"`)) {
			s.files.Close(d.URI)
			s.tell(protocol.MessageTypeError, fmt.Sprintf("Temper missed a change to %s: %v. Close the file and open it again.", filepath.Base(d.File.Path), cause))
		}
	}
}

func askForFileChanges(o *offer) {
	if enabled(orZero(o.client.Workspace.DidChangeWatchedFiles).DynamicRegistration) {
		o.register(protocol.MethodWorkspaceDidChangeWatchedFiles, `{"watchers":[{"globPattern":"**/*.{`+strings.Join(workspace.Extensions, ",")+`}"}]}`)
	}
}

func (s *server) didChangeFiles(params *protocol.DidChangeWatchedFilesParams) {
	s.files.Reread(convertAll(params.Changes, func(change protocol.FileEvent) uri.URI { return change.URI }))
}

func offerFolders(o *offer) {
	o.Workspace = &protocol.WorkspaceOptions{
		WorkspaceFolders: &protocol.WorkspaceFoldersServerCapabilities{Supported: new(true), ChangeNotifications: yes},
	}
}

func (s *server) didChangeFolders(params *protocol.DidChangeWorkspaceFoldersParams) {
	s.files.ChangeFolders(convertAll(params.Event.Added, folderURI), convertAll(params.Event.Removed, folderURI))
}

func foldersOf(params *protocol.InitializeParams) []uri.URI {
	folders, _ := params.WorkspaceFolders.Get()
	if root := params.RootURI; len(folders) == 0 && root != nil { //nolint:staticcheck // older clients send only this
		return []uri.URI{*root}
	}
	return convertAll(folders, folderURI)
}

func folderURI(folder protocol.WorkspaceFolder) uri.URI { return folder.URI }
