package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"temper/internal/source"
	"temper/syntax"
)

const standardInput = "-"

type fmtFlags struct{ write, check bool }

func newFmtCommand() *cobra.Command {
	var f fmtFlags
	cmd := &cobra.Command{
		Use:   "fmt FILE|DIR...",
		Short: "Format models",
		Long: `Print models in the standard layout. A folder stands for the models under it, and - for standard input.

A file with a syntax error is left alone. Exit status: 0 done, 1 --check found a file to format, 2 an error.`,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) == 0:
				return usageError(cmd, errors.New("name a model, a folder of models, or - for standard input"))
			case f.write && f.check:
				return usageError(cmd, errors.New("choose either --write or --check"))
			case f.write && slices.Contains(args, standardInput):
				return usageError(cmd, errors.New("--write cannot rewrite standard input"))
			}
			return f.run(cmd.Context(), args)
		},
	}
	cmd.Flags().BoolVarP(&f.write, "write", "w", false, "rewrite the files in place")
	cmd.Flags().BoolVar(&f.check, "check", false, "only list the files that would change")
	return cmd
}

func (f fmtFlags) run(ctx context.Context, args []string) error {
	paths, err := findModels(args)
	if err != nil {
		return err
	}
	worst := statusOK
	for _, path := range paths {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		result, err := f.format(ctx, path)
		if err != nil && ctx.Err() != nil {
			return err
		}
		if err != nil {
			complain(path, diagnose(err))
			result = statusInvalid
		}
		worst = max(worst, result)
	}
	return worst
}

func (f fmtFlags) format(ctx context.Context, path string) (status, error) {
	file, encoding, err := readSource(ctx, path)
	if err != nil {
		return statusInvalid, err
	}
	text, err := syntax.Format(file)
	if err != nil {
		return statusInvalid, err
	}
	if (f.check || f.write) && text == file.Text {
		return statusOK, nil
	}
	if f.check {
		_, err := fmt.Println(path)
		return statusUnexpected, err
	}
	data, err := encoding.Encode(text)
	if err != nil {
		return statusInvalid, err
	}
	if f.write {
		return statusOK, replaceFile(path, data)
	}
	_, err = os.Stdout.Write(data)
	return statusOK, err
}

func readSource(ctx context.Context, path string) (file *source.File, encoding source.Encoding, err error) {
	if path != standardInput {
		return source.Read(path)
	}
	// A read from a terminal cannot be cancelled, so Ctrl-C abandons it.
	var raw []byte
	read := make(chan error, 1)
	go func() {
		var err error
		raw, err = io.ReadAll(io.LimitReader(os.Stdin, source.MaxSize+1))
		read <- err
	}()
	select {
	case <-ctx.Done():
		return nil, encoding, ctx.Err()
	case err := <-read:
		if err != nil {
			return nil, encoding, err
		}
	}
	text, encoding, err := source.Decode(raw)
	return source.NewFile(path, text), encoding, err
}
