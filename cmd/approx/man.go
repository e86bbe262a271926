package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/manual"
)

func (a *app) man() *cobra.Command {
	cmd, _ := command("man", "Print the manual page, in roff", "  approx man | man -l -", 0, 0,
		func(cmd *cobra.Command, _ []string) error {
			root := cmd.Root()
			_, err := io.WriteString(a.Out, manual.Page(name, root.Short, root.Version, sections(root)...))
			return err
		})
	return cmd
}

func sections(cmd *cobra.Command) []manual.Section {
	text := fmt.Sprintf("%s\n\n  %s\n\nExamples:\n%s", cmd.Short, cmd.UseLine(), cmd.Example)
	all := []manual.Section{{Title: cmd.CommandPath(), Text: strings.TrimSuffix(text, "Examples:\n"), Flags: cmd.LocalFlags()}}
	for _, sub := range cmd.Commands() {
		if sub.IsAvailableCommand() && sub.Name() != "completion" {
			all = append(all, sections(sub)...)
		}
	}
	return all
}
