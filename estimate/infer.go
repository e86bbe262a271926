package estimate

// A Method is a way to guess the count of a pattern that a pruned tree lacks, from the parts that it has.
type Method int

// The methods.
const (
	// MOL works up the lattice of all substrings: aXb occurs as often as aX does, times the share of X
	// that b follows. Each is kept within what the sketch guarantees for it.
	MOL Method = iota
	// MO covers the pattern with the longest known parts, and takes each given its overlap with the one before.
	MO
	// KVI cuts the pattern into the longest known parts, and takes them as independent.
	KVI
)

// A lowerSided structure knows some counts exactly, and with a string those of all its substrings.
type lowerSided interface {
	count(pattern []byte) (n int, known bool)
	// suffixCounts appends those of the pattern's suffixes, from the shortest, for as long as they are known.
	suffixCounts(dst []int, pattern []byte) []int
}

const (
	// The lattice of a longer pattern is not worth its time, and MO takes MOL's place.
	longestLattice = 512
	// Nor are longer parts, in a text so repetitive that they are known.
	longestPart = 512
)

func (s *Sketch) infer(structure lowerSided, pattern []byte, method Method) Estimate {
	if n, known := structure.count(pattern); known {
		return exactly(n)
	}
	if len(pattern) == 1 {
		return exactly(s.rarest(pattern))
	}
	// known[j][n] is the count of the n bytes that end at j.
	known, all := make([][]int, len(pattern)+1), make([]int, 0, 128)
	limit := s.length // for what is not known
	if s.opt.Kind != Pruned || s.opt.Depth == 0 {
		limit = s.opt.Threshold - 1
	}
	high := limit
	for j := range known {
		first := len(all)
		if all = structure.suffixCounts(append(all, s.length), pattern[max(j-longestPart, 0):j]); j > 0 && len(all) == first+1 {
			all = append(all, s.singles.At(int(pattern[j-1])))
		}
		known[j], high = all[first:], min(high, all[len(all)-1])
	}
	switch {
	case high == 0:
		return exactly(0)
	case method == KVI:
		return Estimate{independent(known), 0, high}
	case method == MO || len(pattern) > longestLattice:
		return Estimate{overlapping(known), 0, high}
	}
	return Estimate{lattice(known, float64(limit)), 0, high}
}

// reach returns the end of the longest known part that begins at start.
func reach(known [][]int, start int) int {
	end := start + 1
	for end+1 < len(known) && len(known[end+1]) > end+1-start {
		end++
	}
	return end
}

func independent(known [][]int) float64 {
	count := float64(known[0][0])
	for start, end := 0, 0; end < len(known)-1; start = end {
		end = reach(known, start)
		count *= float64(known[end][end-start]) / float64(known[0][0])
	}
	return count
}

func overlapping(known [][]int) float64 {
	count := float64(known[0][0])
	for done := 0; done < len(known)-1; {
		start := done + 1 - (len(known[done+1]) - 1) // as far left as still gets on
		end := reach(known, start)
		count, done = count*float64(known[end][end-start])/float64(known[done][done-start]), end
	}
	return count
}

func lattice(known [][]int, limit float64) float64 {
	before, column := make([]float64, len(known)), make([]float64, len(known))
	for j, counts := range known {
		for n := 0; n <= j; n++ {
			switch {
			case n < len(counts):
				column[n] = float64(counts[n])
			case before[n-2] == 0:
				column[n] = 0
			default:
				column[n] = min(before[n-1]*column[n-1]/before[n-2], limit)
			}
		}
		before, column = column, before
	}
	return before[len(before)-1]
}
