package affix

import "github.com/approx/approx/internal/index/nodes"

// A path is the inner nodes that are hidden on one edge, top first. It belongs to the node
// at the bottom of the edge. It grows only at its lower end, so after a split the two
// halves go on sharing one stretch of paths.members.
type path struct {
	parent               ref // the node at the top of the edge
	offset, length, room int32
}

type paths struct {
	all     nodes.Array[path]
	members []ref
	free    []int32 // paths that were emptied; most hold one node, and not for long
}

func (p *paths) size() int { return p.all.Size() + 4*cap(p.members) + 4*cap(p.free) }

// up returns the word in which a node that the view sees keeps its parent there: the
// parent's index or, if nodes are hidden in between, the complement of their path's.
func (t *Tree) up(v view, r ref) *int32 {
	if r < 0 {
		return t.leafUp[v][^r&1].At(^r >> 1)
	}
	return &t.nodes.At(r).up[v]
}

// newLeaf returns the leaf at pos, with the given word for up.
func (t *Tree) newLeaf(v view, pos, up int32) ref {
	r := leaf(pos)
	for words := &t.leafUp[v][^r&1]; words.Len() <= ^r>>1; {
		words.Append(0)
	}
	*t.up(v, r) = up
	return r
}

// path returns the nodes hidden on the edge into r.
func (t *Tree) path(v view, r ref) []ref {
	up := *t.up(v, r)
	if up >= 0 {
		return nil
	}
	p := t.paths.all.At(^up)
	return t.paths.members[p.offset:][:p.length]
}

// seenParent returns the top of the edge into r.
func (t *Tree) seenParent(v view, r ref) ref {
	up := *t.up(v, r)
	if up < 0 {
		return t.paths.all.At(^up).parent
	}
	return up
}

// parent returns the nearest inner node above r, seen or hidden. The root is its own.
func (t *Tree) parent(v view, r ref) ref {
	if hidden := t.path(v, r); len(hidden) > 0 {
		return hidden[len(hidden)-1]
	}
	return *t.up(v, r)
}

// adopt makes child the one child of a hidden node.
func (t *Tree) adopt(v view, hidden, child ref) {
	start, _ := t.label(v, child)
	n := t.nodes.At(hidden)
	n.edges[v].Only(t.at(v, start+n.depth), child)
}

// replaced tells the last hidden node above r, if there is one, that r is its child now.
func (t *Tree) replaced(v view, r ref) {
	if hidden := t.path(v, r); len(hidden) > 0 {
		t.adopt(v, hidden[len(hidden)-1], r)
	}
}

// hide puts a new node at the lower end of the path on the edge into below.
func (t *Tree) hide(v view, r, below ref) {
	above, all, up := t.parent(v, below), &t.paths, t.up(v, below)
	switch last := len(all.free) - 1; {
	case *up < 0:
		t.adopt(v, above, r)
	case last >= 0:
		*up, all.free = ^all.free[last], all.free[:last]
		all.all.At(^*up).parent = above
	default:
		*up = ^all.all.Append(path{parent: above})
	}
	p := all.all.At(^*up)
	if p.length == p.room {
		offset := int32(len(all.members))
		all.members = append(all.members, all.members[p.offset:][:p.length]...)
		all.members = append(all.members, make([]ref, max(p.length, 1))...)
		p.offset, p.room = offset, int32(len(all.members))-offset
	}
	all.members[p.offset+p.length] = r
	p.length++
	t.nodes.At(r).up[v] = above
	t.adopt(v, r, below)
}

// expose splits the path into below at its i-th node, which becomes the top of the edge,
// and returns that node's word for up.
func (t *Tree) expose(v view, below ref, i int32) (up int32) {
	word := t.up(v, below)
	index := ^*word
	p := t.paths.all.At(index)
	exposed, upper := t.paths.members[p.offset+i], path{p.parent, p.offset, i, i}
	if i+1 == p.length {
		if *word, p.length = exposed, i; i > 0 {
			return ^index
		}
		t.paths.free = append(t.paths.free, index)
		return p.parent
	}
	*p = path{exposed, p.offset + i + 1, p.length - i - 1, p.room - i - 1}
	if i == 0 {
		return upper.parent
	}
	return ^t.paths.all.Append(upper)
}
