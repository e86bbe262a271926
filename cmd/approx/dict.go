package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"

	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/spell"
)

func (a *app) dict() *cobra.Command {
	var opt spell.Options
	var output, only string
	k := 2
	cmd, f := command("dict -o FILE [-k N] [--only spell|words] LIST...", "Save word lists as a dictionary that opens at once",
		"  approx dict -o english.dict /usr/share/dict/words\n  approx spell -d english.dict recieve", 1, cli.Huge,
		func(_ *cobra.Command, lists []string) error {
			if err := notAnInput(output, lists); err != nil {
				return err
			}
			opt.Errors, opt.Only = max(k, 1), map[string]spell.Use{"spell": spell.Spelling, "words": spell.Wildcards}[only]
			d, err := spell.Open(lists, opt)
			if err != nil {
				return err
			}
			defer d.Close()
			return d.Save(output)
		})
	outputFlag(cmd, &output)
	f.Number(&k, "max-errors", "k", 0, errortree.MaxErrors, "make look-ups fast for up to `N` errors (default 2)")
	f.Choice(&only, "only", "keep only what this `COMMAND` needs: spell or words", "both", "spell", "words")
	f.BoolVar(&opt.FastWords, "fast", false, "make approx words faster, in about twice the space")
	treeFlags(f, &opt)
	return cmd
}

// treeFlags adds the flags for building a dictionary from lists.
func treeFlags(f cli.Flags, opt *spell.Options) {
	f.Number(&opt.WeakDepth, "weak-depth", "", 1, cli.Huge, "cut the error trees at depth `N` (folded: at most 8, default 6)")
	f.Size(&opt.Memory, "memory", "refuse error trees that need more than `SIZE` (default: half of what is available)")
	f.Encoding(&opt.Encoding)
}

const systemWords = "/usr/share/dict/words"

func openDictionary(paths []string, opt spell.Options) (*spell.Dictionary, error) {
	if len(paths) == 0 {
		paths = []string{systemWords}
	}
	d, err := spell.Open(paths, opt)
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%w; name a list with one word a line by -d, or install one (on Debian: apt install wamerican)", err)
	}
	return d, err
}

func outputFlag(cmd *cobra.Command, output *string) {
	cmd.Flags().StringVarP(output, "output", "o", "", "write to `FILE`")
	_ = cmd.MarkFlagRequired("output") // it exists
}

// notAnInput keeps a slip on the command line from replacing the user's data.
func notAnInput(output string, inputs []string) error {
	target, err := os.Stat(output)
	for _, input := range inputs {
		if info, inputErr := os.Stat(input); err == nil && inputErr == nil && os.SameFile(target, info) {
			return fmt.Errorf("%s: the output would replace this input", input)
		}
	}
	return nil
}
