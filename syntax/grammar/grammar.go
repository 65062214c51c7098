// Package grammar is the tree-sitter grammar of Alloy with the LTL letters. Editors can build
// src/parser.c and src/scanner.c themselves, and highlight with queries/highlights.scm.
package grammar

//go:generate tree-sitter generate --abi 14

// #cgo CFLAGS: -std=c11 -I${SRCDIR}/src
// #include "src/parser.c"
// #include "src/scanner.c"
import "C"

import (
	"embed"
	"unsafe"
)

// The go command does not see included files, and would keep a stale build after they change.
//
//go:embed src/parser.c src/scanner.c
var _ embed.FS

// Language is the address of the grammar's TSLanguage.
func Language() unsafe.Pointer { return unsafe.Pointer(C.tree_sitter_alloy()) }
