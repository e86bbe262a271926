package shard

import "github.com/approx/approx/internal/index/fmindex"

// Options say what a shard holds beside the affix index.
type Options struct {
	ErrorTrees      int  // the errors that they are built for, or 0 for none
	Counts, ByLines bool // count documents, which are pieces or else lines
	Chunk           int  // about the bytes in a chunk
	Parallel        bool
}

// BuildBytes returns the most memory that building takes for each byte of text.
func (o Options) BuildBytes() int64 {
	need := int64(fmindex.BuildBytes)
	if o.Parallel {
		need += fmindex.BuildBytes - 1
	}
	if o.Counts {
		need += 14
	}
	if o.ErrorTrees > 0 {
		need += 100 + 64*treeLeaves(o.ErrorTrees)
	}
	return need
}

// TreeBytes returns about the most that the error trees take for each byte of text.
func (o Options) TreeBytes() int64 { return 25 + 17*treeLeaves(o.ErrorTrees) }

// treeLeaves returns the most leaves that the error trees have for one position.
func treeLeaves(errors int) int64 {
	ways := 1
	for j := 1; j <= errors; j++ {
		ways = ways * (treeDepth + j) / j
	}
	return int64(ways)
}
