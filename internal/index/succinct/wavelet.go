package succinct

import (
	"cmp"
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

type waveletNode struct {
	offset, onesBefore int
	children           [2]int // a node, or the complement of a symbol
}

// NewWavelet takes fewer than 2³² symbols, each less than alphabet.
func NewWavelet[S byte | uint16](symbols []S, alphabet int, e Encoding) *Wavelet {
	t := &Wavelet{counts: make([]uint32, max(alphabet, 2))}
	for _, s := range symbols {
		t.counts[s]++
	}
	size := t.shape()
	w, next := Writer{words: make([]uint64, size/64+2), n: size}, make([]int, len(t.nodes))
	for _, s := range symbols {
		for node, code := len(t.nodes)-1, t.codes[s]; node >= 0; node, code = t.nodes[node].children[code&1], code>>1 {
			at := t.nodes[node].offset + next[node]
			w.words[at/64] |= code & 1 << (at % 64)
			next[node]++
		}
	}
	t.bits = Encode(&w, e)
	return t
}

// shape builds the tree from the counts, and returns the number of its bits.
func (t *Wavelet) shape() (size int) {
	type subtree struct{ weight, root int }
	var forest []subtree
	t.before = make([]int, len(t.counts)+1)
	for s, n := range t.counts {
		if t.before[s+1] = t.before[s] + int(n); n > 0 || s < 2 { // a tree needs two leaves
			forest = append(forest, subtree{int(n), ^s})
		}
	}
	byWeight := func(a, b subtree) int { return cmp.Or(a.weight-b.weight, a.root-b.root) }
	slices.SortFunc(forest, byWeight)
	for ones := 0; len(forest) > 1; {
		joined := subtree{forest[0].weight + forest[1].weight, len(t.nodes)}
		t.nodes = append(t.nodes, waveletNode{size, ones, [2]int{forest[0].root, forest[1].root}})
		size, ones = size+joined.weight, ones+forest[1].weight
		at, _ := slices.BinarySearchFunc(forest[2:], joined, byWeight)
		forest = slices.Insert(forest[2:], at, joined)
	}
	t.codes = make([]uint64, len(t.counts))
	var assign func(node, depth int, code uint64)
	assign = func(node, depth int, code uint64) {
		if node < 0 {
			t.codes[^node] = code
			return
		}
		assign(t.nodes[node].children[0], depth+1, code)
		assign(t.nodes[node].children[1], depth+1, code|1<<depth)
	}
	assign(len(t.nodes)-1, 0, 0)
	return size
}

// Len returns the length of the sequence.
func (t *Wavelet) Len() int { return t.before[len(t.counts)] }

// Step returns symbol i, and the place that it has when the sequence is sorted stably.
func (t *Wavelet) Step(i int) (symbol, sorted int) {
	node := len(t.nodes) - 1
	for node >= 0 {
		n := &t.nodes[node]
		ones, bit := t.bits.Rank(n.offset + i)
		if ones -= n.onesBefore; bit == 0 {
			ones = i - ones
		}
		i, node = ones, n.children[bit&1]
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
	for node, code := len(t.nodes)-1, t.codes[symbol]; node >= 0 && from < to; node, code = t.nodes[node].children[code&1], code>>1 {
		n, zero := &t.nodes[node], int(code&1)-1
		a, _ := t.bits.Rank(n.offset + from)
		b, _ := t.bits.Rank(n.offset + to)
		a, b = a-n.onesBefore, b-n.onesBefore
		from, to = a+(from-2*a)&zero, b+(to-2*b)&zero
	}
	return t.before[symbol] + from, t.before[symbol] + to
}

// Parts declares the structure to a file.
func (t *Wavelet) Parts(c container.Codec) {
	counts := NewInts(t.counts)
	counts.Parts(c.In("counts"))
	if t.bits.Parts(c); c.Opening() {
		c.Require(counts.Len() >= 2 && counts.Len() <= 1<<16, "counts")
		for s := range counts.Len() {
			t.counts = append(t.counts, uint32(counts.At(s)))
		}
		t.shape()
	}
}
