package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/chart"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/genotype"
)

func (a *app) genotypeCommands() []*cobra.Command {
	const examples = `  approx geno match herd.bed calf.vcf.gz
  approx geno pairs --max-rate 0.02 cohort.vcf.gz`
	cmd, _ := command("geno match|pairs|index", "Match samples by their genotypes, despite missing calls", examples,
		0, 0, func(cmd *cobra.Command, _ []string) error {
			return seeHelp(cmd, errors.New("say match, pairs or index"))
		})
	cmd.AddCommand(a.genoMatch(), a.genoPairs(), a.genoIndex())
	return []*cobra.Command{cmd}
}

// A genoJob is one run of a geno command.
type genoJob struct {
	*app
	read       genotype.ReadOptions
	opt        genotype.Options
	morePanels []string
	plot       string
	explain    bool
}

func (a *app) genoMatch() *cobra.Command {
	const examples = `  approx geno match herd.bed calf.csv
  approx geno match --parent herd.bed calves/*.txt
  approx geno match --nearest 3 cohort.bcf tube.g.vcf.gz`
	job := &genoJob{app: a}
	cmd, f := command("match [FLAGS] PANEL QUERY...", "Find each query's samples in a panel", examples,
		2, cli.Huge, job.match)
	job.boundFlags(cmd, f)
	f.StringArrayVar(&job.morePanels, "panel", nil, "add `FILE` to the panel; may be given again")
	job.fileFlags(f)
	job.engineFlags(f)
	return cmd
}

func (a *app) genoPairs() *cobra.Command {
	const examples = `  approx geno pairs --plot rates.png cohort.vcf.gz
  approx geno pairs --parent chr*.bcf`
	job := &genoJob{app: a}
	cmd, f := command("pairs [FLAGS] PANEL...", "Find the samples of a panel that match each other", examples,
		1, cli.Huge, job.pairs)
	job.boundFlags(cmd, f)
	plotFlag(f, &job.plot, "draw the rates of all pairs, and the bound,")
	job.fileFlags(f)
	job.engineFlags(f)
	return cmd
}

func (a *app) genoIndex() *cobra.Command {
	const examples = `  approx geno index -o herd.panel herd.bed
  approx geno index -o cohort.panel chr*.vcf.gz`
	job := &genoJob{app: a}
	var output string
	cmd, f := command("index -o FILE PANEL...", "Save a panel for fast look-up", examples,
		1, cli.Huge, func(_ *cobra.Command, paths []string) error { return job.index(output, paths) })
	outputFlag(cmd, &output)
	job.fileFlags(f)
	return cmd
}

func (j *genoJob) openPanel(paths []string) (*genotype.Panel, error) {
	j.opt.Threads = j.threads
	j.read.Threads = j.threads
	panel, err := genotype.OpenAll(paths, j.read, j.opt)
	if err != nil {
		return nil, err
	}
	j.printNotes(panel)
	return panel, nil
}

func (j *genoJob) printNotes(p *genotype.Panel) {
	for _, note := range p.Notes() {
		j.Warn(name, note)
	}
}

func (j *genoJob) index(output string, paths []string) error {
	err := notAnInput(output, paths)
	if err != nil {
		return err
	}
	panel, err := j.openPanel(paths)
	if err != nil {
		return err
	}
	defer panel.Close()
	return panel.Save(output)
}

func (j *genoJob) pairs(cmd *cobra.Command, paths []string) error {
	err := notAnInput(j.plot, paths)
	if err != nil {
		return err
	}
	j.opt.FitBound = !hasGenoBound(cmd)
	panel, err := j.openPanel(paths)
	if err != nil {
		return err
	}
	defer panel.Close()
	c, err := genotype.Compare(panel, nil, j.opt)
	if err != nil {
		return err
	}
	if j.plot != "" {
		err := j.drawRates(cmd.Context(), c)
		if err != nil {
			return err
		}
	}
	err = j.printMatches(cmd.Context(), j.newMatchRows("sample1", "sample2"), c, "")
	if err == nil {
		j.noteWhatParentPasses()
	}
	return err
}

