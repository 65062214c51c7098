package report

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"temper/report/internal/theme"
)

const maxThemeBytes = 4 << 20

// Theme is one of the Analyzer's themes, which says how an instance is drawn.
type Theme struct{ file themeFile }

// themeFile is ThemeFile in the viewer's types.d.ts.
type themeFile struct {
	Name    string        `json:"name"`
	Digest  string        `json:"digest"` // of the text that Nodes has
	Nodes   []*theme.Node `json:"nodes"`
	Problem string        `json:"problem"`
}

// ThemeBeside is where a model's theme is kept.
func ThemeBeside(modelPath string) string {
	return strings.TrimSuffix(modelPath, filepath.Ext(modelPath)) + ".thm"
}

// LoadTheme always returns a theme: with an error, the default one. A page with that theme shows
// the error, unless it is fs.ErrNotExist.
func LoadTheme(path string) (*Theme, error) {
	t := &Theme{themeFile{Name: filepath.Base(path)}}
	data, err := readTheme(path)
	if errors.Is(err, fs.ErrNotExist) {
		return t, err
	}
	fault := ""
	if err != nil {
		fault = ": " + err.Error()
	} else if nodes, bad := theme.Parse(data); bad != nil {
		fault = ":" + bad.Error()
	} else {
		digest := sha256.Sum256(data)
		t.file.Nodes, t.file.Digest = nodes, hex.EncodeToString(digest[:])
		return t, nil
	}
	fault += "; the default theme is used instead"
	t.file.Problem = t.file.Name + fault
	return t, errors.New(path + fault)
}

func readTheme(path string) (data []byte, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a file")
	case info.Size() > maxThemeBytes:
		return nil, fmt.Errorf("it is larger than %d MB", maxThemeBytes>>20)
	}
	data, err = os.ReadFile(path)
	if denied, ok := errors.AsType[*fs.PathError](err); ok {
		err = denied.Err
	}
	return data, err
}
