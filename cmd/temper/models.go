package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"temper/analysis"
	"temper/internal/model"
	"temper/internal/source"
	"temper/report"
	"temper/translate"
)

// findModels replaces each folder by the .als files under it. A file that is named stays, whatever
// its extension and even if it is missing: reading it will say what is wrong.
func findModels(args []string) ([]string, error) {
	var paths []string
	for _, arg := range args {
		if info, err := os.Stat(arg); err != nil || !info.IsDir() {
			paths = append(paths, arg)
			continue
		}
		found, err := modelsUnder(arg)
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			return nil, fmt.Errorf("there is no .als file under %s", arg)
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
		case !foreign && !entry.IsDir() && strings.EqualFold(filepath.Ext(path), ".als"):
			paths = append(paths, path)
		}
		return nil
	})
	return paths, err
}

// load returns a model's diagnostics, and the model itself if it is valid.
func load(path string) (*model.Model, []source.Diagnostic) {
	root, err := analysis.Disk(path)
	if err != nil {
		return nil, []source.Diagnostic{diagnose(err)}
	}
	m := translate.Load(root, analysis.Disk)
	if source.HasErrors(m.Diagnostics) {
		return nil, m.Diagnostics
	}
	return m, m.Diagnostics
}

// loadValid is load for the subcommands whose output is not a report.
func loadValid(path string) (*model.Model, error) {
	m, diagnostics := load(path)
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

// selectCommands picks commands by index or by name; an empty choice picks all.
func selectCommands(m *model.Model, choice string) []*model.Command {
	var picked []*model.Command
	for _, c := range m.Commands {
		if choice == "" || choice == c.Name || choice == strconv.Itoa(c.Index) {
			picked = append(picked, c)
		}
	}
	return picked
}

func listCommands(commands []*model.Command) string {
	var list strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&list, "\n    %d  %s", c.Index, report.Title(c))
	}
	return list.String()
}

func completeModels(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	return []string{"als", "md"}, cobra.ShellCompDirectiveFilterFileExt
}

// addCommandFlag declares --command, which completes to the commands of the models already named.
func addCommandFlag(cmd *cobra.Command, choice *string, usage string) {
	cmd.Flags().StringVarP(choice, "command", "c", "", usage)
	complete := func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		var names []string
		for _, path := range args {
			if m, _ := load(path); m != nil {
				for _, c := range m.Commands {
					names = append(names, cobra.CompletionWithDesc(c.Name, c.Kind()))
				}
			}
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("command", complete))
}

func noSuchCommand(m *model.Model, path, choice string) error {
	return fmt.Errorf("%s has no command `%s`; it has:%s", path, choice, listCommands(m.Commands))
}