// noteWhatParentPasses keeps the rows from being read as proof of parentage.
func (j *genoJob) noteWhatParentPasses() {
	if j.opt.Parent {
		j.Warn(name, "duplicates pass --parent too, and so can siblings; a run without it shows the duplicates")
	}
}

func (j *genoJob) match(cmd *cobra.Command, paths []string) error {
	j.opt.FitBound = !hasGenoBound(cmd)
	panel, err := j.openPanel(slices.Concat(paths[:1], j.morePanels))
	if err != nil {
		return err
	}
	defer panel.Close()
	queries, err := genotype.OpenQueries(panel, paths[1:], j.read, j.opt)
	if err != nil {
		return err
	}
	for _, query := range queries {
		defer query.Close()
	}
	return j.matchEach(cmd.Context(), panel, queries)
}

// matchEach goes on after a query that cannot be compared, and fails at the end.
func (j *genoJob) matchEach(ctx context.Context, panel *genotype.Panel, queries []*genotype.Panel) error {
	var rows *matchRows
	var found, failed bool
	for _, query := range queries {
		j.printNotes(query)
		c, err := genotype.Compare(panel, query, j.opt)
		if err != nil {
			j.Fail(name, err)
			failed = true
			continue
		}
		if rows == nil {
			rows = j.newMatchRows("query", "sample")
		}
		label := ""
		if len(queries) > 1 {
			label = query.Source() + ": "
		}
		err = j.printMatches(ctx, rows, c, label)
		if err != nil && !errors.Is(err, errNotFound) {
			return err
		}
		found = found || err == nil
	}
	if found {
		j.noteWhatParentPasses()
	}
	switch {
	case failed:
		return errReported
	case !found:
		return errNotFound
	}
	return nil
}

// printMatches ends with the summary, each line of which starts with label.
func (j *genoJob) printMatches(ctx context.Context, rows *matchRows, c *genotype.Comparison, label string) error {
	err := printAll(rows.out, c.Matches(ctx), rows.add)
	if err != nil && !errors.Is(err, errNotFound) {
		return err
	}
	s := c.Summary()
	j.Warn(name, label+s.String())
	if s.Bound != "" {
		j.Warn(name, label+s.Bound)
	}
	for _, warning := range s.Warnings {
		j.Warn(name, label+"warning: "+warning)
	}
	if j.explain {
		predicted := fmt.Sprintf("%.0f words for linear, %.0f nodes and keys for trie",
			s.PredictedLinear, s.PredictedTrie)
		j.Warn(name, fmt.Sprintf("%sengine %s: work %.0f; predicted %s", label, s.Engine, s.Work, predicted))
	}
	return err
}

func (j *genoJob) drawRates(ctx context.Context, c *genotype.Comparison) error {
	rates, err := c.Distribution(ctx)
	if err != nil {
		return err
	}
	s := c.Summary()
	h := chart.Histogram{
		Title:  "All pairs of samples",
		X:      "share of the sites compared that mismatch",
		Y:      "pairs",
		Counts: rates.Pairs,
		Step:   1 / float64(s.Shared),
	}
	if rates.Every > 1 {
		h.Title = fmt.Sprintf("The pairs of one sample in %d", rates.Every)
	}
	if j.opt.Parent {
		h.X = "share of the sites compared with no allele in common"
	}
	if j.opt.Nearest == 0 {
		h.Marks = append(h.Marks, chart.Mark{Name: fmt.Sprintf("bound, %.2g", s.MaxRate), At: s.MaxRate})
	}
	if s.Unrelated > 0 {
		h.Marks = append(h.Marks, chart.Mark{Name: fmt.Sprintf("unrelated, %.2g", s.Unrelated), At: s.Unrelated})
	}
	return h.Save(j.plot)
}
