package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"temper/check"
	"temper/report"
)

type checkFlags struct {
	plan
	exports
	json, verbose, strict bool

	askedToExplain, noExplain bool
}

func newCheckCommand() *cobra.Command {
	var f checkFlags
	cmd := &cobra.Command{
		Use:   "check FILE|DIR...",
		Short: "Check models and decide their commands",
		Long: `Check models and decide their run and check commands. A folder stands for the models under it,
and - for standard input.

Exit status: 0 all as expected, 1 an unexpected answer (with --strict, or a warning), 2 an invalid model or usage, 3 undecided.`,
		Example: `  temper check model.als
  temper check model.als --command Safety --html trace.html
  temper check models --junit report.xml`,
		ValidArgsFunction: completeModels,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := errors.Join(f.validate(args), f.chooseVariation(cmd.Flags().Changed)); err != nil {
				return usageError(cmd, err)
			}
			f.explain = !f.noExplain && (!f.json || f.askedToExplain || f.strict || f.junit != "" || f.showsInstances())
			f.whole = f.verbose
			return f.run(cmd.Context(), args)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	addCommandFlag(cmd, &f.choice, "decide only the commands with this `name` (* and ? are wildcards), or index from 0; may be repeated")
	flags.DurationVar(&f.timeout, "timeout", time.Minute, "time for each command, such as 30s or 5m; 0 for no limit")
	flags.BoolVar(&f.noSolve, "no-solve", false, "only check syntax and types, and list the commands")
	flags.StringVar(&f.options.Solver, "solver", "", "use this DIMACS `program` instead of the embedded solver")
	addSemanticFlags(cmd, &f.options)
	flags.BoolVar(&f.certify, "certify", false, "decide each pass again with the reference encoder, and check the solver's refutation")
	flags.BoolVar(&f.prove, "prove", false, "after a bounded pass of a temporal command, try traces of every length")
	flags.BoolVar(&f.strict, "strict", false, "exit with 1 on any warning")
	flags.BoolVarP(&f.verbose, "verbose", "v", false, "print instances whole, and the expected ones of several models too")
	flags.BoolVar(&f.json, "json", false, "print one line of JSON for each model")
	flags.BoolVar(&f.askedToExplain, "explain", false, "with --json, add the explanations that text has")
	flags.BoolVar(&f.noExplain, "no-explain", false, "give the verdicts, and the instances as first found")
	flags.BoolVar(&f.count, "count", false, "count the instances of each command, up to the renaming of atoms")
	flags.IntVar(&f.instances, "instances", 1, "show up to this `number` of different instances of each command")
	flags.StringVar((*string)(&f.variation.Kind), "vary", string(check.OtherInstance), "the `kind` of difference between those: instance, configuration, initial, trace or step")
	flags.IntVar(&f.variation.State, "from-state", 0, "keep the trace up to this `state`, and vary the step that leaves it")
	kinds := []string{string(check.OtherInstance), string(check.OtherConfiguration), string(check.OtherFirstState), string(check.OtherTrace), string(check.OtherStep)}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("vary", cobra.FixedCompletions(kinds, cobra.ShellCompDirectiveNoFileComp)))
	flags.StringArrayVar(&f.project, "project", nil, "project instances on this `signature`, or on none; may be repeated")
	flags.StringVar(&f.theme, "theme", "", "draw with the Analyzer's theme in this `file` (default: the .thm beside the model)")
	flags.StringVar(&f.html, "html", "", "write the instances to this `file`, as a trace viewer")
	flags.StringVar(&f.svg, "svg", "", "draw the instance in this `file`")
	flags.StringVar(&f.dot, "dot", "", "write the instance to this `file`, for Graphviz")
	flags.StringVar(&f.xml, "xml", "", "write the instance to this `file`, in the Alloy Analyzer's format")
	flags.StringVar(&f.junit, "junit", "", "write a JUnit report to this `file`")
	return cmd
}

func addSemanticFlags(cmd *cobra.Command, options *check.Options) {
	cmd.Flags().BoolVar(&options.NoOverflow, "no-overflow", false, "discard instances in which integers overflow")
	cmd.Flags().IntVar(&options.Unroll, "unroll", 0, "allow recursive calls to this `depth`")
}

func (f *checkFlags) validate(args []string) error {
	switch {
	case len(args) == 0:
		return errors.New("name a model or a folder of models")
	case f.timeout < 0:
		return errors.New("--timeout cannot be negative")
	case f.options.Unroll < 0:
		return errors.New("--unroll cannot be negative")
	case f.askedToExplain && f.noExplain:
		return errors.New("--explain and --no-explain contradict each other")
	case f.noSolve && (f.showsInstances() || f.xml != ""):
		return errors.New("--no-solve finds no instance for --html, --svg, --dot or --xml")
	case f.noSolve && (f.certify || f.prove || f.count):
		return errors.New("--no-solve leaves nothing for --certify, --prove or --count")
	case f.strict && f.noExplain:
		return errors.New("--strict needs the warnings that --no-explain leaves out")
	}
	if f.options.Solver != "" {
		if _, err := exec.LookPath(f.options.Solver); err != nil {
			return fmt.Errorf("--solver %s: %w", f.options.Solver, errors.Unwrap(err))
		}
	}
	return f.exports.validate()
}

