package affix

import (
	"iter"
	"slices"
)

// Suffixes yields the offsets of the text's suffixes in sorted order, the empty one first, and how
// many bytes each shares with the one before: the suffix array and its common prefixes. It reads
// them off the tree, in O(1) time for each.
func (t *Tree) Suffixes() iter.Seq2[int, int] {
	// A subtree, and what its first suffix shares with the one before.
	type subtree struct {
		top    ref
		shared int32
	}
	return func(yield func(offset, shared int) bool) {
		if !yield(t.Len(), 0) || t.Len() == 0 {
			return
		}
		nested := t.nestedSuffixes()
		stack := []subtree{{top: root}}
		for len(stack) > 0 {
			next := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			// The suffixes that end on the edge are prefixes of all below it, so they come first.
			for _, length := range slices.Backward(nested[next.top]) {
				if !yield(t.Len()-int(length), int(next.shared)) {
					return
				}
				next.shared = length
			}
			if next.top < 0 {
				if !yield(int(leafStart(next.top)+t.end[left]), int(next.shared)) {
					return
				}
				continue
			}
			depth := t.nodes.At(next.top).depth
			children := t.children(right, next.top)
			for i := len(children) - 1; i > 0; i-- {
				stack = append(stack, subtree{children[i], depth})
			}
			stack = append(stack, subtree{children[0], next.shared})
		}
	}
}
