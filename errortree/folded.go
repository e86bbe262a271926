package errortree

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/weaktrie"
)

// If two strings are within k errors, deleting at most k characters from each makes them equal:
// a substitution or a swap is one deletion on either side. So the first l symbols of what is
// left, the key, can be reached from both. Error tree j holds the keys that take j deletions
// from a string. They depend only on its first l+j symbols, so a leaf stands for a whole run of
// the sorted strings. The trees share one trie, which lets one walk serve them all.
type foldedTrees struct {
	trie   weaktrie.Trie
	leaves container.Array[foldedLeaf]
}

// A foldedLeaf has the first entry of its run in 30 bits and its tree in two, and then the gaps of
// the key that the deletions fell into.
type foldedLeaf [5]byte

const entryBits = 30

func newFoldedLeaf(entry, tree int, g gaps) (leaf foldedLeaf) {
	binary.LittleEndian.PutUint32(leaf[:], uint32(tree)<<entryBits|uint32(entry))
	leaf[4] = byte(g)
	return leaf
}

func (l *foldedLeaf) run() (entry, tree int) {
	word := binary.LittleEndian.Uint32(l[:])
	return int(word & (1<<entryBits - 1)), int(word >> entryBits)
}

// gaps has bit i if something was deleted just before symbol i of a key, or before its end.
type gaps uint8

// An entry is an indexed string, with enough about it to judge most candidates unread.
type entry struct {
	id      uint32   // the word's number, or the suffix's place in text
	letters uint32   // a bit for each symbol of a word, modulo 32
	shared  uint8    // leading symbols in common with the entry before, as far as that matters
	length  uint8    // of a word; the maximum stands for any more
	symbols [14]byte // the start of a word, which is all of most
}

func (t *foldedTrees) parts(c container.Codec) {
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
		return broadword.Symbols(t.symbols, int(t.origins[i])+pos)
	}}, depth)
	entries, origins = make([]entry, len(leaves)), make([]uint32, len(leaves))
	for i, leaf := range leaves {
		e, at := &entries[i], t.origins[leaf.String]
		s := t.symbols[at:]
		if origins[i], e.id = at, leaf.String; x.suffixes {
			e.id = uint32(offsetOf(t.offsets, at))
		} else {
			n := bytes.IndexByte(s, 0)
			e.letters, e.length = letters(s[:n]), uint8(min(n, math.MaxUint8))
			copy(e.symbols[:], s[:n])
		}
		for before := t.symbols[origins[max(i-1, 0)]:]; i > 0 && e.shared < depth && s[e.shared] == before[e.shared]; e.shared++ {
			if s[e.shared] == 0 {
				e.shared = depth - 1
			}
		}
	}
	return entries, origins, err
}

func (x *Index) buildFolded(t *symbolText) error {
	entries, origins, err := x.sortStrings(t)
	if err != nil {
		return err
	}
	need := predictFolded(entries, x.opt.Errors, x.opt.WeakDepth)
	if need > x.opt.Memory {
		return tooLarge(need, x.opt.Memory, adviseFolded(entries, x.opt))
	}
	x.sorted = container.Of(entries)
	most := need / foldedLeafBytes
	d := deleter{depth: x.opt.WeakDepth, keys: memory.Make[uint64](int(most))[:0], leaves: memory.Make[foldedLeaf](int(most))[:0]}
	for d.tree = range x.opt.Errors + 1 {
		for d.entry = range entries {
			if int(entries[d.entry].shared) < d.depth+d.tree {
				d.generate(t.symbols[origins[d.entry]:], 0, 0, d.tree, 0)
			}
		}
	}
	trie, order, err := weaktrie.New(weaktrie.Strings{Len: len(d.keys), Word: func(i, _ int) uint64 { return d.keys[i] }}, d.depth)
	if err != nil {
		return err
	}
	leaves := memory.Make[foldedLeaf](len(order))
	for i, leaf := range order {
		leaves[i] = d.leaves[leaf.String]
	}
	x.folded = foldedTrees{*trie, container.Of(leaves)}
	return nil
}

type deleter struct {
	depth       int
	entry, tree int
	keys        []uint64
	leaves      []foldedLeaf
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
		d.keys, d.leaves = append(d.keys, key), append(d.leaves, newFoldedLeaf(d.entry, d.tree, g))
	}
}
