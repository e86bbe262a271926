package affix

import (
	"cmp"
	"iter"

	"github.com/approx/approx/internal/match/scheme"
)

// Cursor returns the cursor of the empty string.
func (t *Tree) Cursor() Cursor { return Cursor{form: online{t}} }

// online is the tree as a form. A locus has the canonical base in each view, and in place
// of a size where one occurrence starts.
type online struct{ *Tree }

func (online) Root() scheme.Locus { return scheme.Locus{} }

func (online) Prefetch([]uint32, view) {}

// below returns the node that a view sees at or next below a locus.
func (t online) below(v view, l scheme.Locus) ref {
	length := int32(l.Length)
	p := point{base: ref(l.At[v]), start: mirror(v, int32(l.Size), length), length: length}
	below, _ := t.canonize(v, &p)
	return cmp.Or(below, p.base)
}

func (t online) Extend(dst []scheme.Branch, l *scheme.Locus, v view, want uint64) []scheme.Branch {
	if t.Len() == 0 {
		return dst
	}
	// Within an edge there is one way on, and at a node there is one for each child.
	next := []ref{t.below(v, *l)}
	if next[0] == ref(l.At[v]) {
		next = t.children(v, next[0])
	}
	length := int32(l.Length)
	for _, r := range next {
		start, depth := t.label(v, r)
		if depth == length { // the text ends
			continue
		}
		symbol := t.at(v, start+length)
		if !isWanted(want, symbol) {
			continue
		}
		longer := scheme.Locus{At: l.At, Length: l.Length + 1, Size: uint32(mirror(v, start, length+1))}
		if r > 0 && depth == length+1 {
			longer.At[v] = uint32(r)
		}
		other := opposite(v)
		base, _ := t.climb(other, ref(l.At[other]), symbol)
		longer.At[other] = uint32(base)
		dst = append(dst, scheme.Branch{Locus: longer, Symbol: symbol})
	}
	return dst
}

func (t online) count(l scheme.Locus) (n int) {
	for range t.positions(l) {
		n++
	}
	return n
}

// positions yields the leaves below a locus, and the occurrences that have no leaf because
// they lie in the active suffix. That suffix is a copy of earlier text, so each of those
// is a fixed distance after another occurrence.
func (t online) positions(l scheme.Locus) iter.Seq[int] {
	return func(yield func(int) bool) {
		if l.Length == 0 {
			for pos := range t.Len() + 1 {
				if !yield(pos) {
					return
				}
			}
			return
		}
		source, shift := t.activeSource()
		stack := []ref{t.below(right, l)}
		for len(stack) > 0 {
			r := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if r >= 0 {
				stack = append(stack, t.children(right, r)...)
				continue
			}
			for pos := leafStart(r); pos+int32(l.Length) <= t.end[right]; pos += shift {
				if !yield(int(pos + t.end[left])) {
					return
				}
				if pos < source { // it is not in the part that was copied
					break
				}
			}
		}
	}
}

// activeSuffix returns the right view's active point, canonical, and the node below it.
func (t *Tree) activeSuffix() (p point, below ref) {
	p = t.active[right]
	p.start = t.end[right] - p.length
	below, _ = t.canonize(right, &p)
	return p, below
}

// activeSource returns an earlier occurrence of the active suffix, and how much earlier.
func (t *Tree) activeSource() (start, shift int32) {
	p, below := t.activeSuffix()
	if below == 0 {
		below = t.children(right, p.base)[0]
	}
	start, _ = t.label(right, below)
	return start, p.start - start
}

// MatchingStatistics returns, for each offset of pattern, the length of the longest string
// that starts there and occurs in the text. It takes O(m) time.
func (t *Tree) MatchingStatistics(pattern []byte) []int {
	lengths := make([]int, len(pattern))
	if t.Len() == 0 {
		return lengths
	}
	var matched point // a prefix of pattern[i:]
	for i := range pattern {
		matched = t.matchOn(matched, pattern[i:])
		lengths[i] = int(matched.length)
		if matched.length > 0 {
			matched = t.withoutFirst(right, matched)
		}
	}
	return lengths
}

// matchOn returns the longest prefix of pattern that occurs, canonical, given a shorter one.
func (t *Tree) matchOn(p point, pattern []byte) point {
	for {
		below, _ := t.canonize(right, &p)
		if int(p.length) == len(pattern) {
			return p
		}
		next := pattern[p.length]
		if below == 0 {
			below = t.child(right, p.base, next)
		}
		if below == 0 {
			return p
		}
		start, depth := t.label(right, below)
		if depth == p.length || t.at(right, start+p.length) != next {
			return p
		}
		p.start = start
		p.length++
	}
}
