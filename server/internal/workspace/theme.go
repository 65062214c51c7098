package workspace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"temper/report"
)

// Theme reads the one beside a document afresh. It is nil for a document that is not a file.
func (d *Document) Theme() *report.Theme {
	if !d.URI.IsFile() {
		return nil
	}
	theme, _ := report.LoadTheme(report.ThemeBeside(d.File.Path)) // a page shows the fault itself
	return theme
}

// SaveTheme writes the theme beside a document, unless that would lose something. base is the SHA-256, in
// hex, of the theme that was edited, or empty if there was none.
func (d *Document) SaveTheme(text, base string) (path string, err error) {
	if !d.URI.IsFile() {
		return "", errors.New("save the model first: its theme is kept beside it")
	}
	path = report.ThemeBeside(d.File.Path)
	mode, digest := fs.FileMode(0o644), ""
	if info := stat(path); info != nil {
		if _, err := report.LoadTheme(path); err != nil {
			return "", fmt.Errorf("%s could not be read, so it is left as it is; mend or remove it first", filepath.Base(path))
		}
		old, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		mode, digest = info.Mode().Perm(), fmt.Sprintf("%x", sha256.Sum256(old))
	} else if _, err := os.Lstat(path); err == nil {
		return "", fmt.Errorf("%s is a link that leads nowhere, so it is left as it is; mend or remove it first", filepath.Base(path))
	}
	switch {
	case digest != base:
		return "", fmt.Errorf("%s has changed since it was loaded, so it is left as it is", filepath.Base(path))
	case mode&0o200 == 0:
		return "", fmt.Errorf("%s is read-only", filepath.Base(path))
	}
	return path, replaceTheme(identity(path), text, mode)
}

// replaceTheme puts a new file in the old one's place only once it is whole, and can be loaded.
func replaceTheme(path, text string, mode fs.FileMode) error {
	draft, err := os.CreateTemp(filepath.Dir(path), ".theme")
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(draft.Name()) }() // it is gone if all went well
	_, err = draft.WriteString(text)
	if err = errors.Join(err, draft.Sync(), draft.Close(), os.Chmod(draft.Name(), mode)); err != nil {
		return err
	}
	if _, err := report.LoadTheme(draft.Name()); err != nil {
		return errors.New("that is not a theme, so it was not saved")
	}
	return os.Rename(draft.Name(), path)
}
