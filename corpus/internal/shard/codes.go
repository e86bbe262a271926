package shard

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A character first becomes a code: a byte that is the same for all that can be equal to it, whatever
// a search ignores. Each shard then deals the codes out to its own symbols.
const (
	codes   = 256
	dropped = -1 // in place of the code of a character that has no symbol
)

// codeOf returns a character's code. Irregular says that ignoring typography may do more to the text
// than change or drop this one character.
func codeOf(r rune) (code int, irregular bool) {
	irregular = chars.Combines(r) && !chars.IsAccent(r)
	r = chars.Skeleton(r)
	plain, hasPlainForm := flow.Plain(r)
	switch {
	case !hasPlainForm:
	case plain == "":
		return dropped, false
	case len(plain) == 1:
		r = rune(plain[0])
	default:
		irregular = true
	}
	if chars.IsAccent(r) || r < utf8.RuneSelf && isDropped(byte(r)) {
		return dropped, false
	}
	return squeeze(chars.Skeleton(chars.Unstroke(r))), irregular
}

// isDropped reports whether a character of ASCII has no symbol.
func isDropped(b byte) bool { return b <= ' ' || b == '-' }

// version1CodeOf is codeOf for a shard of version 1.
func version1CodeOf(r rune) int {
	if chars.IsAccent(r) {
		return dropped
	}
	return squeeze(chars.Skeleton(r))
}

func squeeze(r rune) int {
	if r < utf8.RuneSelf {
		return int(r)
	}
	return int(byte(r+r>>7) | 128)
}

// treeLetter makes a character of a symbol, for the error trees.
func treeLetter(symbol byte) byte { return symbol & 127 }

// A Mark is a place in some text that has yet to be read: the byte at an offset or, if Nth is positive,
// the Nth character with a symbol from there on.
type Mark struct {
	Offset int64
	Nth    int
}

// In returns the least and the greatest offset that the mark can have in text. They are the same
// unless the way to it leads over characters beyond ASCII.
func (m Mark) In(text []byte) (least, greatest int) {
	const (
		ones     = 0x0101010101010101
		highBits = 0x80 * ones
	)
	pos := int(min(m.Offset, int64(len(text))))
	left := m.Nth
	for ; pos+8 <= len(text); pos += 8 {
		word := binary.LittleEndian.Uint64(text[pos:])
		aboveSpace := word + (0x7F-' ')*ones
		notHyphen := (word ^ '-'*ones) + 0x7F*ones
		kept := bits.OnesCount64(aboveSpace & notHyphen & highBits)
		if word&highBits != 0 || kept >= left {
			break
		}
		left -= kept
	}
	for ; left > 0 && pos < len(text); pos++ {
		if text[pos] >= utf8.RuneSelf {
			return pos, len(text)
		}
		if !isDropped(text[pos]) {
			left--
		}
		if left == 0 {
			break
		}
	}
	return pos, pos
}
