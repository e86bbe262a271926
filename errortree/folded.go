package errortree

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/container"
	"github.com/approx/approx/weaktrie"
)

// If two strings are within k errors, deleting at most k characters from each makes them equal:
// a substitution or a swap is one deletion on either side. So the first l symbols of what is
// left, the key, can be reached from both. Folded tree j holds the keys that take j deletions
// from a string. They depend only on its first l+j symbols, so a leaf stands for a whole run of
// the sorted strings.
type foldedTree struct {
	trie   weaktrie.Trie
	leaves container.Array[foldedLeaf]
}

// A foldedLeaf is the first entry of its run, and the gaps of the key that the deletions fell into.
type foldedLeaf [5]byte

func newFoldedLeaf(entry uint32, g gaps) foldedLeaf {
	return foldedLeaf{byte(entry), byte(entry >> 8), byte(entry >> 16), byte(entry >> 24), byte(g)}
}

// gaps has bit i if something was deleted just before symbol i of a key, or before its end.
type gaps uint8

// An entry is an indexed string, with enough about it to turn most candidates away unread.
type entry struct {
	id      uint32 // the word's number, or the suffix's place in text
	letters uint32 // a bit for each symbol of a word, modulo 32
	length  uint16 // of a word; the maximum stands for any more
	shared  uint16 // leading symbols in common with the entry before, as far as that matters
}

func (t *foldedTree) parts(c container.Codec) {
	t.trie.Parts(c)
	container.Part(c, "runs", &t.leaves)
}

func letters(symbols []byte) (set uint32) {
	for _, s := range symbols {
		set |= 1 << (s % 32)
	}
	return set
}

// sortStrings returns the entries in order, and where each starts among the symbols.
func (x *Index) sortStrings(t *symbolText) (entries []entry, origins []uint32, err error) {
	const depth = maxFoldedDepth + MaxErrors
	_, leaves, err := weaktrie.New(weaktrie.Strings{Len: len(t.origins), Word: func(i, pos int) uint64 {
		return word(t.symbols, int(t.origins[i])+pos)
	}}, depth)
	entries, origins = make([]entry, len(leaves)), make([]uint32, len(leaves))
	for i, leaf := range leaves {
		e, at := &entries[i], t.origins[leaf.String]
		s := t.symbols[at:]
		if origins[i], e.id = at, leaf.String; x.suffixes {
			e.id = uint32(offsetOf(t.offsets, at))
		} else {
			n := bytes.IndexByte(s, 0)
			e.letters, e.length = letters(s[:n]), uint16(min(n, math.MaxUint16))
		}
		for before := t.symbols[origins[max(i-1, 0)]:]; i > 0 && e.shared < depth && s[e.shared] == before[e.shared]; e.shared++ {
			if s[e.shared] == 0 {
				e.shared = depth - 1
			}
		}
	}
	return entries, origins, err
}

// What a leaf takes while its tree is built, and what an entry does.
const (
	foldedLeafBytes  = 64
	foldedEntryBytes = 20
)

// predictFolded bounds the memory for a build. A run has as many leaves as there are ways
// to put j deletions into l gaps.
func predictFolded(entries []entry, errors, depth int) int64 {
	need := int64(len(entries)) * foldedEntryBytes
	for j, ways := 0, 1; j <= errors; j, ways = j+1, ways*(depth+j)/(j+1) {
		for _, e := range entries {
			if int(e.shared) < depth+j {
				need += int64(ways) * foldedLeafBytes
			}
		}
	}
	return need
}

func adviseFolded(entries []entry, opt Options) string {
	for depth := opt.WeakDepth; depth >= min(4, opt.WeakDepth); depth-- {
		if predictFolded(entries, opt.Errors, depth) <= opt.Budget {
			return fmt.Sprintf("the folded layout with weak depth %d would fit", depth)
		}
	}
	for errors := opt.Errors - 1; errors >= 0; errors-- {
		if predictFolded(entries, errors, opt.WeakDepth) <= opt.Budget {
			return fmt.Sprintf("the folded layout for k = %d would fit", errors)
		}
	}
	return ""
}

func (x *Index) buildFolded(t *symbolText) error {
	entries, origins, err := x.sortStrings(t)
	if err != nil {
		return err
	}
	need := predictFolded(entries, x.opt.Errors, x.opt.WeakDepth)
	if need > x.opt.Budget {
		return &SizeError{need, x.opt.Budget, adviseFolded(entries, x.opt)}
	}
	if x.opt.Predicted != nil {
		x.opt.Predicted(need)
	}
	x.sorted = container.Of(entries)
	most := (need - predictFolded(entries, x.opt.Errors-1, x.opt.WeakDepth)) / foldedLeafBytes
	d := deleter{depth: x.opt.WeakDepth, keys: make([]uint64, 0, most), leaves: make([]foldedLeaf, 0, most)}
	for j := range x.opt.Errors + 1 {
		d.keys, d.leaves = d.keys[:0], d.leaves[:0]
		for i, e := range entries {
			if int(e.shared) < d.depth+j {
				d.entry = uint32(i)
				d.generate(t.symbols[origins[i]:], 0, 0, j, 0)
			}
		}
		trie, order, err := weaktrie.New(weaktrie.Strings{Len: len(d.keys), Word: func(i, _ int) uint64 { return d.keys[i] }}, d.depth)
		if err != nil {
			return err
		}
		leaves := make([]foldedLeaf, len(order))
		for i, leaf := range order {
			leaves[i] = d.leaves[leaf.String]
		}
		x.folded = append(x.folded, foldedTree{*trie, container.Of(leaves)})
	}
	return nil
}

