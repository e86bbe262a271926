package chars

import (
	"encoding/binary"
	"sort"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/approx/approx/internal/machine/kernel"
)

// IsASCII reports whether s has no byte above 127.
func IsASCII[S ~string | ~[]byte](s S) bool {
	var seen byte
	for ; len(s) >= 8; s = s[8:] {
		seen |= s[0] | s[1] | s[2] | s[3] | s[4] | s[5] | s[6] | s[7]
	}
	for i := range len(s) {
		seen |= s[i]
	}
	return seen < utf8.RuneSelf
}

// Compose returns s in the form Composed.
func Compose(s string) string {
	if IsASCII(s) {
		return s
	}
	composed, _ := Composed.Apply([]byte(s))
	return string(composed)
}

// IsAccent reports whether r is a combining diacritical mark. The iota subscript is none, since
// its capital is a letter.
func IsAccent(r rune) bool { return 0x300 <= r && r < 0x370 && r != 0x345 }

// combines reports whether r is written apart from the character before it only in decomposed text.
func combines(r rune) bool {
	return 0x300 <= r && r < 0x370 || 0x1161 <= r && r <= 0x11C2 || r == 0x3099 || r == 0x309A
}

// Skeleton maps the characters that can be equal, whatever is ignored, to one of them.
func Skeleton(r rune) rune { return Fold(Bare(Fold(r))) }

// A Form is a way to treat accents.
type Form int

// The forms, numbered like the Accents of package editdist.
const (
	AsWritten  Form = iota
	Composed        // a character and the marks after it are in Unicode's normal form NFC
	Unaccented      // and then the accents are taken off
)

// next returns the offset of the first character that the form may change, or -1.
func (f Form) next(text []byte) int {
	for i := 0; f != AsWritten && i < len(text); {
		if f == Composed {
			skip := kernel.Best.IndexMarkLead(text[i:])
			if i += skip; skip < 0 {
				break
			}
		}
		for i+8 < len(text) && binary.LittleEndian.Uint64(text[i:])&highBits == 0 {
			i += 8
		}
		r, size := First(text[i:])
		if combines(r) || f == Unaccented && Bare(r) != r {
			return i
		}
		i += size
	}
	return -1
}

// A Shifts lists where a text and its new form get out of step: pairs of a new offset and an old.
type Shifts [][2]int

// Source returns the old offset of a character boundary in the new text.
func (s Shifts) Source(offset int) int {
	i := sort.Search(len(s), func(i int) bool { return s[i][0] > offset })
	if i > 0 {
		offset += s[i-1][1] - s[i-1][0]
	}
	if i < len(s) { // composing can make marks longer
		return min(offset, s[i][1])
	}
	return offset
}

// Apply returns text in the form, which is text itself, with nil shifts, if that is so already.
// Line ends stay as they are.
func (f Form) Apply(text []byte) (changed []byte, shifts Shifts) {
	done := 0
	for at := f.next(text); at >= 0; at = f.next(text[done:]) {
		start, end := done+at, done+at
		r, size := First(text[start:])
		if end += size; combines(r) && start > done {
			if before, size := Last(text[:start]); before != '\n' && before != '\r' && !IsInvalid(before) {
				start -= size
			}
		}
		for end < len(text) {
			if r, size = First(text[end:]); !combines(r) {
				break
			}
			end += size
		}
		if changed == nil {
			changed = make([]byte, 0, len(text))
		}
		changed = append(changed, text[done:start]...)
		first := len(changed)
		changed = f.appendCluster(changed, text[start:end])
		// The marks that are left are taken to be the cluster's last.
		_, size = utf8.DecodeRune(changed[first:])
		shifts, done = append(shifts, [2]int{first + size, max(end-len(changed)+first+size, start)}), end
		if shifts[len(shifts)-1][1]+len(changed)-first-size != end {
			shifts = append(shifts, [2]int{len(changed), end})
		}
	}
	if changed == nil {
		return text, nil
	}
	return append(changed, text[done:]...), shifts
}

func (f Form) appendCluster(dst, cluster []byte) []byte {
	composed := norm.NFC.Bytes(cluster)
	if f == Composed {
		return append(dst, composed...)
	}
	for _, r := range string(composed) {
		if !IsAccent(r) {
			dst = utf8.AppendRune(dst, Bare(r))
		}
	}
	return dst
}

// Bare returns r without its accents.
func Bare(r rune) rune {
	if r < 0xC0 || IsInvalid(r) {
		return r
	}
	var buffer [utf8.UTFMax]byte
	parts := norm.NFD.Properties(utf8.AppendRune(buffer[:0], r)).Decomposition()
	if len(parts) == 0 {
		return r
	}
	base, size := utf8.DecodeRune(parts)
	if size == len(parts) && r > 0x2200 { // a variant of another character, not an accented one
		return r
	}
	for _, mark := range string(parts[size:]) {
		if !IsAccent(mark) {
			return r
		}
	}
	return base
}
