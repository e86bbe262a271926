package succinct

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/store/container"
)

// A grammar is a bit vector compressed by Re-Pair (Larsson and Moffat 2000). A terminal is a run of zeros
// and the run of ones after it, and a rule stands for two symbols. A query finds its symbol in the
// top sequence from a sample, and descends.
type grammar struct {
	terminals     int
	lengths, ones Ints // of every symbol
	pairs         Ints // two for each rule
	top           Ints
	// The bits, and the ones, before every sampleStep-th symbol of top.
	bitsBefore, onesBefore Positions
}

const (
	sampleStep = 32
	// A rule takes about as much space as this many symbols.
	leastUses = 5
)

func newGrammar(w *Writer) *grammar {
	var lengths, ones, pairs []int
	var top []uint32
	terminals, done := map[[2]int]uint32{}, 0
	add := func(start, end int) bool {
		key := [2]int{end - done, end - start}
		if _, known := terminals[key]; !known {
			terminals[key], lengths, ones = uint32(len(lengths)), append(lengths, key[0]), append(ones, key[1])
		}
		top, done = append(top, terminals[key]), end
		return true
	}
	w.Runs(add)
	add(w.n+1, w.n+1) // so that the position past the end is in a symbol too
	for again := true; again; {
		top, again = replacePairs(top, func(a, b uint32) uint32 {
			lengths, ones, pairs = append(lengths, lengths[a]+lengths[b]), append(ones, ones[a]+ones[b]), append(pairs, int(a), int(b))
			return uint32(len(lengths) - 1)
		})
	}
	sample := func(values []int) Positions {
		var sums []int
		sum := 0
		for i, symbol := range top {
			if i%sampleStep == 0 {
				sums = append(sums, sum)
			}
			sum += values[symbol]
		}
		return NewPositions(sum+1, len(sums), slices.Values(sums))
	}
	return &grammar{len(terminals), NewInts(lengths), NewInts(ones), NewInts(pairs), NewInts(top), sample(lengths), sample(ones)}
}

// replacePairs is a round of Re-Pair. It replaces all pairs that are nearly as common as the commonest,
// since one at a time would take a pass each.
func replacePairs(text []uint32, newRule func(a, b uint32) uint32) (_ []uint32, replaced bool) {
	counts, most := map[[2]uint32]int{}, 0
	for i := 0; i+1 < len(text); i++ {
		pair := [2]uint32(text[i:])
		counts[pair]++
		most = max(most, counts[pair])
	}
	least, rules, out := max(most/3, leastUses), map[[2]uint32]uint32{}, text[:0]
	if most < least {
		return text, false
	}
	count := func(i int) int {
		if i+1 >= len(text) {
			return 0
		}
		return counts[[2]uint32(text[i:])]
	}
	for i := 0; i < len(text); i++ {
		// Giving way to a commoner pair makes equal stretches parse alike.
		if n := count(i); n < least || n < count(i+1) {
			out = append(out, text[i])
			continue
		}
		pair := [2]uint32(text[i:])
		if _, known := rules[pair]; !known {
			rules[pair] = newRule(pair[0], pair[1])
		}
		out, i = append(out, rules[pair]), i+1
	}
	return out, true
}

// seek returns the terminal in which a measure, length or ones, passes target, and the bits and ones before it.
func (g *grammar) seek(samples *Positions, measure *Ints, target int) (symbol, position, ones int) {
	sample, _ := samples.Rank(target + 1)
	position, ones, target = g.bitsBefore.Select(sample-1), g.onesBefore.Select(sample-1), target-samples.Select(sample-1)
	passes := func(symbol int) bool {
		n := measure.At(symbol)
		if n <= target {
			position, ones, target = position+g.lengths.At(symbol), ones+g.ones.At(symbol), target-n
			return true
		}
		return false
	}
	i := (sample - 1) * sampleStep
	for passes(g.top.At(i)) {
		i++
	}
	for symbol = g.top.At(i); symbol >= g.terminals; {
		rule := 2 * (symbol - g.terminals)
		if symbol = g.pairs.At(rule); passes(symbol) {
			symbol = g.pairs.At(rule + 1)
		}
	}
	return symbol, position, ones
}

func (g *grammar) Rank(i int) (ones, bit int) {
	symbol, position, ones := g.seek(&g.bitsBefore, &g.lengths, i)
	if into := i - position - (g.lengths.At(symbol) - g.ones.At(symbol)); into >= 0 {
		return ones + into, 1
	}
	return ones, 0
}

func (g *grammar) Select(rank int) int {
	symbol, position, ones := g.seek(&g.onesBefore, &g.ones, rank)
	return position + g.lengths.At(symbol) - g.ones.At(symbol) + rank - ones
}

func (g *grammar) Parts(c container.Codec) {
	container.Number(c, "terminals", &g.terminals, math.MaxInt)
	g.lengths.Parts(c.In("lengths"))
	g.ones.Parts(c.In("ones"))
	g.pairs.Parts(c.In("pairs"))
	g.top.Parts(c.In("top"))
	g.bitsBefore.Parts(c.In("bits-before"))
	g.onesBefore.Parts(c.In("ones-before"))
}
