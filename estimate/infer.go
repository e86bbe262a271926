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

// knownCounts has, at [end][n], the count of the n bytes of a pattern that end at end, for every n up to the
// longest that is known. The empty string counts as the length of the text, and single bytes are all known.
type knownCounts [][]int

func (s *Sketch) lookUpParts(structure lowerSided, pattern []byte) knownCounts {
	known := make(knownCounts, len(pattern)+1)
	all := make([]int, 0, 128)
	all = append(all, s.length)
	known[0] = all
	for end := 1; end <= len(pattern); end++ {
		first := len(all)
		all = append(all, s.length)
		// A known part is at most one longer than the longest that ends a byte earlier.
		longest := min(len(known[end-1]), longestPart)
		all = structure.suffixCounts(all, pattern[end-longest:end])
		if len(all) == first+1 {
			all = append(all, s.singles.At(int(pattern[end-1])))
		}
		known[end] = all[first:]
	}
	return known
}

// count returns that of a part of the pattern, which is known.
func (k knownCounts) count(start, end int) float64 { return float64(k[end][end-start]) }

// firstStart returns where the longest known part that ends at end begins.
func (k knownCounts) firstStart(end int) int { return end - (len(k[end]) - 1) }

// lastEnd returns where the longest known part that begins at start ends.
func (k knownCounts) lastEnd(start int) int {
	end := start + 1
	for end+1 < len(k) && k.firstStart(end+1) <= start {
		end++
	}
	return end
}

// infer returns the count of a pattern if the structure knows it, and otherwise a guess from its parts.
func (s *Sketch) infer(structure lowerSided, pattern []byte, method Method) Estimate {
	if n, known := structure.count(pattern); known {
		return exactly(n)
	}
	if len(pattern) == 1 {
		return exactly(s.rarest(pattern))
	}
	limit := s.length // for what is not known
	if s.opt.Kind != Pruned || s.opt.Depth == 0 {
		limit = s.opt.Threshold - 1
	}
	known := s.lookUpParts(structure, pattern)
	high := limit
	for _, counts := range known {
		high = min(high, counts[len(counts)-1])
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

// independent is the method KVI.
func independent(known knownCounts) float64 {
	length := known.count(0, 0)
	count := length
	for start := 0; start < len(known)-1; {
		end := known.lastEnd(start)
		count *= known.count(start, end) / length
		start = end
	}
	return count
}

// overlapping is the method MO.
func overlapping(known knownCounts) float64 {
	count := known.count(0, 0)
	for done := 0; done < len(known)-1; {
		start := known.firstStart(done + 1) // as far left as still covers a new byte
		end := known.lastEnd(start)
		count = count * known.count(start, end) / known.count(start, done)
		done = end
	}
	return count
}

// lattice is the method MOL. No guess is above limit.
func lattice(known knownCounts, limit float64) float64 {
	// These hold, by length, the counts of the parts that end at end, and of those that end a byte earlier.
	column := make([]float64, len(known))
	before := make([]float64, len(known))
	for end, counts := range known {
		for n := 0; n <= end; n++ {
			if n < len(counts) {
				column[n] = float64(counts[n])
				continue
			}
			withoutLast := before[n-1]
			withoutFirst := column[n-1]
			withoutBoth := before[n-2]
			column[n] = 0
			if withoutBoth != 0 {
				column[n] = min(withoutLast*withoutFirst/withoutBoth, limit)
			}
		}
		before, column = column, before
	}
	return before[len(before)-1]
}
