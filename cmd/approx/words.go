package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/permuterm"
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
	cmd, f := command("words -d DICT ([--count] [-f FILE] PATTERN... | --rank WORD | --select N)",
		"List the words that match a pattern with wildcards", wordsExamples, 0, cli.Huge, w.run)
	f.StringArrayVarP(&w.paths, "dict", "d", nil,
		"use `DICT`: a word list, a saved dictionary, or a Hunspell one; may be repeated (default: as for spell)")
	f.BoolVarP(&w.count, "count", "c", false, "print only how many words match")
	w.files.flags(f)
	f.StringVar(&w.rank, "rank", "", "print the number of `WORD` in byte order, from 1")
	f.Number(&w.number, "select", "", 1, cli.Huge, "print the word with number `N`")
	f.StringVar(&w.records, "records", "",
		"search `FILE`, whose lines have two fields with a tab between, for a prefix of each")
	cmd.MarkFlagsMutuallyExclusive("rank", "select", "file", "records")
	return cmd
}

func (w *wordFinder) run(cmd *cobra.Command, args []string) error {
	if w.records != "" {
		return w.findRecords(args)
	}
	byRank := cmd.Flags().Changed("rank")
	if (byRank || w.number > 0) && (len(args) > 0 || w.count) {
		return errors.New("--rank and --select take no pattern, and no --count")
	}
	opt := spell.Options{Only: spell.Wildcards, FastWords: true, Encoding: w.files.encoding, Log: w.warnings()}
	d, err := openDictionary(w.paths, opt)
	if err != nil {
		return err
	}
	defer d.Close()
	words, err := d.Words()
	if err != nil {
		return err
	}
	switch {
	case byRank:
		return w.printRank(words)
	case w.number > 0:
		return w.printSelected(words)
	case w.count:
		return w.printCounts(words, args)
	}
	return w.printMatches(words, args)
}

func (w *wordFinder) printRank(words *permuterm.Index) error {
	rank, ok := words.Rank(chars.Compose(w.rank))
	if !ok {
		return errNotFound
	}
	out := w.table("rank")
	out.Int(rank + 1)
	return out.Flush()
}

func (w *wordFinder) printSelected(words *permuterm.Index) error {
	word, ok := words.Select(w.number - 1)
	if !ok {
		return errNotFound
	}
	out := w.table("word")
	out.Text(word)
	return out.Flush()
}

// likeListedWord trims and composes a pattern, as the words of a list are.
func likeListedWord(pattern string) string { return chars.Compose(strings.TrimSpace(pattern)) }

func (w *wordFinder) printCounts(words *permuterm.Index, patterns []string) error {
	out := w.table("count")
	return w.files.each(patterns, out, func(pattern string) (bool, error) {
		n := words.Count(likeListedWord(pattern))
		out.Int(n)
		return n > 0, nil
	})
}

func (w *wordFinder) printMatches(words *permuterm.Index, patterns []string) error {
	out := w.table("word")
	return w.files.each(patterns, out, func(pattern string) (found bool, _ error) {
		for word := range words.Match(likeListedWord(pattern)) {
			found = true
			out.Text(word)
		}
		return found, nil
	})
}
