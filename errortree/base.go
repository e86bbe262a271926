package errortree

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"sort"
	"unicode/utf8"

	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/chars"
)

// base is the base set: the strings to be indexed.
//
// The tries work on symbols, one byte a character. The 254 commonest characters have their own,
// and one more stands for all others, among them those that only a pattern has.
type base struct {
	suffixes bool
	text     container.Array[byte]   // the documents, each followed by a spare byte
	starts   container.Array[uint32] // of the documents in text, and the end
	alphabet []rune                  // character i has symbol i+1
	ascii    [utf8.RuneSelf]byte
	wide     map[rune]byte

	// For the folded layout, the strings in the order of their first symbols.
	sorted container.Array[entry]
	// For the full layout, the documents as symbols, each followed by 0, and where each
	// symbol's character is in text, unless that is the same place.
	symbols []byte
	offsets []uint32
}

const maxOwnSymbols = 254

func (b *base) otherSymbol() byte { return byte(len(b.alphabet) + 1) }

func (b *base) documents() int { return b.starts.Len() - 1 }

func (b *base) document(i int) []byte {
	span := b.starts.Slice(i, i+2)
	return b.text.Slice(int(span[0]), int(span[1])-1)
}

// documentAt returns the document that a place in text belongs to.
func (b *base) documentAt(offset int) int {
	return sort.Search(b.documents(), func(i int) bool { return int(b.starts.At(i+1)) > offset })
}

func (b *base) parts(c container.Codec) {
	container.Flag(c, "suffixes", &b.suffixes)
	container.Part(c, "text", &b.text)
	container.Part(c, "starts", &b.starts)
	container.Part(c, "sorted", &b.sorted)
	container.Slice(c, "alphabet", &b.alphabet)
	if c.Opening() {
		c.Require(len(b.alphabet) <= maxOwnSymbols && b.starts.Len() > 0, "alphabet")
		b.mapAlphabet()
	}
}

func (b *base) mapAlphabet() {
	b.wide = map[rune]byte{}
	for r := range b.ascii {
		b.ascii[r] = b.otherSymbol()
	}
	for i, r := range b.alphabet {
		if r < utf8.RuneSelf {
			b.ascii[r] = byte(i + 1)
		} else {
			b.wide[r] = byte(i + 1)
		}
	}
}

func (b *base) appendSymbols(dst, text []byte) []byte {
	for len(text) > 0 {
		r, size := chars.First(text)
		if text = text[size:]; r < utf8.RuneSelf {
			dst = append(dst, b.ascii[r])
		} else {
			dst = append(dst, cmp.Or(b.wide[r], b.otherSymbol()))
		}
	}
	return dst
}

// A symbolText is the base set while it is being indexed.
type symbolText struct {
	symbols []byte   // with room to read a word at the end
	offsets []uint32 // as in base
	origins []uint32 // where each string starts in symbols
	lossy   bool     // some characters share a symbol
}

func offsetOf(offsets []uint32, at uint32) int {
	if offsets != nil {
		at = offsets[at]
	}
	return int(at)
}

// While it is built, the smallest index takes this much for each string.
const leastBytesPerString = 48

func (b *base) read(documents int, text func(int) []byte, suffixes bool, budget int64) (*symbolText, error) {
	var all []byte
	starts, ascii, counts := make([]uint32, 1, documents+1), [utf8.RuneSelf]int{}, map[rune]int{}
	for i := range documents {
		document := text(i)
		if need := int64(len(all)+len(document)) * leastBytesPerString; suffixes && need > budget {
			return nil, tooLarge(need, budget, "")
		}
		if all = append(append(all, document...), 0); len(all) >= 1<<entryBits {
			return nil, errors.New("error trees hold less than 1 GiB of text")
		}
		starts = append(starts, uint32(len(all)))
		for len(document) > 0 {
			r, size := chars.First(document)
			if document = document[size:]; r < utf8.RuneSelf {
				ascii[r]++
			} else {
				counts[r]++
			}
		}
	}
	wide := len(counts) > 0
	for r, n := range ascii {
		if n > 0 {
			counts[rune(r)] = n
		}
	}
	b.suffixes, b.text, b.starts = suffixes, container.Of(all), container.Of(starts)
	b.alphabet = slices.SortedFunc(maps.Keys(counts), func(r, s rune) int { return cmp.Or(counts[s]-counts[r], int(r-s)) })
	b.alphabet = b.alphabet[:min(len(counts), maxOwnSymbols)]
	b.mapAlphabet()

	t := &symbolText{symbols: make([]byte, 0, len(all)+8), lossy: len(counts) > maxOwnSymbols}
	for i := range documents {
		first, document := len(t.symbols), all[starts[i]:starts[i+1]-1]
		t.symbols = append(b.appendSymbols(t.symbols, document), 0)
		for at := first; at == first || suffixes && at < len(t.symbols); at++ {
			t.origins = append(t.origins, uint32(at))
		}
		for at := starts[i]; wide && at < starts[i+1]; {
			_, size := chars.First(all[at:])
			t.offsets, at = append(t.offsets, at), at+uint32(size)
		}
	}
	t.symbols = append(t.symbols, make([]byte, 8)...)
	return t, nil
}
