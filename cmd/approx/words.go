package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/spell"
)

const wordsExamples = `  approx words -d english.dict 'un*able'
  approx words -d english.dict --count '*ough*'
  approx words --records people.tsv Al Tur    # two fields, by a prefix of each

A star matches anything, and \* is a star itself.`

type wordFinder struct {
	*app
	paths         []string
	files         patternFiles
	count         bool
	rank, records string
	number        int
}

func (a *app) words() *cobra.Command {
	w := &wordFinder{app: a}
	cmd, f := command("words -d DICT ([--count] [-f FILE] PATTERN... | --rank WORD | --select N)", "List the words that match a pattern with wildcards",
		wordsExamples, 0, cli.Huge, w.run)
	f.StringArrayVarP(&w.paths, "dict", "d", nil, "use `DICT`, a word list or a saved dictionary; may be repeated")
	f.BoolVar(&w.count, "count", false, "print only how many words match")
	w.files.flags(f)
	f.StringVar(&w.rank, "rank", "", "print the number of `WORD` in byte order, from 1")
	f.Number(&w.number, "select", "", 1, cli.Huge, "print the word with number `N`")
	f.StringVar(&w.records, "records", "", "search `FILE`, whose lines have two fields with a tab between, for a prefix of each")
	cmd.MarkFlagsMutuallyExclusive("rank", "select", "file", "records")
	return cmd
}

func (w *wordFinder) run(cmd *cobra.Command, args []string) error {
	if w.records != "" {
		return w.findRecords(args)
	}
	if (cmd.Flags().Changed("rank") || w.number > 0) && (len(args) > 0 || w.count) {
		return errors.New("--rank and --select take no pattern, and no --count")
	}
	d, err := openDictionary(w.paths, spell.Options{Only: spell.Wildcards, FastWords: true, Encoding: w.files.encoding})
	if err != nil {
		return err
	}
	defer d.Close()
	words, err := d.Words()
	if err != nil {
		return err
	}
	out := w.table("word")
	tidy := func(pattern string) string { return chars.Compose(strings.TrimSpace(pattern)) } // as a list's words are
	switch {
	case cmd.Flags().Changed("rank"):
		out.Columns[0] = "rank"
		if rank, ok := words.Rank(chars.Compose(w.rank)); ok {
			out.Int(rank + 1)
		}
	case w.number > 0:
		if word, ok := words.Select(w.number - 1); ok {
			out.Text(word)
		}
	case w.count:
		out.Columns[0] = "count"
		return w.files.each(args, out, func(pattern string) (bool, error) {
			n := words.Count(tidy(pattern))
			out.Int(n)
			return n > 0, nil
		})
	default:
		return w.files.each(args, out, func(pattern string) (found bool, _ error) {
			for word := range words.Match(tidy(pattern)) {
				found = true
				out.Text(word)
			}
			return found, nil
		})
	}
	if len(out.Bytes) == 0 {
		return errNotFound
	}
	return out.Flush()
}
