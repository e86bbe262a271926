package main

import (
	"github.com/spf13/cobra"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/text/decode"
)

// What the affix tree and its repeats may need for each byte of text.
const repeatsMemory = 180

func (a *app) repeats() *cobra.Command {
	minLength := 1
	var input decode.Options
	cmd, flags := command("repeats [--min-length N] FILE", "List the maximal repeats of a text, longest first",
		"  approx repeats --min-length 40 novel.txt    # length, count, first offset, text", 1, 1,
		func(_ *cobra.Command, args []string) error {
			text, err := input.ReadAll(args[0], "finding its repeats", repeatsMemory)
			if err != nil {
				return err
			}
			a.warnIfMisread(args[0], text)
			var tree affix.Tree
			err = tree.Append(text...)
			if err != nil {
				return decode.Blame(args[0], err)
			}
			out := a.table("length", "count", "offset", "text")
			return printAll(out, sure(tree.Repeats(minLength)), func(r affix.Repeat) {
				out.Int(r.Length).Int(r.Count).Int(r.Offset).Data(r.Text)
			})
		})
	flags.Number(&minLength, "min-length", "", 0, cli.Huge, "leave out repeats of fewer than `N` characters")
	flags.Encoding(&input.Encoding)
	return cmd
}
