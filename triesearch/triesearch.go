// Package triesearch finds the strings of a set that match a pattern with few mismatches, under any
// comparison of characters. It has the two algorithms that chapter 4 of Maaß (2006) analyses: linear
// search compares the pattern with each string, and trie search compares shared prefixes only once.
// Both count their comparisons, which package analysis predicts.
package triesearch

import (
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/weaktrie"
)

// A Set of strings is immutable and safe for concurrent use.
type Set struct {
	alphabet []rune // character i has symbol i+1
	symbols  []byte // the strings, each followed by 0
	starts   []int
	trie     func() (*weaktrie.Trie, []weaktrie.Leaf) // built on first use
}

// New returns the set of some strings, each of fewer than 65,535 characters and together of at most
// 255 distinct ones.
func New(all []string) (*Set, error) {
	s := &Set{starts: make([]int, 0, len(all)+1)}
	var numbers numbering
	var characters []rune
	for _, text := range all {
		characters = chars.Decode(characters[:0], []byte(text))
		if len(characters) >= weaktrie.MaxDepth {
			return nil, errors.New("a string has 65,535 characters or more")
		}
		s.starts = append(s.starts, len(s.symbols))
		for _, r := range characters {
			s.symbols = append(s.symbols, numbers.symbol(r))
		}
		s.symbols = append(s.symbols, 0)
		if len(numbers.alphabet) > math.MaxUint8 {
			return nil, errors.New("the strings have more than 255 distinct characters")
		}
	}
	s.alphabet = numbers.alphabet
	s.starts = append(s.starts, len(s.symbols))
	s.symbols = append(s.symbols, make([]byte, 8)...) // so that a word can be read at any symbol
	s.trie = sync.OnceValues(s.buildTrie)
	return s, nil
}

// A numbering gives characters their symbols, from 1, as they first appear.
type numbering struct {
	alphabet []rune
	ascii    [utf8.RuneSelf]byte
	wide     map[rune]byte
}

func (n *numbering) symbol(r rune) byte {
	if r < utf8.RuneSelf {
		if n.ascii[r] == 0 {
			n.ascii[r] = n.add(r)
		}
		return n.ascii[r]
	}
	if n.wide == nil {
		n.wide = map[rune]byte{}
	}
	if n.wide[r] == 0 {
		n.wide[r] = n.add(r)
	}
	return n.wide[r]
}

func (n *numbering) add(r rune) byte {
	n.alphabet = append(n.alphabet, r)
	return byte(len(n.alphabet))
}

func (s *Set) buildTrie() (*weaktrie.Trie, []weaktrie.Leaf) {
	word := func(i, pos int) uint64 { return broadword.Symbols(s.symbols, s.starts[i]+pos) }
	all := weaktrie.Strings{Len: len(s.starts) - 1, Word: word}
	trie, leaves, _ := weaktrie.New(all, weaktrie.MaxDepth) // the depth is allowed
	return trie, leaves
}

func (s *Set) string(i int) []byte { return s.symbols[s.starts[i] : s.starts[i+1]-1] }

// A Query is a pattern and what counts as a match. The zero value asks for the pattern itself.
type Query struct {
	Pattern    string
	Mismatches int
	Compare    editdist.Comparison // pairs that match though they differ; may be nil
	// Where the pattern or a string has one of the characters of DontCare, they match. If
	// MaxDontCares is positive that may be so at only so many places, and if it is negative at none.
	DontCare     string
	MaxDontCares int
	Prefix       bool // a string may go on after the pattern
}

// A Match is a string by its index, and what it took to match.
type Match struct{ Index, Mismatches, DontCares int }

// A Result has the matches in the order of the strings, and the characters compared to find them.
type Result struct {
	Matches     []Match
	Comparisons int
}

type search struct {
	*Set
	Query
	Result
	pattern []rune
}

func (s *Set) begin(q Query) *search {
	return &search{Set: s, Query: q, pattern: chars.Decode(nil, []byte(q.Pattern))}
}

// compare goes on along text from one position to another, or to where either string ends. It stops
// at the comparison that breaks a bound.
func (s *search) compare(m Match, text []byte, from, to int) (_ Match, ok bool) {
	for i := from; i < min(to, len(text), len(s.pattern)); i++ {
		s.Comparisons++
		p := s.pattern[i]
		t := s.alphabet[text[i]-1]
		switch {
		case s.DontCare != "" && (strings.ContainsRune(s.DontCare, p) || strings.ContainsRune(s.DontCare, t)):
			m.DontCares++
		case p != t && (s.Compare == nil || !s.Compare(p, t)):
			m.Mismatches++
		}
		tooManyDontCares := s.MaxDontCares != 0 && m.DontCares > max(s.MaxDontCares, 0)
		if m.Mismatches > s.Mismatches || tooManyDontCares {
			return m, false
		}
	}
	return m, true
}

// report adds a string that has matched as far as it was compared, if its length is right.
func (s *search) report(m Match, i int) {
	length := len(s.string(i))
	if length == len(s.pattern) || length > len(s.pattern) && s.Prefix {
		m.Index = i
		s.Matches = append(s.Matches, m)
	}
}

// Linear is linear search (algorithm 4.1). On random strings it makes (d+1)/q comparisons with each,
// for d mismatches that each have probability q.
func (s *Set) Linear(q Query) Result {
	r := s.begin(q)
	for i := range len(s.starts) - 1 {
		m, ok := r.compare(Match{}, s.string(i), 0, len(r.pattern))
		if ok {
			r.report(m, i)
		}
	}
	return r.Result
}

// Trie is trie search (algorithm 4.2). The trie is compact, but each character of an edge counts as a
// comparison. The first call builds the trie, in time linear in the strings.
func (s *Set) Trie(q Query) Result {
	r := s.begin(q)
	trie, leaves := s.trie()
	r.visit(trie, leaves, trie.Root(), Match{})
	slices.SortFunc(r.Matches, func(a, b Match) int { return a.Index - b.Index })
	return r.Result
}

// visit searches below a node whose label has matched at the cost in m.
func (s *search) visit(trie *weaktrie.Trie, leaves []weaktrie.Leaf, n weaktrie.Node, m Match) {
	if n.IsLeaf() || n.Depth >= len(s.pattern) {
		for _, leaf := range leaves[n.From:n.To] {
			s.report(m, int(leaf.String))
		}
		return
	}
	for child := range trie.Children(n) {
		// The trie does not keep its edges, but any string below one spells it.
		text := s.string(int(leaves[child.From].String))
		depth := child.Depth
		if child.IsLeaf() {
			depth = len(text)
		}
		below, ok := s.compare(m, text, n.Depth, depth)
		if ok {
			s.visit(trie, leaves, child, below)
		}
	}
}
