package workspace

import (
	"fmt"
	"path/filepath"
	"strings"

	"go.lsp.dev/uri"
)

// ParseURI gives the canonical form of a URI that a client wrote.
func ParseURI(spelling string) (uri.URI, error) {
	canonical, err := uri.Parse(spelling)
	if err != nil || spelling == "" {
		return "", fmt.Errorf("%q is not a URI", spelling)
	}
	return canonical, nil
}

// pathOf is the path of a file's URI. Any other URI stands for itself.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return filepath.Clean(u.FsPath())
	}
	return string(u)
}

// documentPath ends in .md for Markdown, since that is how the parser tells.
func documentPath(u uri.URI, language string) string {
	path := pathOf(u)
	if extension := strings.ToLower(filepath.Ext(path)); language == "markdown" && extension != ".md" && extension != ".markdown" {
		return path + ".md"
	}
	return path
}

func filePaths(uris []uri.URI) (paths []string) {
	for _, u := range uris {
		if u.IsFile() {
			paths = append(paths, pathOf(u))
		}
	}
	return paths
}
