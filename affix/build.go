package affix

import "unicode/utf8"

// extend adds c at the end of the text as view v reads it. That view gains the suffixes
// that have become unique, as in Ukkonen's algorithm. For the opposite view c comes first,
// and it gains one leaf, the whole text, as in Weiner's.
//
// The thesis also keeps each active point's place in the opposite view. Here that place
// is found from a hidden node in O(1), so two points are enough.
//
// Only canonize and climb take more than O(1). Each turn of either moves an active point
// over a node, and an insertion undoes O(1) such moves (section 3.4.3).
func (t *Tree) extend(v view, c byte) {
	t.buffer[t.index(v, t.end[v])] = c
	t.wide = t.wide || c >= utf8.RuneSelf
	t.addSuffixes(v, c)
	t.addWholeText(v, c)
}

// A freshNode is a new node, and the bottom of the opposite view's edge that it belongs on.
type freshNode struct{ node, below ref }

// addSuffixes shortens the active suffix until it can be followed by c, and gives each
// suffix on the way a leaf. It leaves the text, and the active suffix, one byte longer.
func (t *Tree) addSuffixes(v view, c byte) {
	other := opposite(v)
	active := &t.active[v]
	active.start = t.end[v] - active.length
	// In the opposite view, all these suffixes lie on the way to the old text's leaf.
	// Beneath is the highest node that this view sees there, below the suffix at hand.
	beneath := leaf(-t.end[v])
	t.end[v]++
	t.fresh = t.fresh[:0]
	for {
		below, passed := t.canonize(v, active)
		t.steps += 1 + passed
		if t.continues(v, *active, below, c) {
			active.length++
			break
		}
		fork, isNew := t.fork(v, *active, below)
		t.attach(v, fork, active.start)
		if isNew {
			t.fresh = append(t.fresh, freshNode{fork, beneath})
		} else if t.sees(other, fork) {
			beneath = fork
		}
		if active.length == 0 {
			active.start++
			break
		}
		*active = t.withoutFirst(v, *active)
	}
	// Shortest first, so that each finds its suffix link at the end of its path.
	for i := len(t.fresh) - 1; i >= 0; i-- {
		t.hide(other, t.fresh[i].node, t.fresh[i].below)
	}
}

// withoutFirst follows the suffix link: it returns a point less its first byte.
func (t *Tree) withoutFirst(v view, p point) point {
	return point{base: t.parent(opposite(v), p.base), start: p.start + 1, length: p.length - 1}
}

// continues reports whether c follows a canonical point somewhere in the text.
func (t *Tree) continues(v view, p point, below ref, c byte) bool {
	if below == 0 {
		return t.child(v, p.base, c) != 0
	}
	start, _ := t.label(v, below)
	return t.at(v, start+p.length) == c
}

// addWholeText hangs the new text's leaf in the opposite view. It parts from the old text
// at the active suffix, since that is the longest suffix to occur before.
func (t *Tree) addWholeText(v view, c byte) {
	other := opposite(v)
	active := &t.active[v]
	whole := -t.end[v] // where the text starts in the opposite view
	below, passed := t.canonize(v, active)
	t.steps += passed
	onlyAsPrefix := below == leaf(-t.end[other]) && active.length > t.active[other].length
	if onlyAsPrefix {
		t.growActivePrefix(other, whole, active.length)
		return
	}

	fork, shorter := t.nodeAt(v, *active, below)
	if fork == noNode || !t.sees(other, fork) {
		// The suffix is about to branch in the opposite view, so without c it did already.
		base, climbed := t.climb(other, shorter, c)
		t.steps += climbed
		mirrored := point{base: base, start: whole, length: active.length}
		beneath, _ := t.canonize(other, &mirrored)
		var isNew bool
		fork, isNew = t.fork(other, mirrored, beneath)
		if isNew {
			t.hide(v, fork, below)
		}
	}
	t.attach(other, fork, whole)
}

const noNode ref = -1

// nodeAt returns the inner node, seen or hidden, that is a canonical point, or noNode. It also
// returns an inner node above the point from which to climb. The path gives both in O(1), which is
// the thesis's first extension.
func (t *Tree) nodeAt(v view, p point, below ref) (at, shorter ref) {
	if below == 0 {
		return p.base, t.parent(v, p.base)
	}
	hidden := t.path(v, below)
	i := int(p.length - t.nodes.At(p.base).depth - 1)
	switch {
	case i < len(hidden):
		return hidden[i], p.base
	case i > 0:
		return noNode, hidden[i-1]
	default:
		return noNode, p.base
	}
}

// growActivePrefix is for an active suffix that occurs before only as a prefix. That prefix
// was a leaf of view v, and is no longer unique. The whole text takes its place.
func (t *Tree) growActivePrefix(v view, whole, length int32) {
	old := leaf(t.end[v] - length)
	parent := t.seenParent(v, old)
	successor := t.newLeaf(v, whole, *t.up(v, old))
	t.setChild(v, parent, whole, successor)
	t.replaced(v, successor)
	// The second extension: the new active prefix is this string, so it needs no search.
	t.active[v] = point{base: parent, length: length}
}

// fork makes a canonical point the top of an edge in view v, and returns its node. If that
// is new, the caller must hide it in the opposite view.
func (t *Tree) fork(v view, p point, below ref) (r ref, isNew bool) {
	if below == 0 {
		return p.base, false
	}
	start, _ := t.label(v, below)
	hidden := t.path(v, below)
	i := p.length - t.nodes.At(p.base).depth - 1
	isNew = int(i) >= len(hidden)
	var up int32
	if isNew { // it takes over the whole path
		r = t.nodes.Append(node{start: mirror(v, start, p.length), depth: p.length})
		word := t.up(v, below)
		up = *word
		*word = r
	} else {
		r = hidden[i]
		up = t.expose(v, below, i)
	}
	n := t.nodes.At(r)
	n.up[v] = up
	n.edges[v].Only(t.at(v, start+p.length), below)
	t.setChild(v, p.base, p.start, r)
	t.replaced(v, r)
	return r, isNew
}

// attach gives a node the leaf of the suffix at pos.
func (t *Tree) attach(v view, parent ref, pos int32) {
	t.setChild(v, parent, pos, t.newLeaf(v, pos, parent))
}

// setChild adds or replaces the edge to a child whose label occurs at start.
func (t *Tree) setChild(v view, parent ref, start int32, child ref) {
	n := t.nodes.At(parent)
	t.store.Set(&n.edges[v], t.at(v, start+n.depth), child)
}
