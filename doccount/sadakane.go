package doccount

import (
	"math"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/store/container"
)

// The vectors of Sadakane's counter. The last has each border's excess in unary: a one, and then so many
// zeros. Each filter has a bit for each border that those before it have left.
const (
	mixedFilter = iota // the border's node has several documents
	onesFilter         // its excess is 1
	largeFilter        // its excess is not known from the filters
	excesses
)

var vectorNames = [...]string{"mixed", "ones", "large", "excesses"}

// The documents of a node are its borders, and one, less their excesses.
type sadakane struct {
	has     [excesses + 1]bool
	vectors [excesses + 1]succinct.Encoded
}

func (o Options) vectors() [excesses + 1]bool { return [...]bool{o.Prune, o.Ones, o.Zeros, true} }

// least returns what the large filter implies that an excess is.
func least(has [excesses + 1]bool) int {
	switch {
	case !has[largeFilter]:
		return 0
	case has[onesFilter]:
		return 2
	}
	return 1
}

func filter(values []int32, pure *bitset.BitSet, opt Options) (bits *[excesses + 1]succinct.Writer) {
	bits = new([excesses + 1]succinct.Writer)
	floor := least(opt.vectors())
	for border, excess := range values {
		if opt.Prune {
			mixed := !pure.Test(uint(border))
			if bits[mixedFilter].Bit(mixed); !mixed {
				continue
			}
		}
		if opt.Ones {
			if bits[onesFilter].Bit(excess == 1); excess == 1 {
				excess = 0
			}
		}
		if opt.Zeros {
			if bits[largeFilter].Bit(excess > 0); excess == 0 {
				continue
			}
		}
		bits[excesses].Bit(true)
		bits[excesses].Zeros(int(excess) - floor)
	}
	bits[excesses].Bit(true)
	return bits
}

// smallest returns the best encoding for a filter, and its size.
func smallest(w *succinct.Writer) (best succinct.Encoding, bits float64) {
	ones, runs := w.Count()
	bits = math.Inf(1)
	for e := range succinct.RunLength + 1 {
		if size := succinct.PredictBits(e, w.Len(), ones, runs); size < bits {
			best, bits = e, size
		}
	}
	return best, bits
}

// What an operation takes, by encoding, beside a select on plain bits.
var (
	rankCost   = [...]float64{succinct.Plain: 0.3, succinct.Sparse: 1, succinct.RunLength: 2.5}
	selectCost = [...]float64{succinct.Plain: 1, succinct.Sparse: 0.8, succinct.RunLength: 2}
)

const mostCost = 5

// choose predicts the size and time of each variant but the grammars, which are far slower.
func choose(values []int32, pure *bitset.BitSet) (best Options) {
	leastBits := math.Inf(1)
	for filters := range 8 {
		opt := Options{Sadakane, Plain, filters&1 != 0, filters&2 != 0, filters&4 != 0}
		bits := filter(values, pure, opt)
		var size, cost float64
		for i := range excesses {
			if e, n := smallest(&bits[i]); opt.vectors()[i] {
				size, cost = size+n, cost+rankCost[e]
			}
		}
		ones, runs := bits[excesses].Count()
		for e := range succinct.RunLength + 1 {
			if size := size + succinct.PredictBits(e, bits[excesses].Len(), ones, runs); size < leastBits && cost+selectCost[e] <= mostCost {
				opt.Encoding = Encoding(e)
				best, leastBits = opt, size
			}
		}
	}
	return best
}

func newSadakane(bits *[excesses + 1]succinct.Writer, opt Options) *sadakane {
	s := &sadakane{has: opt.vectors()}
	for i := range excesses {
		if e, _ := smallest(&bits[i]); s.has[i] {
			s.vectors[i] = succinct.Encode(&bits[i], e)
		}
	}
	s.vectors[excesses] = succinct.Encode(&bits[excesses], succinct.Encoding(opt.Encoding))
	return s
}

func (s *sadakane) count(from, to, _ int) int {
	through := func(filter, from, to int) (int, int) {
		from, _ = s.vectors[filter].Rank(from)
		to, _ = s.vectors[filter].Rank(to)
		return from, to
	}
	if from++; s.has[mixedFilter] {
		from, to = through(mixedFilter, from, to)
	}
	documents := to - from + 1
	if s.has[onesFilter] {
		before, after := through(onesFilter, from, to)
		documents -= after - before
	}
	if s.has[largeFilter] {
		from, to = through(largeFilter, from, to)
	}
	if from == to {
		return documents
	}
	zeros := s.vectors[excesses].Select(to) - s.vectors[excesses].Select(from) - (to - from)
	return documents - zeros - least(s.has)*(to-from)
}

func (s *sadakane) parts(c container.Codec) {
	for i, name := range vectorNames {
		if container.Flag(c, name, &s.has[i]); s.has[i] {
			s.vectors[i].Parts(c.In(name))
		}
	}
}
