// Package suffixtree is the generalized suffix tree of any number of texts, built online
// by Ukkonen's algorithm.
//
// Each text ends in a logical sentinel that equals nothing else, so a text may hold any
// byte and every suffix is a leaf. Building takes O(n) time and about 25 bytes for each
// byte of DNA or prose, and at most 45. Finding a pattern of m bytes takes O(m) time.
package suffixtree

import (
	"fmt"
	"slices"
	"sync"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/index/nodes"
	"github.com/approx/approx/internal/machine/memory"
)

// A ref is an inner node's index, or the complement of the position of a leaf's suffix.
type ref = int32

const root ref = 0

// A node is an inner node. Its label is text[start:start+depth].
type node struct {
	start, depth int32
	link         ref
	ended        int32 // the first of the leaves whose edge is only a sentinel
	edges        nodes.Edges
}

// An ending is an entry in a node's list of such leaves. Entry 0 ends a list.
type ending struct {
	leaf ref
	next int32
}

// A Tree is empty when zero. Queries may run concurrently, but not with Add.
type Tree struct {
	text     []byte  // the texts, each followed by a 0 in its sentinel's place
	starts   []int32 // of each text
	sentinel bitset.BitSet
	nodes    nodes.Array[node]
	endings  nodes.Array[ending]
	store    nodes.Store
	height   int32
	steps    int // suffixes looked at and edges descended in building

	counts    func() []int32 // both are worked out on first use
	documents func() *documents
}

const (
	maxBytes     = 1 << 30
	bytesPerByte = 45
)

// New returns the tree of the given texts.
func New(texts ...[]byte) (*Tree, error) {
	t := new(Tree)
	total := 0
	for _, text := range texts {
		total += len(text) + 1
	}
	err := t.reserve(total)
	if err != nil {
		return nil, err
	}
	for _, text := range texts {
		t.add(text)
	}
	return t, nil
}

// Add adds a copy of text, in O(len(text)) time. It refuses if memory would run out,
// or the tree would hold over 2³⁰ bytes.
func (t *Tree) Add(text []byte) error {
	err := t.reserve(len(text) + 1)
	if err != nil {
		return err
	}
	t.add(text)
	return nil
}

// reserve makes room for n more bytes. It takes a quarter of the tree at least, so that the memory
// is checked also if that grows by many short texts.
func (t *Tree) reserve(n int) error {
	total := len(t.text) + n
	if total > maxBytes {
		return fmt.Errorf("a suffix tree holds at most %s of text, not %s",
			memory.Format(maxBytes), memory.Format(int64(total)))
	}
	if total <= cap(t.text) {
		return nil
	}
	room := max(n, len(t.text)/4)
	err := memory.Check("the suffix tree", int64(room)*bytesPerByte)
	if err != nil {
		return err
	}
	t.text = append(make([]byte, 0, len(t.text)+room), t.text...)
	return nil
}

// add appends a text and its sentinel, and gives each of its suffixes a leaf.
func (t *Tree) add(text []byte) {
	if t.nodes.Len() == 0 {
		t.nodes.Append(node{})
		t.endings.Append(ending{})
	}
	t.counts = sync.OnceValue(t.countLeaves)
	t.documents = sync.OnceValue(t.indexDocuments)

	start := int32(len(t.text))
	t.starts = append(t.starts, start)
	t.text = append(t.text, text...)
	t.text = append(t.text, 0)
	t.sentinel.Set(uint(len(t.text) - 1))
	t.addLeaves(start)
}

