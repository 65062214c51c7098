package analysis

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"temper/internal/ast"
	"temper/internal/library"
	"temper/internal/source"
	"temper/syntax"
)

// moduleFile is a file that one or more modules instantiate.
type moduleFile struct {
	*syntax.Parsed
	realPath     string
	builtin      bool
	classicNames []string          // such as `f'` and `after`, among those that a module opening this one can use
	realFolders  map[string]string // finding one may list every folder above it
	firstSeq     source.Span
	usesMeta     bool
}

// survey finds what makes a file open more than it says.
func (f *moduleFile) survey() {
	if text := f.File.Source.Text; !strings.Contains(text, "seq") && !strings.Contains(text, "$") {
		return
	}
	ast.Inspect(f.File, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			if n.Op == ast.Seq && f.firstSeq.File == nil {
				f.firstSeq = n.OpSpan
			}
		case *ast.Name:
			f.usesMeta = f.usesMeta || strings.Contains(n.Text, "$")
		}
		return true
	})
}

func (f *moduleFile) params() []ast.ModuleParam {
	if f.File.Header == nil {
		return nil
	}
	return f.File.Header.Params
}

var libraryFiles sync.Map // *source.File to func() *moduleFile

// libraryFile is a built-in module, parsed once for the process, or nil.
func libraryFile(name string) *moduleFile {
	text, ok := library.Source(name)
	if !ok {
		return nil
	}
	parse, _ := libraryFiles.LoadOrStore(text, sync.OnceValue(func() *moduleFile {
		file := &moduleFile{Parsed: syntax.Parse(text), builtin: true}
		file.survey()
		return file
	}))
	return parse.(func() *moduleFile)()
}

func isBuiltin(file *source.File) bool {
	return file != nil && strings.HasPrefix(file.Path, "builtin:")
}

// locate finds the file that `open name` means in from: Alloy, Markdown, Electrum, then the library.
func (c *checker) locate(from *moduleFile, name string) (*moduleFile, error) {
	if !from.builtin && c.files != nil {
		extensions := []string{".als", ".md", electrumExtension}
		if isElectrum(from.File) {
			extensions = []string{electrumExtension, ".als", ".md"}
		}
		stem := from.modulePath(name)
		for _, extension := range extensions {
			file, err := c.read(stem + extension)
			if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, syscall.ENOTDIR) {
				return file, err
			}
		}
	}
	if file := libraryFile(name); file != nil {
		return file, nil
	}
	return nil, fs.ErrNotExist
}

// modulePath is where a module lies, without its extension. As in the Analyzer, the way starts
// from where the file really is. The user's name for the folder is kept if it leads to the same place.
func (f *moduleFile) modulePath(name string) string {
	way := filepath.FromSlash(f.File.PathTo(name))
	written, real := filepath.Dir(f.File.Source.Path), filepath.Dir(f.realPath)
	for rest, up := strings.CutPrefix(way, parentFolder); up; rest, up = strings.CutPrefix(way, parentFolder) {
		way, written, real = rest, filepath.Join(written, ".."), filepath.Dir(real)
	}
	if _, known := f.realFolders[written]; !known && written != real {
		f.realFolders[written] = source.RealPath(written)
	}
	if f.realFolders[written] == real {
		return filepath.Join(written, way)
	}
	return filepath.Join(real, way)
}

const parentFolder = ".." + string(filepath.Separator)

type readResult struct {
	file *moduleFile
	err  error
}

// read asks for each path once.
func (c *checker) read(path string) (*moduleFile, error) {
	result, known := c.paths[path]
	if !known {
		var parsed *syntax.Parsed
		if parsed, result.err = c.files(path); result.err == nil {
			result.file = c.admit(parsed, path)
		}
		c.paths[path] = result
	}
	return result.file, result.err
}

// admit makes a user's file part of the model, unless it already is under another name.
func (c *checker) admit(parsed *syntax.Parsed, path string) *moduleFile {
	real := source.RealPath(path)
	if known := c.realPaths[real]; known != nil {
		return known
	}
	file := &moduleFile{Parsed: parsed, realPath: real, realFolders: map[string]string{}, builtin: isBuiltin(parsed.File.Source)}
	c.realPaths[real] = file
	c.settleDialect(file)
	file.survey()
	c.usesMeta = c.usesMeta || file.usesMeta
	c.diagnostics = append(c.diagnostics, file.Diagnostics...)
	c.unreadable = append(c.unreadable, file.Diagnostics...)
	c.hintAtOldSpellings(file)
	const bytesPerName = 10
	c.references.once = slices.Grow(c.references.once, len(parsed.File.Source.Text)/bytesPerName)
	return file
}
