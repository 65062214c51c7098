package report_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"temper/report"
)

func loadTheme(t *testing.T, text string) (*report.Theme, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.thm")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return report.LoadTheme(path)
}

func TestABadThemeSaysWhereAndIsTheDefault(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "model.thm:1: it is not a theme",
		"sig A {}":                              "model.thm:1: it is not a theme",
		"<alloy><instance/></alloy>":            "model.thm:1: it is not a theme",
		"<alloy>\r\n<view>\r\n":                 "model.thm:3: <view> is never closed",
		"<alloy>\n<view label=x/></alloy>":      "model.thm:2: it is not XML",
		"<alloy><view/></alloy></alloy>":        "</alloy> closes nothing",
		"<alloy><view label='&nbsp;'/></alloy>": "&nbsp;",
		strings.Repeat("<a>", 100):              "nest more than",
	} {
		if theme, err := loadTheme(t, text); theme == nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
	if _, err := report.LoadTheme(t.TempDir()); err == nil || !strings.Contains(err.Error(), "not a file") {
		t.Errorf("a folder: %v", err)
	}
	if theme, err := report.LoadTheme(filepath.Join(t.TempDir(), "none.thm")); theme == nil || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("no file: %v", err)
	}
}

func TestThemesFromOtherEditorsLoad(t *testing.T) {
	const text = "<?xml version='1.0' encoding='%s'?>\r\n<alloy><!-- c --><view><node label='café'><type name='A'/></node></view></alloy>\r\n"
	for name, encoding := range map[string]encoding.Encoding{
		"UTF-8": unicode.UTF8BOM, "UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "ISO-8859-1": charmap.ISO8859_1,
	} {
		data, _ := encoding.NewEncoder().String(fmt.Sprintf(text, name))
		page := pageOf(t, "one sig A {}", "")
		var err error
		if page.Theme, err = loadTheme(t, data); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if html := string(report.HTML(page)); !strings.Contains(html, `"café"`) || !strings.Contains(html, "encoding='UTF-8'") {
			t.Errorf("%s was misread", name)
		}
	}
}
