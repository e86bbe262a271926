package shard

import (
	"math"
	"slices"
)

// Choosing cuts takes about as long as a search, which it pays back only on a skewed pattern. Among
// many patterns those are too few.
const fewPatterns = 8

// cut parts a pattern where the parts are rarest, among the cuts that are near the even ones.
func (s *Shard) cut(pattern [][]byte, n int) []int {
	const leeway, rare = 2, 4
	type way struct {
		count float64
		cuts  []int
	}
	best := map[int]way{0: {0, []int{0}}}
	for part := 1; part <= n; part++ {
		next, even := map[int]way{}, part*len(pattern)/n
		for end := max(even-leeway, part); end <= min(even+leeway, len(pattern)-n+part); end++ {
			l, found := s.index.Root(), way{count: math.Inf(1)}
			for start := end - 1; start >= max((part-1)*len(pattern)/n-leeway, 0) && (part < n || end == len(pattern)); start-- {
				if l.Size > rare {
					l = s.index.Prepend(l, pattern[start][0])
				}
				// Of two equally rare ways, the more even is better.
				if before, ok := best[start]; ok {
					if count := before.count + float64(max(l.Size, rare)) + math.Abs(float64(end-even)); count < found.count {
						found = way{count, append(slices.Clone(before.cuts), end)}
						next[end] = found
					}
				}
			}
		}
		best = next
	}
	return best[len(pattern)].cuts
}
