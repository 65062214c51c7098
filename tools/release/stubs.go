package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// systemLibraries are named to the linker on macOS by Go's library: resolv for every program, and the frameworks by
// crypto/x509, which zap imports through net/http. Temper calls none of them, but the interpreter that draws
// pictures finds methods by reflection, so the linker cannot drop x509.
var systemLibraries = map[string]string{
	"libresolv.tbd": "/usr/lib/libresolv.9.dylib",
	"CoreFoundation.framework/CoreFoundation.tbd": "/System/Library/Frameworks/CoreFoundation.framework/Versions/A/CoreFoundation",
	"Security.framework/Security.tbd":             "/System/Library/Frameworks/Security.framework/Versions/A/Security",
}

var dynamicImport = regexp.MustCompile(`(?m)^//go:cgo_import_dynamic \S+ (\S+) "(.+)"`)

// writeLibraryStubs stands in for Apple's SDK. A stub has only the symbols that x509 takes from its library,
// so the link fails if another is ever needed.
func (c checkout) writeLibraryStubs(folder string) error {
	symbols, err := c.symbolsOfX509()
	if err != nil {
		return err
	}
	const targets = "targets: [ x86_64-macos, arm64-macos ]\n"
	for name, installed := range systemLibraries {
		stub := fmt.Sprintf("--- !tapi-tbd\ntbd-version: 4\n%sinstall-name: '%s'\n", targets, installed)
		if len(symbols[installed]) > 0 {
			stub += fmt.Sprintf("exports:\n  - %s    symbols: [ %s ]\n", targets, strings.Join(symbols[installed], ", "))
		}
		path := filepath.Join(folder, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(stub+"...\n"), 0o644); err != nil {
			return err
		}
	}
	return nil
}

// symbolsOfX509 reads from Go's own source what it imports, by library.
func (c checkout) symbolsOfX509() (map[string][]string, error) {
	root, err := c.output("go", "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	files, err := filepath.Glob(filepath.Join(root, "src", "crypto", "x509", "internal", "macos", "*.go"))
	if err != nil {
		return nil, err
	}
	symbols := map[string][]string{}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			return nil, err
		}
		for _, match := range dynamicImport.FindAllStringSubmatch(string(text), -1) {
			symbols[match[2]] = append(symbols[match[2]], "_"+match[1])
		}
	}
	return symbols, nil
}
