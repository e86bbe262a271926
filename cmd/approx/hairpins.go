package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/dna"
)

func (a *app) hairpins() *cobra.Command {
	var opt dna.HairpinOptions
	var index string
	cmd, flags := command("hairpins --stem MIN:MAX --loop MIN:MAX [-k N] [--wobble] (FASTA... | --index DIR)", "Find stem-loops in DNA or RNA",
		"  approx hairpins --stem 12:40 --loop 3:8 -k 1 --wobble genome.fa", 0, cli.Huge,
		func(cmd *cobra.Command, args []string) error {
			source, closeSource, err := openSequences(index, args)
			if err != nil {
				return err
			}
			defer closeSource()
			opt.Threads = a.threads
			out := a.table("record", "start", "end", "stem", "loop", "mismatches", "sequence", "structure")
			return printAll(out, dna.Hairpins(cmd.Context(), source, opt), func(h dna.Hairpin) {
				out.Text(h.Record).Int(h.Start).Int(h.End).Int(h.Stem).Int(h.Loop).Int(h.Mismatches).Text(h.Sequence).Text(h.Structure)
			})
		})
	opt.Stem, opt.Loop = dna.Range{Min: 8, Max: 50}, dna.Range{Min: 3, Max: 10}
	flags.Func("stem", "", "a stem has `MIN:MAX` pairs (default 8:50)", parseRange(&opt.Stem, 1))
	flags.Func("loop", "", "a loop has `MIN:MAX` bases (default 3:10)", parseRange(&opt.Loop, 0))
	flags.Number(&opt.Mismatches, "max-errors", "k", 0, cli.Huge, "allow `N` mismatches in a stem")
	flags.BoolVar(&opt.Wobble, "wobble", false, "let G pair with U or T")
	sequenceIndexFlag(flags, &index)
	return cmd
}

// parseRange reads "MIN:MAX", or one number for both.
func parseRange(r *dna.Range, least int) func(string) error {
	return func(s string) (err error) {
		low, high, _ := strings.Cut(s, ":")
		if r.Min, err = cli.ParseNumber(low, least, cli.Huge); err == nil {
			r.Max, err = cli.ParseNumber(cmp.Or(high, low), r.Min, cli.Huge)
		}
		if err != nil {
			return errors.New("want MIN:MAX, two whole numbers in order")
		}
		return nil
	}
}
