// Command approx builds and queries indexes, dictionaries, panels and sketches.
package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/machine/memory"
	_ "github.com/approx/approx/internal/machine/memory/quickstart"
)

const name = "approx"

const examples = `  approx index src
  approx spell recieve
  approx locate -k2 -p GTGYCAGCMGCCGCGGTAA genome.fa

To print the lines that nearly hold a pattern, use approxgrep.`

func main() {
	memory.Confine()
	os.Exit(run(os.Args[1:], cli.Standard()))
}

// An app is what all subcommands share.
type app struct {
	cli.Streams
	args    []string // the command line
	json    bool
	threads int
}

// These end a command with status 1 and 2, and no further message.
var (
	errNotFound = errors.New("nothing found")
	errReported = errors.New("already reported")
)

func run(args []string, std cli.Streams) int {
	root := (&app{Streams: std, args: args}).root()
	if isCompletionRequest(args) {
		completeChoices(root)
	}
	root.SetArgs(editorArguments(root, args))
	cmd, err := root.ExecuteC()
	switch {
	case errors.Is(err, errNotFound):
		return cli.NotFound
	case errors.Is(err, errReported):
		return cli.Failure
	case err != nil:
		return std.Fail(name, inPlainWords(cmd, err))
	}
	return cli.Success
}

func (a *app) root() *cobra.Command {
	root := &cobra.Command{
		Use:           name,
		Short:         "Find what is nearly there, in text, word lists, genomes and genotypes",
		Example:       examples,
		Version:       cli.Version(name),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetVersionTemplate("{{.Version}}\n")
	root.SetOut(a.Out)
	root.SetErr(a.Err)
	root.SetFlagErrorFunc(seeHelp)
	shared := cli.Flags{FlagSet: root.PersistentFlags()}
	shared.BoolVar(&a.json, "json", false, "print JSON Lines")
	shared.Threads(&a.threads)
	addGroup(root, "Search text", a.textCommands()...)
	addGroup(root, "Spell, and look words up", a.wordCommands()...)
	addGroup(root, "Match genotypes", a.genotypeCommands()...)
	addGroup(root, "Search DNA", a.dnaCommands()...)
	addGroup(root, "Count", a.countCommands()...)
	addGroup(root, "Explore the structures", a.treeCommands()...)
	addGroup(root, "Inspect saved files", a.info(), a.verify())
	root.AddCommand(a.man())
	return root
}

// addGroup adds the commands for one job, which the help lists under a title.
func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}

type runner = func(cmd *cobra.Command, args []string) error

// command returns a subcommand that takes from least to most arguments, and its flags.
func command(use, short, example string, least, most int, run runner) (*cobra.Command, cli.Flags) {
	cmd := &cobra.Command{
		Use:                   use,
		Short:                 short,
		Example:               example,
		RunE:                  run,
		Version:               cli.Version(name),
		DisableFlagsInUseLine: true,
	}
	cmd.Args = func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return seeHelp(cmd, fmt.Errorf("an argument is missing: %s", cmd.UseLine()))
		case len(args) > most:
			return seeHelp(cmd, fmt.Errorf("unexpected argument %q", args[most]))
		}
		return nil
	}
	cmd.Flags().SortFlags = false
	return cmd, cli.Flags{FlagSet: cmd.Flags()}
}
