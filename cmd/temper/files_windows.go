package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"unsafe"

	"github.com/rogpeppe/go-internal/robustio"
	"golang.org/x/sys/windows"
)

// writeAtomically writes a file beside path, and moves it into place.
func writeAtomically(path string, data []byte, _ fs.FileMode) error {
	file, err := createLike(path, filepath.Join(filepath.Dir(path), ".temper-"+rand.Text()[:8]))
	if err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: err}
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = robustio.Rename(file.Name(), path) // which waits for a virus scanner to let go
	}
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = &fs.PathError{Op: "replace", Path: path, Err: failure.Err}
	}
	return errors.Join(err, os.Remove(file.Name()))
}

// createLike creates a file with the access rights of the original, if there is one that has any.
func createLike(original, path string) (*os.File, error) {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return nil, err
	}
	security := windows.SecurityAttributes{Length: uint32(unsafe.Sizeof(windows.SecurityAttributes{}))}
	if rights, err := windows.GetNamedSecurityInfo(original, windows.SE_FILE_OBJECT, windows.DACL_SECURITY_INFORMATION); err == nil {
		security.SecurityDescriptor = rights
	}
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, 0, &security, windows.CREATE_NEW, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}

// expandWildcards does with * and ? what the shells of Windows leave to each program.
// No file there can have either in its name.
func expandWildcards(args []string) ([]string, error) {
	var paths []string
	for _, arg := range args {
		if !hasWildcard(arg) {
			paths = append(paths, arg)
			continue
		}
		found := matching(arg)
		if len(found) == 0 {
			return nil, fmt.Errorf("no file matches %s", arg)
		}
		paths = append(paths, found...)
	}
	return paths, nil
}

// hasWildcard passes over the ? of a long path's prefix, \\?\.
func hasWildcard(path string) bool {
	return strings.ContainsAny(path[len(filepath.VolumeName(path)):], "*?")
}

// matching differs from filepath.Glob as Windows does: letter case does not count, and [ is a plain character.
func matching(pattern string) []string {
	if !hasWildcard(pattern) {
		return []string{pattern}
	}
	parent, last := filepath.Split(filepath.Clean(pattern))
	wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".")
	name := regexp.MustCompile("(?i)^" + wildcards.Replace(regexp.QuoteMeta(strings.ToValidUTF8(last, "?"))) + "$")
	var paths []string
	for _, folder := range matching(filepath.Clean(parent)) {
		entries, _ := os.ReadDir(folder) // what is no folder holds no match
		for _, entry := range entries {
			hidden := strings.HasPrefix(entry.Name(), ".") && !strings.HasPrefix(last, ".")
			if !hidden && name.MatchString(entry.Name()) {
				paths = append(paths, filepath.Join(folder, entry.Name()))
			}
		}
	}
	return paths
}
