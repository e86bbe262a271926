package errortree

import (
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/rmq"
)

// rangeTables select the results among the leaves below a pattern, in time that follows their
// number and not that of the leaves (section 5.2.3).
type rangeTables struct {
	spans     *rmq.Table[uint16] // how much of each string its edits span
	origins   *rmq.Colors
	documents *rmq.Colors // the same as origins, if the strings are words
}

func (x *Index) newRangeTables(tree *fullTree) *rangeTables {
	labels := tree.labels.All()
	spans := make([]uint16, len(labels))
	for i := range labels {
		length, _ := x.full.label(tree, i).span()
		spans[i] = uint16(length)
	}
	originOf := func(i int) int { return int(labels[i].origin) }
	documentOf := func(i int) int { return x.documentAt(x.full.offset(labels[i].origin)) }

	tables := &rangeTables{spans: rmq.New(spans)}
	tables.origins = rmq.NewColors(len(labels), x.full.len(), 1, originOf)
	tables.documents = tables.origins
	if x.suffixes {
		tables.documents = rmq.NewColors(len(labels), x.documents(), 1, documentOf)
	}
	return tables
}

// size returns the bytes that the tables of so many leaves take.
func (t *rangeTables) size(leaves int) int64 {
	if t == nil {
		return 0
	}
	size := int64(leaves)*memory.SizeOf[uint16]() + t.spans.Size() + t.origins.Size()
	if t.documents != t.origins {
		size += t.documents.Size()
	}
	return size
}

// rangeTablesFor returns the tables with which to select among so many leaves, or nil if those
// are to be read one by one.
//
// A tree from a file has no tables at first, and making them reads all its labels. That is put off
// until reading ranges has cost as much, so a single query reads only what it needs.
func (x *Index) rangeTablesFor(tree *fullTree, leaves int) *rangeTables {
	tables := tree.ranges.Load()
	if tables != nil || leaves <= fewStrings {
		return tables
	}
	read := tree.leavesRead.Add(int64(leaves))
	all := int64(tree.labels.Len())
	if read >= all && read-int64(leaves) < all { // true for one caller only
		tables = x.newRangeTables(tree)
		tree.ranges.Store(tables)
	}
	return tables
}
