package main

import (
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/genotype"
)

// boundFlags say which samples match.
func (j *genoJob) boundFlags(cmd *cobra.Command, f cli.Flags) {
	f.Number(&j.opt.Mismatches, "max-errors", "k", 0, cli.Huge, "allow `N` mismatches")
	f.Func("max-rate", "", "allow mismatches at this `SHARE` of the sites compared (default 0.05, or 0.01 with "+
		"--parent, lowered where unrelated samples would pass)", j.setMaxRate)
	f.Number(&j.opt.Nearest, "nearest", "", 1, cli.Huge, "print each sample's `N` best matches, however far")
	f.Number(&j.opt.MinOverlap, "min-overlap", "", 1, cli.Huge,
		"need `N` sites called in both (default 20, or half the shared sites; more with the default bound)")
	f.BoolVar(&j.opt.Parent, "parent", false,
		"count only opposite homozygotes on the autosomes, which a parent and child cannot be; "+
			"duplicates and close siblings pass too")
	cmd.MarkFlagsMutuallyExclusive("max-errors", "max-rate", "nearest")
}

func (j *genoJob) setMaxRate(text string) error {
	rate, err := strconv.ParseFloat(text, 64)
	inRange := rate >= 0 && rate <= 1 // false for NaN
	if err != nil || !inRange {
		return errors.New("want a number from 0 to 1")
	}
	j.opt.MaxRate = rate
	return nil
}

func hasGenoBound(cmd *cobra.Command) bool {
	return cmd.Flags().Changed("max-errors") || cmd.Flags().Changed("max-rate")
}

// fileFlags say how to read the files, and how to pair their sites.
func (j *genoJob) fileFlags(f cli.Flags) {
	f.BoolVar(&j.opt.ByID, "by-id", false, "pair sites by name, not by position, as across assemblies")
	f.BoolVar(&j.opt.AllowFlip, "allow-flip", false, "try the other strand, and skip A/T and C/G sites")
	f.BoolVar(&j.opt.AbsentIsRef, "absent-is-ref", false, "take a site that a VCF lacks as the reference")
	cli.Choice(f, &j.opt.RefAllele, "ref-allele", "the reference is this `ALLELE` of a PLINK .bim: a1 or a2",
		map[string]genotype.RefAllele{"a1": genotype.RefA1, "a2": genotype.RefA2})

	cli.Choice(f, &j.read.Layout, "rows", "a table's rows are of this `KIND`: samples or sites",
		map[string]genotype.Layout{"samples": genotype.SamplesInRows, "sites": genotype.SitesInRows})
	f.StringVar(&j.read.NameColumn, "name-column", "", "the column of this `TITLE` names a table's rows")
	f.StringVar(&j.read.SkipColumns, "skip-columns", "",
		"the columns of these `TITLES`, parted by commas, hold no calls")
	cli.Choice(f, &j.read.MinusOne, "minus-one", "-1 in a table has this `MEANING`: missing or homozygote",
		map[string]genotype.MinusOne{"missing": genotype.MinusOneMissing, "homozygote": genotype.MinusOneHomozygote})
	f.Encoding(&j.read.Encoding)
}

func (j *genoJob) engineFlags(f cli.Flags) {
	cli.Choice(f, &j.opt.Engine, "engine", "search by `NAME`: auto, linear or trie",
		cli.Named(genotype.Auto, genotype.Linear, genotype.Trie))
	f.BoolVar(&j.explain, "explain", false, "say which engine ran, with its predicted and actual work")
}
