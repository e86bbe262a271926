package chars

import (
	"sort"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/approx/approx/internal/machine/kernel"
)

// Compose returns s in the form Composed.
func Compose(s string) string {
	if IsASCII(s) {
		return s
	}
	composed, _ := Composed.Apply([]byte(s))
	return string(composed)
}

// A Form is a way to treat accents.
type Form int

// The forms, numbered like the Accents of package editdist.
const (
	AsWritten  Form = iota
	Composed        // a character and the marks after it are in Unicode's normal form NFC
	Unaccented      // and then accents and strokes are taken off
)

// next returns the offset of the first character that the form may change, or -1.
func (f Form) next(text []byte) int {
	const shortLine = 256 // too short to gain from vectors
	if f == AsWritten || len(text) < shortLine && IsASCII(text) {
		return -1
	}
	for i := 0; i < len(text); {
		if f == Composed {
			skip := kernel.Best.IndexMarkLead(text[i:])
			if skip < 0 {
				break
			}
			i += skip
		}
		for i+8 < len(text) && eightASCII(text[i:]) {
			i += 8
		}
		r, size := First(text[i:])
		if Combines(r) || f == Unaccented && Unstroke(Bare(r)) != r {
			return i
		}
		i += size
	}
	return -1
}

// A Shifts lists where a text and its new form get out of step.
type Shifts []shift

// A shift is the offsets of one place in the new form and in the old.
type shift struct{ changed, source int }

// Source returns the old offset of a character boundary in the new text.
func (s Shifts) Source(offset int) int {
	next := sort.Search(len(s), func(i int) bool { return s[i].changed > offset })
	if next > 0 {
		offset += s[next-1].source - s[next-1].changed
	}
	if next < len(s) { // composing can make marks longer
		return min(offset, s[next].source)
	}
	return offset
}

// Apply returns text in the form, which is text itself, with nil shifts, if that is so already.
// Line ends stay as they are.
func (f Form) Apply(text []byte) (changed []byte, shifts Shifts) {
	done := 0 // text[:done] is in changed
	for {
		rest := text[done:]
		at := f.next(rest)
		if at < 0 {
			break
		}
		if changed == nil {
			changed = make([]byte, 0, len(text))
		}
		start, end := clusterAt(rest, at)
		changed = append(changed, rest[:start]...)
		first := len(changed)
		changed = f.appendCluster(changed, rest[start:end])
		shifts = shifts.addCluster(changed, first, done+start, done+end)
		done += end
	}
	if changed == nil {
		return text, nil
	}
	return append(changed, text[done:]...), shifts
}

// clusterAt returns the span of the base character and the marks to which the character at an offset belongs.
func clusterAt(text []byte, at int) (start, end int) {
	r, size := First(text[at:])
	start = at
	end = at + size
	if Combines(r) && at > 0 {
		base, size := Last(text[:at])
		if !InLineEnd(base) && !IsInvalid(base) {
			start -= size
		}
	}
	for end < len(text) {
		mark, size := First(text[end:])
		if !Combines(mark) {
			break
		}
		end += size
	}
	return start, end
}

// addCluster records that changed[first:] came from the source's bytes from start to end.
func (s Shifts) addCluster(changed []byte, first, start, end int) Shifts {
	// The marks that are left are taken to be the cluster's last.
	_, baseSize := utf8.DecodeRune(changed[first:])
	marks := len(changed) - first - baseSize
	if end-marks >= start {
		return append(s, shift{first + baseSize, end - marks})
	}
	return append(s, shift{first + baseSize, start}, shift{len(changed), end})
}

func (f Form) appendCluster(dst, cluster []byte) []byte {
	composed := norm.NFC.Bytes(cluster)
	if f == Composed {
		return append(dst, composed...)
	}
	for _, r := range string(composed) {
		if !IsAccent(r) {
			dst = utf8.AppendRune(dst, Unstroke(Bare(r)))
		}
	}
	return dst
}
