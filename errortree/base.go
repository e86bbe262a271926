package errortree

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
)

// base is the base set: the strings to be indexed. They are the documents or, if suffixes is set,
// all suffixes of the documents.
//
// The tries work on symbols, one byte a character. The 254 commonest characters have their own,
// and one more stands for all others, among them those that only a pattern has. No symbol is 0.
type base struct {
	suffixes bool
	text     container.Array[byte]   // the documents, each followed by a spare byte
	starts   container.Array[uint32] // of the documents in text, and the end

	alphabet    []rune // character i has symbol i+1
	asciiSymbol [utf8.RuneSelf]byte
	wideSymbol  map[rune]byte
}

const maxOwnSymbols = 254

func (b *base) otherSymbol() byte { return byte(len(b.alphabet) + 1) }

// symbolsAreExact reports whether a symbol of the text equals only that of the same character.
func (b *base) symbolsAreExact() bool { return len(b.alphabet) < maxOwnSymbols }

func (b *base) documents() int { return b.starts.Len() - 1 }

// bounds returns where a document starts and ends in text.
func (b *base) bounds(document int) (start, end int) {
	pair := b.starts.Slice(document, document+2)
	return int(pair[0]), int(pair[1]) - 1
}

func (b *base) document(i int) []byte { return b.text.Slice(b.bounds(i)) }

// documentAt returns the document that a place in text belongs to.
func (b *base) documentAt(offset int) int {
	document := sort.Search(b.documents(), func(i int) bool { return int(b.starts.At(i+1)) > offset })
	if document == b.documents() {
		b.starts.Fault("place beyond the last document")
	}
	return document
}

// While it is built, the smallest index takes this much for each byte of text.
const (
	leastForSuffixes = 48
	leastForWords    = 2 // the byte and its symbol
)

// checkLength refuses documents of so many bytes, if no trees of them could fit.
func (b *base) checkLength(length int64, opt Options) error {
	least := int64(leastForWords)
	if b.suffixes {
		least = leastForSuffixes
	}
	// The budget of the other layouts leaves out the words themselves.
	isBudgeted := b.suffixes || opt.Layout == Hashed
	if isBudgeted && length*least > opt.Memory {
		advice := fmt.Sprintf("no setting would fit more than %s of text", memory.Format(opt.Memory/least))
		return tooLarge(length*least, opt.Memory, advice)
	}
	return memory.Check("the text of the error trees", length*leastForWords)
}

// read copies the documents, unless they are too long.
func (b *base) read(documents int, document func(int) []byte, opt Options) error {
	var length int64
	for i := range documents {
		length += int64(len(document(i)))
	}
	err := b.checkLength(length, opt)
	if err != nil {
		return err
	}
	length += int64(documents)
	if length >= 1<<entryBits {
		return errors.New("error trees hold less than 1 GiB of text")
	}

	text := memory.Make[byte](int(length))[:0]
	starts := make([]uint32, 1, documents+1)
	for i := range documents {
		text = append(text, document(i)...)
		text = append(text, 0)
		starts = append(starts, uint32(len(text)))
	}
	b.text = container.Of(text)
	b.starts = container.Of(starts)
	return nil
}

// countCharacters returns how often each character occurs in the documents.
func (b *base) countCharacters() map[rune]int {
	var ascii [utf8.RuneSelf]int // several times faster than the map
	counts := map[rune]int{}
	for i := range b.documents() {
		for rest := b.document(i); len(rest) > 0; {
			r, size := chars.First(rest)
			rest = rest[size:]
			if r < utf8.RuneSelf {
				ascii[r]++
			} else {
				counts[r]++
			}
		}
	}
	for r, count := range ascii {
		if count > 0 {
			counts[rune(r)] = count
		}
	}
	return counts
}

// chooseAlphabet gives symbols to the commonest characters, and returns how many distinct ones
// there are. The commonest comes first, where a trie finds it soonest.
func (b *base) chooseAlphabet() (distinct int) {
	counts := b.countCharacters()
	commonestFirst := func(r, s rune) int { return cmp.Or(counts[s]-counts[r], int(r-s)) }
	all := slices.SortedFunc(maps.Keys(counts), commonestFirst)
	b.alphabet = all[:min(len(all), maxOwnSymbols)]
	b.mapAlphabet()
	return len(all)
}

// mapAlphabet fills the tables that lead from characters to symbols.
func (b *base) mapAlphabet() {
	b.wideSymbol = map[rune]byte{}
	for r := range b.asciiSymbol {
		b.asciiSymbol[r] = b.otherSymbol()
	}
	for i, r := range b.alphabet {
		if r < utf8.RuneSelf {
			b.asciiSymbol[r] = byte(i + 1)
		} else {
			b.wideSymbol[r] = byte(i + 1)
		}
	}
}

// firstSymbol returns the symbol and the size of the first character of text.
func (b *base) firstSymbol(text []byte) (symbol byte, size int) {
	if text[0] < utf8.RuneSelf {
		return b.asciiSymbol[text[0]], 1
	}
	r, size := chars.First(text)
	return cmp.Or(b.wideSymbol[r], b.otherSymbol()), size
}

func (b *base) appendSymbols(dst, text []byte) []byte {
	for len(text) > 0 {
		symbol, size := b.firstSymbol(text)
		dst = append(dst, symbol)
		text = text[size:]
	}
	return dst
}

// A symbolText is the documents as symbols, each followed by 0. The origin of a string is the
// place where it starts in them.
type symbolText struct {
	symbols []byte   // and then the padding
	offsets []uint32 // where each symbol's character is in the text; nil if that is the same place, or not needed
}

// The padding lets a word be read at any symbol.
const padding = 8

func (x *Index) toSymbols() symbolText {
	t := symbolText{symbols: memory.Make[byte](x.text.Len() + padding)[:0]}
	for i := range x.documents() {
		t.symbols = x.appendSymbols(t.symbols, x.document(i))
		t.symbols = append(t.symbols, 0)
	}
	needsOffsets := x.suffixes || x.opt.Layout == Full // otherwise a word is known by its number
	if needsOffsets && len(t.symbols) < x.text.Len() {
		t.offsets = x.characterOffsets(len(t.symbols))
	}
	t.symbols = append(t.symbols, make([]byte, padding)...)
	return t
}

func (b *base) characterOffsets(characters int) []uint32 {
	offsets := make([]uint32, 0, characters)
	for i := range b.documents() {
		at, end := b.bounds(i)
		for at < end {
			offsets = append(offsets, uint32(at))
			_, size := chars.First(b.text.Slice(at, end))
			at += size
		}
		offsets = append(offsets, uint32(end))
	}
	return offsets
}

func (t *symbolText) len() int { return len(t.symbols) - padding }

// offset returns the place in the text that a place in the symbols stands for.
func (t *symbolText) offset(at uint32) int {
	if t.offsets == nil {
		return int(at)
	}
	return int(t.offsets[at])
}

// origins returns that of each document, or of each suffix, the empty ones too.
func (t *symbolText) origins(suffixes bool) []uint32 {
	count := t.len()
	if !suffixes {
		count = bytes.Count(t.symbols[:t.len()], []byte{0})
	}
	origins := make([]uint32, 0, count+1) // the hashed layout adds the end
	for at := range t.len() {
		if suffixes || at == 0 || t.symbols[at-1] == 0 {
			origins = append(origins, uint32(at))
		}
	}
	return origins
}
