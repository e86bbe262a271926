// Package tuning holds sizes and costs that affect speed and never results. Tests shrink them,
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

// IndexStart is the nanoseconds that the first reads from an index take, whatever the search.
var IndexStart = 1.5e6

// Unsieved is how many bytes a pattern searches plainly before it plans its sieve, which takes about as
// long. With an index, most patterns never get that far.
var Unsieved int64 = 12 << 10

// Cells is how many cells of its table an alignment holds at once, unless its checkpoints would take more.
var Cells = 1 << 20

// Bases is how many of them one job of a search in DNA takes.
var Bases = 256 << 10

// Rows is how many places a DNA index may always propose, before a scan can take over.
var Rows int64 = 1 << 16

// Set gives a size another value, and returns the function that undoes it.
func Set[T any](size *T, value T) (restore func()) {
	before := *size
	*size = value
	return func() { *size = before }
}
