package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/dna"
)

// dnaIndexFlag adds --dna to approx index, once the flags that are for text alone are there.
func dnaIndexFlag(cmd *cobra.Command, f cli.Flags, isDNA *bool) {
	f.BoolVar(isDNA, "dna", false, "index the sequences of FASTA or FASTQ files, for locate, amplicons and hairpins")
	for _, forText := range []string{
		"counts", "include", "exclude", "exclude-dir", "hidden", "no-ignore", "text", "encoding", "part", "merge", "slurm",
	} {
		cmd.MarkFlagsMutuallyExclusive("dna", forText)
	}
}

// indexDNA is approx index --dna. It takes from opt the flags that both kinds of index have.
func (a *app) indexDNA(ctx context.Context, dir string, paths []string, opt corpus.IndexOptions) error {
	if len(paths) == 0 {
		return errors.New("--dna needs the FASTA or FASTQ files, each time")
	}
	return dna.BuildIndex(ctx, dir, dna.Files(paths), dna.IndexOptions{
		Memory:     opt.Memory,
		Rebuild:    opt.Rebuild,
		Threads:    a.threads,
		ErrorTrees: opt.ErrorTrees,
	})
}