// chooseVariation lets --from-state stand for --vary step, and either for a second instance.
func (f *checkFlags) chooseVariation(given func(flag string) bool) error {
	if given("from-state") && !given("vary") {
		f.variation.Kind = check.OtherStep
	}
	if !given("instances") && (given("vary") || given("from-state")) {
		f.instances = 2
	}
	switch {
	case f.instances < 1:
		return errors.New("--instances must be at least 1")
	case f.variation.State < 0:
		return errors.New("--from-state cannot be negative")
	case given("from-state") && f.variation.Kind != check.OtherStep:
		return errors.New("--from-state goes only with --vary step")
	}
	return f.variation.Validate()
}

func (f *checkFlags) run(ctx context.Context, args []string) error {
	// Never touched, this makes the heap look larger, which spares a short check most of its collections.
	defer runtime.KeepAlive(make([]byte, min(8<<20, debug.SetMemoryLimit(-1)/16)))
	paths, err := findModels(args)
	if err != nil {
		return err
	}
	if f.options.Solver != "" {
		// A closed pipe must come back as an error, so that the solver is stopped before we exit.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	}
	ctx, cancel := context.WithCancel(ctx)
	jobs := f.start(ctx, paths)
	defer func() {
		cancel()
		for range jobs {
		}
	}()

	var tally report.Tally
	var last job
	unmatched := f.choice
	for last = range jobs {
		file, err := f.follow(ctx, last, f.verbose || len(paths) == 1 || f.instances > 1)
		if err != nil {
			return err
		}
		tally.Add(file)
		f.keep(file)
		if last.model != nil {
			unmatched = unmatched.unmatched(last.model)
		}
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case len(unmatched) > 0 && tally.Invalid == 0 && len(paths) == 1:
		return noSuchCommand(last.model, last.path, unmatched[0])
	case len(unmatched) > 0 && tally.Invalid == 0:
		return fmt.Errorf("none of the models has a command `%s`", unmatched[0])
	}
	if err := errors.Join(f.print(styleFor(os.Stdout).Summary(tally)), f.write(ctx, f.plan)); err != nil {
		return err
	}
	return statusOf(tally)
}

// follow reports on one model as its answers arrive.
func (f *checkFlags) follow(ctx context.Context, j job, everyTrace bool) (report.File, error) {
	file := report.File{Path: j.path, Diagnostics: j.diagnostics, Strict: f.strict}
	if ctx.Err() != nil {
		return file, ctx.Err()
	}
	style := styleFor(os.Stdout)
	for _, d := range j.diagnostics {
		if err := f.print(style.Diagnostic(j.path, d)); err != nil {
			return file, err
		}
	}
	for i, t := range j.tasks {
		label := fmt.Sprintf("%s (%d of %d in %s)", report.Title(t.verdict.Command), i+1, len(j.tasks), report.PrintablePath(j.path))
		if await(t.decided, label, &t.tried); ctx.Err() != nil {
			return file, ctx.Err()
		}
		if err := f.print(verdictLine(style, j.path, t)); err != nil {
			return file, err
		}
		if await(t.done, "looking further into "+label, nil); ctx.Err() != nil {
			return file, ctx.Err()
		}
		if t.err != nil {
			return file, t.err
		}
		file.Answers = append(file.Answers, t.answer)
		if err := f.print(style.Details(j.path, t.answer, everyTrace)); err != nil {
			return file, err
		}
	}
	if f.json {
		return file, report.WriteJSON(os.Stdout, file)
	}
	return file, nil
}

// doubtPatience is how long a terminal waits to learn whether an expected answer may be green.
const doubtPatience = 150 * time.Millisecond

func verdictLine(style report.Style, path string, t *task) string {
	if style.Color && report.Expected(t.verdict.Command, t.verdict.Result) {
		select {
		case <-t.done:
			return style.Verdict(path, t.answer)
		case <-time.After(doubtPatience):
		}
	}
	return style.EarlyVerdict(path, t.verdict)
}

// print writes a part of the readable report, which --json replaces.
func (f *checkFlags) print(text string) error {
	if f.json {
		return nil
	}
	_, err := os.Stdout.WriteString(text)
	return err
}

func statusOf(t report.Tally) status {
	switch {
	case t.Invalid > 0:
		return statusInvalid
	case t.Unexpected > 0 || t.Forbidden > 0:
		return statusUnexpected
	case t.Undecided > 0:
		return statusUndecided
	}
	return statusOK
}
