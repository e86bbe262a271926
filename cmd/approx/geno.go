package main

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/genotype"
)

func (a *app) genotypeCommands() []*cobra.Command {
	return []*cobra.Command{a.geno()}
}

func (a *app) geno() *cobra.Command {
	cmd, _ := command("geno match|pairs|index", "Match samples by their genotypes, despite missing calls",
		"  approx geno match herd.bed calf.vcf.gz\n  approx geno pairs --max-rate 0.02 cohort.vcf.gz", 0, 0,
		func(cmd *cobra.Command, _ []string) error {
			return seeHelp(cmd, errors.New("say match, pairs or index"))
		})
	cmd.AddCommand(
		a.genoCompare("match [FLAGS] PANEL QUERY", "Find each query's samples in a panel",
			"  approx geno match -k3 herd.bed calf.csv", 2, "query", "sample"),
		a.genoCompare("pairs [FLAGS] PANEL", "Find the samples of a panel that match each other",
			"  approx geno pairs --parent cohort.vcf.gz", 1, "sample1", "sample2"),
		a.genoIndex())
	return cmd
}

func (a *app) genoCompare(use, short, example string, files int, first, second string) *cobra.Command {
	var opt genotype.Options
	var read genotype.ReadOptions
	var explain bool
	cmd, f := command(use, short, example, files, files, func(cmd *cobra.Command, args []string) error {
		if !cmd.Flags().Changed("max-errors") && !cmd.Flags().Changed("max-rate") {
			opt.MaxRate = 0.05
		}
		opt.Threads = a.threads
		read.Threads = a.threads
		var panels [2]*genotype.Panel
		for i, path := range args {
			var err error
			panels[i], err = genotype.Open(path, read)
			if err != nil {
				return err
			}
			defer panels[i].Close()
		}
		c, err := genotype.Compare(panels[0], panels[1], opt)
		if err != nil {
			return err
		}
		out := a.table(first, second, "mismatches", "compared", "rate")
		out.Header()
		err = printAll(out, c.Matches(cmd.Context()), func(m genotype.Match) {
			out.Text(m.Query).Text(m.Sample).Int(m.Mismatches).Int(m.Compared).Share(m.Mismatches, m.Compared)
		})
		if err == nil || errors.Is(err, errNotFound) {
			a.summarizeSites(c.Summary(), explain)
		}
		return err
	})
	f.Number(&opt.Mismatches, "max-errors", "k", 0, cli.Huge, "allow `N` mismatches")
	const rateUsage = "allow mismatches at this `SHARE` of the sites compared (default 0.05)"
	f.Func("max-rate", "", rateUsage, func(s string) (err error) {
		opt.MaxRate, err = strconv.ParseFloat(s, 64)
		if err != nil || !(opt.MaxRate >= 0 && opt.MaxRate <= 1) {
			return errors.New("want a number from 0 to 1")
		}
		return nil
	})
	f.Number(&opt.MinOverlap, "min-overlap", "", 1, cli.Huge,
		"need `N` sites called in both (default 20, or half the shared sites)")
	f.BoolVar(&opt.Parent, "parent", false, "count only opposite homozygotes, which a parent and child cannot be")
	f.BoolVar(&opt.AllowFlip, "allow-flip", false, "try the other strand, and skip A/T and C/G sites")
	f.BoolVar(&opt.AbsentIsRef, "absent-is-ref", false, "take a site that a VCF lacks as the reference")
	cli.Choice(f, &opt.Engine, "engine", "search by `NAME`: auto, linear or trie",
		cli.Named(genotype.Auto, genotype.Linear, genotype.Trie))
	f.BoolVar(&explain, "explain", false, "say which engine ran, with its predicted and actual work")
	f.Encoding(&read.Encoding)
	cmd.MarkFlagsMutuallyExclusive("max-errors", "max-rate")
	return cmd
}

func (a *app) summarizeSites(s genotype.Summary, explain bool) {
	a.Warn(name, s.String())
	for _, warning := range s.Warnings {
		a.Warn(name, "warning: "+warning)
	}
	if explain {
		a.Warn(name, fmt.Sprintf("engine %s: work %.0f; predicted %.0f words for linear, %.0f nodes and keys for trie",
			s.Engine, s.Work, s.PredictedLinear, s.PredictedTrie))
	}
}

func (a *app) genoIndex() *cobra.Command {
	var read genotype.ReadOptions
	var output string
	cmd, f := command("index -o FILE PANEL", "Save a panel for fast look-up",
		"  approx geno index -o herd.panel herd.bed", 1, 1,
		func(_ *cobra.Command, args []string) error {
			if err := notAnInput(output, args); err != nil {
				return err
			}
			read.Threads = a.threads
			panel, err := genotype.Open(args[0], read)
			if err != nil {
				return err
			}
			defer panel.Close()
			return panel.Save(output)
		})
	outputFlag(cmd, &output)
	f.Encoding(&read.Encoding)
	return cmd
}
