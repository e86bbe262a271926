// Package permuterm is the compressed permuterm index of Ferragina and Venturini (2007): a set of words
// that answers patterns with wildcards, in less space than the words and with no copy of them.
//
// It indexes every rotation of every word. Turned so that its star comes last, a pattern such as
// pre*suf is a prefix of some rotations, so counting its matches takes O(m) time however many there are.
// Listing them takes O(1) more for each byte. Words may hold any bytes.
package permuterm

import (
	"iter"
	"slices"
	"strings"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/wildcard"
)

// Options choose between the two settings. The zero value is the small one.
type Options struct {
	Fast bool // several times as fast, and about twice as large
}

// An Index is immutable and safe for concurrent use. The zero Index has no words.
type Index struct{ rings rings }

// New returns the index of some words, in any order and perhaps repeated. After sorting them it takes O(n) time.
func New(words []string, opt Options) (*Index, error) {
	words = slices.Compact(slices.Sorted(slices.Values(words)))
	symbols := int64(len(words))
	for _, word := range words {
		symbols += int64(len(word))
	}
	err := checkSize(symbols)
	if err != nil {
		return nil, err
	}
	text := make([]int32, 0, symbols+2) // newRings adds two
	for _, word := range words {
		text = append(text, joint)
		text = appendSymbols(text, word)
	}
	return &Index{newRings(text, len(words), opt)}, nil
}

// Len returns the number of words.
func (x *Index) Len() int { return x.rings.n }

// Size returns the bytes that the index takes.
func (x *Index) Size() int64 {
	if x.rings.last == nil {
		return 0
	}
	return container.Size(x.Parts)
}

// Parts declares the index to the file formats of this module. Others cannot call it.
func (x *Index) Parts(c container.Codec) { x.rings.parts(c) }

// The symbols of a pattern up to this length stay on the stack.
const usualLength = 32

// Rank returns the number of a word in byte order, from 0, if it is there.
func (x *Index) Rank(word string) (rank int, ok bool) {
	symbols := make([]uint16, 0, usualLength)
	symbols = append(symbols, joint)
	symbols = appendSymbols(symbols, word)
	symbols = append(symbols, joint)
	found := x.rings.find(symbols)
	return found.from, found.len() > 0
}

// Select undoes Rank.
func (x *Index) Select(rank int) (word string, ok bool) {
	if rank < 0 || rank >= x.Len() {
		return "", false
	}
	backwards := x.rings.word(rank)[0]
	slices.Reverse(backwards)
	return string(backwards), true
}

// around returns the rows of the words that start with prefix and end with suffix. The two may overlap.
func (x *Index) around(prefix, suffix string) rows {
	symbols := make([]uint16, 0, usualLength)
	symbols = appendSymbols(symbols, suffix)
	symbols = append(symbols, joint)
	symbols = appendSymbols(symbols, prefix)
	return x.rings.find(symbols)
}

// Count returns the number of words that Match yields. With one star or none it takes O(m) time, and
// as much again for each way in which the two ends of the pattern overlap.
func (x *Index) Count(pattern string) (n int) {
	parts := wildcard.Split(pattern)
	switch {
	case len(parts) == 2:
		return x.countAround(parts[0], parts[1])
	case isSubstring(parts):
		return len(x.candidates(parts))
	}
	for range x.Match(pattern) {
		n++
	}
	return n
}

// countAround returns the number of words that start with prefix and then end with suffix.
func (x *Index) countAround(prefix, suffix string) int {
	n := x.around(prefix, suffix).len()
	// A word that is too short to have both one after the other is made of the two.
	for overlap := 1; n > 0 && overlap <= min(len(prefix), len(suffix)); overlap++ {
		if !strings.HasSuffix(prefix, suffix[:overlap]) {
			continue
		}
		if _, ok := x.Rank(prefix + suffix[overlap:]); ok {
			n--
		}
	}
	return n
}

// isSubstring reports whether a pattern has the form *part*. All its candidates then match.
func isSubstring(parts []string) bool { return len(parts) == 3 && parts[0] == "" && parts[2] == "" }

// candidates returns the words that have the rarest part of a pattern.
func (x *Index) candidates(parts []string) []int {
	if len(parts) == 1 {
		if rank, ok := x.Rank(parts[0]); ok {
			return []int{rank}
		}
		return nil
	}
	best := x.around(parts[0], parts[len(parts)-1])
	for _, part := range parts[1 : len(parts)-1] {
		found := x.rings.find(appendSymbols([]uint16(nil), part))
		if found.len() < best.len() || isSubstring(parts) {
			best = found
		}
	}
	return x.rings.words(best)
}

// Match yields the words that match a pattern, each once and in byte order. A star matches any bytes,
// or none. After a backslash, a star or a backslash stands for itself.
func (x *Index) Match(pattern string) iter.Seq[string] {
	return func(yield func(string) bool) {
		parts := wildcard.Split(pattern)
		for _, rank := range x.candidates(parts) {
			word, _ := x.Select(rank)
			if !wildcard.Matches(parts, word) {
				continue
			}
			if !yield(word) {
				return
			}
		}
	}
}
