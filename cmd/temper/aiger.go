package main

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"temper/check"
)

var aigerForms = []string{string(check.AIGERLasso), string(check.AIGERPrefix), string(check.AIGERJustice)}

func newAIGERCommand() *cobra.Command {
	var (
		choice  choice
		form    string
		options check.Options
	)
	cmd := &cobra.Command{
		Use:   "aiger FILE",
		Short: "Export a temporal command to a hardware model checker",
		Long: `Write a command's transition system as binary AIGER, for traces of every length. The forms:

  lasso    one output, which can become true exactly if there is an instance or a counterexample
  prefix   much easier for safety, but one-sided: only if its output stays false is there none
  justice  AIGER 1.9, with a constraint and a justice property; exact, like lasso`,
		Example:           `  temper aiger model.als --command Safety > safety.aig`,
		Args:              oneModel,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case options.Unroll < 0:
				return usageError(cmd, errors.New("--unroll cannot be negative"))
			case !slices.Contains(aigerForms, form):
				return usageError(cmd, fmt.Errorf("--form is lasso, prefix or justice, not %q", form))
			case term.IsTerminal(int(os.Stdout.Fd())):
				return usageError(cmd, errors.New("AIGER is binary: send it to a file, as with `> model.aig`"))
			}
			m, c, err := loadCommand(cmd.Context(), args[0], choice)
			if err != nil {
				return err
			}
			if err = check.WriteAIGER(cmd.Context(), os.Stdout, m, c, options, check.AIGERForm(form)); err != nil && cmd.Context().Err() == nil {
				complain(args[0], diagnose(err))
				return statusUndecided
			}
			return err
		},
	}
	addCommandFlag(cmd, &choice, "the command's `name`, or index from 0; needed if there are several")
	cmd.Flags().StringVar(&form, "form", string(check.AIGERLasso), "the `form` of the question: lasso, prefix or justice")
	_ = cmd.RegisterFlagCompletionFunc("form", cobra.FixedCompletions(aigerForms, cobra.ShellCompDirectiveNoFileComp))
	addSemanticFlags(cmd, &options)
	return cmd
}
