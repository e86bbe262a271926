package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"

	"github.com/approx/approx/corpus"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/text/decode"
)

// Flags adds kinds of flag whose errors say what was wanted.
type Flags struct{ *pflag.FlagSet }

// value is a flag that is handled by a function.
type value struct {
	kind string
	set  func(string) error
}

func (v value) String() string     { return "" }
func (v value) Type() string       { return v.kind }
func (v value) Set(s string) error { return v.set(s) }

// Func adds a flag with a value, which set receives each time that it is given.
func (f Flags) Func(name, short, usage string, set func(string) error) *pflag.Flag {
	return f.VarPF(value{"string", set}, name, short, usage)
}

// Switch adds a flag without a value.
func (f Flags) Switch(name, short, usage string, set func()) *pflag.Flag {
	setIfBare := func(s string) error {
		if s != "true" {
			return errors.New("it takes no value")
		}
		set()
		return nil
	}
	flag := f.VarPF(value{"bool", setIfBare}, name, short, usage)
	flag.NoOptDefVal = "true"
	return flag
}

// Number adds a flag for a whole number from least to most.
func (f Flags) Number(p *int, name, short string, least, most int, usage string) {
	f.Func(name, short, usage, func(s string) (err error) {
		*p, err = ParseNumber(s, least, most)
		return err
	})
}

// Huge is the upper limit of a number that has no natural one.
const Huge = 1<<31 - 1

// ParseNumber parses a whole number from least to most.
func ParseNumber(s string, least, most int) (int, error) {
	n, err := strconv.Atoi(s)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("want a whole number from %d to %d", least, most)
	}
	return n, nil
}

// Choice adds a flag that sets p to the value of one of a few words.
func Choice[T any](f Flags, p *T, name, usage string, choices map[string]T) *pflag.Flag {
	words := slices.Sorted(maps.Keys(choices))
	flag := f.Func(name, "", usage, func(s string) error {
		choice, known := choices[s]
		if !known {
			return fmt.Errorf("want one of %s", strings.Join(words, ", "))
		}
		*p = choice
		return nil
	})
	flag.Annotations = map[string][]string{choicesKey: words}
	return flag
}

const choicesKey = "choices"

// ChoicesOf returns the words of a flag that Choice has added, and nil for any other.
func ChoicesOf(flag *pflag.Flag) []string { return flag.Annotations[choicesKey] }

// Named returns the choices among values that print as their names.
func Named[T any](values ...T) map[string]T {
	choices := map[string]T{}
	for _, v := range values {
		choices[fmt.Sprint(v)] = v
	}
	return choices
}

// Size adds a flag for a number of bytes.
func (f Flags) Size(p *int64, name, usage string) {
	f.Func(name, "", usage, func(s string) (err error) {
		*p, err = memory.Parse(s)
		return err
	})
}

// Threads adds -j.
func (f Flags) Threads(p *int) {
	f.Number(p, "threads", "j", 0, 1024, "use `N` threads (default: one for each core)")
}

// Metric adds --distance. The default is what p holds.
func (f Flags) Metric(p *editdist.Metric) {
	usage := "count errors by `NAME`: edit, hamming or damerau (default " + p.String() + ")"
	Choice(f, p, "distance", usage, Named(editdist.Edit, editdist.Hamming, editdist.Damerau))
}

// The help of the flags that make characters equal, in every command that compares text.
const (
	IgnoreCaseHelp       = "ignore letter case"
	IgnoreAccentsHelp    = "compare letters without their accents and strokes"
	IgnoreTypographyHelp = "compare ligatures, curly quotes, dashes and special spaces as their plain forms"
)

// Files adds the flags that choose files and say how to read them.
func (f Flags) Files(p *corpus.Files) {
	filter := func(exclude bool) func(string) error {
		return func(glob string) error {
			p.Filters = append(p.Filters, corpus.Filter{Glob: glob, Exclude: exclude})
			return nil
		}
	}
	f.Func("include", "", "take only files whose name, or with a slash whose path, matches `GLOB`", filter(false))
	f.Func("exclude", "", "skip files that match `GLOB`", filter(true))
	f.StringArrayVar(&p.ExcludeDirs, "exclude-dir", nil, "skip folders that match `GLOB`")
	f.BoolVar(&p.Hidden, "hidden", false, "take hidden files and folders too")
	f.BoolVar(&p.NoIgnore, "no-ignore", false, "disregard .gitignore and .ignore")
	f.BoolVarP(&p.Binary, "text", "a", false, "treat binary files as text")
	f.Encoding(&p.Encoding)
}

// Encoding adds --encoding.
func (f Flags) Encoding(p *string) {
	const usage = "read files without a byte-order mark as `NAME`, or as the first that fits of a list: utf-8,latin1"
	f.Func("encoding", "", usage, func(name string) error {
		*p = name
		return decode.CheckEncoding(name)
	})
}
