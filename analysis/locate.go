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
	"temper/internal/model"
	"temper/internal/source"
	"temper/syntax"
)

// moduleFile is a file that one or more modules instantiate.
type moduleFile struct {
	*syntax.Parsed
	builtin  bool
	firstSeq source.Span
	usesMeta bool
}

func newModuleFile(parsed *syntax.Parsed, builtin bool) *moduleFile {
	file := &moduleFile{Parsed: parsed, builtin: builtin}
	if text := parsed.File.Source.Text; !strings.Contains(text, "seq") && !strings.Contains(text, "$") {
		return file
	}
	ast.Inspect(parsed.File, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Unary:
			if n.Op == ast.Seq && file.firstSeq.File == nil {
				file.firstSeq = n.OpSpan
			}
		case *ast.Name:
			file.usesMeta = file.usesMeta || strings.Contains(n.Text, "$")
		}
		return true
	})
	return file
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
		return newModuleFile(syntax.Parse(text), true)
	}))
	return parse.(func() *moduleFile)()
}

func isBuiltin(file *source.File) bool {
	return file != nil && strings.HasPrefix(file.Path, "builtin:")
}

// locate finds the file that `open name` means in from: Alloy, then Markdown, then the library.
func (c *checker) locate(from *model.Module, name string) (*moduleFile, error) {
	if !from.Builtin && c.files != nil {
		stem := modulePath(from.Syntax, name)
		for _, extension := range []string{".als", ".md"} {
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

type readResult struct {
	file *moduleFile
	err  error
}

// read asks for each path once.
func (c *checker) read(path string) (*moduleFile, error) {
	key := absolute(path)
	result, known := c.paths[key]
	if !known {
		var parsed *syntax.Parsed
		if parsed, result.err = c.files(path); result.err == nil {
			result.file = c.admit(parsed)
		}
		c.paths[key] = result
	}
	return result.file, result.err
}

// admit makes a user's file part of the model.
func (c *checker) admit(parsed *syntax.Parsed) *moduleFile {
	c.diagnostics = append(c.diagnostics, parsed.Diagnostics...)
	c.unreadable = append(c.unreadable, parsed.Diagnostics...)
	const bytesPerName = 10
	c.references.once = slices.Grow(c.references.once, len(parsed.File.Source.Text)/bytesPerName)
	file := newModuleFile(parsed, false)
	c.usesMeta = c.usesMeta || file.usesMeta
	return file
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// modulePath is where a module lies, without its extension. The opening file's `module a/b/c` line
// says that the file is two folders below the root of all module names.
func modulePath(from *ast.File, name string) string {
	own := []string{""}
	if from.Header != nil && from.Header.Name != nil {
		own = strings.Split(from.Header.Name.Text, "/")
	}
	wanted := strings.Split(name, "/")
	for len(own) > 1 && len(wanted) > 1 && own[0] == wanted[0] {
		own, wanted = own[1:], wanted[1:]
	}
	up := strings.Repeat("../", len(own)-1)
	return filepath.Join(filepath.Dir(from.Source.Path), up, filepath.Join(wanted...))
}