type deleter struct {
	depth  int
	entry  uint32
	keys   []uint64
	leaves []foldedLeaf
}

// generate adds each key that continues one of length n with exactly so many deletions from s.
func (d *deleter) generate(s []byte, key uint64, n, deletions int, g gaps) {
	for ; n < d.depth && s[0] != 0; s, n = s[1:], n+1 {
		if deletions > 0 {
			d.generate(s[1:], key, n, deletions-1, g|1<<n)
		}
		key |= uint64(s[0]) << (56 - 8*n)
	}
	if deletions == 0 {
		d.keys, d.leaves = append(d.keys, key), append(d.leaves, newFoldedLeaf(d.entry, g))
	}
}

// A foldedWalk goes down one tree along all keys that take few enough deletions from the pattern.
type foldedWalk struct {
	*search
	*foldedTree
	tree int
}

func (s *search) walkFolded() {
	for j := range s.k + 1 {
		w := foldedWalk{s, &s.folded[j], j}
		w.descend(w.trie.Root(), 0, 0, s.symbols, 0, 0)
	}
}

// descend has matched depth symbols of a key, place of them on the edge into n.
func (w *foldedWalk) descend(n weaktrie.Node, depth, place int, rest []byte, deleted int, g gaps) {
	for ; ; depth, place, rest = depth+1, place+1, rest[1:] {
		atNode := depth >= n.Depth
		switch {
		case depth == w.opt.WeakDepth || len(rest) == 0 && w.Report != Whole:
			w.offerLeaves(n.From, n.To, depth, deleted, g)
			return
		case atNode && n.IsLeaf() && place < 3 && len(rest) > w.k-deleted:
			return // the key has ended, and too much of the pattern is left
		case atNode && n.IsLeaf() && place >= 3:
			w.offerLeaves(n.From, n.To, depth, deleted, g&(1<<depth-1))
			return
		case len(rest) == 0:
			if atNode {
				w.offerLeaves(n.From, w.trie.Ended(&n), depth+1, deleted, g)
			}
			return
		case deleted < w.k:
			w.descend(n, depth, place, rest[1:], deleted+1, g|1<<depth)
		}
		if atNode {
			if place = 0; !w.trie.Child(&n, rest[0]) {
				return
			}
		} else if !n.Allows(place, rest[0]) {
			return
		}
	}
}

// offerLeaves takes the runs whose deletions, in the first depth gaps, go with the pattern's.
func (w *foldedWalk) offerLeaves(from, to, depth, deleted int, g gaps) {
	known := uint(1)<<depth - 1
	// A deletion shares its error with one on the other side only in the same gap, or for a
	// swap in the next. One in the last gap may share it with one that the key does not show.
	near := uint(g) | ^known
	if w.Metric == editdist.Damerau {
		near |= near<<1&known | near>>1
	}
	for _, leaf := range w.leaves.Slice(from, to) {
		if w.work++; deleted+bits.OnesCount8(leaf[4]&^uint8(near)) <= w.k {
			w.offerRun(int(binary.LittleEndian.Uint32(leaf[:])), w.opt.WeakDepth+w.tree)
		}
	}
}

// offerRun offers the entries from i on that share their first symbols.
func (s *search) offerRun(i, shared int) {
	for first := i; i < s.sorted.Len(); {
		for _, e := range s.sorted.Slice(i, min(i+16, s.sorted.Len())) {
			if i > first && int(e.shared) < shared {
				return
			}
			if i++; s.suffixes || s.plausible(e) {
				s.candidates = append(s.candidates, e.id)
			}
		}
	}
}

// plausible compares a word's length and letters with the pattern's. Each error brings in
// at most one new letter and takes out at most one.
func (s *search) plausible(e entry) bool {
	excess := int(e.length) - min(len(s.symbols), math.MaxUint16)
	if s.Report != Whole {
		return max(-excess, bits.OnesCount32(s.letters&^e.letters)) <= s.k
	}
	lost, gained := bits.OnesCount32(s.letters&^e.letters), bits.OnesCount32(e.letters&^s.letters)
	return max(lost+max(excess, 0), gained+max(-excess, 0)) <= s.k
}
