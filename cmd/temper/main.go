// Command temper is a model checker and language server for Alloy.
//
// It holds only flags, wiring and exit status: a file for each subcommand, with models.go to find
// and load models, choice.go to pick commands, schedule.go to solve them in parallel, and files.go to write safely.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"temper/internal/memory"
	"temper/report"
)

// status is an exit status. As an error, it says that the user has already been told why.
type status int

const (
	statusOK          status = 0
	statusUnexpected  status = 1
	statusInvalid     status = 2
	statusUndecided   status = 3
	statusInterrupted status = 130
)

func (s status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// version is set by a release build, with -ldflags "-X main.version=...".
var version string

func main() { os.Exit(int(run())) }

func run() status {
	memory.Fit()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	context.AfterFunc(ctx, stop) // a second signal ends the process at once

	err := newRootCommand().ExecuteContext(ctx)
	if code, told := errors.AsType[status](err); told {
		return code
	}
	switch {
	case err == nil:
		return statusOK
	case ctx.Err() != nil || errors.Is(err, syscall.EPIPE):
		return statusInterrupted
	}
	tell("%v", err)
	return statusInvalid
}

// tell speaks to the user beside the output proper.
func tell(format string, args ...any) {
	fmt.Fprintln(os.Stderr, "temper:", report.Printable(fmt.Sprintf(format, args...)))
}

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "temper",
		Short:         "A bounded model checker and language server for Alloy",
		Version:       currentVersion(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(usageError)
	root.AddCommand(newCheckCommand(), newEvalCommand(), newTranslateCommand(), newCNFCommand(), newAIGERCommand(), newFmtCommand(), newLSPCommand(), newVersionCommand())
	return root
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nusage: %s; see `%s --help`", err, cmd.UseLine(), cmd.CommandPath())
}

func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usageError(cmd, errors.New("name one model"))
	}
	return nil
}

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "version",
		Short:             "Print the version",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(*cobra.Command, []string) error {
			_, err := fmt.Println("temper", currentVersion())
			return err
		},
	}
}

func currentVersion() string { return cmp.Or(version, builtVersion()) }
