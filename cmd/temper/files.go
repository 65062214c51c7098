package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// replaceFile writes a file in one step, so that a failure leaves the old content. It follows links
// and keeps the mode.
func replaceFile(path string, data []byte) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return writeAtomically(path, data, 0o666)
	case err != nil:
		return err
	case isStandardOutput(info): // /dev/stdout may lead to a log, which must keep what it has
		_, err := os.Stdout.Write(data)
		return err
	case !info.Mode().IsRegular(): // a device or a pipe, which must stay one
		return os.WriteFile(path, data, 0o666)
	case info.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	return writeAtomically(target, data, info.Mode().Perm())
}

func isStandardOutput(info fs.FileInfo) bool {
	output, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, output)
}

// createFile writes a file that must not exist yet, with the folders above it.
func createFile(path, text string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(path))
	}
	return nil
}
