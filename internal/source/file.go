// Package source holds the text of a model, positions in it, and messages about it.
package source

import (
	"sort"
	"sync"
	"unicode/utf8"
)

// File is one immutable version of a file's text.
type File struct {
	Path string
	Text string // UTF-8 with no byte-order mark; line ends are as they were saved

	indexLines sync.Once
	lineStarts []int

	indexBlocks sync.Once
	blockStarts []int // how many characters come before each block of bytes
}

// NewFile wraps text that is already decoded.
func NewFile(path, text string) *File {
	return &File{Path: path, Text: text}
}

// LineStarts lists the offset at which each line begins. A line ends at LF, CRLF or CR.
func (f *File) LineStarts() []int {
	f.indexLines.Do(func() {
		f.lineStarts = []int{0}
		for i := 0; i < len(f.Text); i++ {
			c := f.Text[i]
			if c == '\n' || c == '\r' && (i+1 == len(f.Text) || f.Text[i+1] != '\n') {
				f.lineStarts = append(f.lineStarts, i+1)
			}
		}
	})
	return f.lineStarts
}

// Line is the line of a byte offset, counted from 1.
func (f *File) Line(offset int) int { return sort.SearchInts(f.LineStarts(), max(offset, 0)+1) }

// Position converts a byte offset to a line and a column in characters, both counted from 1.
func (f *File) Position(offset int) (line, column int) {
	offset = min(max(offset, 0), len(f.Text))
	line = f.Line(offset)
	start := f.LineStarts()[line-1]
	if offset-start <= blockSize {
		return line, utf8.RuneCountInString(f.Text[start:offset]) + 1
	}
	return line, f.charactersBefore(offset) - f.charactersBefore(start) + 1
}

const blockSize = 512

// charactersBefore spares counting a very long line again for each message about it.
func (f *File) charactersBefore(offset int) int {
	count := func(from, to int) (characters int) {
		for i := from; i < to; i++ {
			if utf8.RuneStart(f.Text[i]) {
				characters++
			}
		}
		return characters
	}
	f.indexBlocks.Do(func() {
		f.blockStarts = []int{0}
		for end := blockSize; end <= len(f.Text); end += blockSize {
			f.blockStarts = append(f.blockStarts, f.blockStarts[len(f.blockStarts)-1]+count(end-blockSize, end))
		}
	})
	return f.blockStarts[offset/blockSize] + count(offset-offset%blockSize, offset)
}

// Span is a half-open range of bytes in a file. The zero Span belongs to nothing that was written.
type Span struct {
	File       *File
	Start, End int
}

// Text is what the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Position is the line and column of the span's start, or zeros for the zero Span.
func (s Span) Position() (line, column int) {
	if s.File == nil {
		return 0, 0
	}
	return s.File.Position(s.Start)
}

// Touches reports whether a cursor at offset is inside the span or at either end of it.
func (s Span) Touches(file *File, offset int) bool {
	return s.File == file && s.Start <= offset && offset <= s.End
}

// Covers reports whether inner lies within the span.
func (s Span) Covers(inner Span) bool {
	return s.File == inner.File && s.Start <= inner.Start && inner.End <= s.End
}

// To extends the span to the end of last.
func (s Span) To(last Span) Span {
	return Span{File: s.File, Start: s.Start, End: last.End}
}
