package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/spf13/pflag"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

const usage = `Print the lines that hold PATTERN with a few errors.

Usage:
  approxgrep [FLAGS] PATTERN [PATH...]
  approxgrep [FLAGS] (-e PATTERN | -f FILE)... [PATH...]

PATTERN is literal text. Folders are searched recursively, and "-" is standard input.
Without PATH it reads standard input, or the current folder if that is a terminal.
The exit status is 0 if a line is selected, 1 if none is, and 2 after an error.

Examples:
  approxgrep recieve notes.txt               one error, the default
  approxgrep -2 -inw --show-cost kubernetes  whole words in this folder, two errors
  approxgrep --best-match Tchaikovsky a.gz   the closest lines, however far
`

// unset marks a number that no flag has given.
const unset = -1

// settings are the flags as given.
type settings struct {
	search   corpus.Options
	distance editdist.Options
	costs    editdist.Costs
	output   printer.Options

	k, maxCount, context int
	sources              []patternSource
	wholeWord, wholeLine bool
	onlyMatching, count  bool
	list                 printer.Mode
	pathGiven, recursive bool
	color, generate      string
	quiet, noMessages    bool
	noIndex, explain     bool
	stats, help, version bool
}

// A patternSource is the value of -e, or the file of -f.
type patternSource struct {
	value  string
	isFile bool
}

func newFlags() (*settings, cli.Flags) {
	s := &settings{k: unset, maxCount: unset, context: unset, color: "auto", costs: editdist.Costs{Insert: 1, Delete: 1, Substitute: 1}}
	s.search.Before, s.search.After, s.distance.Accents = unset, unset, editdist.Composed
	f := cli.Flags{FlagSet: pflag.NewFlagSet(name, pflag.ContinueOnError)}
	f.SortFlags = false
	f.SetOutput(io.Discard)
	f.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		switch name {
		case "colour":
			name = "color"
		case "silent":
			name = "quiet"
		}
		return pflag.NormalizedName(name)
	})
	s.matchingFlags(f)
	s.outputFlags(f)
	f.BoolVarP(&s.recursive, "recursive", "r", false, "without PATH, search the current folder")
	f.Files(&s.search.Files)
	s.indexFlags(f)
	f.Threads(&s.search.Threads)
	cli.Choice(f, &s.generate, "generate", "print `WHAT`: the manual page (man), or completions for bash, zsh or fish", cli.Named("man", "bash", "zsh", "fish"))
	f.BoolVar(&s.help, "help", false, "print this help")
	f.BoolVarP(&s.version, "version", "V", false, "print the version")
	return s, f
}

func (s *settings) matchingFlags(f cli.Flags) {
	source := func(isFile bool) func(string) error {
		return func(value string) error {
			s.sources = append(s.sources, patternSource{value, isFile})
			return nil
		}
	}
	f.Func("regexp", "e", "search for `PATTERN`, which is literal; may be repeated", source(false))
	f.Func("file", "f", "search for each line of `FILE`", source(true))
	f.Number(&s.k, "max-errors", "k", 0, cli.Huge, "allow `N` errors, also -0 to -9 (default 1, or 0 under 4 characters)")
	digit := unset
	for n := range 10 {
		f.Func("errors-"+strconv.Itoa(n), strconv.Itoa(n), "", func(string) error {
			if digit != unset {
				return errors.New("give one digit, or use -k for ten errors or more")
			}
			digit, s.k = n, n
			return nil
		})
		flag := f.ShorthandLookup(strconv.Itoa(n))
		flag.Hidden, flag.NoOptDefVal = true, strconv.Itoa(n)
	}
	f.Metric(&s.distance.Metric)
	const most = 1_000_000
	f.Number(&s.costs.Insert, "insert-cost", "", 0, most, "an extra character in the text costs `N`")
	f.Number(&s.costs.Delete, "delete-cost", "", 0, most, "a character missing from the text costs `N`")
	f.Number(&s.costs.Substitute, "substitute-cost", "", 0, most, "a wrong character, or a swap, costs `N`")
	f.Func("any", "", "in the pattern, `CHAR` matches any one character", func(char string) error {
		if s.distance.Any += char; utf8.RuneCountInString(char) != 1 {
			return errors.New("want one character")
		}
		return nil
	})
	f.BoolVar(&s.search.BestMatch, "best-match", false, "select only the lines of the lowest cost in all input")
	f.BoolVarP(&s.distance.IgnoreCase, "ignore-case", "i", false, "ignore letter case")
	f.Switch("ignore-accents", "", "compare letters without their accents", func() { s.distance.Accents = editdist.Unaccented })
	f.BoolVarP(&s.wholeWord, "word-regexp", "w", false, "a match starts and ends at word edges")
	f.BoolVarP(&s.wholeLine, "line-regexp", "x", false, "a match is the whole line")
	f.BoolVarP(&s.search.Invert, "invert-match", "v", false, "select the lines that do not match")
	f.BoolP("fixed-strings", "F", false, "patterns are literal, as they always are")
	f.Number(&s.maxCount, "max-count", "m", unset, cli.Huge, "leave a file after `N` selected lines")
}

