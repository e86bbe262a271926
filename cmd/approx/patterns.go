package main

import (
	"cmp"
	"errors"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/table"
	"github.com/approx/approx/internal/text/decode"
)

// patternFiles are the values of -f, and the encoding that was named.
type patternFiles struct {
	paths    []string
	encoding string
	warner   *cli.PatternWarner // nil if the command trims its patterns
}

// exactPatterns is for a command to which every byte of a pattern counts.
func (a *app) exactPatterns() *patternFiles {
	return &patternFiles{warner: &cli.PatternWarner{Streams: a.Streams, Command: name}}
}

// flags adds -f and --encoding.
func (p *patternFiles) flags(f cli.Flags) {
	f.StringArrayVarP(&p.paths, "file", "f", nil, "take each line of `FILE` as a pattern")
	f.Encoding(&p.encoding)
}

// each calls row with the arguments, and then with the files' lines that are not empty. Row adds to
// out, and says whether it found anything.
func (p *patternFiles) each(args []string, out *table.Writer, row func(pattern string) (found bool, err error)) error {
	if len(args)+len(p.paths) == 0 {
		return errors.New("give a pattern, or a file of them with -f")
	}
	outcome := errNotFound
	answer := func(pattern string, pause bool) error {
		found, err := row(pattern)
		if found {
			outcome = nil
		}
		if pause || err != nil {
			return cmp.Or(out.Flush(), err)
		}
		return out.Spill()
	}
	for _, pattern := range args {
		err := answer(pattern, false)
		if err != nil {
			return err
		}
	}
	for _, path := range p.paths {
		err := p.eachLine(path, answer)
		if err != nil {
			return cmp.Or(out.Flush(), err)
		}
	}
	return cmp.Or(out.Flush(), outcome)
}

// eachLine calls answer with each line of a file that is not empty, and says whether the next may be a while.
func (p *patternFiles) eachLine(path string, answer func(pattern string, pause bool) error) error {
	input := decode.Options{Encoding: p.encoding, PreferUTF8: true, Strict: true}
	for line, err := range input.Lines(path) {
		if err != nil {
			return err
		}
		if len(line.Text) == 0 {
			continue
		}
		if p.warner != nil {
			p.warner.Check(path, line)
		}
		err := answer(string(line.Text), line.Pause)
		if err != nil {
			return err
		}
	}
	return nil
}
