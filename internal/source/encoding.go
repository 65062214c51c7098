package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 8 << 20

// ErrTooLarge is the error for a file above MaxSize.
var ErrTooLarge = fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)

// Encoding is how a file's text was stored. The zero Encoding is plain UTF-8.
type Encoding struct {
	charset charset
	marked  bool // starts with a byte-order mark
}

type charset uint8

const (
	utf8Charset charset = iota
	utf16Little
	utf16Big
	windows1252
)

const byteOrderMark = "\uFEFF"

func (e Encoding) String() string {
	return [...]string{"UTF-8", "UTF-16LE", "UTF-16BE", "Windows-1252"}[e.charset]
}

// Read loads and decodes a file.
func Read(path string) (*File, Encoding, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, Encoding{}, err
	}
	defer func() { _ = f.Close() }()
	raw, err := io.ReadAll(io.LimitReader(f, MaxSize+1))
	if err != nil {
		return nil, Encoding{}, err
	}
	text, enc, err := Decode(raw)
	if err != nil {
		return nil, enc, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return NewFile(path, text), enc, nil
}

// Decode reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as
// Windows-1252, which includes Latin-1. Encoding the text again gives the same bytes.
func Decode(raw []byte) (text string, enc Encoding, err error) {
	if len(raw) > MaxSize {
		return "", enc, ErrTooLarge
	}
	enc.charset = detect(raw)
	switch enc.charset {
	case utf8Charset:
		text = string(raw)
	case windows1252:
		raw, enc.marked = bytes.CutPrefix(raw, []byte(byteOrderMark))
		text = decodeWindows1252(raw)
	default:
		if text, err = decodeUTF16(raw, enc.order()); err != nil {
			return "", enc, err
		}
	}
	if strings.IndexByte(text, 0) >= 0 {
		return "", enc, errors.New("the file is not text: it has a zero byte")
	}
	if !enc.marked {
		text, enc.marked = strings.CutPrefix(text, byteOrderMark)
	}
	return text, enc, nil
}

func detect(raw []byte) charset {
	switch {
	case bytes.HasPrefix(raw, []byte{0xFF, 0xFE}):
		return utf16Little
	case bytes.HasPrefix(raw, []byte{0xFE, 0xFF}):
		return utf16Big
	// A model starts with an ASCII character, half of which is zero in UTF-16.
	case len(raw) >= 2 && raw[0] != 0 && raw[1] == 0:
		return utf16Little
	case len(raw) >= 2 && raw[0] == 0 && raw[1] != 0:
		return utf16Big
	case utf8.Valid(raw):
		return utf8Charset
	}
	return windows1252
}

type byteOrder interface {
	binary.ByteOrder
	binary.AppendByteOrder
}

func (e Encoding) order() byteOrder {
	if e.charset == utf16Big {
		return binary.BigEndian
	}
	return binary.LittleEndian
}

func decodeUTF16(raw []byte, order byteOrder) (string, error) {
	units := make([]uint16, len(raw)/2)
	for i := range units {
		units[i] = order.Uint16(raw[2*i:])
	}
	text := string(utf16.Decode(units))
	if !bytes.Equal(encodeUTF16(text, order), raw) {
		return "", errors.New("the file is not text: it starts as UTF-16 but has an incomplete character")
	}
	return text, nil
}

func encodeUTF16(text string, order byteOrder) (raw []byte) {
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = order.AppendUint16(raw, unit)
	}
	return raw
}

// windows1252Rune reads the five bytes that Windows leaves undefined as Latin-1, so that none is lost.
func windows1252Rune(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}

func decodeWindows1252(raw []byte) string {
	var text strings.Builder
	for _, b := range raw {
		text.WriteRune(windows1252Rune(b))
	}
	return text.String()
}

// Encode stores text as the decoded file was stored.
func (e Encoding) Encode(text string) ([]byte, error) {
	mark := ""
	if e.marked {
		mark = byteOrderMark
	}
	switch e.charset {
	case utf8Charset:
		return []byte(mark + text), nil
	case utf16Little, utf16Big:
		return encodeUTF16(mark+text, e.order()), nil
	}
	raw := []byte(mark)
	for _, r := range text {
		b, ok := charmap.Windows1252.EncodeRune(r)
		if !ok {
			if b = byte(r); windows1252Rune(b) != r {
				return nil, fmt.Errorf("`%c` cannot be written in the file's encoding, %s", r, e)
			}
		}
		raw = append(raw, b)
	}
	return raw, nil
}
