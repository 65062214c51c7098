//go:build !windows

package main

import (
	"io/fs"

	"github.com/google/renameio/v2"
)

func writeAtomically(path string, data []byte, mode fs.FileMode) error {
	return renameio.WriteFile(path, data, mode)
}

// expandWildcards has nothing to do where the shell has done it.
func expandWildcards(args []string) ([]string, error) { return args, nil }
