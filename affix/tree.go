// Package affix indexes a text so that a match can grow at both ends.
//
// A Tree is the compact affix tree: the suffix tree of a text and that of its reverse in
// one, where the suffix links of each are the edges of the other. It is built online, by
// appending and prepending in any order, in amortised O(1) time a byte (Maaß 2006,
// chapter 3), and can be searched between any two insertions. It takes about 55 bytes for
// each byte of DNA, 65 for prose, and at most about 150.
//
// An Index is its compressed static form, with the same cursor and the same search.
package affix

import (
	"fmt"

	"github.com/approx/approx/internal/index/nodes"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/scheme"
)

// Everything here is symmetric, so it is written once, for a view. The right view reads
// the text forwards and is its suffix tree. The left view reads it backwards, and calls
// position p by the name ^p.
//
// The nodes are the root, the substrings that branch to the right or to the left, and the
// suffixes and prefixes that occur only once. Every node is in both views, but a view
// sees only those that branch, or are leaves, in its own direction. The rest lie hidden
// on its edges, and two facts keep them out of the way:
//
//   - If a string branches to the left, so do its prefixes. The inner nodes hidden on an
//     edge therefore start one byte below its top and follow without a gap. They form a
//     path: an array that is skipped, indexed and split in O(1).
//   - The other view's leaves all lie, without a gap, at the bottom of the edge to the
//     whole text. Their positions say all there is to say, so they take no node.
//
// A node that one view sees has its parent in the other view exactly one byte above it.
// That is its suffix link.
type view = scheme.Side

const (
	right = scheme.Right
	left  = scheme.Left
)

func opposite(v view) view { return v ^ 1 }

// A ref is an inner node's index or, if negative, a leaf of the view at hand.
type ref = int32

const root ref = 0

// leaf returns the leaf of the suffix at a position, which may be negative. The positions
// 0, −1, 1, −2 and so on are the leaves −1, −2, −3, −4.
func leaf(pos int32) ref { return ^(pos<<1 ^ pos>>31) }

// leafStart undoes leaf.
func leafStart(r ref) int32 { return ^r>>1 ^ -(^r & 1) }

// A node is an inner node.
type node struct {
	start, depth int32 // of one occurrence, in the right view
	// Where a view sees the node: its edges lead to the next nodes that the view sees, and up
	// is as Tree.up says. Where it is hidden: its one child and its parent, seen or not.
	edges [2]nodes.Edges
	up    [2]int32
}

// A point is the string of the given length that starts at start, and an inner node
// above it that the view sees. It is canonical if no deeper node would do.
type point struct {
	base          ref
	start, length int32
}

// A Tree is empty when zero. Queries may run concurrently, but not with Append or Prepend.
type Tree struct {
	buffer []byte   // the text, with room at both ends
	origin int32    // the index in buffer of position 0
	end    [2]int32 // of the text in each view; it starts at minus the other's end
	wide   bool     // the text is not ASCII

	nodes  nodes.Array[node]
	leafUp [2][2]nodes.Array[int32] // by view and the sign of the position
	store  nodes.Store
	paths  paths

	active [2]point // the longest suffix that occurs twice; not always canonical
	fresh  []freshNode
	steps  int // the work of building: loop turns of every kind
}

const (
	maxBytes     = 1 << 29
	bytesPerByte = 150
)

// Append adds text at the right end. It refuses if memory might run out, or the tree
// would hold over 2²⁹ bytes.
func (t *Tree) Append(text ...byte) error { return t.grow(right, text) }

// Prepend adds text at the left end, so that the tree's text then begins with it.
func (t *Tree) Prepend(text ...byte) error { return t.grow(left, text) }

func (t *Tree) grow(v view, text []byte) error {
	total := t.Len() + len(text)
	if total > maxBytes {
		return fmt.Errorf("an affix tree holds at most %s of text, not %s",
			memory.Format(maxBytes), memory.Format(int64(total)))
	}
	err := t.reserve(v, int32(len(text)))
	if err != nil {
		return err
	}
	for i, c := range text {
		if v == left {
			c = text[len(text)-1-i]
		}
		t.extend(v, c)
	}
	return nil
}

