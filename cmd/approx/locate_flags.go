package main

import (
	"errors"
	"fmt"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/dna"
	"github.com/approx/approx/editdist"
)

// A siteSearch holds the flags that locate and amplicons share. It is their dna.Listener.
type siteSearch struct {
	*app
	opt      dna.LocateOptions
	noGaps   bool
	index    string
	encoding string
	showFile bool
	explain  bool
}

var strandChoices = map[string]dna.Strands{
	"both": dna.Both,
	"+":    dna.Forward, "forward": dna.Forward,
	"-": dna.Reverse, "reverse": dna.Reverse,
}

func (s *siteSearch) flags(f cli.Flags) {
	f.Number(&s.opt.Errors, "max-errors", "k", 0, cli.Huge, "allow `N` errors in each pattern")
	cli.Choice(f, &s.opt.Metric, "distance", "count errors by `NAME`: edit (the default) or hamming",
		cli.Named(editdist.Edit, editdist.Hamming))
	f.Func("max-gaps", "", "of the errors, allow `N` to be inserted or deleted bases", s.setMaxGaps)
	f.StringVar(&s.opt.PAM, "pam", "", "`SEQ`, or one of a list such as NGG,NAG, must follow each pattern exactly")
	f.StringVar(&s.opt.PAM5, "pam5", "", "likewise, `SEQ` must stand before each pattern")
	f.Number(&s.opt.ExactEnd, "exact-end", "", 0, cli.Huge, "allow no error in a pattern's last `N` bases")
	cli.Choice(f, &s.opt.Strands, "strand", "search this `STRAND`: both (the default), + or -", strandChoices)
	f.BoolVar(&s.opt.Circular, "circular", false, "let matches run from the end of a record into its start")
	f.BoolVarP(&s.showFile, "with-filename", "H", false, "add the file as a last column")
	sequenceIndexFlag(f, &s.index)
	cli.Choice(f, &s.opt.Engine, "engine", "search by `NAME`: auto, scan, affix or errortree",
		cli.Named(dna.Auto, dna.Scan, dna.Affix, dna.ErrorTree))
	f.BoolVar(&s.explain, "explain", false, "say on standard error which engine ran, and why")
	f.Encoding(&s.encoding)
	f.Lookup("encoding").Usage = "read the files of -f as `NAME`, such as latin1"
}

func (s *siteSearch) setMaxGaps(value string) (err error) {
	s.opt.MaxGaps, err = cli.ParseNumber(value, 0, cli.Huge)
	s.noGaps = s.opt.MaxGaps == 0
	return err
}

func (s *siteSearch) options() dna.LocateOptions {
	opt := s.opt
	opt.Threads = s.threads
	opt.Listener = s
	if s.noGaps {
		opt.Metric = editdist.Hamming
	}
	return opt
}

func (s *siteSearch) readOptions() dna.ReadOptions {
	return dna.ReadOptions{Encoding: s.encoding, Listener: s}
}

// Warn implements dna.Listener.
func (s *siteSearch) Warn(message string) { s.app.Warn(name, message) }

// Explain implements dna.Listener.
func (s *siteSearch) Explain(engine dna.Engine, reason string) {
	if s.explain {
		s.Warn(fmt.Sprintf("engine %v: %s", engine, reason))
	}
}

// withFile returns the columns, with the one that -H adds.
func (s *siteSearch) withFile(columns ...string) []string {
	if s.showFile {
		return append(columns, "file")
	}
	return columns
}

func strandSign(reverse bool) string {
	if reverse {
		return "-"
	}
	return "+"
}

func sequenceIndexFlag(f cli.Flags, dir *string) {
	f.StringVar(dir, "index", "", "search the sequences that approx index --dna has saved in `DIR`")
}

func openSequences(index string, files []string) (source dna.Source, closeSource func(), err error) {
	hasIndex := index != ""
	hasFiles := len(files) > 0
	if hasIndex == hasFiles {
		return nil, nil, errors.New("give FASTA files or --index, and not both")
	}
	if hasFiles {
		return dna.Files(files), func() {}, nil
	}
	x, err := dna.OpenIndex(index)
	return x, func() { _ = x.Close() }, err
}
