package index

import (
	"math/bits"
	"sync/atomic"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
	"github.com/approx/approx/passages/internal/finder"
)

// A gram is so many symbols in a row. Saved indexes depend on all of this file.
const gramLength = 4

// noSymbol is that of an accent.
const noSymbol = 0

// symbolOf gives all characters that a search can take for the same one the same symbol. So two strings
// of symbols are never further apart than the texts that they come from.
func symbolOf(r rune) uint16 {
	if chars.IsAccent(r) {
		return noSymbol
	}
	r = chars.Skeleton(chars.Unstroke(chars.Skeleton(r)))
	return max(uint16(r+r>>16), 1)
}

// symbolPages holds symbolOf for 256 characters at a time, once one of them has been met.
var symbolPages [(utf8.MaxRune + 1) >> 8]atomic.Pointer[[256]uint16]

func symbolPage(r rune) *[256]uint16 {
	slot := &symbolPages[r>>8]
	page := slot.Load()
	if page == nil {
		page = new([256]uint16)
		for i := range page {
			page[i] = symbolOf(r&^0xFF + rune(i))
		}
		slot.Store(page)
	}
	return page
}

// appendGrams appends the row of each gram of a text, which is in the form in which it is compared.
func appendGrams(dst []uint16, text []byte, rows int) []uint16 {
	ascii := symbolPage(0)
	var gram uint64
	for symbols := 0; len(text) > 0; {
		symbol := ascii[text[0]]
		size := 1
		if text[0] >= utf8.RuneSelf {
			var r rune
			r, size = chars.First(text)
			symbol = symbolPage(r)[byte(r)]
		}
		text = text[size:]
		if symbol == noSymbol {
			continue
		}
		gram = gram<<16 | uint64(symbol)
		symbols++
		if symbols >= gramLength {
			row, _ := bits.Mul64(gram*0x9E3779B97F4A7C15, uint64(rows))
			dst = append(dst, uint16(row))
		}
	}
	return dst
}

// appendAllGrams is appendGrams for text as it is stored, in every form that a search can give it.
// Case and accents make no difference to symbols, but typography does.
func appendAllGrams(dst []uint16, text []byte, rows int, buffer *[]byte) []uint16 {
	dst = appendGrams(dst, finder.Form{}.Apply(buffer, text), rows)
	if !flow.IsPlain(text) {
		dst = appendGrams(dst, finder.Form{IgnoreTypography: true}.Apply(buffer, text), rows)
	}
	return dst
}
