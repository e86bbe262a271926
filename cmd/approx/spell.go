package main

import (
	"cmp"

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
  approx spell --check README.md docs      # exit 1 if a word is unknown
  approx spell --fix draft.txt >fixed.txt
  approx spell --fix --diff docs           # and then --write`

type speller struct {
	*app
	dictionaryChoice
	editorChoice
	documentChoice
	fixChoice
	query            spell.Query
	rate             cli.Rate
	input            decode.Options
	all, check, list bool
	dictionary       *spell.Dictionary
}

func (a *app) spell() *cobra.Command {
	s := &speller{app: a, query: spell.Query{Errors: 2, Metric: editdist.Damerau}}
	cmd, f := command("spell [-d DICT] [FLAGS] [WORD... | --check PATH... | --fix PATH... | -a]",
		"Suggest the words that were meant, or check a text", spellExamples, 0, cli.Huge, s.run)
	s.dictionaryFlags(f)
	f.Number(&s.query.Errors, "max-errors", "k", 0, cli.Huge,
		"allow `N` errors (default 2, and with --top more where that helps)")
	f.ErrorRate(&s.rate)
	f.Metric(&s.query.Metric)
	f.Number(&s.query.Top, "top", "", 1, cli.Huge, "suggest the `N` likeliest words (default 5)")
	f.BoolVar(&s.query.Closest, "closest", false, "suggest all words at the least distance")
	f.BoolVar(&s.all, "all", false, "suggest all words within k")
	f.BoolVar(&s.query.Complete, "complete", false, "take each word as the start of a word")
	f.BoolVar(&s.query.CaseSensitive, "case-sensitive", false, "count a wrong letter case as an error")
	f.BoolVar(&s.check, "check", false, "list the unknown words of each PATH; exit 1 if there are any")
	s.fixFlags(f)
	s.documentFlags(f)
	f.BoolVarP(&s.list, "list", "l", false, "print just the unknown words of standard input, as ispell does")
	s.editorFlags(f)
	cmd.MarkFlagsMutuallyExclusive("top", "closest", "all")
	cmd.MarkFlagsMutuallyExclusive("check", "fix", "pipe", "list", "complete")
	return cmd
}

func (s *speller) run(cmd *cobra.Command, args []string) error {
	if s.banner > 0 {
		return s.printBanner()
	}
	// A stray byte would cut a word in two, and the encoding may be meant for the list alone.
	s.input = decode.Options{Encoding: s.build.Encoding, PreferUTF8: true, Strict: true}
	err := s.completeQuery(cmd.Flags().Changed("max-errors"))
	if err != nil {
		return err
	}
	if (s.check || s.fix || s.list) && len(args) == 0 {
		args = []string{decode.Stdin}
	}
	err = s.checkFixFlags(args)
	if err != nil {
		return err
	}
	err = s.openDictionary()
	if err != nil {
		return err
	}
	defer s.dictionary.Close()
	switch {
	case s.pipe:
		return s.servePipe()
	case s.fix:
		return s.fixFiles(cmd.Context(), args)
	case s.check || s.list:
		return s.checkFiles(cmd.Context(), args)
	}
	return s.suggest(args)
}

// completeQuery fills in what the flags have left open.
func (s *speller) completeQuery(hasK bool) error {
	if hasK && s.rate.Given {
		return cli.ErrBoundTwice
	}
	switch {
	case s.rate.Value > 0:
		s.query.Errors = cli.Huge
		s.query.ErrorRate = s.rate.Value
	case s.rate.Given:
		s.query.Errors = 0
	}
	if !s.all && !s.query.Closest {
		s.query.Top = cmp.Or(s.query.Top, 5)
		// --aggressive does harm enough without these.
		s.query.Split = !s.aggressive
		s.query.Further = !s.aggressive && !hasK && !s.rate.Given
	}
	return nil
}
