package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/manual"
)

const conventions = `Results go to standard output, as tab-separated rows or with --json as JSON Lines.
Summaries, warnings and progress go to standard error. "-" is standard input.
The exit status is 0 on success, 1 if a search finds nothing, and 2 after an error.`

const environment = `  DICPATH         more folders of Hunspell dictionaries
  DICTIONARY      the Hunspell dictionary to take, not the locale's
  XDG_CACHE_HOME  where on Linux their cache goes (default ~/.cache)
  TMPDIR          where passages keeps matches that outgrow its memory
  GOMEMLIMIT      the most memory that there is, such as 2GiB`

func (a *app) man() *cobra.Command {
	cmd, _ := command("man", "Print the manual page, in roff", "  approx man | man -l -", 0, 0,
		func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(a.Out, manualPage(cmd.Root()))
			return err
		})
	return cmd
}

func manualPage(root *cobra.Command) string {
	description := fmt.Sprintf("Usage:\n  %s COMMAND [FLAGS] [ARGUMENT...]\n\n%s\n\nExamples:\n%s",
		name, conventions, root.Example)
	sections := []manual.Section{
		{Title: "Description", Text: description, Flags: root.LocalFlags()},
		{Title: "Commands", Text: commandList(root)},
	}
	for _, cmd := range commandsBelow(root) {
		text := fmt.Sprintf("%s\n\n  %s\n\nExamples:\n%s", cmd.Short, cmd.UseLine(), cmd.Example)
		sections = append(sections, manual.Section{Title: cmd.CommandPath(), Text: text, Flags: cmd.LocalFlags()})
	}
	sections = append(sections, manual.Section{Title: "Environment", Text: environment}, manual.SeeAlso("approxgrep"))
	return manual.Page(name, root.Short, root.Version, sections...)
}

// commandList has a line for each command.
func commandList(root *cobra.Command) string {
	var list strings.Builder
	for _, cmd := range root.Commands() {
		if cmd.IsAvailableCommand() {
			fmt.Fprintf(&list, "  %-12s%s\n", cmd.Name(), cmd.Short)
		}
	}
	return list.String()
}

// commandsBelow returns our own commands, at any depth. Those that cobra adds have no examples.
func commandsBelow(parent *cobra.Command) (all []*cobra.Command) {
	for _, cmd := range parent.Commands() {
		if cmd.HasExample() {
			all = slices.Concat(all, []*cobra.Command{cmd}, commandsBelow(cmd))
		}
	}
	return all
}

func isCompletionRequest(args []string) bool {
	return len(args) > 0 && (args[0] == cobra.ShellCompRequestCmd || args[0] == cobra.ShellCompNoDescRequestCmd)
}

// completeChoices lets the shell complete the values of flags that take one of a few words. Cobra keeps
// such flags in a global map for good, so it is called only when they are needed.
func completeChoices(root *cobra.Command) {
	for _, cmd := range commandsBelow(root) {
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			words := cli.ChoicesOf(flag)
			if words != nil {
				complete := cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)
				_ = cmd.RegisterFlagCompletionFunc(flag.Name, complete) // the flag exists, and has none yet
			}
		})
	}
}
