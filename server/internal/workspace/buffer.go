package workspace

import (
	"strings"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"temper/internal/source"
	"temper/server/internal/position"
	"temper/syntax"
)

// buffer is an open document as it is being edited. The store's lock guards it.
type buffer struct {
	Document
	text       *syntax.Document
	latest     *syntax.Parsed
	lastChange int // by the store's count; 0 if it is as it was opened
}

// Edit replaces a range of a document, or all of it if Range is nil.
type Edit struct {
	Range *protocol.Range
	Text  string
}

func newBuffer(d Document, language, text string) *buffer {
	b := &buffer{Document: d}
	text, b.marked = strings.CutPrefix(strings.ToValidUTF8(text, "\uFFFD"), position.BOM)
	b.text = syntax.Open(source.NewFile(documentPath(d.URI, language), text))
	b.Revision = newRevision(b.parsed(), nil, nil)
	b.file = identity(b.File.Path)
	return b
}

// parsed is the latest text, which the revision may not have yet.
func (b *buffer) parsed() *syntax.Parsed {
	if b.latest == nil || b.latest.File.Source != b.text.Source() {
		b.latest = b.text.Parsed()
	}
	return b.latest
}

func (b *buffer) apply(edit Edit, encoding protocol.PositionEncodingKind) {
	at, text := edit.Range, edit.Text
	if at == nil {
		b.replace(text)
		return
	}
	span := position.Mapper{File: b.text.Source(), Encoding: encoding, Marked: b.marked}.Span(*at)
	if at.Start != (protocol.Position{}) {
		b.text.Edit(span.Start, span.End, strings.ToValidUTF8(text, "\uFFFD"))
		return
	}
	// An edit at the very start may add, remove or displace the byte-order mark.
	if b.marked && at.End == at.Start {
		text += position.BOM
	}
	b.replace(text + span.File.Text[span.End:])
}

// replace turns a whole new text into one edit, so that parsing stays incremental.
func (b *buffer) replace(text string) {
	text, b.marked = strings.CutPrefix(strings.ToValidUTF8(text, "\uFFFD"), position.BOM)
	old := b.text.Source().Text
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
	b.text.Edit(prefix, len(old)-suffix, text[prefix:len(text)-suffix])
}
