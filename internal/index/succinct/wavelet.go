package succinct

import (
	"cmp"
	"math"
	"slices"

	"github.com/approx/approx/internal/store/container"
)

// A Wavelet is a sequence with rank, as a wavelet tree in the shape of the symbols' Huffman code. It takes
// as many bits as that code, and as many steps a query. In the Blocks encoding it shrinks further wherever
// few symbols are in use, as they are all along a Burrows–Wheeler transform.
type Wavelet struct {
	counts []uint32 // by symbol; the shape follows from them
	bits   Encoded  // of all nodes, one after another

	nodes  []waveletNode // the root is the last
	codes  []uint64      // by symbol: the way from the root, first step lowest
	before []int         // by symbol: how many smaller ones there are
}

// A waveletNode has a bit for each occurrence of a symbol below it, which tells to which child that goes.
type waveletNode struct {
	offset, onesBefore int
	children           [2]int // a node, or the complement of a symbol
}

// NewWavelet takes fewer than 2³² symbols, each less than alphabet. The encoding is Plain or Blocks.
func NewWavelet[S byte | uint16](symbols []S, alphabet int, e Encoding) *Wavelet {
	t := &Wavelet{counts: make([]uint32, max(alphabet, 2))}
	for _, s := range symbols {
		t.counts[s]++
	}
	size, _ := t.shape()
	w := Writer{words: make([]uint64, wordsFor(size)), n: size}
	written := make([]int, len(t.nodes))
	for _, s := range symbols {
		code := t.codes[s]
		for node := t.root(); node >= 0; code >>= 1 {
			at := t.nodes[node].offset + written[node]
			w.words[at/64] |= code & 1 << (at % 64)
			written[node]++
			node = t.nodes[node].children[code&1]
		}
	}
	t.bits = Encode(&w, e)
	return t
}

func (t *Wavelet) root() int { return len(t.nodes) - 1 }

// shape builds the tree from the counts, by Huffman's method, and returns the number of its bits and ones.
func (t *Wavelet) shape() (size, ones int) {
	type subtree struct{ weight, root int }
	var forest []subtree
	t.before = make([]int, len(t.counts)+1)
	for s, n := range t.counts {
		t.before[s+1] = t.before[s] + int(n)
		if n > 0 || s < 2 { // a tree needs two leaves
			forest = append(forest, subtree{int(n), ^s})
		}
	}
	byWeight := func(a, b subtree) int { return cmp.Or(a.weight-b.weight, a.root-b.root) }
	slices.SortFunc(forest, byWeight)
	for len(forest) > 1 {
		left, right := forest[0], forest[1]
		joined := subtree{left.weight + right.weight, len(t.nodes)}
		t.nodes = append(t.nodes, waveletNode{size, ones, [2]int{left.root, right.root}})
		size += joined.weight
		ones += right.weight
		at, _ := slices.BinarySearchFunc(forest[2:], joined, byWeight)
		forest = slices.Insert(forest[2:], at, joined)
	}
	t.codes = make([]uint64, len(t.counts))
	t.assignCodes(t.root(), 0, 0)
	return size, ones
}

func (t *Wavelet) assignCodes(node, depth int, code uint64) {
	if node < 0 {
		t.codes[^node] = code
		return
	}
	t.assignCodes(t.nodes[node].children[0], depth+1, code)
	t.assignCodes(t.nodes[node].children[1], depth+1, code|1<<depth)
}

// Len returns the length of the sequence.
func (t *Wavelet) Len() int { return t.before[len(t.counts)] }

// Step returns symbol i, and the place that it has when the sequence is sorted stably.
func (t *Wavelet) Step(i int) (symbol, sorted int) {
	node := t.root()
	for node >= 0 {
		n := &t.nodes[node]
		ones, bit := t.bits.Rank(n.offset + i)
		ones -= n.onesBefore
		inChild := ones
		if bit == 0 {
			inChild = i - ones
		}
		i = inChild
		node = n.children[bit&1]
	}
	return ^node, t.before[^node] + i
}

// Narrow returns the places that the occurrences of a symbol between from and to have when the sequence is
// sorted stably. That is a step of backward search.
func (t *Wavelet) Narrow(symbol, from, to int) (int, int) {
	if symbol >= len(t.counts) || t.counts[symbol] == 0 {
		return 0, 0
	}
	if from == 0 && to == t.Len() {
		return t.before[symbol], t.before[symbol+1]
	}
	code := t.codes[symbol]
	for node := t.root(); node >= 0 && from < to; code >>= 1 {
		n := &t.nodes[node]
		onesAtFrom, _ := t.bits.Rank(n.offset + from)
		onesAtTo, _ := t.bits.Rank(n.offset + to)
		from = matching(int(code&1), onesAtFrom-n.onesBefore, from)
		to = matching(int(code&1), onesAtTo-n.onesBefore, to)
		node = n.children[code&1]
	}
	return t.before[symbol] + from, t.before[symbol] + to
}

// Parts declares the structure to a file.
func (t *Wavelet) Parts(c container.Codec) {
	counts := NewInts(t.counts)
	counts.Parts(c.In("counts"))
	t.bits.Parts(c)
	if !c.Opening() {
		return
	}
	c.Require(counts.Len() >= 2 && counts.Len() <= 1<<16, "counts")
	var total uint64
	for s := range counts.Len() {
		t.counts = append(t.counts, uint32(counts.At(s)))
		total += uint64(t.counts[s])
	}
	c.Require(total <= math.MaxUint32, "counts")
	size, ones := t.shape()

	sized, ok := t.bits.Vector.(interface{ holds(bits int) bool })
	c.Require(ok && sized.holds(size), "counts")
	if !c.OpeningWhole() {
		return
	}
	// If each node has as many ones as its right child has bits, no query can leave a node.
	for _, n := range append(slices.Clip(t.nodes), waveletNode{offset: size, onesBefore: ones}) {
		before, _ := t.bits.Rank(n.offset)
		c.Require(before == n.onesBefore, "counts")
	}
}
