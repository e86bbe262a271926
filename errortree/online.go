package errortree

import (
	"iter"
	"math"
	"unicode/utf8"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/suffixtree"
	"github.com/approx/approx/weaktrie"
)

// An onlineTree is a suffix tree or an affix tree of the documents.
//
// The first error tree of a text is its suffix tree, cut at the weak depth (section 5.4). So an
// online tree has done the sorting already: its leaves are the suffixes in order, and its inner
// nodes the depths at which they part. What remains is to count those in characters, not bytes.
type onlineTree interface {
	Suffixes() iter.Seq2[suffixtree.Position, int]
	MatchingStatistics(pattern []byte) []int
	Locate(pattern []byte) iter.Seq[suffixtree.Position]
}

// affixTree presents an affix tree as the tree of one document.
type affixTree struct{ *affix.Tree }

func (t affixTree) Suffixes() iter.Seq2[suffixtree.Position, int] {
	return func(yield func(suffixtree.Position, int) bool) {
		for offset, shared := range t.Tree.Suffixes() {
			if !yield(suffixtree.Position{Offset: offset}, shared) {
				return
			}
		}
	}
}

func (t affixTree) Locate(pattern []byte) iter.Seq[suffixtree.Position] {
	return func(yield func(suffixtree.Position) bool) {
		cursor := t.Cursor()
		for _, b := range pattern {
			longer, occurs := cursor.Right(b)
			if !occurs {
				return
			}
			cursor = longer
		}
		for _, offset := range cursor.Positions() {
			if !yield(suffixtree.Position{Offset: offset}) {
				return
			}
		}
	}
}

// A suffixOrder has the origins of the suffixes in the order of their bytes, and how many
// characters each shares with the one before.
type suffixOrder struct {
	origins []uint32
	shared  []uint16 // the maximum stands for any more
}

// readOrder takes from a tree the suffixes that start at a character.
func (b *base) readOrder(tree onlineTree, t *symbolText) suffixOrder {
	order := suffixOrder{make([]uint32, 0, t.len()), make([]uint16, 0, t.len())}
	originAt := t.originsByOffset(b.text.Len())
	// wholeCharacters counts those within so many bytes from an offset.
	wholeCharacters := func(offset, bytes int) uint32 { return originAt(offset+bytes) - originAt(offset) }

	previous := 0 // the offset of the last suffix that was taken
	least := 0    // the bytes that all suffixes since then share with it
	for position, shared := range tree.Suffixes() {
		least = min(least, shared)
		offset := int(b.starts.At(position.Document)) + position.Offset
		origin := originAt(offset)
		if t.offset(origin) != offset {
			continue
		}
		// The same bytes may be invalid characters in one suffix and part of a valid one in the other.
		characters := min(wholeCharacters(previous, least), wholeCharacters(offset, least))
		order.origins = append(order.origins, origin)
		order.shared = append(order.shared, uint16(min(characters, math.MaxUint16)))
		previous = offset
		least = math.MaxInt
	}
	return order
}

// originsByOffset returns the function from a byte of the text to the symbol of its character.
func (t *symbolText) originsByOffset(textLength int) func(offset int) uint32 {
	if t.offsets == nil {
		return func(offset int) uint32 { return uint32(offset) }
	}
	origins := make([]uint32, textLength)
	for origin, offset := range t.offsets {
		origins[offset] = uint32(origin)
	}
	for i := 1; i < len(origins); i++ {
		origins[i] = max(origins[i], origins[i-1])
	}
	return func(offset int) uint32 { return origins[offset] }
}

// entries returns the suffixes as the folded layout keeps them. It needs only that neighbours
// share what their entries say, so the order of bytes serves whatever the order of the symbols.
func (o suffixOrder) entries(t *symbolText) sortedStrings {
	entries := make([]entry, len(o.origins))
	for i, origin := range o.origins {
		shared := min(uint32(o.shared[i]), sortDepth)
		bothEnd := i > 0 && t.symbols[origin+shared] == 0 && t.symbols[o.origins[i-1]+shared] == 0
		if bothEnd {
			shared = sortDepth
		}
		entries[i] = entry{id: uint32(t.offset(origin)), shared: uint8(shared)}
	}
	return sortedStrings{entries, o.origins}
}

// bytesSortAsCharacters reports whether the order of the suffixes' bytes is that of their
// characters. An invalid byte breaks that: valid characters that start with it come in between.
func (b *base) bytesSortAsCharacters() bool { return utf8.Valid(b.text.All()) }

// firstLevel returns tree 0 of the full layout. The symbols must be in the order of the bytes.
func (x *Index) firstLevel(order suffixOrder) (level, error) {
	labels := unedited(order.origins)
	trie, leaves, err := weaktrie.FromSorted(x.stringsOf(labels), order.shared, x.trieDepth())
	return level{trie, labels, leaves}, err
}
