package doccount

import (
	"math"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/index/succinct"
)

// What an operation takes, by encoding, beside a select on plain bits.
var (
	rankCost   = [...]float64{succinct.Plain: 0.3, succinct.Sparse: 1, succinct.RunLength: 2.5}
	selectCost = [...]float64{succinct.Plain: 1, succinct.Sparse: 0.8, succinct.RunLength: 2}
)

// mostCost is how slow a variant may be, in those units.
const mostCost = 5

// choose returns the smallest variant of Sadakane's counter that is fast enough. It predicts the size and
// time of each but the grammars, which are far slower.
func choose(excesses []int32, pure *bitset.BitSet) (best Options) {
	leastBits := math.Inf(1)
	for filters := range 1 << unary {
		opt := Options{Method: Sadakane, Prune: filters&1 != 0, Zeros: filters&2 != 0, Ones: filters&4 != 0}
		has := opt.vectors()
		bits := writeVectors(excesses, pure, has)
		var filterBits, filterCost float64
		for filter := range unary {
			if has[filter] {
				encoding, size := smallest(&bits[filter])
				filterBits += size
				filterCost += rankCost[encoding]
			}
		}
		ones, runs := bits[unary].Count()
		for encoding := range succinct.RunLength + 1 {
			size := filterBits + succinct.PredictBits(encoding, bits[unary].Len(), ones, runs)
			if size < leastBits && filterCost+selectCost[encoding] <= mostCost {
				best = opt
				best.Encoding = Encoding(encoding)
				leastBits = size
			}
		}
	}
	return best
}

// smallest returns the best encoding for a filter, and its size.
func smallest(w *succinct.Writer) (best succinct.Encoding, bits float64) {
	ones, runs := w.Count()
	bits = math.Inf(1)
	for encoding := range succinct.RunLength + 1 {
		size := succinct.PredictBits(encoding, w.Len(), ones, runs)
		if size < bits {
			best = encoding
			bits = size
		}
	}
	return best, bits
}
