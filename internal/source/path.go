package source

import (
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// RealPath is the one name that all names of a file share: absolute, without symbolic links, and
// in the letter case that the disk stores. A file that does not exist is named from the real path
// of its nearest folder that does, so it keeps that name when it is saved.
func RealPath(path string) string {
	if !filepath.IsAbs(path) {
		// Cleaning `link/..` before the link is followed would lead somewhere else.
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			path = resolved
		}
		if full, err := filepath.Abs(path); err == nil {
			path = full
		}
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return storedCase(resolved, os.Lstat)
	}
	path = filepath.Clean(path)
	if folder := filepath.Dir(path); folder != path {
		return filepath.Join(RealPath(folder), filepath.Base(path))
	}
	return path
}

// storedCase respells each part of a path that its folder also finds in another letter case.
func storedCase(path string, lstat func(string) (os.FileInfo, error)) string {
	folder, name := filepath.Dir(path), filepath.Base(path)
	if folder == path {
		return path
	}
	folder = storedCase(folder, lstat)
	if other := strings.Map(swapCase, name); other != name {
		if _, err := lstat(filepath.Join(folder, other)); err == nil {
			name = listedName(folder, name)
		}
	}
	return filepath.Join(folder, name)
}

func swapCase(r rune) rune {
	if unicode.IsUpper(r) {
		return unicode.ToLower(r)
	}
	return unicode.ToUpper(r)
}

func listedName(folder, name string) string {
	entries, _ := os.ReadDir(folder) // in a folder that cannot be listed, the name stays as it is
	listed := name
	for _, entry := range entries {
		if entry.Name() == name {
			return name
		}
		if strings.EqualFold(entry.Name(), name) {
			listed = entry.Name()
		}
	}
	return listed
}
