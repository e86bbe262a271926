// Package editdist measures how far strings are apart, aligns them, and searches
// text for a pattern with up to k errors.
//
// Strings are UTF-8 and errors count characters. An invalid byte is one character
// that matches only itself. Every result is that of the textbook dynamic program.
//
// With unit costs, a pattern of m characters takes O(⌈m/64⌉) time for each
// character of text, by the bit-parallel algorithms of Myers and Hyyrö. Weights
// and word anchors take O(m) at worst and about O(k) on most text. Searching
// first passes the text through a lossless vector filter, so most of it never
// reaches either.
package editdist

import (
	"errors"
	"fmt"
	"iter"
	"sync"
	"sync/atomic"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/myers"
	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/text/chars"
)

// A Pattern is a compiled string with a bound on the cost of a match.
// It is safe for concurrent use. A nil or zero Pattern matches nothing.
type Pattern struct {
	compiled
	k int

	searched  atomic.Int64 // bytes, until there is a sieve
	sieveOnce sync.Once
	sieve     *sieve.Sieve
}

// compiled is the part of a pattern that does not depend on its bound.
type compiled struct {
	source   string
	chars    []rune // after the treatment of accents
	opt      Options
	costs    Costs
	unit     bool // every operation that the metric allows costs 1
	masks    *myers.Masks
	shortcut shortcut // it is right for any lower bound too
	settings *settings
}

// settings affect speed and never results. Tests choose others, so that small inputs take every path.
type settings struct {
	level kernel.Level
	// A pattern searches so many bytes plainly before it plans its sieve, which takes about as
	// long. With an index, most patterns never get that far.
	unsieved int64
	// An alignment holds so many cells of its table at once, unless its checkpoints would take more.
	cells int
	// Even the simplest alignment is traced through a table.
	alwaysTable bool
	// In a set, the predicted cost of the pattern's own sieve is multiplied by this.
	sieveBias float64
}

var usualSettings = settings{unsieved: 12 << 10, cells: 1 << 20, sieveBias: 1}

// Compile prepares pattern for matches that cost at most k. Both may be of any size.
func Compile(pattern string, k int, opt Options) (*Pattern, error) {
	costs, err := opt.costs()
	if err != nil {
		return nil, err
	}
	if k < 0 {
		return nil, fmt.Errorf("the bound on errors is negative: %d", k)
	}
	p := &Pattern{k: min(k, infinite-1)}
	p.source = pattern
	p.opt = opt
	p.costs = costs
	p.unit = costs.Substitute == 1 && (opt.Metric == Hamming || costs.Insert == 1 && costs.Delete == 1)
	p.settings = &usualSettings
	normal, _ := p.normalize([]byte(pattern))
	p.chars = chars.Decode(make([]rune, 0, len(pattern)), normal)
	p.masks = myers.NewMasks(p.chars, myers.Equality{IgnoreCase: opt.IgnoreCase, Any: opt.Any, Compare: opt.Compare})
	p.shortcut = p.newShortcut(normal)
	return p, nil
}

// nothing stands in for a pattern that was never compiled. Its one character is not in any text,
// since no text decodes to this surrogate.
var nothing = sync.OnceValue(func() *Pattern {
	p, _ := Compile("", 0, Options{})
	p.chars = []rune{0xD800}
	p.masks = myers.NewMasks(p.chars, myers.Equality{})
	return p
})

// orNothing makes a nil or zero pattern usable.
func (p *Pattern) orNothing() *Pattern {
	if p == nil || p.masks == nil {
		return nothing()
	}
	return p
}

// String returns the pattern as it was given.
func (p *Pattern) String() string { return p.orNothing().source }

// Options returns the options as they were given.
func (p *Pattern) Options() Options { return p.orNothing().opt }

func (p *Pattern) normalize(text []byte) ([]byte, chars.Shifts) {
	return chars.Form(p.opt.Accents).Apply(text)
}

// withAccents returns the pattern with the given treatment of accents.
func (p *Pattern) withAccents(accents Accents) *Pattern {
	if p.opt.Accents == accents {
		return p
	}
	opt := p.opt
	opt.Accents = accents
	changed, _ := Compile(p.source, p.k, opt) // all of these have passed before
	return changed
}

// limit returns the pattern with a bound of at most k.
func (p *Pattern) limit(k int) *Pattern {
	if k >= p.k {
		return p
	}
	return &Pattern{compiled: p.compiled, k: k}
}

