package source

import (
	"errors"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

func TestDecodeRoundTrips(t *testing.T) {
	for raw, want := range map[string]string{
		"":                                 "",
		"a\r\né\r":                         "a\r\né\r",
		"\xEF\xBB\xBFé":                    "é",
		"\xFF\xFEa\x00\x3D\xD8\x00\xDE":    "a😀",
		"\xFE\xFF\x00a\x00\xE9":            "aé",
		"a\x00\xE9\x00":                    "aé",
		"\x00a\x00\xE9":                    "aé",
		"caf\xE9 \x92\x81":                 "café ’\u0081",
		"\xEF\xBB\xBF-- then Latin-1 \xE9": "-- then Latin-1 é",
	} {
		text, enc, err := Decode([]byte(raw))
		if text != want || err != nil {
			t.Errorf("%q: got %q, %v", raw, text, err)
		}
		if again, err := enc.Encode(text); string(again) != raw {
			t.Errorf("%q: encoded as %q, %v", raw, again, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, raw := range []string{"\xFF\xFEa", "\xFF\xFE\x3D\xD8", "PK\x03\x04\x00\x00"} {
		if text, _, err := Decode([]byte(raw)); err == nil {
			t.Errorf("%q: got %q", raw, text)
		}
	}
	if _, _, err := Decode(make([]byte, MaxSize+1)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("too large: got %v", err)
	}
	if raw, err := (Encoding{charset: windows1252}).Encode("∩"); err == nil {
		t.Errorf("got %q", raw)
	}
	if _, _, err := Read(filepath.Join(t.TempDir(), "absent.als")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("absent: got %v", err)
	}
}

func TestApply(t *testing.T) {
	edit := func(start, end int, text string) Edit { return Edit{Span{Start: start, End: end}, text} }
	if got := Apply("abcd", []Edit{edit(3, 4, ""), edit(1, 2, "B"), edit(1, 1, "x"), edit(1, 1, "y")}); got != "axyBc" {
		t.Errorf("got %q", got)
	}
}

func TestPosition(t *testing.T) {
	if line, column := NewFile("", "a\r\nb\rc\né!").Position(9); line != 4 || column != 2 {
		t.Errorf("got %d:%d", line, column)
	}
}

func TestPositionInAVeryLongLine(t *testing.T) {
	f := NewFile("", "é\n"+strings.Repeat("a∀", 1000))
	for n := range 1001 {
		if line, column := f.Position(3 + 4*n); line != 2 || column != 2*n+1 {
			t.Fatalf("after %d pairs: got %d:%d", n, line, column)
		}
	}
}
