package report_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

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
		"<alloy><view label=\"\xe9\"/></alloy>": "model.thm:1: it is not XML: invalid UTF-8",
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
	for _, text := range []string{"\ufeff<alloy><view/></alloy>", "<?xml version='1.0' encoding='ISO-8859-1'?>\r\n<alloy><!-- c --><view/></alloy>\r\n"} {
		if _, err := loadTheme(t, text); err != nil {
			t.Errorf("%q: %v", text, err)
		}
	}
}
