package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/dna"
	"github.com/approx/approx/internal/text/show"
)

const ampliconExamples = `  approx amplicons --forward GTGYCAGCMGCCGCGGTAA --reverse GGACTACNVGGGTWTCTAAT genome.fa
  approx amplicons -k2 --exact-end 3 --size 80:2000 -f pairs.tsv --fasta *.fa >products.fa

The columns are record, start, end, pair, errors, strand, length, forward_errors and reverse_errors.
A product includes its primers, and its strand is that of the forward primer.`

// An ampliconsCommand holds the flags of approx amplicons.
type ampliconsCommand struct {
	siteSearch
	forwards, reverses []string
	files              []string
	size               dna.Range
	fasta              bool

	pairs []dna.Pair
}

func (a *app) amplicons() *cobra.Command {
	c := &ampliconsCommand{siteSearch: siteSearch{app: a}}
	cmd, f := command(
		"amplicons [-k N] (--forward SEQ --reverse SEQ | -f PAIRS) [--size MIN:MAX] (FASTA... | --index DIR)",
		"Find every product of pairs of primers", ampliconExamples, 0, cli.Huge, c.run)
	f.StringArrayVar(&c.forwards, "forward", nil, "the forward primer is `SEQ`, from 5' to 3'; may be repeated")
	f.StringArrayVar(&c.reverses, "reverse", nil, "the reverse primer is `SEQ`, from 5' to 3'; one for each --forward")
	f.StringArrayVarP(&c.files, "file", "f", nil, "take the pairs in `PAIRS`: a table, a list or FASTA")
	f.Func("size", "", "a product has `MIN:MAX` bases, primers included (default 0:10000)", c.setSize)
	f.BoolVar(&c.fasta, "fasta", false, "print the sequences of the products")
	c.flags(f)
	cmd.MarkFlagsOneRequired("forward", "reverse", "file")
	return cmd
}

func (c *ampliconsCommand) setSize(value string) error {
	if strings.HasPrefix(value, ":") {
		value = "0" + value
	}
	if strings.HasSuffix(value, ":") {
		return errors.New("want MIN:MAX, and the greatest size is missing")
	}
	err := parseRange(&c.size, 0)(value)
	if err != nil {
		return err
	}
	if c.size.Max == 0 {
		return errors.New("no product has 0 bases")
	}
	return nil
}

func (c *ampliconsCommand) run(cmd *cobra.Command, args []string) error {
	err := c.readPairs()
	if err != nil {
		return err
	}
	source, closeSource, err := openSequences(c.index, args)
	if err != nil {
		return err
	}
	defer closeSource()

	columns := strings.Fields("record start end pair errors strand length forward_errors reverse_errors")
	if c.fasta {
		columns = append(columns, "sequence")
	}
	out := c.table(c.withFile(columns...)...)
	add := c.addRow
	if c.fasta && !c.json {
		add = c.addRecord
	}
	opt := dna.AmpliconOptions{LocateOptions: c.options(), Size: c.size, Bases: c.fasta}
	return printAll(out, dna.Amplicons(cmd.Context(), source, c.pairs, opt), func(p *dna.Amplicon) { add(out, p) })
}

func (c *ampliconsCommand) readPairs() error {
	if len(c.forwards) != len(c.reverses) {
		return errors.New("give one --reverse for each --forward")
	}
	for i := range c.forwards {
		c.pairs = append(c.pairs, dna.Pair{Forward: c.forwards[i], Reverse: c.reverses[i]})
	}
	for _, file := range c.files {
		more, err := dna.ReadPairs(file, c.readOptions())
		if err != nil {
			return err
		}
		c.pairs = append(c.pairs, more...)
	}
	for i, pair := range c.pairs {
		name := cmp.Or(pair.Name, "of pair "+strconv.Itoa(i+1))
		err := cmp.Or(cli.CheckPattern(name, pair.Forward), cli.CheckPattern(name, pair.Reverse))
		if err != nil {
			return err
		}
	}
	return nil
}

// pairName calls a pair that has no name by its primers.
func (c *ampliconsCommand) pairName(p *dna.Amplicon) string {
	pair := &c.pairs[p.Pair]
	if pair.Name != "" {
		return pair.Name
	}
	return pair.Forward + "/" + pair.Reverse
}

func (c *ampliconsCommand) addRow(out *table.Writer, p *dna.Amplicon) {
	out.Text(p.Record).Int(p.Start).Int(p.End).Text(c.pairName(p))
	out.Int(p.ForwardErrors + p.ReverseErrors).Text(strandSign(p.Reverse)).Int(p.End - p.Start)
	out.Int(p.ForwardErrors).Int(p.ReverseErrors)
	if c.fasta {
		out.Data(p.Bases)
	}
	if c.showFile {
		out.Text(p.File)
	}
}

// addRecord adds a product as FASTA, under a name of the kind that bedtools gives.
func (c *ampliconsCommand) addRecord(out *table.Writer, p *dna.Amplicon) {
	header := fmt.Appendf(nil, ">%s:%d-%d(%s) pair=%s errors=%d",
		p.Record, p.Start, p.End, strandSign(p.Reverse), c.pairName(p), p.ForwardErrors+p.ReverseErrors)
	if c.showFile {
		header = append(header, " file="+p.File...)
	}
	out.Bytes = append(show.Field(out.Bytes, header), '\n')
	out.Bytes = append(out.Bytes, p.Bases...)
	out.Bytes = append(out.Bytes, '\n')
}
