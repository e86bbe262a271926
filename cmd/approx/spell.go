package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/spell"
)

func (a *app) wordCommands() []*cobra.Command {
	return []*cobra.Command{a.spell(), a.dict(), a.words()}
}

const spellExamples = `  approx spell recieve                     # query, word, distance, count
  approx spell -d words.txt --all -k1 <queries.txt
  approx spell --complete --top 10 acomod
  approx spell --check README.md
  approx spell --fix draft.txt >fixed.txt`

type speller struct {
	*app
	dictionaryChoice
	editorChoice
	query                 spell.Query
	input                 decode.Options
	all, check, fix, list bool
	dictionary            *spell.Dictionary
}

func (a *app) spell() *cobra.Command {
	s := &speller{app: a, query: spell.Query{Errors: 2, Metric: editdist.Damerau}}
	cmd, f := command("spell [-d DICT] [FLAGS] [WORD... | --check FILE... | --fix FILE | -a]", "Suggest the words that were meant, or check a text",
		spellExamples, 0, cli.Huge, s.run)
	s.dictionaryFlags(f)
	f.Number(&s.query.Errors, "max-errors", "k", 0, cli.Huge, "allow `N` errors (default 2)")
	f.Metric(&s.query.Metric)
	f.Number(&s.query.Top, "top", "", 1, cli.Huge, "suggest the `N` likeliest words (default 5)")
	f.BoolVar(&s.query.Closest, "closest", false, "suggest all words at the least distance")
	f.BoolVar(&s.all, "all", false, "suggest all words within k")
	f.BoolVar(&s.query.Complete, "complete", false, "take each word as the start of a word")
	f.BoolVar(&s.query.CaseSensitive, "case-sensitive", false, "count a wrong letter case as an error")
	f.BoolVar(&s.check, "check", false, "list the unknown words of each FILE; exit 1 if there are any")
	f.BoolVar(&s.fix, "fix", false, "print FILE with its unknown words corrected")
	f.BoolVarP(&s.list, "list", "l", false, "print just the unknown words of standard input, as ispell does")
	s.editorFlags(f)
	cmd.MarkFlagsMutuallyExclusive("top", "closest", "all")
	cmd.MarkFlagsMutuallyExclusive("check", "fix", "pipe", "list", "complete")
	return cmd
}

func (s *speller) run(_ *cobra.Command, args []string) (err error) {
	if s.banner > 0 {
		return s.printBanner()
	}
	// A stray byte would cut a word in two, and the encoding may be meant for the list alone.
	s.input = decode.Options{Encoding: s.build.Encoding, PreferUTF8: true, Strict: true}
	if !s.all && !s.query.Closest {
		s.query.Top = cmp.Or(s.query.Top, 5)
	}
	if err := s.openDictionary(); err != nil {
		return err
	}
	defer s.dictionary.Close()
	if (s.check || s.fix || s.list) && len(args) == 0 {
		args = []string{decode.Stdin}
	}
	switch {
	case s.pipe:
		return s.servePipe()
	case s.fix && len(args) > 1:
		return errors.New("--fix takes one file")
	case s.fix:
		return s.input.Rewrite(args[0], s.Out, func(lines []byte) ([]byte, error) { return s.dictionary.Fix(lines, s.query) })
	case s.check || s.list:
		return s.checkFiles(args)
	}
	return s.suggest(args)
}
