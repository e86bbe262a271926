package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/cli"
	"github.com/approx/approx/internal/decode"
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
	opt           spell.Options
	count         bool
	rank, records string
	number        int
}

func (a *app) words() *cobra.Command {
	w := &wordFinder{app: a, opt: spell.Options{Only: spell.Wildcards, FastWords: true}}
	cmd, f := command("words -d DICT ([--count] [-f FILE] PATTERN... | --rank WORD | --select N)", "List the words that match a pattern with wildcards",
		wordsExamples, 0, cli.Huge, w.run)
	f.StringArrayVarP(&w.paths, "dict", "d", nil, "use `DICT`, a word list or a saved dictionary; may be repeated")
	f.BoolVar(&w.count, "count", false, "print only how many words match")
	w.files.flag(f)
	f.StringVar(&w.rank, "rank", "", "print the number of `WORD` in byte order, from 1")
	f.Number(&w.number, "select", "", 1, cli.Huge, "print the word with number `N`")
	f.StringVar(&w.records, "records", "", "search `FILE`, whose lines have two fields with a tab between, for a prefix of each")
	f.Encoding(&w.opt.Encoding)
	cmd.MarkFlagsMutuallyExclusive("rank", "select", "file", "records")
	return cmd
}

func (w *wordFinder) run(cmd *cobra.Command, args []string) error {
	if w.records != "" {
		return w.findRecords(args)
	}
	d, err := openDictionary(w.paths, w.opt)
	if err != nil {
		return err
	}
	defer d.Close()
	words, err := d.Words()
	if err != nil {
		return err
	}
	encoding, _ := decode.ParseEncoding(w.opt.Encoding) // the dictionary was opened with it
	out, input := w.table("word"), decode.Options{Encoding: encoding, Strict: true}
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
		return w.files.each(args, input, out, func(pattern string) (bool, error) {
			n := words.Count(tidy(pattern))
			out.Int(n)
			return n > 0, nil
		})
	default:
		return w.files.each(args, input, out, func(pattern string) (found bool, _ error) {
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

func (w *wordFinder) findRecords(prefixes []string) error {
	encoding, err := decode.ParseEncoding(w.opt.Encoding)
	if err != nil || len(prefixes) != 2 {
		return cmp.Or(err, errors.New("--records takes two prefixes, one for each field"))
	}
	var records [][2]string
	for line, err := range (decode.Options{Encoding: encoding}).Lines(w.records) {
		if err != nil {
			return err
		}
		if fields := strings.Split(chars.Compose(string(line.Text)), "\t"); len(fields) == 2 {
			records = append(records, [2]string(fields))
		} else if len(line.Text) > 0 {
			return decode.AtLine(w.records, line.Number, errors.New("want two fields with a tab between them"))
		}
	}
	index, err := permuterm.NewRecords(records, permuterm.Options{Fast: true})
	if err != nil {
		return err
	}
	first, second := chars.Compose(prefixes[0]), chars.Compose(prefixes[1])
	if out := w.table("count"); w.count {
		n := index.Count(first, second)
		if out.Int(n); n == 0 {
			err = errNotFound
		}
		return cmp.Or(out.Flush(), err)
	}
	out := w.table("first", "second")
	return printAll(out, sure(index.Match(first, second)), func(r [2]string) { out.Text(r[0]).Text(r[1]) })
}