// addLeaves is Ukkonen's algorithm (1995) on the text from next on.
//
// It takes in one byte at a time, the one at pos. The suffixes that begin before next are leaves
// already. The longest that is not, text[next:pos], is the active suffix, and lies at or below
// base. If the byte follows it somewhere in the tree, it follows all shorter suffixes too.
// Otherwise it gets a leaf, and a suffix link leads to the next shorter one.
func (t *Tree) addLeaves(next int32) {
	base := root
	for pos := next; int(pos) < len(t.text); pos++ {
		unlinked := root // the new node that waits for its suffix link; the root's is never read
		for ; next <= pos; next++ {
			deepest, below, edges := t.canonize(base, t.text[next:pos])
			t.steps += 1 + edges
			base = deepest
			if t.continues(base, below, pos-next, pos) {
				t.nodes.At(unlinked).link = base
				break
			}
			fork := base
			if below != 0 {
				fork = t.split(base, below, next, pos-next)
			}
			t.attach(fork, pos, ^next)
			t.nodes.At(unlinked).link = fork
			unlinked = root
			if fork != base {
				unlinked = fork
			}
			base = t.suffixLink(base)
		}
	}
}

// continues reports whether the byte at pos follows a string of some length, which canonize has
// placed at base and below.
func (t *Tree) continues(base, below ref, length, pos int32) bool {
	if t.isSentinel(pos) {
		return false
	}
	if below == 0 {
		return t.child(base, t.text[pos]) != 0
	}
	at := t.start(below) + length
	return t.text[at] == t.text[pos] && !t.isSentinel(at)
}

// split puts a new node on the edge from base to below. Its label occurs at start.
func (t *Tree) split(base, below ref, start, depth int32) ref {
	fork := t.nodes.Append(node{start: t.start(below), depth: depth})
	parent := t.nodes.At(base)
	t.store.Set(&parent.edges, t.text[start+parent.depth], fork)
	t.attach(fork, t.start(below)+depth, below)
	t.height = max(t.height, depth)
	return fork
}

func (t *Tree) suffixLink(v ref) ref {
	if v == root {
		return root
	}
	return t.nodes.At(v).link
}

// canonize descends from base towards a label that is in the tree. It returns the deepest
// inner node on the way, and the child whose edge holds the rest, or 0 if there is none,
// and the number of edges taken.
func (t *Tree) canonize(base ref, label []byte) (deepest, below ref, edges int) {
	n := t.nodes.At(base)
	for int(n.depth) < len(label) {
		below = t.store.Get(&n.edges, label[n.depth])
		if below < 0 {
			return base, below, edges
		}
		n = t.nodes.At(below)
		if int(n.depth) > len(label) {
			return base, below, edges
		}
		base = below
		edges++
	}
	return base, 0, edges
}

// attach hangs child under parent, by an edge that starts with the character at pos.
func (t *Tree) attach(parent ref, pos int32, child ref) {
	n := t.nodes.At(parent)
	if t.isSentinel(pos) {
		n.ended = t.endings.Append(ending{child, n.ended})
	} else {
		t.store.Set(&n.edges, t.text[pos], child)
	}
}

func (t *Tree) isSentinel(pos int32) bool { return t.text[pos] == 0 && t.sentinel.Test(uint(pos)) }

func (t *Tree) child(v ref, key byte) ref { return t.store.Get(&t.nodes.At(v).edges, key) }

// start returns a place in the text where the label of a node occurs.
func (t *Tree) start(v ref) int32 {
	if v < 0 {
		return ^v
	}
	return t.nodes.At(v).start
}

// A Position is a place in one of the texts.
type Position struct {
	Document int // the text's number, from 0 in the order of adding
	Offset   int
}

func (t *Tree) position(pos int32) Position {
	i, exact := slices.BinarySearch(t.starts, pos)
	if !exact {
		i--
	}
	return Position{i, int(pos - t.starts[i])}
}

// Len returns the number of texts.
func (t *Tree) Len() int { return len(t.starts) }

// Text returns a text. It must not be changed.
func (t *Tree) Text(document int) []byte {
	end := len(t.text)
	if document+1 < len(t.starts) {
		end = int(t.starts[document+1])
	}
	return t.text[t.starts[document] : end-1 : end-1]
}

// Height returns the length of the longest string that occurs twice.
func (t *Tree) Height() int { return int(t.height) }

// Size returns the bytes that the tree takes, its copy of the texts included.
func (t *Tree) Size() int64 {
	texts := cap(t.text) + len(t.text)/8 + 4*cap(t.starts)
	return int64(texts + t.nodes.Size() + t.endings.Size() + t.store.Size())
}
