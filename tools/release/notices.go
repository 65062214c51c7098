package main

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const noticesFile = "NOTICES.md"

const noticesIntro = `# Notices

Temper is under the MIT licence, in LICENSE. Its binary holds the following work of others, under these terms.
` + "`go run ./tools/release -notices`" + ` writes this file.
`

// component is a work inside the binary, with the files that state its terms.
type component struct {
	name  string
	files []string
}

// systems all count, so that the notices are the same wherever they are written.
var systems = []string{"linux", "darwin", "windows"}

var legalFile = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-._].*)?$`)

// notices is the text of NOTICES.md. Components with the same terms share a section.
func (c checkout) notices() ([]byte, error) {
	components, err := c.components()
	if err != nil {
		return nil, err
	}
	var texts []string
	names := map[string][]string{}
	for _, component := range components {
		text, err := component.terms()
		if err != nil {
			return nil, err
		}
		if names[text] == nil {
			texts = append(texts, text)
		}
		names[text] = append(names[text], component.name)
	}
	page := []byte(noticesIntro)
	for _, text := range texts {
		page = fmt.Appendf(page, "\n## %s\n\n````text\n%s\n````\n", strings.Join(names[text], ", "), text)
	}
	return page, nil
}

func (c component) terms() (string, error) {
	if len(c.files) == 0 {
		return "", fmt.Errorf("found no licence for %s", c.name)
	}
	var parts []string
	for _, file := range c.files {
		text, err := os.ReadFile(file)
		if err != nil {
			return "", err
		}
		parts = append(parts, strings.Trim(strings.ReplaceAll(string(text), "\r\n", "\n"), "\n"))
	}
	return strings.Join(parts, "\n\n"), nil
}

func (c checkout) components() ([]component, error) {
	// The Go binding carries the C runtime without its licences, and some distributions move Go's own.
	kept := func(name string) []string { return []string{c.path("tools/release/licenses/" + name)} }
	components := []component{
		{"The Go runtime and standard library", kept("go.txt")},
		{"The tree-sitter runtime and parser headers", kept("tree-sitter.txt")},
		{"ICU's Unicode headers, in the tree-sitter runtime", kept("icu.txt")},
		{"Zig's compiler runtime, in the release archives", kept("zig.txt")},
		{"The mingw-w64 start-up code, on Windows", kept("mingw-w64.txt")},
	}
	folders, err := c.linkedModules()
	if err != nil {
		return nil, err
	}
	for _, module := range slices.Sorted(maps.Keys(folders)) {
		found := component{name: module}
		for _, folder := range slices.Compact(slices.Sorted(slices.Values(folders[module]))) {
			entries, err := os.ReadDir(folder)
			if err != nil {
				return nil, err
			}
			for _, entry := range entries {
				if !entry.IsDir() && legalFile.MatchString(entry.Name()) && filepath.Ext(entry.Name()) != ".go" {
					found.files = append(found.files, filepath.Join(folder, entry.Name()))
				}
			}
		}
		components = append(components, found)
	}
	return components, nil
}

// linkedModules maps the modules that the binary imports to their root folders and those of the imported packages,
// since a package may have terms of its own.
func (c checkout) linkedModules() (map[string][]string, error) {
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}\n{{.Path}} {{$.Dir}}{{end}}{{end}}"
	folders := map[string][]string{}
	for _, system := range systems {
		listing, err := c.outputWith([]string{"GOOS=" + system, "GOARCH=amd64", "CGO_ENABLED=1"}, "go", "list", "-deps", "-f", format, mainPackage)
		if err != nil {
			return nil, err
		}
		for line := range strings.SplitSeq(listing, "\n") {
			if module, folder, ok := strings.Cut(line, " "); ok {
				folders[module] = append(folders[module], folder)
			}
		}
	}
	return folders, nil
}
