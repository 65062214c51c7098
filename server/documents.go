package server

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"temper/internal/source"
	"temper/server/internal/position"
	"temper/server/internal/worker"
	"temper/syntax"
)

// typingPause is how long after an edit the worker waits for another.
const typingPause = 150 * time.Millisecond

// document is an open file. The server's lock guards it.
type document struct {
	buffer
	path    string
	text    *syntax.Document
	saved   bool // nothing that it reads has been edited since it was opened or saved
	quietAt time.Time

	queue         *worker.Queue
	plan          *plan // may be nil, or for an older revision
	published     published
	importChanged bool // since it was last published

	slowToPlan     bool // last time, waiting for the verdicts was in vain; only follow uses this
	edited, solved bell
	stopFollowing  context.CancelFunc
}

func init() {
	onNotification(protocol.MethodTextDocumentDidOpen, (*server).didOpen)
	onNotification(protocol.MethodTextDocumentDidChange, (*server).didChange)
	onNotification(protocol.MethodTextDocumentDidSave, (*server).didSave)
	onNotification(protocol.MethodTextDocumentDidClose, (*server).didClose)
	announce(func(_ *protocol.ClientCapabilities, offer *protocol.ServerCapabilities) {
		offer.TextDocumentSync = &protocol.TextDocumentSyncOptions{
			OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: protocol.Boolean(true),
		}
	})
}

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
	canonical, err := uri.Parse(item.URI)
	if err != nil || item.URI == "" {
		s.tell(protocol.MessageTypeError, fmt.Sprintf("Temper cannot open %q, which is not a URI.", item.URI))
		return
	}
	if old := s.documents[canonical]; old != nil {
		s.close(old)
	}
	text, marked := strings.CutPrefix(strings.ToValidUTF8(item.Text, "\uFFFD"), position.BOM)
	d := &document{
		buffer: buffer{uri: canonical, spelling: uri.URI(item.URI), version: item.Version, marked: marked},
		path:   documentPath(canonical, item.LanguageID), saved: true, edited: newBell(), solved: newBell(),
	}
	d.text = syntax.Open(source.NewFile(d.path, text))
	d.revision = newRevision(d.text.Parsed(), nil, nil)
	d.queue = s.worker.NewQueue(d.solved.ring)
	s.documents[canonical] = d
	s.revise(append(s.importers(d.path), d), true)

	ctx, cancel := context.WithCancel(s.ctx)
	d.stopFollowing = cancel
	go s.follow(ctx, d)
}

// documentPath ends in .md for Markdown, since that is how the parser tells.
func documentPath(u uri.URI, language string) string {
	path := pathOf(u)
	if extension := strings.ToLower(filepath.Ext(path)); language == "markdown" && extension != ".md" && extension != ".markdown" {
		return path + ".md"
	}
	return path
}

func (s *server) didChange(params *protocol.DidChangeTextDocumentParams) {
	d := s.documents[params.TextDocument.URI]
	if d == nil {
		return
	}
	d.queue.Hold()
	for _, change := range params.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangePartial:
			d.edit(change.Range, change.Text, s.workspace.encoding)
		case *protocol.TextDocumentContentChangeWholeDocument:
			d.replace(change.Text)
		}
	}
	d.version = params.TextDocument.Version
	affected := append(s.importers(d.path), d)
	for _, other := range affected {
		other.saved, other.quietAt = false, time.Now().Add(typingPause)
	}
	s.revise(affected, true)
}

func (d *document) edit(at protocol.Range, text string, encoding protocol.PositionEncodingKind) {
	span := position.Mapper{File: d.text.Source(), Encoding: encoding, Marked: d.marked}.Span(at)
	if at.Start != (protocol.Position{}) {
		d.text.Edit(span.Start, span.End, strings.ToValidUTF8(text, "\uFFFD"))
		return
	}
	// An edit at the very start may add, remove or displace the byte-order mark.
	if d.marked && at.End == at.Start {
		text += position.BOM
	}
	d.replace(text + span.File.Text[span.End:])
}

