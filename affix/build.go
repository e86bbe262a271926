package affix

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
	t.wide = t.wide || c >= 0x80
	t.addSuffixes(v, c)
	t.addWholeText(v, c)
}

// A freshNode is a new node, and the bottom of the opposite view's edge that it belongs on.
type freshNode struct{ node, below ref }

// addSuffixes shortens the active suffix until it can be followed by c, and gives each
// suffix on the way a leaf. It leaves the text, and the active suffix, one byte longer.
func (t *Tree) addSuffixes(v view, c byte) {
	o, p := opposite(v), &t.active[v]
	// All these suffixes lie above the old text's leaf in the opposite view.
	beneath := leaf(-t.end[v])
	p.start = t.end[v] - p.length
	t.end[v]++
	for t.fresh = t.fresh[:0]; ; p.base, p.start, p.length = t.parent(o, p.base), p.start+1, p.length-1 {
		below, passed := t.canonize(v, p)
		t.steps += 1 + passed
		if t.continues(v, *p, below, c) {
			p.length++
			break
		}
		fork, isNew := t.fork(v, *p, below)
		t.attach(v, fork, p.start)
		if isNew {
			t.fresh = append(t.fresh, freshNode{fork, beneath})
		} else if t.sees(o, fork) {
			beneath = fork
		}
		if p.length == 0 {
			p.start++
			break
		}
	}
	// Shortest first, so that each finds its suffix link at the end of its path.
	for i := len(t.fresh) - 1; i >= 0; i-- {
		t.hide(o, t.fresh[i].node, t.fresh[i].below)
	}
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
	o, p, whole := opposite(v), &t.active[v], -t.end[v]
	below, passed := t.canonize(v, p)
	t.steps += passed
	if below == leaf(-t.end[o]) && p.length > t.active[o].length {
		t.growActivePrefix(o, whole, p.length)
		return
	}

	// The first extension: if the suffix is a node, its path gives it in O(1).
	fork, shorter := p.base, p.base
	if below == 0 {
		shorter = t.parent(v, fork)
	} else {
		hidden, i := t.path(v, below), int(p.length-t.nodes.At(p.base).depth-1)
		if fork = -1; i < len(hidden) {
			fork = hidden[i]
		} else if i > 0 {
			shorter = hidden[i-1]
		}
	}
	if fork < 0 || !t.sees(o, fork) {
		// It is about to branch in the opposite view, so without c it did already.
		q, climbed := point{start: whole, length: p.length}, 0
		q.base, climbed = t.climb(o, shorter, c)
		t.steps += climbed
		beneath, _ := t.canonize(o, &q)
		var isNew bool
		if fork, isNew = t.fork(o, q, beneath); isNew {
			t.hide(v, fork, below)
		}
	}
	t.attach(o, fork, whole)
}

// growActivePrefix is for an active suffix that occurs before only as a prefix. That prefix
// was a leaf of view o, and is no longer unique. The whole text takes its place.
func (t *Tree) growActivePrefix(o view, whole, length int32) {
	old := leaf(t.end[o] - length)
	parent, r := t.seenParent(o, old), t.newLeaf(o, whole, *t.up(o, old))
	n := t.nodes.At(parent)
	t.store.Set(&n.edges[o], t.at(o, whole+n.depth), r)
	t.replaced(o, r)
	// The second extension: the new active prefix is this string, so it needs no search.
	t.active[o] = point{base: parent, length: length}
}

// fork makes a canonical point the top of an edge in view v, and returns its node. If that
// is new, the caller must hide it in the opposite view.
func (t *Tree) fork(v view, p point, below ref) (r ref, isNew bool) {
	if below == 0 {
		return p.base, false
	}
	depth := t.nodes.At(p.base).depth
	start, _ := t.label(v, below)
	var up int32
	if hidden, i := t.path(v, below), p.length-depth-1; int(i) < len(hidden) {
		r = hidden[i]
		up = t.expose(v, below, i)
	} else {
		r, isNew = t.nodes.Append(node{start: mirror(v, start, p.length), depth: p.length}), true
		up, *t.up(v, below) = *t.up(v, below), r
	}
	t.nodes.At(r).up[v] = up
	t.nodes.At(r).edges[v].Only(t.at(v, start+p.length), below)
	t.store.Set(&t.nodes.At(p.base).edges[v], t.at(v, p.start+depth), r)
	t.replaced(v, r)
	return r, isNew
}

// attach gives a node the leaf of the suffix at pos.
func (t *Tree) attach(v view, parent ref, pos int32) {
	r, n := t.newLeaf(v, pos, parent), t.nodes.At(parent)
	t.store.Set(&n.edges[v], t.at(v, pos+n.depth), r)
}
