package main

import (
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/stretchr/testify/require"

	"github.com/approx/approx/cmd/internal/cli"
)

func printed(t *testing.T, args ...string) string {
	t.Helper()
	var out, messages strings.Builder
	require.Equal(t, cli.Success, run(args, cli.Streams{Out: &out, Err: &messages}), "%q: %s", args, &messages)
	return out.String()
}

func everyCommand(parent *cobra.Command) (all []*cobra.Command) {
	for _, cmd := range parent.Commands() {
		all = append(all, cmd)
		all = append(all, everyCommand(cmd)...)
	}
	return all
}

func shownFlags(cmd *cobra.Command) (shown []*pflag.Flag) {
	cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		if !flag.Hidden {
			shown = append(shown, flag)
		}
	})
	return shown
}

func TestHelpManualAndCompletionsCoverEverything(t *testing.T) {
	page := strings.ReplaceAll(printed(t, "man"), `\-`, "-")
	commands := everyCommand((&app{}).root())
	require.Greater(t, len(commands), 20)
	for _, cmd := range commands {
		path := strings.Fields(cmd.CommandPath())[1:]
		complete := func(words ...string) string {
			return printed(t, append([]string{cobra.ShellCompNoDescRequestCmd}, words...)...)
		}
		_, section, inManual := strings.Cut(page, `.SH "`+strings.ToUpper(cmd.CommandPath())+`"`)
		require.True(t, inManual, path)
		section, _, _ = strings.Cut(section, "\n.SH ")
		help := printed(t, append(path, "--help")...)
		require.Contains(t, help, "Examples:\n  approx ", path)
		require.Contains(t, complete(path...), cmd.Name()+"\n")

		for _, flag := range shownFlags(cmd) {
			long := "--" + flag.Name
			require.Contains(t, help, long+" ", path)
			require.Contains(t, section, long+`\fR`, path)
			require.Contains(t, complete(append(path, long)...), long+"\n", path)
			words := cli.ChoicesOf(flag)
			if words != nil {
				require.Contains(t, complete(append(path, long, "")...), strings.Join(words, "\n"), path)
			}
		}
	}
}

// A flag has one letter wherever it stands, and a letter one meaning. Only ispell's letters differ.
func TestFlagsAgreeAcrossCommands(t *testing.T) {
	ispells := map[string]bool{"personal": true, "pipe": true}
	letterOf := map[string]string{}
	nameOf := map[string]string{}
	for _, cmd := range everyCommand((&app{}).root()) {
		for _, flag := range shownFlags(cmd) {
			if ispells[flag.Name] || flag.Name == "version" { // ispell's -v is another flag too
				continue
			}
			letter, seen := letterOf[flag.Name]
			require.True(t, !seen || letter == flag.Shorthand, "%s --%s", cmd.CommandPath(), flag.Name)
			letterOf[flag.Name] = flag.Shorthand

			other, taken := nameOf[flag.Shorthand]
			require.True(t, flag.Shorthand == "" || !taken || other == flag.Name, "%s --%s", cmd.CommandPath(), flag.Name)
			nameOf[flag.Shorthand] = flag.Name
		}
	}
	require.Equal(t, "max-errors", nameOf["k"])
}
