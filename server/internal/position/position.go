// Package position converts between byte offsets and LSP's lines and characters.
package position

import (
	"sort"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"

	"temper/internal/source"
)

// BOM is the byte-order mark, which some clients leave at the start of a document's text.
const BOM = "\uFEFF"

// Mapper converts positions in one file.
type Mapper struct {
	File     *source.File
	Encoding protocol.PositionEncodingKind // UTF-16 if empty
	Marked   bool                          // the client counts a BOM that File does not have
}

// Choose picks the encoding that the client likes best.
func Choose(offered []protocol.PositionEncodingKind) protocol.PositionEncodingKind {
	for _, encoding := range offered {
		switch encoding {
		case protocol.PositionEncodingKindUTF8, protocol.PositionEncodingKindUTF16, protocol.PositionEncodingKindUTF32:
			return encoding
		}
	}
	return protocol.PositionEncodingKindUTF16
}

// Offset finds a position. One past the end of its line or of the file stands for that end, and one
// inside a character for the start of the character.
func (m Mapper) Offset(p protocol.Position) int {
	starts := m.File.LineStarts()
	if int64(p.Line) >= int64(len(starts)) {
		return len(m.File.Text)
	}
	start, text := m.line(int(p.Line))
	left := int64(p.Character) - int64(m.indent(int(p.Line)))
	for i, r := range text {
		if left -= int64(m.width(r)); left < 0 {
			return start + i
		}
	}
	return start + len(text)
}

// Position is the inverse of Offset.
func (m Mapper) Position(offset int) protocol.Position {
	offset = max(offset, 0)
	line := sort.SearchInts(m.File.LineStarts(), offset+1) - 1
	start, text := m.line(line)
	character := m.indent(line)
	for _, r := range text[:min(offset-start, len(text))] {
		character += m.width(r)
	}
	return protocol.Position{Line: uint32(line), Character: uint32(character)}
}

// Range converts the bytes from start up to end.
func (m Mapper) Range(start, end int) protocol.Range {
	return protocol.Range{Start: m.Position(start), End: m.Position(end)}
}

// Span is the inverse of Range. It puts the ends in order.
func (m Mapper) Span(r protocol.Range) source.Span {
	start, end := m.Offset(r.Start), m.Offset(r.End)
	return source.Span{File: m.File, Start: min(start, end), End: max(start, end)}
}

// line returns where a line starts, and its text without the line end.
func (m Mapper) line(n int) (start int, text string) {
	starts := m.File.LineStarts()
	end := len(m.File.Text)
	if n+1 < len(starts) {
		end = starts[n+1]
	}
	return starts[n], strings.TrimRight(m.File.Text[starts[n]:end], "\r\n")
}

func (m Mapper) indent(line int) int {
	if m.Marked && line == 0 {
		return m.width('\uFEFF')
	}
	return 0
}

func (m Mapper) width(r rune) int {
	switch {
	case r < utf8.RuneSelf || m.Encoding == protocol.PositionEncodingKindUTF32:
		return 1
	case m.Encoding == protocol.PositionEncodingKindUTF8:
		return utf8.RuneLen(r)
	}
	return utf16.RuneLen(r)
}