func (s *settings) outputFlags(f cli.Flags) {
	f.BoolVarP(&s.count, "count", "c", false, "print the number of selected lines in each file")
	f.Switch("files-with-matches", "l", "print the files that have a selected line", func() { s.list = printer.FilesWithMatches })
	f.Switch("files-without-match", "L", "print the files that have none", func() { s.list = printer.FilesWithoutMatch })
	f.BoolVarP(&s.onlyMatching, "only-matching", "o", false, "print each match on a line of its own")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "print nothing, and stop at the first selected line")
	f.BoolVarP(&s.noMessages, "no-messages", "s", false, "say nothing about files that cannot be read")
	f.Switch("with-filename", "H", "print the path before each line", func() { s.pathGiven, s.output.Path = true, true })
	f.Switch("no-filename", "h", "do not print the path", func() { s.pathGiven, s.output.Path = true, false })
	f.BoolVarP(&s.output.Number, "line-number", "n", false, "print line numbers")
	f.BoolVarP(&s.output.Offset, "byte-offset", "b", false, "print byte offsets")
	f.BoolVar(&s.output.Cost, "show-cost", false, "print the line's lowest cost, or with -o the match's")
	f.BoolVarP(&s.output.Null, "null", "Z", false, "end each path with a NUL byte")
	f.Number(&s.search.After, "after-context", "A", 0, cli.Huge, "print `N` lines after each selected line")
	f.Number(&s.search.Before, "before-context", "B", 0, cli.Huge, "print `N` lines before it")
	f.Number(&s.context, "context", "C", 0, cli.Huge, "print `N` lines on both sides")
	cli.Choice(f, &s.color, "color", "mark matches and their errors `WHEN`: auto, always or never", cli.Named("auto", "always", "never")).NoOptDefVal = "auto"
	f.BoolVar(&s.output.JSON, "json", false, "print JSON Lines")
	f.BoolVar(&s.output.Eager, "line-buffered", false, "flush the output after each line")
	f.BoolVar(&s.stats, "stats", false, "print work counters on standard error")
}

func (s *settings) indexFlags(f cli.Flags) {
	f.StringVar(&s.search.Index, "index", "", "use the index in `DIR`, and without PATH search all it covers (default: the nearest .approx)")
	f.BoolVar(&s.noIndex, "no-index", false, "use no index")
	f.BoolVar(&s.search.NoRefresh, "no-refresh", false, "trust the index: do not look for new or changed files")
	cli.Choice(f, &s.search.Engine, "engine", "search by `NAME`: auto, scan, affix or errortree",
		cli.Named(corpus.Auto, corpus.Scan, corpus.Affix, corpus.ErrorTree))
	f.BoolVar(&s.explain, "explain", false, "say on standard error which engine ran, and why")
}

// parse fills in the settings, and returns the paths.
func (s *settings) parse(f cli.Flags, args []string) ([]string, error) {
	if err := f.Parse(args); err != nil {
		return nil, fmt.Errorf("%w (see --help)", err)
	}
	paths := f.Args()
	if len(s.sources) == 0 && !s.help && !s.version && s.generate == "" {
		if len(paths) == 0 {
			return nil, errors.New("no pattern given (see --help)")
		}
		s.sources, paths = []patternSource{{value: paths[0]}}, paths[1:]
	}
	if slices.Contains(paths, "") {
		return nil, errors.New("a path is empty")
	}
	return paths, nil
}
