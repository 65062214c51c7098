package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"temper/check"
	"temper/explain"
	"temper/report"
)

type evalFlags struct {
	plan
	state   int
	verbose bool
}

func newEvalCommand() *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval FILE [EXPRESSION...]",
		Short: "Evaluate expressions on a command's instance",
		Long: `Evaluate formulas and expressions on the instance or counterexample of a command. They may name its
atoms and quantified variables. With no expression, each line of standard input is one.`,
		Example: `  temper eval model.als --command Safety 'Train0.at' --state 2
  temper eval model.als --verbose`,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case len(args) == 0:
				return usageError(cmd, errors.New("name a model"))
			case len(args) == 1 && args[0] == standardInput:
				return usageError(cmd, errors.New("with the model on standard input, give the expressions as arguments"))
			case f.state < 0 || f.timeout < 0 || f.options.Unroll < 0:
				return usageError(cmd, errors.New("--state, --timeout and --unroll cannot be negative"))
			case !cmd.Flags().Changed("state"):
				f.state = explain.EveryState
			}
			return f.run(cmd.Context(), args[0], args[1:])
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	addCommandFlag(cmd, &f.choice, "the command's `name`, or index from 0; needed if there are several")
	flags.IntVar(&f.state, "state", 0, "evaluate in the state with this `number`, from 0 (default: in each)")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "print the instance first")
	flags.DurationVar(&f.timeout, "timeout", time.Minute, "time for the command, and for each expression; 0 for no limit")
	addSemanticFlags(cmd, &f.options)
	return cmd
}

func (f *evalFlags) run(ctx context.Context, path string, expressions []string) error {
	found, err := f.instance(ctx, path)
	if err != nil {
		return err
	}
	if len(expressions) == 0 {
		return f.converse(ctx, found)
	}
	var outcome error
	for _, text := range expressions {
		if err := f.evaluate(ctx, found, text); errors.Is(err, statusInvalid) {
			outcome = err
		} else if err != nil {
			return err
		}
	}
	return outcome
}

// instance is the one that `check` shows.
func (f *evalFlags) instance(ctx context.Context, path string) (check.Result, error) {
	m, command, err := loadCommand(ctx, path, f.choice)
	if err != nil {
		return check.Result{}, err
	}
	a := report.Answer{Command: command}
	f.explain, f.options.Workers = true, runtime.GOMAXPROCS(0)
	if f.solve(ctx, m, &a); ctx.Err() != nil {
		return a.Result, ctx.Err()
	}
	if a.Result.Outcome != check.Sat {
		tell("`%s` has nothing to evaluate on: %s", report.Title(a.Command), report.Headline(a.Command, a.Result))
		if report.Decided(a.Result) {
			return a.Result, statusUnexpected
		}
		return a.Result, statusUndecided
	}
	f.whole = true
	if a, err = f.elaborate(ctx, a); err == nil && f.verbose {
		_, err = fmt.Print(styleFor(os.Stdout).Answer(path, a, true))
	}
	return a.Result, err
}

// converse evaluates the lines of standard input. At a terminal it prompts, and a slip is no failure.
func (f *evalFlags) converse(ctx context.Context, found check.Result) (outcome error) {
	lines, input := make(chan string), bufio.NewScanner(os.Stdin)
	go func() { // a read cannot be interrupted
		defer close(lines)
		for input.Scan() {
			lines <- input.Text()
		}
	}()
	for interactive := isTerminal(os.Stdin); ; {
		if interactive {
			fmt.Fprint(os.Stderr, "> ")
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case line, more := <-lines:
			if !more {
				return errors.Join(input.Err(), outcome)
			}
			if strings.TrimSpace(line) == "" {
				continue
			}
			if err := f.evaluate(ctx, found, line); err != nil && !errors.Is(err, statusInvalid) {
				return err
			} else if err != nil && !interactive {
				outcome = err
			}
		}
	}
}

func (f *evalFlags) evaluate(ctx context.Context, found check.Result, text string) error {
	limited, cancel := f.limited(ctx)
	defer cancel()
	value, err := explain.Evaluate(limited, found, f.options, text, f.state)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		complain("expression", diagnose(err))
		return statusInvalid
	}
	_, err = fmt.Println(report.Printable(value))
	return err
}