// replace turns a whole new text into one edit, so that parsing stays incremental.
func (d *document) replace(text string) {
	text, d.marked = strings.CutPrefix(strings.ToValidUTF8(text, "\uFFFD"), position.BOM)
	old := d.text.Source().Text
	shared := min(len(old), len(text))
	prefix, suffix := 0, 0
	for prefix < shared && old[prefix] == text[prefix] {
		prefix++
	}
	for prefix > 0 && prefix < len(old) && !utf8.RuneStart(old[prefix]) {
		prefix--
	}
	for suffix < shared-prefix && old[len(old)-1-suffix] == text[len(text)-1-suffix] {
		suffix++
	}
	for suffix > 0 && !utf8.RuneStart(old[len(old)-suffix]) {
		suffix--
	}
	d.text.Edit(prefix, len(old)-suffix, text[prefix:len(text)-suffix])
}

func (s *server) didSave(params *protocol.DidSaveTextDocumentParams) {
	if d := s.documents[params.TextDocument.URI]; d != nil {
		for _, affected := range append(s.importers(d.path), d) {
			affected.saved = true
			s.schedule(affected)
		}
	}
}

func (s *server) didClose(params *protocol.DidCloseTextDocumentParams) {
	if d := s.documents[params.TextDocument.URI]; d != nil {
		s.close(d)
	}
}

// close withdraws all that was said of a document. Those that open it go back to the file on disk.
func (s *server) close(d *document) {
	s.forget(d)
	s.withdraw(d)
	s.revise(s.importers(d.path), true)
}

func (s *server) forget(d *document) {
	delete(s.documents, d.uri)
	d.stopFollowing()
	d.queue.Close()
	d.text.Close()
	s.changed.Broadcast()
}

func (s *server) closeDocuments() {
	for _, d := range s.documents {
		s.forget(d)
	}
}

// lostMessage closes the document that an unreadable message would have changed, since anything
// said of it from now on could be about text that the user does not have.
func (s *server) lostMessage(text []byte, cause error) {
	if !bytes.Contains(text, []byte("didChange")) {
		return
	}
	text = bytes.ReplaceAll(text, []byte(`\/`), []byte("/"))
	for _, d := range s.documents {
		if bytes.Contains(text, []byte(`"`+d.spelling+`"`)) {
			s.close(d)
			s.tell(protocol.MessageTypeError, fmt.Sprintf("Temper missed a change to %s: %v. Close the file and open it again.", filepath.Base(d.path), cause))
		}
	}
}

// importers lists the other documents whose models may depend on the file at path.
func (s *server) importers(path string) []*document {
	var found []*document
	for _, d := range s.documents {
		if d.path != path && d.mayOpen(path) {
			found = append(found, d)
		}
	}
	return found
}

// revise gives documents new revisions, and the server a new workspace. With trustDisk, a module
// whose size and time have not changed is not read again.
func (s *server) revise(stale []*document, trustDisk bool) {
	texts := make(map[string]*syntax.Parsed, len(s.documents))
	for _, d := range s.documents {
		texts[d.path] = d.Parsed
	}
	for _, d := range stale {
		if d.text.Source() != d.File {
			texts[d.path] = d.text.Parsed()
		}
	}
	for _, d := range stale {
		var earlier imports
		if trustDisk {
			earlier = d.known()
		}
		d.importChanged = d.importChanged || d.plan != nil && texts[d.path] == d.Parsed
		d.revision = newRevision(texts[d.path], texts, earlier)
		d.queue.Hold()
		d.edited.ring()
	}
	w := *s.workspace
	w.buffers = make(map[string]buffer, len(s.documents))
	for _, d := range s.documents {
		w.buffers[d.path] = d.buffer
	}
	s.workspace = &w
}
