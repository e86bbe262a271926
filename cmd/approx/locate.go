package main

import (
	"cmp"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/dna"
	"github.com/approx/approx/editdist"
)

func (a *app) dnaCommands() []*cobra.Command {
	return []*cobra.Command{a.locate(), a.hairpins()}
}

const locateExamples = `  approx locate -k2 -p GTGYCAGCMGCCGCGGTAA genome.fa >sites.bed
  approx locate -k3 --distance hamming --pam NGG -f guides.fa --index hg38

The columns are record, start, end, pattern, errors, strand, matched and cigar. The last two read
in the pattern's direction; I is a base that only the pattern has.`

func (a *app) locate() *cobra.Command {
	var opt dna.LocateOptions
	var patterns []dna.Pattern
	var files []string
	var read dna.ReadOptions
	var index string
	cmd, f := command("locate [-k N] (-p SEQ | -f FILE) (FASTA... | --index DIR)", "Find every site of primers, guides or reads", locateExamples, 0, cli.Huge,
		func(cmd *cobra.Command, args []string) error {
			for _, file := range files {
				more, err := dna.ReadPatterns(file, read)
				if patterns = append(patterns, more...); err != nil {
					return err
				}
			}
			for i, p := range patterns {
				if err := cli.CheckPattern(cmp.Or(p.Name, strconv.Itoa(i+1)), p.Bases); err != nil {
					return err
				}
			}
			source, closeSource, err := openSequences(index, args)
			if err != nil {
				return err
			}
			defer closeSource()
			opt.Threads = a.threads
			out := a.table("record", "start", "end", "pattern", "errors", "strand", "matched", "cigar")
			var cigar []byte
			return printAll(out, dna.Locate(cmd.Context(), source, patterns, opt), func(s *dna.Site) {
				p, sign := &patterns[s.Pattern], "+"
				if cigar = s.CIGAR.Append(cigar[:0]); s.Reverse {
					sign = "-"
				}
				out.Text(s.Record).Int(s.Start).Int(s.End).Text(cmp.Or(p.Name, p.Bases)).Int(s.Errors).Text(sign).Data(s.Matched).Data(cigar)
			})
		})
	f.Func("pattern", "p", "look for `SEQ`, which may have IUPAC codes; may be repeated", func(bases string) error {
		patterns = append(patterns, dna.Pattern{Bases: bases})
		return nil
	})
	f.StringArrayVarP(&files, "file", "f", nil, "look for the patterns in `FILE`: FASTA, FASTQ or a list")
	f.Number(&opt.Errors, "max-errors", "k", 0, cli.Huge, "allow `N` errors")
	cli.Choice(f, &opt.Metric, "distance", "count errors by `NAME`: edit (the default) or hamming", cli.Named(editdist.Edit, editdist.Hamming))
	f.StringVar(&opt.PAM, "pam", "", "`SEQ` must follow each pattern, without error")
	f.Number(&opt.ExactEnd, "exact-end", "", 0, cli.Huge, "allow no error in a pattern's last `N` bases")
	cli.Choice(f, &opt.Strands, "strand", "search this `STRAND`: both (the default), + or -",
		map[string]dna.Strands{"both": dna.Both, "+": dna.Forward, "forward": dna.Forward, "-": dna.Reverse, "reverse": dna.Reverse})
	f.BoolVar(&opt.Circular, "circular", false, "let sites run from the end of a record into its start")
	sequenceIndexFlag(f, &index)
	f.Encoding(&read.Encoding)
	f.Lookup("encoding").Usage = "read the files of -f as `NAME`, such as latin1"
	cmd.MarkFlagsOneRequired("pattern", "file")
	return cmd
}

func sequenceIndexFlag(f cli.Flags, dir *string) {
	f.StringVar(dir, "index", "", "search the sequences that approx index --dna has saved in `DIR`")
}

func openSequences(index string, files []string) (source dna.Source, closeSource func(), err error) {
	if index == "" == (len(files) == 0) {
		return nil, nil, errors.New("give FASTA files or --index, and not both")
	}
	if index == "" {
		return dna.Files(files), func() {}, nil
	}
	x, err := dna.OpenIndex(index)
	return x, func() { _ = x.Close() }, err
}
