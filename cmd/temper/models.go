package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
	"temper/syntax"
	"temper/translate"
)

// findModels replaces each folder by the .als and .ele files under it. A file that is named stays, whatever
// its extension and even if it is missing: reading it will say what is wrong.
func findModels(args []string) ([]string, error) {
	args, err := expandWildcards(args)
	if err != nil {
		return nil, err
	}
	var paths []string
	for _, arg := range args {
		if arg == standardInput && slices.Contains(paths, arg) {
			return nil, errors.New("standard input can be read only once")
		}
		if info, err := os.Stat(arg); err != nil || !info.IsDir() || arg == standardInput {
			paths = append(paths, arg)
			continue
		}
		found, err := modelsUnder(arg)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("there is no .als file under %s", report.PrintablePath(arg))
		}
		paths = append(paths, found...)
	}
	return paths, nil
}

func modelsUnder(folder string) ([]string, error) {
	var paths []string
	root := folder + string(filepath.Separator) // so that a link to a folder is entered
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		foreign := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
		switch {
		case foreign && entry.IsDir():
			return filepath.SkipDir
		case !foreign && !entry.IsDir() && slices.Contains([]string{".als", ".ele"}, strings.ToLower(filepath.Ext(path))):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// load returns a model's diagnostics, and the model itself if it is valid.
func load(ctx context.Context, path string) (*model.Model, []source.Diagnostic) {
	return loadWithin(ctx, path, 0)
}

// loadWithin abandons the work when ctx ends or, unless limit is 0, after that long. Parsing cannot be cancelled.
func loadWithin(ctx context.Context, path string, limit time.Duration) (*model.Model, []source.Diagnostic) {
	file, _, err := readSource(ctx, path)
	if err != nil {
		return nil, []source.Diagnostic{diagnose(err)}
	}
	loaded := make(chan *model.Model, 1)
	go func() { loaded <- translate.Load(syntax.Parse(file), analysis.Disk) }()
	var late <-chan time.Time
	if limit > 0 {
		late = time.After(limit)
	}
	select {
	case <-ctx.Done():
		return nil, nil
	case <-late:
		return nil, []source.Diagnostic{*source.Errorf(source.Span{}, "timeout", "reading the model took more than %v; raise --timeout", limit)}
	case m := <-loaded:
		if source.HasErrors(m.Diagnostics) {
			return nil, m.Diagnostics
		}
		return m, m.Diagnostics
	}
}

// loadValid is load for the subcommands whose output is not a report.
func loadValid(ctx context.Context, path string) (*model.Model, error) {
	m, diagnostics := load(ctx, path)
	if ctx.Err() != nil {
		return nil, statusInterrupted
	}
	complain(path, diagnostics...)
	if m == nil {
		return nil, statusInvalid
	}
	return m, nil
}

// diagnose words an error about a file whose path is shown beside the message.
func diagnose(err error) source.Diagnostic {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return *d
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return *source.Errorf(source.Span{}, "file", "%v", err)
}

func complain(path string, diagnostics ...source.Diagnostic) {
	for _, d := range diagnostics {
		fmt.Fprint(os.Stderr, styleFor(os.Stderr).Diagnostic(path, d))
	}
}

func completeModels(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"als", "ele", "md"}, cobra.ShellCompDirectiveFilterFileExt
}
