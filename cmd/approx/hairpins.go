package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/dna"
)

const hairpinExamples = "  approx hairpins --stem 12:40 --loop 3:8 -k 1 --wobble genome.fa"

// A hairpinsCommand holds the flags of approx hairpins.
type hairpinsCommand struct {
	*app
	opt   dna.HairpinOptions
	index string
}

func (a *app) hairpins() *cobra.Command {
	c := &hairpinsCommand{app: a}
	c.opt.Stem = dna.Range{Min: 8, Max: 50}
	c.opt.Loop = dna.Range{Min: 3, Max: 10}
	cmd, f := command("hairpins [--stem MIN:MAX] [--loop MIN:MAX] [-k N] [--wobble] (FASTA... | --index DIR)",
		"Find stem-loops in DNA or RNA", hairpinExamples, 0, cli.Huge, c.run)
	f.Func("stem", "", "a stem has `MIN:MAX` pairs (default 8:50)", parseRange(&c.opt.Stem, 1))
	f.Func("loop", "", "a loop has `MIN:MAX` bases (default 3:10)", parseRange(&c.opt.Loop, 0))
	f.Number(&c.opt.Mismatches, "max-errors", "k", 0, cli.Huge, "allow `N` mismatches in a stem")
	f.BoolVar(&c.opt.Wobble, "wobble", false, "let G pair with U or T")
	sequenceIndexFlag(f, &c.index)
	return cmd
}

func (c *hairpinsCommand) run(cmd *cobra.Command, args []string) error {
	source, closeSource, err := openSequences(c.index, args)
	if err != nil {
		return err
	}
	defer closeSource()
	c.opt.Threads = c.threads
	out := c.table("record", "start", "end", "stem", "loop", "mismatches", "sequence", "structure")
	return printAll(out, dna.Hairpins(cmd.Context(), source, c.opt), func(h dna.Hairpin) {
		out.Text(h.Record).Int(h.Start).Int(h.End)
		out.Int(h.Stem).Int(h.Loop).Int(h.Mismatches).Text(h.Sequence).Text(h.Structure)
	})
}

// parseRange reads "MIN:MAX", or one number for both.
func parseRange(r *dna.Range, least int) func(string) error {
	return func(s string) (err error) {
		low, high, _ := strings.Cut(s, ":")
		r.Min, err = cli.ParseNumber(low, least, cli.Huge)
		if err == nil {
			r.Max, err = cli.ParseNumber(cmp.Or(high, low), r.Min, cli.Huge)
		}
		if err != nil {
			return errors.New("want MIN:MAX, two whole numbers in order")
		}
		return nil
	}
}
