package main

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/spell"
)

func (a *app) dict() *cobra.Command {
	var opt spell.Options
	var output string
	k := 2
	cmd, f := command("dict -o FILE [-k N] [--only spell|words] LIST...", "Save word lists as a dictionary that opens at once",
		"  approx dict -o english.dict /usr/share/dict/words\n  approx spell -d english.dict recieve", 1, cli.Huge,
		func(_ *cobra.Command, lists []string) error {
			if err := notAnInput(output, lists); err != nil {
				return err
			}
			opt.Errors = max(k, 1)
			d, err := spell.Open(lists, opt)
			if err != nil {
				return err
			}
			defer d.Close()
			return d.Save(output)
		})
	outputFlag(cmd, &output)
	f.Number(&k, "max-errors", "k", 0, errortree.MaxErrors, "make look-ups fast for up to `N` errors (default 2)")
	cli.Choice(f, &opt.Only, "only", "keep only what this `COMMAND` needs: spell or words",
		map[string]spell.Use{"both": spell.Both, "spell": spell.Spelling, "words": spell.Wildcards})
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
