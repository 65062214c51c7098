package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"temper/internal/source"
	"temper/translate"
)

func newTranslateCommand() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "translate FILE",
		Short: "Rewrite a model as plain Alloy 6 for the Alloy Analyzer",
		Long: `Print a model as plain Alloy 6, with its LTL formulas embedded.

With --output, write it to a folder together with every module that it needs. No file is overwritten.`,
		Args:              oneModel,
		ValidArgsFunction: completeModels,
		RunE:              func(cmd *cobra.Command, args []string) error { return runTranslate(cmd.Context(), args[0], folder) },
	}
	cmd.Flags().StringVarP(&folder, "output", "o", "", "write the model and its modules to this `folder`")
	cobra.CheckErr(cmd.MarkFlagDirname("output"))
	return cmd
}

func runTranslate(ctx context.Context, path, folder string) error {
	m, err := loadValid(ctx, path)
	if err != nil {
		return err
	}
	exported, err := translate.Export(m)
	if err != nil {
		complain(path, diagnose(err))
		return statusInvalid
	}
	if folder == "" {
		if names := slices.Sorted(maps.Keys(exported.Modules)); len(names) > 0 {
			tell("the Analyzer also needs %s; --output FOLDER writes everything", strings.Join(names, ", "))
		}
		_, err := os.Stdout.WriteString(exported.Root)
		return err
	}
	root := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)) + ".als"
	if _, clash := exported.Modules[root]; clash {
		return fmt.Errorf("the model and a module that it opens would both be %s; rename the model", root)
	}
	files := map[string]string{root: exported.Root}
	maps.Copy(files, exported.Modules)
	return createAll(folder, nest(files, filepath.Dir(source.RealPath(path))))
}

// nest moves files down a folder at a time until none of the paths climbs out with "..". Such a folder
// is called "model", unless a module outside it opens one inside by the name that it has above home.
func nest(files map[string]string, home string) map[string]string {
	prefix := ""
	for name := range files {
		for strings.HasPrefix(filepath.ToSlash(filepath.Join(prefix, name)), "../") {
			folder := "model"
			for other, text := range files {
				if strings.HasPrefix(other, "../") && strings.Contains(text, filepath.Base(home)+"/") && filepath.Dir(home) != home {
					folder = filepath.Base(home)
				}
			}
			prefix, home = filepath.Join(folder, prefix), filepath.Dir(home)
		}
	}
	nested := map[string]string{}
	for name, text := range files {
		nested[filepath.Join(prefix, name)] = text
	}
	return nested
}

// createAll writes nothing if any of the files is already there with other content.
func createAll(folder string, files map[string]string) error {
	names := slices.Sorted(maps.Keys(files))
	present := map[string]bool{}
	for _, name := range names {
		path := filepath.Join(folder, name)
		old, err := os.ReadFile(path)
		switch {
		case errors.Is(err, fs.ErrNotExist):
		case err != nil:
			return err
		case string(old) != files[name]:
			return fmt.Errorf("%s already exists, so nothing was written; remove it or choose another folder", path)
		default:
			present[name] = true
		}
	}
	for _, name := range names {
		path := filepath.Join(folder, name)
		if !present[name] {
			if err := createFile(path, files[name]); err != nil {
				return err
			}
		}
		fmt.Println(path)
	}
	return nil
}
