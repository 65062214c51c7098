package main

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"temper/internal/model"
	"temper/report"
)

// choice is the values of --command: indexes, or names in which `*` and `?` are wildcards. With none, it picks all.
type choice []string

func matches(pattern string, c *model.Command) bool {
	wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(strings.ToValidUTF8(pattern, "?")))
	return pattern == "" || pattern == strconv.Itoa(c.Index) || c.Kind()+" "+pattern == report.Title(c) ||
		regexp.MustCompile("^"+wildcards+"$").MatchString(c.Name)
}

func (ch choice) pick(m *model.Model) []*model.Command {
	return slices.DeleteFunc(slices.Clone(m.Commands), func(c *model.Command) bool {
		return len(ch) > 0 && !slices.ContainsFunc(ch, func(pattern string) bool { return matches(pattern, c) })
	})
}

// unmatched keeps the patterns that pick nothing in a model.
func (ch choice) unmatched(m *model.Model) choice {
	return slices.DeleteFunc(slices.Clone(ch), func(pattern string) bool { return len(choice{pattern}.pick(m)) > 0 })
}

// loadCommand is for the subcommands that work on one command of a valid model.
func loadCommand(ctx context.Context, path string, ch choice) (*model.Model, *model.Command, error) {
	m, err := loadValid(ctx, path)
	if err != nil {
		return nil, nil, err
	}
	if unmatched := ch.unmatched(m); len(unmatched) > 0 {
		return nil, nil, noSuchCommand(m, path, unmatched[0])
	}
	picked := ch.pick(m)
	if len(picked) > 1 {
		return nil, nil, fmt.Errorf("pick one of these with --command INDEX:%s", listCommands(picked))
	}
	return m, picked[0], nil
}

func listCommands(commands []*model.Command) string {
	var list strings.Builder
	for _, c := range commands {
		fmt.Fprintf(&list, "\n    %d  %s", c.Index, report.Title(c))
	}
	return list.String()
}

// addCommandFlag declares --command, which completes to the commands of the models already named.
func addCommandFlag(cmd *cobra.Command, ch *choice, usage string) {
	cmd.Flags().StringArrayVarP((*[]string)(ch), "command", "c", nil, usage)
	complete := func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		var names []string
		for _, path := range args {
			if path == standardInput {
				continue
			}
			if m, _ := load(context.Background(), path); m != nil {
				for _, c := range m.Commands {
					names = append(names, cobra.CompletionWithDesc(c.Name, c.Kind()))
				}
			}
		}
		return names, cobra.ShellCompDirectiveNoFileComp
	}
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("command", complete))
}

func noSuchCommand(m *model.Model, path, pattern string) error {
	return fmt.Errorf("%s has no command `%s`; it has:%s", report.PrintablePath(path), pattern, listCommands(m.Commands))
}
