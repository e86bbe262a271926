package affix

import (
	"bytes"
	"cmp"
	"iter"
	"math"
	"slices"
	"unicode/utf8"
)

// A Repeat is a string that occurs at least twice and is maximal: its occurrences are
// neither all preceded nor all followed by the same character. The two ends of the text
// count as characters unlike any other.
type Repeat struct {
	Text   []byte // part of the tree's text
	Length int    // in characters
	Count  int
	Offset int // of the first occurrence, in bytes
}

// A repeat is a Repeat in a third of the space.
type repeat struct{ offset, size, length, count int32 }

// Repeats yields the maximal repeats of at least minLength characters, longest first and
// then by offset. Text that is not valid UTF-8 is taken as bytes. Finding them takes O(n)
// time, before the sorting and whatever reading their characters takes.
func (t *Tree) Repeats(minLength int) iter.Seq[Repeat] {
	return func(yield func(Repeat) bool) {
		if t.Len() == 0 {
			return
		}
		text, found := t.Text(), t.byteRepeats(int32(min(max(minLength, 1), math.MaxInt32)))
		if t.wide && utf8.Valid(text) {
			found = wholeCharacters(text, found, max(minLength, 1))
		}
		slices.SortFunc(found, func(a, b repeat) int { return int(cmp.Or(b.length-a.length, a.offset-b.offset)) })
		for _, r := range found {
			if !yield(Repeat{slices.Clip(text[r.offset:][:r.size]), int(r.length), int(r.count), int(r.offset)}) {
				return
			}
		}
	}
}

// nestedSuffixes returns the lengths of the suffixes that have no leaf, longest first,
// by the node that the right view sees at or next below each.
func (t *Tree) nestedSuffixes() map[ref][]int32 {
	lengths := map[ref][]int32{}
	for p, _ := t.activeSuffix(); p.length > 0; p = (point{t.parent(left, p.base), p.start + 1, p.length - 1}) {
		below, _ := t.canonize(right, &p)
		below = cmp.Or(below, p.base)
		lengths[below] = append(lengths[below], p.length)
	}
	return lengths
}

// byteRepeats walks the right view bottom-up. A string is maximal on the right if it
// branches there or is a suffix, and on the left if it branches there or is a prefix.
func (t *Tree) byteRepeats(minLength int32) (found []repeat) {
	type visit struct {
		node, next    int32 // next counts the children done
		offset, count int32
	}
	nested := t.nestedSuffixes()
	report := func(v *visit, length int32, branchesLeft bool) {
		if length >= minLength && (branchesLeft || v.offset == 0) {
			found = append(found, repeat{v.offset, length, length, v.count})
		}
	}
	for stack := []visit{{offset: math.MaxInt32}}; ; {
		v := &stack[len(stack)-1]
		suffixes := nested[v.node]
		if v.node < 0 {
			v.offset, v.count = leafStart(v.node)+t.end[left], 1
		} else {
			n := t.nodes.At(v.node)
			if _, children := t.store.All(&n.edges[right]); int(v.next) < len(children) {
				v.next++
				stack = append(stack, visit{node: children[v.next-1], offset: math.MaxInt32})
				continue
			}
			if v.node == root {
				return found
			}
			if len(suffixes) > 0 && suffixes[0] == n.depth {
				v.count, suffixes = v.count+1, suffixes[1:]
			}
			report(v, n.depth, t.sees(left, v.node))
		}
		stack = stack[:len(stack)-1]
		parent := &stack[len(stack)-1]
		for _, length := range suffixes {
			v.count++
			report(v, length, int(length-t.nodes.At(parent.node).depth) <= len(t.path(right, v.node)))
		}
		parent.offset, parent.count = min(parent.offset, v.offset), parent.count+v.count
	}
}

// wholeCharacters turns the maximal repeats of the bytes into those of the characters.
// Each of the latter is one of the former without its broken ends, and of those that
// trim to the same string, one has all its occurrences.
func wholeCharacters(text []byte, found []repeat, minLength int) []repeat {
	kept := found[:0]
	for _, r := range found {
		start, end := int(r.offset), int(r.offset+r.size)
		for start < end && !utf8.RuneStart(text[start]) {
			start++
		}
		for start < end && end < len(text) && !utf8.RuneStart(text[end]) {
			end--
		}
		if length := utf8.RuneCount(text[start:end]); length >= minLength {
			kept = append(kept, repeat{int32(start), int32(end - start), int32(length), r.count})
		}
	}
	compare := func(a, b repeat) int { return bytes.Compare(text[a.offset:][:a.size], text[b.offset:][:b.size]) }
	slices.SortFunc(kept, func(a, b repeat) int { return cmp.Or(compare(a, b), int(b.count-a.count)) })
	return slices.CompactFunc(kept, func(a, b repeat) bool { return compare(a, b) == 0 })
}
