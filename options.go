package approx

import (
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/text/chars"
)

// Options say how an index compares. The zero value is edit distance, fastest for up to 2 errors.
//
// Distances count characters. An accented letter is one, whether it is stored as one code point or two.
type Options struct {
	Metric        editdist.Metric
	IgnoreCase    bool
	IgnoreAccents bool
	// DontCare, in a query, matches any one character; 0 is none. For the speed of a search each
	// counts as an error.
	DontCare rune
	// Errors is the k to tune for; 0 means 2. Lookup with a greater k compares with every record
	// of about the right length: it is slower, and as right.
	Errors int
}

const defaultErrors = 2

func (o *Options) check() error {
	switch {
	case o.Metric < editdist.Edit || o.Metric > editdist.Damerau:
		return errors.New("the metric is editdist.Edit, Hamming or Damerau")
	case o.Errors < 0:
		return fmt.Errorf("an index is tuned for 0 errors or more, not %d", o.Errors)
	case !utf8.ValidRune(o.DontCare):
		return fmt.Errorf("the don't-care character %#x is not one of Unicode", o.DontCare)
	}
	return nil
}

// tuned returns the errors to build trees for.
func (o *Options) tuned() int { return min(cmp.Or(o.Errors, defaultErrors), errortree.MaxHashedErrors) }

// distance returns the options under which a query is compared with the records as they were given.
func (o *Options) distance() editdist.Options {
	opt := editdist.Options{Metric: o.Metric, IgnoreCase: o.IgnoreCase, Accents: editdist.Composed}
	if o.IgnoreAccents {
		opt.Accents = editdist.Unaccented
	}
	if o.DontCare != 0 {
		opt.Any = string(o.DontCare)
	}
	return opt
}

// fold returns the key of a string: its characters, with those that count as equal made the same.
// The indexes hold keys, and compare them as they stand.
func (o *Options) fold(s string) string {
	if !o.IgnoreCase && chars.IsASCII(s) {
		return s
	}
	text, _ := chars.Form(o.distance().Accents).Apply([]byte(s))
	if !o.IgnoreCase {
		return string(text)
	}
	folded := make([]byte, 0, len(text))
	for len(text) > 0 {
		r, size := chars.First(text)
		folded = chars.Append(folded, chars.Fold(r))
		text = text[size:]
	}
	return string(folded)
}
