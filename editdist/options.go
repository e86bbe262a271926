package editdist

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// A Metric says which operations turn one string into another.
type Metric int

// The metrics.
const (
	// Edit is Levenshtein distance: insertions, deletions and substitutions.
	Edit Metric = iota
	// Hamming allows substitutions only.
	Hamming
	// Damerau is optimal string alignment: Edit, and swaps of two neighbours
	// that take part in no other operation.
	Damerau
)

// String returns "edit", "hamming" or "damerau".
func (m Metric) String() string {
	if m < Edit || m > Damerau {
		return fmt.Sprintf("Metric(%d)", int(m))
	}
	return [...]string{"edit", "hamming", "damerau"}[m]
}

// Costs weigh the operations that turn the pattern into the text. Each lies between
// 0 and 1,000,000. A swap costs as much as one substitution.
type Costs struct {
	Insert     int // the text has a character that the pattern lacks
	Delete     int // the pattern has a character that the text lacks
	Substitute int
}

const (
	maxWeight = 1_000_000
	// infinite exceeds every cost, and the sum of two does not overflow.
	infinite = math.MaxInt / 4
)

// Unbounded as the bound k allows any cost.
const Unbounded = math.MaxInt

// An Anchor restricts where in a line a match may lie.
type Anchor int

// The anchors. Letters, digits, combining marks and the underscore are word characters.
const (
	Anywhere  Anchor = iota
	WholeWord        // no word character is just before or after the match
	WholeLine        // the match is the line
	atStart          // the match starts the line
)

// A Comparison reports whether a character of the pattern matches one of the text.
// Equal characters match whatever it says.
type Comparison func(pattern, text rune) bool

// DontCare returns the comparison in which each of symbols, in the pattern or in
// the text, matches everything.
func DontCare(symbols string) Comparison {
	return func(pattern, text rune) bool {
		return strings.ContainsRune(symbols, pattern) || strings.ContainsRune(symbols, text)
	}
}

// Table returns the comparison in which a pattern character matches the text
// characters listed for it.
func Table(matches map[rune]string) Comparison {
	return func(pattern, text rune) bool { return strings.ContainsRune(matches[pattern], text) }
}

// Arithmetic returns the comparison in which the characters of alphabet stand on a
// circle, in order, and two match if they are at most radius steps apart
// (Maaß 2006, equation 4.122).
func Arithmetic(alphabet string, radius int) Comparison {
	circle := []rune(alphabet)
	place := make(map[rune]int, len(circle))
	for i, r := range circle {
		place[r] = i
	}
	return func(pattern, text rune) bool {
		i, known := place[pattern]
		j, alsoKnown := place[text]
		apart := max(i, j) - min(i, j)
		return known && alsoKnown && min(apart, len(circle)-apart) <= radius
	}
}

// Accents say how to compare characters that have combining marks.
type Accents int

// The treatments of accents. Both the pattern and the text get the same.
const (
	AsWritten Accents = iota // a combining mark is a character
	// Composed first joins marks to their letters as Unicode's NFC does, so that é is one character
	// however it is stored. It covers the combining diacritics, Hangul and kana.
	Composed
	Unaccented // like Composed, and then é is e, and ł is l
)

// Options define a distance. The zero value is Levenshtein distance.
type Options struct {
	Metric     Metric
	Costs      *Costs     // nil makes every operation cost 1
	IgnoreCase bool       // compare under Unicode simple case folding
	Any        string     // in the pattern, each of these characters matches any one character
	Compare    Comparison // further pairs that match
	Accents    Accents
	Anchor     Anchor // for searching; distances and alignments are of whole strings
}

// costs returns the weights that the options imply, or what is wrong with them.
func (o *Options) costs() (Costs, error) {
	c := Costs{1, 1, 1}
	if o.Costs != nil {
		c = *o.Costs
	}
	switch {
	case o.Metric < Edit || o.Metric > Damerau:
		return c, fmt.Errorf("unknown metric %d", o.Metric)
	case o.Anchor < Anywhere || o.Anchor > WholeLine:
		return c, fmt.Errorf("unknown anchor %d", o.Anchor)
	case o.Accents < AsWritten || o.Accents > Unaccented:
		return c, fmt.Errorf("unknown treatment of accents %d", o.Accents)
	case min(c.Insert, c.Delete, c.Substitute) < 0 || max(c.Insert, c.Delete, c.Substitute) > maxWeight:
		return c, errors.New("a cost must lie between 0 and 1000000")
	case o.Metric == Hamming:
		c.Insert = infinite
		c.Delete = infinite
	}
	return c, nil
}
