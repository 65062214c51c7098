// Package scratch writes the files that editors and browsers are asked to open.
package scratch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/google/renameio/v2/maybe"
)

// Folder is a private temporary folder, made when it is first needed and removed on exit.
type Folder struct {
	mu      sync.Mutex
	root    string
	removed bool
}

// Write saves files, given by relative path, in a new folder, and returns that folder.
func (s *Folder) Write(files map[string]string) (string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.removed {
		return "", errors.New("the server is stopping")
	}
	if s.root == "" {
		root, err := os.MkdirTemp("", "temper-")
		if err != nil {
			return "", err
		}
		s.root = root
	}
	folder, err := os.MkdirTemp(s.root, "")
	if err != nil {
		return "", err
	}
	return folder, WriteFiles(folder, files, 0o600)
}

// Remove deletes all that was written, and refuses any more.
func (s *Folder) Remove() error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.removed = true
	return os.RemoveAll(s.root)
}

// WriteFiles makes each file hold its text. Another server may be writing the same ones.
func WriteFiles(folder string, files map[string]string, mode os.FileMode) error {
	for name, text := range files {
		if !filepath.IsLocal(name) {
			return fmt.Errorf("%s would be outside the folder", name)
		}
		path := filepath.Join(folder, name)
		if old, err := os.ReadFile(path); err == nil && string(old) == text {
			continue
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			return err
		}
		if err := maybe.WriteFile(path, []byte(text), mode); err != nil {
			return err
		}
	}
	return nil
}