// Distance returns the distance from the pattern to all of s, if it is at most k.
func (p *Pattern) Distance(s []byte) (distance int, ok bool) {
	p = p.orNothing()
	s, _ = p.normalize(s)
	return p.lowest(s, 0, len(s), WholeLine, 0)
}

// Ends yields, left to right, each offset of text at which a match ends, and the least
// cost of one. It takes text as a single line, so an LF is a character like any other.
func (p *Pattern) Ends(text []byte) iter.Seq2[int, int] {
	return p.orNothing().sourceEnds(text, p.Options().Anchor)
}

// Prefixes yields, left to right, the length of each prefix of s that is within k of the
// pattern, and its distance.
func (p *Pattern) Prefixes(s []byte) iter.Seq2[int, int] {
	return p.orNothing().sourceEnds(s, atStart)
}

func (p *Pattern) sourceEnds(text []byte, anchor Anchor) iter.Seq2[int, int] {
	return func(yield func(end, cost int) bool) {
		text, shifts := p.normalize(text)
		p.ends(text, 0, len(text), anchor, func(end, cost int) bool {
			return yield(shifts.Source(end), cost)
		})
	}
}

// ErrLengths is the error for a Hamming distance between strings of unequal length.
var ErrLengths = errors.New("the strings differ in length, so they have no Hamming distance")

// Distance returns the least cost of turning a into b.
func Distance(a, b string, opt Options) (int, error) {
	p, err := Compile(a, Unbounded, opt)
	if err != nil {
		return 0, err
	}
	distance, ok := p.Distance([]byte(b))
	if !ok {
		return 0, ErrLengths
	}
	return distance, nil
}

// mostGaps returns how many gaps of the given cost fit into k. It is infinite if they are free.
func mostGaps(k, cost int) int {
	if cost == 0 {
		return infinite
	}
	return k / cost
}

func (p *Pattern) cheapestError() int { return min(p.costs.Insert, p.costs.Delete, p.costs.Substitute) }

// Errors returns the most operations in a match: k, unless there are weights.
func (p *Pattern) Errors() int {
	p = p.orNothing()
	return mostGaps(p.k, p.cheapestError())
}

// Longest returns the most characters in a match, counted after the treatment of accents.
// If nothing bounds them, it is at least math.MaxInt/8.
func (p *Pattern) Longest() int {
	p = p.orNothing()
	return len(p.chars) + mostGaps(p.k, p.costs.Insert)
}

// shortest returns the fewest characters in a match. It may be negative.
func (p *Pattern) shortest() int { return len(p.chars) - mostGaps(p.k, p.costs.Delete) }

// lowest returns the least cost of a match in line[from:to], or the first that is
// good enough.
func (p *Pattern) lowest(line []byte, from, to int, anchor Anchor, enough int) (cost int, ok bool) {
	cost = infinite
	p.ends(line, from, to, anchor, func(_, c int) bool {
		cost = min(cost, c)
		return cost > enough
	})
	if cost > p.k {
		return 0, false
	}
	return cost, true
}

// ends calls yield, left to right, with each position of line[from:to] at which a
// match within that stretch ends, and the least cost of one. It picks the engine.
func (p *Pattern) ends(line []byte, from, to int, anchor Anchor, yield func(end, cost int) bool) {
	if anchor == WholeLine && (from > 0 || to < len(line) || !p.mayFill(line)) {
		return
	}
	m := len(p.chars)
	plain := p.unit && m > 0
	hamming := p.opt.Metric == Hamming
	// From a fixed start, a narrow band of the table beats stepping whole words.
	narrow := anchor != Anywhere && p.k < m/256
	switch {
	case plain && hamming && anchor == Anywhere && m <= 64:
		p.endsByCounters(line[:to], from, yield)
	case plain && !hamming && anchor != WholeWord && !narrow:
		p.endsByDifferences(line[:to], from, anchor, yield)
	case p.fitsStates():
		p.endsByStates(line, from, to, anchor, yield)
	case plain && anchor == WholeWord:
		// Without the anchor the cost is no higher, and far cheaper to find.
		if _, ok := p.lowest(line, from, to, Anywhere, p.k); ok {
			p.endsByTable(line, from, to, anchor, yield)
		}
	default:
		p.endsByTable(line, from, to, anchor, yield)
	}
}

// mayFill reports whether the size of line allows all of it to be a match.
func (p *Pattern) mayFill(line []byte) bool {
	return len(line) >= p.shortest() && len(line)/utf8.UTFMax <= p.Longest()
}
