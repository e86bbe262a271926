package dna

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// Most places that an index proposes for a read are other copies of a repeat, with far too many errors.
// A packedFilter rejects those on the shard's packed bases, ten times faster than verifying would.
//
// The method is that of SneakySnake (Alser and others, 2020). An alignment with k errors is at most k+1
// runs of matches, on diagonals within k of the proposal. Taking the longest run on any of those, skipping
// one base and going on so gets at least as far. So if k+1 such runs fall short, there is no alignment.
type packedFilter struct {
	bases  []byte // of the query, packed as a shard's are
	cares  []byte // likewise: both bits are set for a single base, and none for a code, which is let through
	length int
	errors int
	band   int // how far an alignment may stray from its diagonal
}

const (
	basesPerLoad = 29 // a word that is loaded at any base has at least so many
	widestBand   = 8
	loadPadding  = 8 // bytes
)

// isWorthFiltering reports whether a query is so long that runs by chance do not carry it to its end.
func isWorthFiltering(q query) bool {
	return len(q.sets) >= 8*(q.errors+2) && (q.maxGaps == 0 || q.errors <= widestBand)
}

func (f *packedFilter) reset(q query) {
	size := len(q.sets)/4 + 1 + loadPadding
	f.bases = slices.Grow(f.bases[:0], size)[:size]
	f.cares = slices.Grow(f.cares[:0], size)[:size]
	clear(f.bases)
	clear(f.cares)
	f.length = len(q.sets)
	f.errors = q.errors
	f.band = 0
	if q.maxGaps > 0 {
		f.band = q.errors
	}
	for i := range q.sets {
		if symbols := symbolsOf[q.codeAlongForwardStrand(i)]; len(symbols) == 1 {
			f.bases[i/4] |= symbols[0] << (2 * (i % 4))
			f.cares[i/4] |= 3 << (2 * (i % 4))
		}
	}
}

// loadBases returns the packed bases from a position on.
func loadBases(packed []byte, position uint) uint64 {
	return binary.LittleEndian.Uint64(packed[position/4:]) >> (2 * (position % 4))
}

// mayMatch reports whether the query may have an alignment that touches the diagonal of a position.
// Near the edges of a shard it does not look.
func (f *packedFilter) mayMatch(g *genome, position int) bool {
	if position < 0 || position >= g.length() {
		return true
	}
	shard, offset := g.shardAt(position)
	first := offset - f.band
	lastByte := (first+f.length)/4 + loadPadding
	if first < 0 || lastByte >= shard.packed.Len() {
		return true
	}
	text := shard.packed.Slice(first/4, lastByte)

	// One load serves all diagonals, so a run is followed only so far. Going on from there counts no error.
	longest := basesPerLoad - 2*f.band
	stop := uint64(1) << (2 * longest)
	diagonals := 2*f.band + 1
	errors := 0
	for at := 0; at < f.length; {
		bases := loadBases(f.bases, uint(at))
		cares := loadBases(f.cares, uint(at))
		diagonal := loadBases(text, uint(first%4+at))
		ended := ^uint64(0) // the bits from the end of the longest run on
		for range diagonals {
			differences := (bases ^ diagonal) & cares
			ended &= differences | -differences
			diagonal >>= 2
		}
		run := bits.TrailingZeros64(ended|stop) / 2
		// Past the end nothing differs, so a shorter run ends at a base of the query.
		missed := int(uint(run-longest) >> (bits.UintSize - 1))
		at += run + missed
		errors += missed
		if errors > f.errors {
			return false
		}
	}
	return true
}
