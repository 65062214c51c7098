package main

import (
	"bufio"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"temper/check"
)

func newCNFCommand() *cobra.Command {
	var (
		choice  choice
		states  int
		options check.Options
	)
	cmd := &cobra.Command{
		Use:               "cnf FILE",
		Short:             "Print a command as DIMACS CNF",
		Long:              "Print a command as DIMACS CNF, which is satisfiable if there is an instance or a counterexample.",
		Args:              oneModel,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			if states < 0 || options.Unroll < 0 {
				return usageError(cmd, errors.New("--states and --unroll cannot be negative"))
			}
			m, c, err := loadCommand(cmd.Context(), args[0], choice)
			if err != nil {
				return err
			}
			out := bufio.NewWriter(os.Stdout)
			if err = check.WriteCNF(cmd.Context(), out, m, c, options, states); err != nil && cmd.Context().Err() == nil {
				complain(args[0], diagnose(err))
				return statusUndecided
			}
			return errors.Join(err, out.Flush())
		},
	}
	addCommandFlag(cmd, &choice, "the command's `name`, or index from 0; needed if there are several")
	cmd.Flags().IntVar(&states, "states", 0, "the `length` of the trace (default: the largest in the scope)")
	addSemanticFlags(cmd, &options)
	return cmd
}
