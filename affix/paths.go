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

// open returns the index of an empty path below parent.
func (p *paths) open(parent ref) int32 {
	if len(p.free) == 0 {
		return p.all.Append(path{parent: parent})
	}
	index := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	p.all.At(index).parent = parent
	return index
}

// push adds a node at the lower end of a path. A full one moves to a stretch of twice its length.
func (p *paths) push(index int32, r ref) {
	grown := p.all.At(index)
	if grown.length == grown.room {
		offset := int32(len(p.members))
		p.members = append(p.members, p.members[grown.offset:][:grown.length]...)
		p.members = append(p.members, make([]ref, max(grown.length, 1))...)
		grown.offset = offset
		grown.room = int32(len(p.members)) - offset
	}
	p.members[grown.offset+grown.length] = r
	grown.length++
}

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
	words := &t.leafUp[v][^r&1]
	for words.Len() <= ^r>>1 {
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
	hidden := t.path(v, r)
	if len(hidden) > 0 {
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
	hidden := t.path(v, r)
	if len(hidden) > 0 {
		t.adopt(v, hidden[len(hidden)-1], r)
	}
}

// hide puts a new node at the lower end of the path on the edge into below.
func (t *Tree) hide(v view, r, below ref) {
	above := t.parent(v, below)
	up := t.up(v, below)
	if *up < 0 {
		t.adopt(v, above, r)
	} else {
		*up = ^t.paths.open(above)
	}
	t.paths.push(^*up, r)
	t.nodes.At(r).up[v] = above
	t.adopt(v, r, below)
}

// expose splits the path into below at its i-th node, which becomes the top of the edge,
// and returns that node's word for up.
func (t *Tree) expose(v view, below ref, i int32) (up int32) {
	word := t.up(v, below)
	index := ^*word
	p := t.paths.all.At(index)
	exposed := t.paths.members[p.offset+i]
	if i+1 == p.length { // nothing stays hidden below it, so the path goes to the upper half
		*word = exposed
		p.length = i
		if i > 0 {
			return ^index
		}
		t.paths.free = append(t.paths.free, index)
		return p.parent
	}
	upper := path{parent: p.parent, offset: p.offset, length: i, room: i}
	*p = path{parent: exposed, offset: p.offset + i + 1, length: p.length - i - 1, room: p.room - i - 1}
	if i == 0 {
		return upper.parent
	}
	return ^t.paths.all.Append(upper)
}
