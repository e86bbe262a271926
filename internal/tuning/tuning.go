// Package tuning holds sizes that affect speed and never results. Tests shrink them,
// so that small inputs cross many edges.
package tuning

// Sizes are in bytes.
type Sizes struct {
	Block  int   // one read: it should stay in the second-level cache
	Span   int64 // one job's share of a large file
	Budget int   // the lines that one job of small files may hold
}

// The most bytes of text in a shard of an index, and about those in one of its chunks: the least
// that a search has to read.
var (
	Shard int64 = 128 << 20
	Chunk       = 2 << 10
)

// Scan is what a search uses.
var Scan = Sizes{Block: 256 << 10, Span: 1 << 20, Budget: 1 << 20}
