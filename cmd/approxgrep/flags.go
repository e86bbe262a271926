package main

import (
	"errors"
	"regexp"
	"strconv"
	"unicode/utf8"

	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/cmd/internal/printer"
	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
)

func (s *settings) patternFlags(f cli.Flags) {
	source := func(isFile bool) func(string) error {
		return func(value string) error {
			s.sources = append(s.sources, patternSource{value, isFile})
			return nil
		}
	}
	f.Func("regexp", "e", "search for `PATTERN`; may be repeated", source(false))
	f.Func("file", "f", "search for each line of `FILE`", source(true))
	f.BoolVarP(&s.matching.Regexps, "extended-regexp", "E", false, "patterns are regular expressions, in Go's syntax")
	f.VarPF(fixedFlag{s}, "fixed-strings", "F", "patterns are literal, as they are by default").NoOptDefVal = "true"
	f.Number(&s.k, "max-errors", "k", 0, cli.Huge, "allow `N` errors, also -0 to -9 (default 1, or 0 under 4 characters)")
	s.digitFlags(f)
	f.ErrorRate(&s.rate)
	f.Metric(&s.matching.Distance.Metric)
	const most = 1_000_000
	f.Number(&s.matching.Costs.Insert, "insert-cost", "", 0, most, "an extra character in the text costs `N`")
	f.Number(&s.matching.Costs.Delete, "delete-cost", "", 0, most, "a character missing from the text costs `N`")
	f.Number(&s.matching.Costs.Substitute, "substitute-cost", "", 0, most, "a wrong character, or a swap, costs `N`")
	f.Func("any", "", "in the pattern, `CHAR` matches any one character", func(char string) error {
		if utf8.RuneCountInString(char) != 1 {
			return errors.New("want one character")
		}
		s.matching.Distance.Any += char
		return nil
	})
	f.BoolVar(&s.search.BestMatch, "best-match", false, "select only the lines of the lowest cost in all input")
}

// digitFlags adds -0 to -9.
func (s *settings) digitFlags(f cli.Flags) {
	given := false
	for n := range 10 {
		digit := strconv.Itoa(n)
		flag := f.Func("errors-"+digit, digit, "", func(string) error {
			if given {
				return errors.New("give one digit, or use -k for ten errors or more")
			}
			given = true
			s.k = n
			return nil
		})
		flag.Hidden = true
		flag.NoOptDefVal = digit
	}
}

func (s *settings) matchingFlags(f cli.Flags) {
	f.VarPF(caseFlag{s}, "ignore-case", "i", cli.IgnoreCaseHelp).NoOptDefVal = "true"
	f.BoolVarP(&s.matching.SmartCase, "smart-case", "S", false, "ignore letter case unless a pattern has a capital")
	f.Switch("ignore-accents", "", cli.IgnoreAccentsHelp, func() {
		s.matching.Distance.Accents = editdist.Unaccented
	})
	records := &s.search.Records
	f.BoolVar(&records.IgnoreTypography, "ignore-typography", false, cli.IgnoreTypographyHelp)
	f.BoolVarP(&records.Paragraphs, "multiline", "U", false, "search paragraphs, in which a line end is a space")
	f.Func("records", "", "search and print records, which start at each line that `REGEX` matches",
		func(expression string) (err error) {
			records.Heading, err = regexp.Compile(expression)
			return err
		})
	f.BoolVarP(&records.Null, "null-data", "z", false, "records end with a NUL byte, in the input and the output")
	f.BoolVarP(&s.matching.WholeWord, "word-regexp", "w", false, "a match starts and ends at word edges")
	f.BoolVarP(&s.matching.WholeLine, "line-regexp", "x", false, "a match is the whole line")
	f.BoolVarP(&s.search.Invert, "invert-match", "v", false, "select the lines that do not match")
	f.Number(&s.maxCount, "max-count", "m", unset, cli.Huge, "leave a file after `N` selected lines")
}

// fixedFlag is -F, which undoes an earlier -E.
type fixedFlag struct{ *settings }

func (fixedFlag) Type() string     { return "bool" }
func (fixedFlag) IsBoolFlag() bool { return true }
func (fixedFlag) String() string   { return "false" }

func (f fixedFlag) Set(value string) error {
	fixed, err := strconv.ParseBool(value)
	f.matching.Regexps = f.matching.Regexps && !fixed
	return err
}

// caseFlag is -i, which undoes an earlier -S.
type caseFlag struct{ *settings }

func (caseFlag) Type() string     { return "bool" }
func (caseFlag) IsBoolFlag() bool { return true }
func (c caseFlag) String() string { return strconv.FormatBool(c.matching.Distance.IgnoreCase) }

func (c caseFlag) Set(value string) (err error) {
	c.matching.SmartCase = false
	c.matching.Distance.IgnoreCase, err = strconv.ParseBool(value)
	return err
}

