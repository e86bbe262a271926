package suffixtree

import "iter"

// Suffixes yields the suffixes of all texts in sorted order, the empty ones too, and how many
// bytes each shares with the one before: the suffix array and its common prefixes. It reads them
// off the tree, in O(log texts) time for each.
func (t *Tree) Suffixes() iter.Seq2[Position, int] {
	// A subtree, and what its first leaf shares with the leaf before.
	type subtree struct {
		top    ref
		shared int32
	}
	return func(yield func(Position, int) bool) {
		if t.Len() == 0 {
			return
		}
		var children []ref
		stack := []subtree{{top: root}}
		for len(stack) > 0 {
			next := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if next.top < 0 {
				if !yield(t.position(^next.top), int(next.shared)) {
					return
				}
				continue
			}
			depth := t.nodes.At(next.top).depth
			children = t.children(children[:0], next.top)
			for i := len(children) - 1; i > 0; i-- {
				stack = append(stack, subtree{children[i], depth})
			}
			stack = append(stack, subtree{children[0], next.shared})
		}
	}
}