// reserve makes room in the buffer for n more bytes, and checks the memory whenever it has to.
func (t *Tree) reserve(v view, n int32) error {
	room := [2]int32{right: int32(len(t.buffer)) - t.origin - t.end[right], left: t.origin - t.end[left]}
	if room[v] >= n {
		return nil
	}
	room[v] = max(n, int32(t.Len()/4))
	err := memory.Check("the affix tree", int64(room[v])*bytesPerByte)
	if err != nil {
		return err
	}
	buffer := make([]byte, int(room[left])+t.Len()+int(room[right]))
	copy(buffer[room[left]:], t.Text())
	t.buffer = buffer
	t.origin = room[left] + t.end[left]
	if t.nodes.Len() == 0 {
		t.nodes.Append(node{})
	}
	return nil
}

// Len returns the length of the text.
func (t *Tree) Len() int { return int(t.end[left] + t.end[right]) }

// Text returns the text. It must not be changed.
func (t *Tree) Text() []byte {
	end := t.origin + t.end[right]
	return t.buffer[t.origin-t.end[left] : end : end]
}

// Size returns the bytes that the tree takes, its text included.
func (t *Tree) Size() int64 {
	size := len(t.buffer) + t.nodes.Size() + t.store.Size() + t.paths.size()
	for _, halves := range t.leafUp {
		size += halves[0].Size() + halves[1].Size()
	}
	return int64(size)
}

// index returns where in the buffer a position of a view is.
func (t *Tree) index(v view, pos int32) int32 { return t.origin + (pos ^ -int32(v)) }

func (t *Tree) at(v view, pos int32) byte { return t.buffer[t.index(v, pos)] }

// label returns where a node's label starts in a view, and its length.
func (t *Tree) label(v view, r ref) (start, depth int32) {
	if r < 0 {
		return leafStart(r), t.end[v] - leafStart(r)
	}
	n := t.nodes.At(r)
	return mirror(v, n.start, n.depth), n.depth
}

// mirror converts where a string starts from the right view to view v, or back.
func mirror(v view, start, length int32) int32 {
	if v == left {
		return -start - length
	}
	return start
}

// sees reports whether a view sees an inner node.
func (t *Tree) sees(v view, r ref) bool { return r == root || t.nodes.At(r).edges[v].Branches() }

// child follows an edge of an inner node, or returns 0.
func (t *Tree) child(v view, r ref, key byte) ref { return t.store.Get(&t.nodes.At(r).edges[v], key) }

// children returns those of an inner node, in order. They are valid until the tree grows.
func (t *Tree) children(v view, r ref) []ref {
	_, children := t.store.All(&t.nodes.At(r).edges[v])
	return children
}

// canonize moves a point's base down as far as it goes. It returns the node at the bottom
// of the point's edge, or 0 if the point is its base, and the number of edges passed.
func (t *Tree) canonize(v view, p *point) (below ref, passed int) {
	n := t.nodes.At(p.base)
	for n.depth < p.length {
		below = t.store.Get(&n.edges[v], t.at(v, p.start+n.depth))
		if below < 0 {
			return below, passed
		}
		n = t.nodes.At(below)
		if n.depth > p.length {
			return below, passed
		}
		p.base = below
		passed++
	}
	return 0, passed
}

// climb is the thesis's decanonize. Given the base in view v of some string, it returns
// the base of that string with c put in front, and the number of edges climbed.
func (t *Tree) climb(v view, base ref, c byte) (longer ref, climbed int) {
	for {
		longer = t.prefixed(v, base, c)
		if longer != 0 || base == root {
			return longer, climbed
		}
		base = t.seenParent(v, base)
		climbed++
	}
}

// prefixed follows a suffix link backwards. It returns the inner node that is r with c put in
// front, if there is one and view v sees it, and otherwise 0.
func (t *Tree) prefixed(v view, r ref, c byte) ref {
	other := opposite(v)
	next := t.child(other, r, c)
	if next == 0 {
		return 0
	}
	if t.sees(other, r) && *t.up(other, next) < 0 { // the edge skips hidden nodes
		next = t.path(other, next)[0]
	}
	if next > 0 && t.nodes.At(next).depth == t.nodes.At(r).depth+1 && t.sees(v, next) {
		return next
	}
	return 0
}