func (s *settings) outputFlags(f cli.Flags) {
	f.BoolVarP(&s.count, "count", "c", false, "print the number of selected lines in each file")
	f.Switch("files-with-matches", "l", "print the files that have a selected line", func() {
		s.list = printer.FilesWithMatches
	})
	f.Switch("files-without-match", "L", "print the files that have none", func() { s.list = printer.FilesWithoutMatch })
	f.BoolVarP(&s.onlyMatching, "only-matching", "o", false, "print each match on a line of its own")
	f.BoolVarP(&s.quiet, "quiet", "q", false, "print nothing, and stop at the first selected line")
	f.BoolVarP(&s.noMessages, "no-messages", "s", false, "say nothing about files that cannot be read")
	s.prefixFlags(f)
	f.Number(&s.search.After, "after-context", "A", 0, cli.Huge, "print `N` lines after each selected line")
	f.Number(&s.search.Before, "before-context", "B", 0, cli.Huge, "print `N` lines before it")
	f.Number(&s.context, "context", "C", 0, cli.Huge, "print `N` lines on both sides")
	f.Number(&s.output.MaxColumns, "max-columns", "M", 0, cli.Huge,
		"cut a longer line to `N` characters around its first match")
	cli.Choice(f, &s.output.ByCost, "sort", "print in `ORDER`: path, or cost for the closest lines first",
		map[string]bool{"path": false, "cost": true})
	color := cli.Choice(f, &s.color, "color", "mark matches and their errors `WHEN`: auto, always or never",
		cli.Named("auto", "always", "never"))
	color.NoOptDefVal = "auto"
	f.BoolVar(&s.output.PerMatch, "vimgrep", false, "print path, line, column and text for each match, for an editor")
	f.BoolVar(&s.output.JSON, "json", false, "print JSON Lines")
	f.BoolVar(&s.output.Eager, "line-buffered", false, "flush the output after each line")
	f.BoolVar(&s.stats, "stats", false, "print work counters on standard error")
}

func (s *settings) prefixFlags(f cli.Flags) {
	showPath := func(show bool) func() {
		return func() {
			s.pathGiven = true
			s.output.Path = show
		}
	}
	f.Switch("with-filename", "H", "print the path before each line", showPath(true))
	f.Switch("no-filename", "h", "do not print the path", showPath(false))
	f.BoolVar(&s.output.Heading, "heading", false, "print the path once, above a file's lines")
	f.Switch("no-heading", "", "undo --heading", func() { s.output.Heading = false })
	f.BoolVarP(&s.output.Number, "line-number", "n", false, "print line numbers")
	f.BoolVar(&s.output.Column, "column", false, "print line numbers, and the first match's column in bytes from 1")
	f.BoolVarP(&s.output.Offset, "byte-offset", "b", false, "print byte offsets")
	f.BoolVar(&s.output.Cost, "show-cost", false, "print the line's lowest cost, or with -o the match's")
	f.BoolVarP(&s.output.Null, "null", "Z", false, "end each path with a NUL byte")
}

func (s *settings) fileFlags(f cli.Flags) {
	walk := &s.search.Walk
	f.BoolVarP(&s.recursive, "recursive", "r", false, "without PATH, search the current folder")
	f.Switch("dereference-recursive", "R", "-r and --follow", func() {
		s.recursive = true
		walk.Follow = true
	})
	f.BoolVar(&walk.Follow, "follow", false, "follow symbolic links in folders")
	f.Func("max-depth", "", "go at most `N` folders deep", func(value string) (err error) {
		walk.MaxDepth, err = cli.ParseNumber(value, 0, cli.Huge)
		if walk.MaxDepth == 0 {
			walk.MaxDepth = -1
		}
		return err
	})
	f.StringArrayVarP(&walk.Globs, "glob", "g", nil, "take only files that match `GLOB`, or after ! skip them")
	f.Func("type", "t", "take only files of `TYPE`, such as go or markdown", addType(&walk.Types))
	f.Func("type-not", "T", "skip files of `TYPE`", addType(&walk.NotTypes))
	f.BoolVar(&s.listTypes, "type-list", false, "print the types")
	f.Files(&s.search.Files)
	s.unrestrictedFlag(f)
	f.BoolVarP(&s.skipBinary, "no-binary", "I", false, "a binary file has no match, even if it is named")
	f.BoolVar(&walk.Unpack, "search-zip", false, "unpack compressed files in folders too")
	f.BoolVar(&s.listFiles, "files", false, "print the files that would be searched, and take no pattern")
}

// unrestrictedFlag adds -u, which lifts one more restriction each time that it is given.
func (s *settings) unrestrictedFlag(f cli.Flags) {
	left := []*bool{&s.search.NoIgnore, &s.search.Hidden, &s.search.ReportBinary}
	f.Switch("unrestricted", "u", "take ignored files; -uu hidden ones too, and -uuu binary ones", func() {
		if len(left) > 0 {
			*left[0] = true
			left = left[1:]
		}
	})
}

func (s *settings) indexFlags(f cli.Flags) {
	f.StringVar(&s.search.Index, "index", "",
		"use the index in `DIR`, and without PATH search all it covers (default: the nearest .approx)")
	f.BoolVar(&s.noIndex, "no-index", false, "use no index")
	f.BoolVar(&s.search.NoRefresh, "no-refresh", false, "do not look for files that are newer than the index")
	cli.Choice(f, &s.search.Engine, "engine", "search by `NAME`: auto, scan, affix or errortree",
		cli.Named(corpus.Auto, corpus.Scan, corpus.Affix, corpus.ErrorTree))
	f.BoolVar(&s.search.Explain, "explain", false, "say on standard error which engine ran, and why")
}

func (s *settings) otherFlags(f cli.Flags) {
	f.Threads(&s.search.Threads)
	cli.Choice(f, &s.generate, "generate", "print `WHAT`: the manual page (man), or completions for bash, zsh or fish",
		cli.Named("man", "bash", "zsh", "fish"))
	f.BoolVar(&s.help, "help", false, "print this help")
	f.BoolVarP(&s.version, "version", "V", false, "print the version")
}
