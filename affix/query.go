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

func (online) Prefetch(*scheme.Locus, view) {}

// below returns the node that a view sees at or next below a locus.
func (t online) below(v view, l scheme.Locus) ref {
	p := point{ref(l.At[v]), mirror(v, int32(l.Size), int32(l.Length)), int32(l.Length)}
	if below, _ := t.canonize(v, &p); below != 0 {
		return below
	}
	return p.base
}

func (t online) Extend(dst []scheme.Branch, l *scheme.Locus, v view, want uint64) []scheme.Branch {
	if t.Len() == 0 {
		return dst
	}
	length, next := int32(l.Length), []ref{t.below(v, *l)}
	if next[0] == ref(l.At[v]) {
		_, next = t.store.All(&t.nodes.At(next[0]).edges[v])
	}
	for _, r := range next {
		start, depth := t.label(v, r)
		if depth == length || want>>(t.at(v, start+length)%64)&1 == 0 {
			continue
		}
		b := scheme.Branch{Locus: *l, Symbol: t.at(v, start+length)}
		b.Length, b.Size = l.Length+1, uint32(mirror(v, start, length+1))
		if r > 0 && depth == length+1 {
			b.At[v] = uint32(r)
		}
		base, _ := t.climb(opposite(v), ref(l.At[opposite(v)]), b.Symbol)
		b.At[opposite(v)] = uint32(base)
		dst = append(dst, b)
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
			for pos := 0; pos <= t.Len() && yield(pos); {
				pos++
			}
			return
		}
		source, shift := t.activeSource()
		for stack := []ref{t.below(right, l)}; len(stack) > 0; {
			r := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; r >= 0 {
				_, children := t.store.All(&t.nodes.At(r).edges[right])
				stack = append(stack, children...)
				continue
			}
			for pos := leafStart(r); pos+int32(l.Length) <= t.end[right]; pos += shift {
				if !yield(int(pos + t.end[left])) {
					return
				}
				if pos < source {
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
		_, children := t.store.All(&t.nodes.At(p.base).edges[right])
		below = children[0]
	}
	start, _ = t.label(right, below)
	return start, p.start - start
}

// MatchingStatistics returns, for each offset of pattern, the length of the longest string
// that starts there and occurs in the text. It takes O(m) time.
func (t *Tree) MatchingStatistics(pattern []byte) []int {
	lengths := make([]int, len(pattern))
	var p point
	for i := 0; i < len(pattern) && t.Len() > 0; i++ {
		for {
			below, _ := t.canonize(right, &p)
			if i+int(p.length) == len(pattern) {
				break
			}
			c := pattern[i+int(p.length)]
			if below = cmp.Or(below, t.child(right, p.base, c)); below == 0 {
				break
			}
			start, depth := t.label(right, below)
			if depth == p.length || t.at(right, start+p.length) != c {
				break
			}
			p.start, p.length = start, p.length+1
		}
		if lengths[i] = int(p.length); p.length > 0 {
			p = point{t.parent(left, p.base), p.start + 1, p.length - 1}
		}
	}
	return lengths
}
