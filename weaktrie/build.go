package weaktrie

import (
	"errors"
	"math"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
)

// Strings are what a trie is built from. They need not be stored anywhere.
type Strings struct {
	Len int
	// Word returns the eight symbols of string i from pos on, the first in the top byte.
	// Symbols are not 0, and 0 pads the end.
	Word func(i, pos int) uint64
	// Equal is optional. Given two strings that agree up to pos, it may say that they agree to
	// their ends, which spares comparing them.
	Equal func(i, j, pos int) bool
}

// A Leaf is a string's place in a trie.
type Leaf struct {
	String uint32
	Fork   uint16 // the depth at which it parts from the others or ends, at most the weak depth
}

type builder struct {
	Strings
	depth       int
	leaves      []Leaf
	words       []uint64 // for each leaf, the word that holds the symbol at hand
	spareLeaves []Leaf
	spareWords  []uint64
	nodes       []node
	ends        []uint32 // of each node's leaves
}

// New returns the weak trie of the given depth, and its leaves. Equal strings keep their order.
// It is a radix sort, and takes O(1) time for each symbol above the strings' forks.
func New(s Strings, depth int) (*Trie, []Leaf, error) {
	if depth < 1 || depth > MaxDepth || s.Len < 0 || s.Len >= math.MaxInt32 {
		return nil, nil, errors.New("a weak trie has a depth from 1 to 65535, and fewer than 2³¹ strings")
	}
	b := builder{Strings: s, depth: depth, leaves: memory.Make[Leaf](s.Len), words: memory.Make[uint64](s.Len)}
	b.spareLeaves, b.spareWords = memory.Make[Leaf](s.Len), memory.Make[uint64](s.Len)
	for i := range b.leaves {
		b.leaves[i].String, b.words[i] = uint32(i), s.Word(i, 0)
	}
	b.nodes, b.ends = memory.Make[node](s.Len + 2)[:1], memory.Make[uint32](s.Len + 2)[:1]
	b.ends[0] = uint32(s.Len)
	for i := 0; i < len(b.nodes); i++ { //nolint:intrange // the nodes are a queue, which grows
		b.nodes[i].firstChild = uint32(len(b.nodes))
		b.expand(i)
	}
	b.nodes = append(b.nodes, node{firstChild: uint32(len(b.nodes))})
	return &Trie{container.Of(b.nodes), s.Len}, b.leaves, nil
}

func symbol(word uint64, pos int) byte { return byte(word >> (56 - pos%8*8)) }

// advance makes the words of some leaves hold pos, given that they hold the one before.
func (b *builder) advance(from, to, pos int) {
	for i := from; pos%8 == 0 && i < to; i++ {
		b.words[i] = b.Word(int(b.leaves[i].String), pos)
	}
}

// expand follows the edge into node i, of which it knows the first symbol, down to where the
// strings part, and adds the children.
func (b *builder) expand(i int) {
	n := &b.nodes[i]
	from, to, top := int(n.firstLeaf), int(b.ends[i]), int(n.depth)
	pos, equal := top, false
	for ; i > 0; pos++ {
		if equal = equal || b.allEqual(from, to, pos); pos == b.depth || equal && pos > top {
			break
		}
		b.advance(from, to, pos)
		s := symbol(b.words[from], pos)
		if s == 0 || slices.ContainsFunc(b.words[from+1:to], func(w uint64) bool { return symbol(w, pos) != s }) {
			break
		}
		if pos == top {
			n.second = s
		}
	}
	n.depth = uint16(pos)
	if equal || pos == b.depth {
		if equal {
			pos = top - 1
		}
		b.fork(from, to, pos)
		return
	}
	b.sort(from, to, pos)
	for start, end := from, from; start < to; start = end {
		s := symbol(b.words[start], pos)
		for end < to && symbol(b.words[end], pos) == s {
			end++
		}
		if s == 0 {
			b.fork(start, end, pos)
			continue
		}
		b.nodes = append(b.nodes, node{firstLeaf: uint32(start), depth: uint16(pos + 1), first: s})
		b.ends = append(b.ends, uint32(end))
	}
}

func (b *builder) allEqual(from, to, pos int) bool {
	for i := from + 1; i < to; i++ {
		if b.Equal == nil || !b.Equal(int(b.leaves[from].String), int(b.leaves[i].String), pos) {
			return false
		}
	}
	return true
}

func (b *builder) fork(from, to, depth int) {
	for i := from; i < to; i++ {
		b.leaves[i].Fork = uint16(depth)
	}
}

// sort orders some leaves by their symbol at pos, stably.
func (b *builder) sort(from, to, pos int) {
	words, leaves := b.words[from:to], b.leaves[from:to]
	if len(words) < 48 {
		for i, word := range words {
			leaf, j := leaves[i], i
			for ; j > 0 && symbol(words[j-1], pos) > symbol(word, pos); j-- {
				words[j], leaves[j] = words[j-1], leaves[j-1]
			}
			words[j], leaves[j] = word, leaf
		}
		return
	}
	var starts [256]uint32
	for _, word := range words {
		starts[symbol(word, pos)]++
	}
	sum := uint32(0)
	for s, n := range starts {
		starts[s], sum = sum, sum+n
	}
	for i, word := range words {
		at := &starts[symbol(word, pos)]
		b.spareWords[*at], b.spareLeaves[*at] = word, leaves[i]
		*at++
	}
	copy(words, b.spareWords)
	copy(leaves, b.spareLeaves)
}
