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

	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/text/chars"
)

// A Pattern is a compiled string with a bound on the cost of a match.
// It is safe for concurrent use.
type Pattern struct {
	source string
	chars  []rune
	opt    Options
	costs  Costs
	unit   bool // every operation that the metric allows costs 1
	k      int
	masks  *masks

	searched  atomic.Int64 // bytes, until there is a sieve
	sieveOnce sync.Once
	sieve     *sieve.Sieve
}

// Compile prepares pattern for matches that cost at most k. Both may be of any size.
func Compile(pattern string, k int, opt Options) (*Pattern, error) {
	costs, err := opt.costs()
	if err != nil {
		return nil, err
	}
	if k < 0 {
		return nil, fmt.Errorf("the bound on errors is negative: %d", k)
	}
	p := &Pattern{source: pattern, opt: opt, costs: costs, k: min(k, infinite-1)}
	normal, _ := p.normalize([]byte(pattern))
	p.chars = chars.Decode(make([]rune, 0, len(pattern)), normal)
	p.unit = costs.Substitute == 1 && (opt.Metric == Hamming || costs.Insert == 1 && costs.Delete == 1)
	p.masks = newMasks(p.chars, &p.opt)
	return p, nil
}

// String returns the pattern as it was given.
func (p *Pattern) String() string { return p.source }

// Options returns the options as they were given.
func (p *Pattern) Options() Options { return p.opt }

func (p *Pattern) normalize(text []byte) ([]byte, chars.Shifts) {
	return chars.Form(p.opt.Accents).Apply(text)
}

// limit returns the pattern with a bound of at most k.
func (p *Pattern) limit(k int) *Pattern {
	if k >= p.k {
		return p
	}
	return &Pattern{source: p.source, chars: p.chars, opt: p.opt, costs: p.costs, unit: p.unit, k: k, masks: p.masks}
}

// Distance returns the distance from the pattern to all of s, if it is at most k.
func (p *Pattern) Distance(s []byte) (distance int, ok bool) {
	s, _ = p.normalize(s)
	return p.lowest(s, 0, len(s), WholeLine, 0)
}

// Ends yields, left to right, each offset of text at which a match ends, and the least
// cost of one. It takes text as a single line, so an LF is a character like any other.
func (p *Pattern) Ends(text []byte) iter.Seq2[int, int] {
	return p.sourceEnds(text, p.opt.Anchor)
}

// Prefixes yields, left to right, the length of each prefix of s that is within k of the
// pattern, and its distance.
func (p *Pattern) Prefixes(s []byte) iter.Seq2[int, int] {
	return p.sourceEnds(s, atStart)
}

func (p *Pattern) sourceEnds(text []byte, anchor Anchor) iter.Seq2[int, int] {
	return func(yield func(end, cost int) bool) {
		text, shifts := p.normalize(text)
		p.ends(text, 0, len(text), anchor, func(end, cost int) bool { return yield(shifts.Source(end), cost) })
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
	if distance, ok := p.Distance([]byte(b)); ok {
		return distance, nil
	}
	return 0, ErrLengths
}

// mostGaps returns how many gaps of the given cost fit into k. It is infinite if they are free.
func mostGaps(k, cost int) int {
	if cost == 0 {
		return infinite
	}
	return k / cost
}

// Errors returns the most operations in a match: k, unless there are weights.
func (p *Pattern) Errors() int {
	return mostGaps(p.k, min(p.costs.Insert, p.costs.Delete, p.costs.Substitute))
}

// longest returns the most characters in a match.
func (p *Pattern) longest() int { return len(p.chars) + mostGaps(p.k, p.costs.Insert) }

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
	m := len(p.chars)
	if anchor == WholeLine {
		tooShort := len(line) < m-mostGaps(p.k, p.costs.Delete)
		if from > 0 || to < len(line) || tooShort || len(line)/4 > p.longest() {
			return
		}
	}
	switch {
	case !p.unit || m == 0:
		p.endsByTable(line, from, to, anchor, yield)
	case anchor == WholeWord:
		// Without the anchor the cost is no higher, and far cheaper to find.
		if _, ok := p.lowest(line, from, to, Anywhere, p.k); ok {
			p.endsByTable(line, from, to, anchor, yield)
		}
	case p.opt.Metric == Hamming && m <= 64 && anchor == Anywhere:
		p.endsByCounters(line[:to], from, yield)
	case p.opt.Metric == Hamming, m > 64 && p.k < m/256 && anchor != Anywhere: // a narrow band beats many words
		p.endsByTable(line, from, to, anchor, yield)
	case m <= 64:
		p.endsByWord(line[:to], from, anchor, yield)
	default:
		p.endsByWords(line[:to], from, anchor, yield)
	}
}
