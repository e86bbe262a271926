package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// tallyBySites compares a group with a query one site at a time.
func tallyBySites(group []Calls, query []QueryCalls, shared bool) (tally Tally) {
	for lane := range Lanes {
		for site := range 64 * len(query) {
			alleles := func(first, second uint64) uint64 { return first>>(site%64)&1 | second>>(site%64)&1<<1 }
			ours := alleles(group[site/64][0][lane], group[site/64][1][lane])
			theirs := alleles(query[site/64][0], query[site/64][1])
			if ours == 0 || query[site/64][2]>>(site%64)&1 == 0 {
				continue
			}
			tally.Compared[lane]++
			if shared && ours&theirs == 0 || !shared && ours != theirs {
				tally.Mismatches[lane]++
			}
		}
	}
	return tally
}

func TestCompareCalls(t *testing.T) {
	eachLevel(t, func(t *testing.T, l Level, rng *rand.Rand) {
		for round := range 60 {
			words, groups, shared := 1+rng.IntN(9), 1+rng.IntN(6), round%2 == 0
			if round < 2 {
				words = 2000 // the sums pass 16 bits
			}
			panel, query := guarded[Calls](t, groups*words), guarded[QueryCalls](t, words)
			for w := range query {
				query[w] = QueryCalls{rng.Uint64(), rng.Uint64(), rng.Uint64() | rng.Uint64()}
			}
			for i := range panel {
				for lane := range Lanes {
					panel[i][0][lane] = rng.Uint64()
					panel[i][1][lane] = rng.Uint64()
				}
			}
			var tallies []Tally
			limits := []uint64{0, 1 << 32, math.MaxInt64}
			for group := range slices.Chunk(panel, words) {
				tally := tallyBySites(group, query, shared)
				least := slices.Min(tally.Mismatches[:])
				tallies = append(tallies, tally)
				limits = append(limits, least, max(least, 1)-1)
			}
			got := &guarded[Tally](t, 1)[0]
			for _, limit := range limits {
				want := 0
				for want < groups && slices.Min(tallies[want].Mismatches[:]) > limit {
					want++
				}
				require.Equal(t, want, l.CompareCalls(panel, query, shared, limit, got))
				if want < groups {
					require.Equal(t, tallies[want], *got)
				}
			}
		}
	})
}
