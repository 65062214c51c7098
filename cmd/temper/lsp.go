package main

import (
	"os"

	"github.com/spf13/cobra"

	"temper/server"
)

func newLSPCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:               "lsp",
		Short:             "Serve an editor over standard input and output",
		Args:              cobra.NoArgs,
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return status(server.Serve(cmd.Context(), os.Stdin, os.Stdout, server.Options{Version: currentVersion(), Log: os.Stderr}))
		},
	}
	cmd.Flags().Bool("stdio", false, "accepted for editors that pass it; there is no other transport")
	return cmd
}
