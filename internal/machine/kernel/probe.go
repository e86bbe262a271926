package kernel

// A Mode says which errors a probe allows.
type Mode int

// The modes, numbered like the metrics of package editdist. Each allows substitutions.
const (
	Edit    Mode = iota // also insertions and deletions
	Hamming             // nothing else
	Damerau             // also insertions, deletions and swaps of neighbours
)

// The largest probe.
const (
	MaxErrors = 31
	MaxWidth  = 64
)

// A Probe is the automaton of Wu and Manber for a string of classes, turned on
// its side: a machine word holds one state at many text positions, not many
// states at one position, so its cost does not depend on the text.
//
// State (d, i) is live at a position if the first d+i classes match text that
// ends there with at most d errors. Only the diagonals 1 ≤ i ≤ width are kept,
// where width = len(Classes) − Errors (Baeza-Yates and Navarro): a state on
// diagonal 0 is always live, and one on the last diagonal reaches the goal by
// deleting the rest. So every match has a hit within its span, though not
// always at its end. Outside Hamming mode, every hit also proves a match.
type Probe struct {
	Classes []uint8 // which stream each position of the string reads
	Errors  int     // less than len(Classes)
}

// Width returns the number of diagonals.
func (p *Probe) Width() int { return len(p.Classes) - p.Errors }

// Work is scratch memory for Probe.Run and Circuit.Run.
type Work struct {
	shifted tile               // what one state hands to the next; AVX2 keeps here what its registers cannot
	above   [MaxWidth + 1]tile // what one row hands to the next
	carry   [(MaxErrors + 1) * MaxWidth * 16]uint64
	cells   [MaxCells]cell // of a circuit
}

// A run is one call of the kernel for a probe or a circuit. The assembly knows its layout.
type run struct {
	streams *Stream
	breaks  *Stream
	hits    *Stream
	work    *Work
	classes *uint8 // or the gates
	width   int    // or their number
	errors  int
	tiles   int
}

// Run sets in hits the positions, of the first tiles×Tile, at which the probe
// fires. No error consumes a position in breaks. Bit t of the result says that
// hits has a bit in tile t.
func (p *Probe) Run(l Level, mode Mode, streams []Stream, breaks, hits *Stream, tiles int, work *Work) uint64 {
	if l.Resolve() == Portable {
		return p.runPortable(mode, streams, breaks, hits, tiles, work)
	}
	// Each state carries one vector from tile to tile, and a swap another.
	carried := 8 * (p.Errors + 1) * p.Width()
	if mode == Damerau {
		carried *= 2
	}
	clear(work.carry[:carried])
	return runVector(l.Resolve(), mode, &run{&streams[0], breaks, hits, work, &p.Classes[0], p.Width(), p.Errors, tiles})
}
