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

func (r repeat) in(text []byte) []byte { return slices.Clip(text[r.offset:][:r.size]) }

// Repeats yields the maximal repeats of at least minLength characters, longest first and
// then by offset. Text that is not valid UTF-8 is taken as bytes. Finding them takes O(n)
// time, before the sorting and whatever reading their characters takes.
func (t *Tree) Repeats(minLength int) iter.Seq[Repeat] {
	return func(yield func(Repeat) bool) {
		if t.Len() == 0 {
			return
		}
		text := t.Text()
		shortest := min(max(minLength, 1), math.MaxInt32)
		found := t.byteRepeats(int32(shortest))
		if t.wide && utf8.Valid(text) {
			found = wholeCharacters(text, found, shortest)
		}
		slices.SortFunc(found, longestFirst)
		for _, r := range found {
			if !yield(Repeat{r.in(text), int(r.length), int(r.count), int(r.offset)}) {
				return
			}
		}
	}
}

// longestFirst is no closure, since inside an iterator the compiler made each comparison allocate.
func longestFirst(a, b repeat) int { return int(cmp.Or(b.length-a.length, a.offset-b.offset)) }

// nestedSuffixes returns the lengths of the suffixes that have no leaf, longest first,
// by the node that the right view sees at or next below each.
func (t *Tree) nestedSuffixes() map[ref][]int32 {
	lengths := map[ref][]int32{}
	suffix, _ := t.activeSuffix()
	for suffix.length > 0 {
		below, _ := t.canonize(right, &suffix)
		below = cmp.Or(below, suffix.base)
		lengths[below] = append(lengths[below], suffix.length)
		suffix = t.withoutFirst(right, suffix)
	}
	return lengths
}

// A visit is a node on the way down, and what has been found below it so far.
type visit struct {
	node          ref
	childrenDone  int32
	offset, count int32 // the first occurrence, and how many there are
}

// A repeatFinder walks the right view bottom-up. A string is maximal on the right if it
// branches there or is a suffix, and on the left if it branches there or is a prefix.
type repeatFinder struct {
	*Tree
	minLength int32
	nested    map[ref][]int32
	found     []repeat
}

// mostRepeats bounds their number by that of the strings which are maximal on the right.
func (t *Tree) mostRepeats(minLength int32) int {
	most := int(max(t.active[right].length-minLength+1, 0)) // the suffixes that occur twice
	for r := range t.nodes.Len() {
		if t.nodes.At(r).depth >= minLength && t.sees(right, r) {
			most++
		}
	}
	return most
}

// byteRepeats returns the maximal repeats of the text's bytes.
func (t *Tree) byteRepeats(minLength int32) []repeat {
	finder := repeatFinder{Tree: t, minLength: minLength, nested: t.nestedSuffixes()}
	finder.found = make([]repeat, 0, t.mostRepeats(minLength)) // growing it would raise the peak of memory
	stack := []visit{{node: root, offset: math.MaxInt32}}
	for {
		top := &stack[len(stack)-1]
		if top.node >= 0 {
			children := t.children(right, top.node)
			if int(top.childrenDone) < len(children) {
				next := children[top.childrenDone]
				top.childrenDone++
				stack = append(stack, visit{node: next, offset: math.MaxInt32})
				continue
			}
		}
		if top.node == root {
			return finder.found
		}
		stack = stack[:len(stack)-1]
		finder.leave(top, &stack[len(stack)-1])
	}
}

// leave reports a node whose children are done, then the suffixes on the edge above it, and adds
// their occurrences to the parent's.
func (f *repeatFinder) leave(v, parent *visit) {
	suffixes := f.nested[v.node]
	if v.node < 0 {
		v.offset = leafStart(v.node) + f.end[left]
		v.count = 1
	} else {
		depth := f.nodes.At(v.node).depth
		if len(suffixes) > 0 && suffixes[0] == depth { // the node is a suffix itself
			v.count++
			suffixes = suffixes[1:]
		}
		f.report(v, depth, f.sees(left, v.node))
	}
	for _, length := range suffixes {
		v.count++
		isHiddenNode := int(length-f.nodes.At(parent.node).depth) <= len(f.path(right, v.node))
		f.report(v, length, isHiddenNode)
	}
	parent.offset = min(parent.offset, v.offset)
	parent.count += v.count
}

// report keeps a string that is maximal on the right, if it is so on the left and long enough.
func (f *repeatFinder) report(v *visit, length int32, branchesLeft bool) {
	if length >= f.minLength && (branchesLeft || v.offset == 0) {
		f.found = append(f.found, repeat{v.offset, length, length, v.count})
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
		length := utf8.RuneCount(text[start:end])
		if length >= minLength {
			kept = append(kept, repeat{int32(start), int32(end - start), int32(length), r.count})
		}
	}
	compare := func(a, b repeat) int { return bytes.Compare(a.in(text), b.in(text)) }
	slices.SortFunc(kept, func(a, b repeat) int { return cmp.Or(compare(a, b), int(b.count-a.count)) })
	return slices.CompactFunc(kept, func(a, b repeat) bool { return compare(a, b) == 0 })
}
