package workspace

import (
	"fmt"
	"path/filepath"
	"strings"

	"go.lsp.dev/uri"

	"temper/internal/source"
)

// ParseURI gives the canonical form of a URI that a client wrote.
func ParseURI(spelling string) (uri.URI, error) {
	parsed, err := uri.Parse(spelling)
	if err != nil || spelling == "" {
		return "", fmt.Errorf("%q is not a URI", spelling)
	}
	return Canonical(parsed), nil
}

// Canonical drops the host `localhost`, which a file's URI may name or leave out.
func Canonical(u uri.URI) uri.URI {
	if rest, local := strings.CutPrefix(string(u), "file://localhost/"); local {
		return uri.URI("file:///" + rest)
	}
	return u
}

// identity is the same for all the names of one file, whatever links and letter case they have.
// A relative path belongs to a document that is not a file, and has nothing to do with the disk.
func identity(path string) string {
	if !filepath.IsAbs(path) {
		return path
	}
	return source.RealPath(path)
}

// pathOf is the path of a file's URI. Any other URI stands for itself.
func pathOf(u uri.URI) string {
	if u.IsFile() {
		return filepath.Clean(Canonical(u).FsPath())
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
