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

// A builder sorts the strings by their symbols from the left, and makes a node wherever they part.
//
// The nodes are a queue. Until its turn, a node has the range of its leaves, and as its depth that
// of its parent plus one. The leaves of the range agree that far, and their words hold the symbol
// just before that depth.
type builder struct {
	Strings
	weakDepth int
	leaves    []Leaf
	words     []uint64 // one for each leaf
	nodes     []node
	ends      []uint32 // of each node's leaves

	spareLeaves []Leaf // for sorting
	spareWords  []uint64
}

// New returns the weak trie of the given depth, and its leaves. Equal strings keep their order.
// It is a radix sort, and takes O(1) time for each symbol above the strings' forks.
func New(s Strings, depth int) (*Trie, []Leaf, error) {
	b, err := newBuilder(s, depth)
	if err != nil {
		return nil, nil, err
	}
	b.words = memory.Make[uint64](s.Len)
	b.spareLeaves = memory.Make[Leaf](s.Len)
	b.spareWords = memory.Make[uint64](s.Len)
	for i := range b.words {
		b.words[i] = s.Word(i, 0)
	}
	return b.build(b.expand), b.leaves, nil
}

// newBuilder returns a builder whose queue holds the root.
func newBuilder(s Strings, depth int) (*builder, error) {
	if depth < 1 || depth > MaxDepth || s.Len < 0 || s.Len >= math.MaxInt32 {
		return nil, errors.New("a weak trie has a depth from 1 to 65535, and fewer than 2³¹ strings")
	}
	b := &builder{
		Strings:   s,
		weakDepth: depth,
		leaves:    memory.Make[Leaf](s.Len),
		nodes:     memory.Make[node](s.Len + 2)[:1],
		ends:      memory.Make[uint32](s.Len + 2)[:1],
	}
	b.ends[0] = uint32(s.Len)
	for i := range b.leaves {
		b.leaves[i].String = uint32(i)
	}
	return b, nil
}

// build gives each node its turn, in which expand settles its depth and adds its children.
func (b *builder) build(expand func(i int)) *Trie {
	for i := 0; i < len(b.nodes); i++ { //nolint:intrange // the queue grows
		b.nodes[i].firstChild = uint32(len(b.nodes))
		expand(i)
	}
	b.nodes = append(b.nodes, node{firstChild: uint32(len(b.nodes))}) // where the last children end
	return &Trie{container.Of(b.nodes), b.Len}
}

// symbol returns the symbol at pos, given the word that holds it.
func symbol(word uint64, pos int) byte { return byte(word >> (56 - pos%8*8)) }

func (b *builder) expand(i int) {
	n := &b.nodes[i]
	from, to := int(n.firstLeaf), int(b.ends[i])
	top := int(n.depth)
	depth, equal := top, false
	if i > 0 { // the root has no edge
		depth, equal = b.followEdge(n, from, to)
	}
	n.depth = uint16(depth)
	switch {
	case equal:
		b.setForks(from, to, top-1)
	case depth == b.weakDepth:
		b.setForks(from, to, depth)
	default:
		b.sort(from, to, depth)
		b.addChildren(from, to, depth)
	}
}

// followEdge goes down the edge into n, and notes its second symbol. It returns the depth at which
// the strings part or end, or the weak depth. If they are known to be equal, which a single string
// is, it goes no further than the second symbol.
func (b *builder) followEdge(n *node, from, to int) (depth int, equal bool) {
	top := int(n.depth)
	for depth = top; ; depth++ {
		equal = equal || b.allEqual(from, to, depth)
		if depth == b.weakDepth || equal && depth > top {
			return depth, equal
		}
		b.advance(from, to, depth)
		next := symbol(b.words[from], depth)
		differs := func(word uint64) bool { return symbol(word, depth) != next }
		if next == 0 || slices.ContainsFunc(b.words[from+1:to], differs) {
			return depth, equal
		}
		if depth == top {
			n.second = next
		}
	}
}

// advance makes the words of some leaves hold pos, given that they hold the symbol before.
func (b *builder) advance(from, to, pos int) {
	if pos%8 != 0 {
		return
	}
	for i := from; i < to; i++ {
		b.words[i] = b.Word(int(b.leaves[i].String), pos)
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

// addChildren adds a child for each symbol that some sorted leaves have at a depth.
func (b *builder) addChildren(from, to, depth int) {
	for start := from; start < to; {
		first := symbol(b.words[start], depth)
		end := start + 1
		for end < to && symbol(b.words[end], depth) == first {
			end++
		}
		b.addChild(start, end, depth, first)
		start = end
	}
}

// addChild queues the node of the leaves that have the same symbol at a depth. If that is 0, they
// end there and need none.
func (b *builder) addChild(from, to, depth int, first byte) {
	if first == 0 {
		b.setForks(from, to, depth)
		return
	}
	b.nodes = append(b.nodes, node{firstLeaf: uint32(from), depth: uint16(depth + 1), first: first})
	b.ends = append(b.ends, uint32(to))
}

func (b *builder) setForks(from, to, depth int) {
	for i := from; i < to; i++ {
		b.leaves[i].Fork = uint16(depth)
	}
}

// Fewer leaves than this are sorted by insertion.
const fewLeaves = 48

// sort orders some leaves, and their words, by the symbol at pos. It is stable.
func (b *builder) sort(from, to, pos int) {
	words, leaves := b.words[from:to], b.leaves[from:to]
	if len(words) < fewLeaves {
		sortByInsertion(words, leaves, pos)
	} else {
		b.sortByCounting(words, leaves, pos)
	}
}

func sortByInsertion(words []uint64, leaves []Leaf, pos int) {
	for i, word := range words {
		leaf := leaves[i]
		j := i
		for ; j > 0 && symbol(words[j-1], pos) > symbol(word, pos); j-- {
			words[j] = words[j-1]
			leaves[j] = leaves[j-1]
		}
		words[j] = word
		leaves[j] = leaf
	}
}

func (b *builder) sortByCounting(words []uint64, leaves []Leaf, pos int) {
	var next [256]uint32 // first how many words have each symbol, then where the next of them goes
	for _, word := range words {
		next[symbol(word, pos)]++
	}
	sum := uint32(0)
	for s, count := range next {
		next[s] = sum
		sum += count
	}
	for i, word := range words {
		at := &next[symbol(word, pos)]
		b.spareWords[*at] = word
		b.spareLeaves[*at] = leaves[i]
		*at++
	}
	copy(words, b.spareWords)
	copy(leaves, b.spareLeaves)
}
