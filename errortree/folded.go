package errortree

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/weaktrie"
)

// foldedTrees are the error trees with deletions only.
//
// If two strings are within k errors, deleting at most k characters from each makes them equal:
// a substitution or a swap is one deletion on either side. So the first l symbols of what is
// left, the key, can be reached from both. Error tree j holds the keys that take j deletions
// from a string. They depend only on its first l+j symbols, so a leaf stands for a whole run of
// the sorted strings. The trees share one trie, which lets one walk serve them all.
type foldedTrees struct {
	sorted container.Array[entry] // the strings, in the order of their first symbols
	trie   weaktrie.Trie
	leaves container.Array[foldedLeaf]
}

// An entry is an indexed string, with enough about it to decide most candidates unread.
type entry struct {
	id      uint32   // the word's number, or the suffix's place in text
	letters uint32   // a bit for each symbol of a word, modulo 32
	shared  uint8    // leading symbols in common with the entry before, up to sortDepth
	length  uint8    // of a word; the maximum stands for any more
	symbols [14]byte // the start of a word, which is all of most
}

// No key depends on more symbols of a string than this.
const sortDepth = maxFoldedDepth + MaxErrors

// A foldedLeaf has the first entry of its run in 30 bits, its tree in two, and then its gaps.
type foldedLeaf [5]byte

const entryBits = 30

// gaps has bit i if something was deleted just before symbol i of a key, or before its end.
type gaps uint8

func newFoldedLeaf(entry, tree int, g gaps) (leaf foldedLeaf) {
	binary.LittleEndian.PutUint32(leaf[:], uint32(tree)<<entryBits|uint32(entry))
	leaf[4] = byte(g)
	return leaf
}

func (l *foldedLeaf) run() (entry, tree int) {
	word := binary.LittleEndian.Uint32(l[:])
	return int(word & (1<<entryBits - 1)), int(word >> entryBits)
}

func (l *foldedLeaf) gaps() gaps { return gaps(l[4]) }

func letterSet(symbols []byte) (set uint32) {
	for _, s := range symbols {
		set |= 1 << (s % 32)
	}
	return set
}

// sortedStrings are the entries in order, and the origin of each.
type sortedStrings struct {
	entries []entry
	origins []uint32
}

// sortStrings orders the strings by their first sortDepth symbols.
func (x *Index) sortStrings(t *symbolText) (sortedStrings, error) {
	origins := t.origins(x.suffixes)
	word := func(i, pos int) uint64 { return broadword.Symbols(t.symbols, int(origins[i])+pos) }
	_, leaves, err := weaktrie.New(weaktrie.Strings{Len: len(origins), Word: word}, sortDepth)
	if err != nil {
		return sortedStrings{}, err
	}
	sorted := sortedStrings{make([]entry, len(leaves)), make([]uint32, len(leaves))}
	for i, leaf := range leaves {
		origin := origins[leaf.String]
		sorted.origins[i] = origin
		if x.suffixes {
			sorted.entries[i] = entry{id: uint32(t.offset(origin))}
		} else {
			sorted.entries[i] = wordEntry(leaf.String, t.symbols[origin:])
		}
		if i > 0 {
			sorted.entries[i].shared = sharedSymbols(t.symbols[sorted.origins[i-1]:], t.symbols[origin:])
		}
	}
	return sorted, nil
}

// wordEntry describes the word that symbols start with.
func wordEntry(id uint32, symbols []byte) entry {
	word := symbols[:bytes.IndexByte(symbols, 0)]
	e := entry{id: id, letters: letterSet(word), length: uint8(min(len(word), math.MaxUint8))}
	copy(e.symbols[:], word)
	return e
}

// sharedSymbols compares two strings that end in 0. Equal ones share the most, however short.
func sharedSymbols(a, b []byte) uint8 {
	for i := range uint8(sortDepth) {
		if a[i] != b[i] {
			return i
		}
		if a[i] == 0 {
			break
		}
	}
	return sortDepth
}

// buildFolded makes the keys of every run, and sorts them into a trie.
func (x *Index) buildFolded(t *symbolText, sorted sortedStrings) error {
	need := predictFolded(sorted.entries, x.opt.Errors, x.opt.WeakDepth)
	if need > x.opt.Memory {
		return tooLarge(need, x.opt.Memory, adviseFolded(sorted.entries, x.opt))
	}
	most := int(need / foldedLeafBytes)
	maker := keyMaker{
		depth:  x.opt.WeakDepth,
		keys:   memory.Make[uint64](most)[:0],
		leaves: memory.Make[foldedLeaf](most)[:0],
	}
	for tree := range x.opt.Errors + 1 {
		maker.addTree(tree, t, sorted)
	}

	word := func(i, _ int) uint64 { return maker.keys[i] }
	trie, order, err := weaktrie.New(weaktrie.Strings{Len: len(maker.keys), Word: word}, maker.depth)
	if err != nil {
		return err
	}
	leaves := memory.Make[foldedLeaf](len(order))
	for i, leaf := range order {
		leaves[i] = maker.leaves[leaf.String]
	}
	x.folded = foldedTrees{container.Of(sorted.entries), *trie, container.Of(leaves)}
	if !x.suffixes && isCrowded(sorted.entries, maker.depth) {
		opt := Options{Errors: x.opt.Errors, Metric: editdist.Damerau, Memory: x.opt.Memory - need}
		x.hashed, _ = newHashed(t, opt) // if they do not fit, the folded trees still answer
	}
	return nil
}

// isCrowded reports whether so many words agree down to the weak depth that looking one of them up
// would, on average, read a good part of the list.
func isCrowded(entries []entry, depth int) bool {
	const fewest, share = 256, 50
	var met, runLength int64 // met counts the pairs within runs
	for i := range entries {
		if int(entries[i].shared) < depth {
			runLength = 0
		}
		met += 2 * runLength
		runLength++
	}
	words := int64(len(entries))
	return met > words*max(fewest, words/share)
}

// A keyMaker collects keys, and beside each its leaf.
type keyMaker struct {
	depth       int
	entry, tree int // that it is at
	keys        []uint64
	leaves      []foldedLeaf
}

// addTree adds the keys that take as many deletions as the tree's number.
func (m *keyMaker) addTree(tree int, t *symbolText, sorted sortedStrings) {
	m.tree = tree
	for i := range sorted.entries {
		startsRun := int(sorted.entries[i].shared) < m.depth+tree
		if startsRun {
			m.entry = i
			m.addKeys(t.symbols[sorted.origins[i]:], 0, 0, tree, 0)
		}
	}
}

// addKeys adds each key that continues one of some length with exactly so many deletions from rest.
func (m *keyMaker) addKeys(rest []byte, key uint64, length, deletions int, g gaps) {
	for length < m.depth && rest[0] != 0 {
		if deletions > 0 {
			m.addKeys(rest[1:], key, length, deletions-1, g|1<<length)
		}
		key |= uint64(rest[0]) << (56 - 8*length)
		rest = rest[1:]
		length++
	}
	if deletions == 0 {
		m.keys = append(m.keys, key)
		m.leaves = append(m.leaves, newFoldedLeaf(m.entry, m.tree, g))
	}
}
