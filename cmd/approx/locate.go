package main

import (
	"cmp"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/dna"
)

func (a *app) dnaCommands() []*cobra.Command {
	return []*cobra.Command{a.locate(), a.amplicons(), a.hairpins()}
}

const locateExamples = `  approx locate -k2 -p GTGYCAGCMGCCGCGGTAA genome.fa >sites.bed
  approx locate -k3 --distance hamming --pam NGG,NAG -f guides.fa --index hg38
  approx locate -k3 --max-gaps 1 --pam5 TTTV -p "5'-GAT TAC AGG CTT AAC CGT TA-3'" -H *.fa

The columns are record, start, end, pattern, errors, strand, matched and cigar. The last two read
in the pattern's direction; I is a base that only the pattern has.`

// A locateCommand holds the flags of approx locate.
type locateCommand struct {
	siteSearch
	patterns []dna.Pattern
	files    []string
}

func (a *app) locate() *cobra.Command {
	c := &locateCommand{siteSearch: siteSearch{app: a}}
	cmd, f := command("locate [-k N] (-p SEQ | -f FILE) (FASTA... | --index DIR)",
		"Find every site of primers, guides or reads", locateExamples, 0, cli.Huge, c.run)
	f.Func("pattern", "p", "look for `SEQ`, which may have IUPAC codes; may be repeated", func(bases string) error {
		c.patterns = append(c.patterns, dna.Pattern{Bases: bases})
		return nil
	})
	f.StringArrayVarP(&c.files, "file", "f", nil, "look for the patterns in `FILE`: FASTA, FASTQ, a list or a table")
	c.flags(f)
	cmd.MarkFlagsOneRequired("pattern", "file")
	return cmd
}

func (c *locateCommand) run(cmd *cobra.Command, args []string) error {
	err := c.readPatterns()
	if err != nil {
		return err
	}
	source, closeSource, err := openSequences(c.index, args)
	if err != nil {
		return err
	}
	defer closeSource()

	out := c.table(c.withFile("record", "start", "end", "pattern", "errors", "strand", "matched", "cigar")...)
	var cigar []byte
	return printAll(out, dna.Locate(cmd.Context(), source, c.patterns, c.options()), func(s *dna.Site) {
		pattern := &c.patterns[s.Pattern]
		cigar = s.CIGAR.Append(cigar[:0])
		out.Text(s.Record).Int(s.Start).Int(s.End).Text(cmp.Or(pattern.Name, pattern.Bases))
		out.Int(s.Errors).Text(strandSign(s.Reverse)).Data(s.Matched).Data(cigar)
		if c.showFile {
			out.Text(s.File)
		}
	})
}

func (c *locateCommand) readPatterns() error {
	for _, file := range c.files {
		more, err := dna.ReadPatterns(file, c.readOptions())
		if err != nil {
			return err
		}
		c.patterns = append(c.patterns, more...)
	}
	for i, p := range c.patterns {
		err := cli.CheckPattern(cmp.Or(p.Name, strconv.Itoa(i+1)), p.Bases)
		if err != nil {
			return err
		}
	}
	return nil
}
