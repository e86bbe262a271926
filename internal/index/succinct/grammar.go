package succinct

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/store/container"
)

// A grammar is a bit vector compressed by Re-Pair (Larsson and Moffat 2000). A terminal is a run of zeros
// and the run of ones after it, and a rule stands for two symbols. A query finds its symbol in the
// top sequence from a sample, and descends, in time that follows the grammar's height.
type grammar struct {
	terminals     int  // they are the first symbols, and the rules follow
	lengths, ones Ints // of every symbol
	pairs         Ints // two earlier symbols for each rule
	top           Ints
	// The bits, and the ones, before every sampleStep-th symbol of top.
	bitsBefore, onesBefore Positions
}

const (
	sampleStep = 32
	// A rule takes about as much space as this many symbols.
	leastUses = 5
)

// A grammarBuilder has the arrays of a grammar before they are packed.
type grammarBuilder struct {
	lengths, ones, pairs []int
	top                  []uint32
}

func newGrammar(w *Writer) *grammar {
	var b grammarBuilder
	b.readRuns(w)
	terminals := len(b.lengths)
	for replaced := true; replaced; {
		replaced = b.replacePairs()
	}
	return &grammar{
		terminals:  terminals,
		lengths:    NewInts(b.lengths),
		ones:       NewInts(b.ones),
		pairs:      NewInts(b.pairs),
		top:        NewInts(b.top),
		bitsBefore: b.sampleSums(b.lengths),
		onesBefore: b.sampleSums(b.ones),
	}
}

func (b *grammarBuilder) newSymbol(length, ones int) uint32 {
	b.lengths = append(b.lengths, length)
	b.ones = append(b.ones, ones)
	return uint32(len(b.lengths) - 1)
}

func (b *grammarBuilder) newRule(left, right uint32) uint32 {
	b.pairs = append(b.pairs, int(left), int(right))
	return b.newSymbol(b.lengths[left]+b.lengths[right], b.ones[left]+b.ones[right])
}

// readRuns writes the bits as a top sequence of terminals.
func (b *grammarBuilder) readRuns(w *Writer) {
	type terminal struct{ length, ones int }
	symbols := map[terminal]uint32{}
	done := 0
	add := func(start, end int) {
		t := terminal{length: end - done, ones: end - start}
		if _, known := symbols[t]; !known {
			symbols[t] = b.newSymbol(t.length, t.ones)
		}
		b.top = append(b.top, symbols[t])
		done = end
	}
	for start, end := range w.Runs {
		add(start, end)
	}
	add(w.n+1, w.n+1) // so that the position past the end is in a symbol too
}

// replacePairs is a round of Re-Pair. It replaces all pairs that are nearly as common as the commonest,
// since one at a time would take a pass each.
func (b *grammarBuilder) replacePairs() (replaced bool) {
	text := b.top
	counts := map[[2]uint32]int{}
	most := 0
	for i := 0; i+1 < len(text); i++ {
		pair := [2]uint32(text[i:])
		counts[pair]++
		most = max(most, counts[pair])
	}
	if most < leastUses {
		return false
	}
	least := max(most/3, leastUses)
	countAt := func(i int) int {
		if i+1 >= len(text) {
			return 0
		}
		return counts[[2]uint32(text[i:])]
	}
	rules := map[[2]uint32]uint32{}
	b.top = text[:0] // the writing never overtakes the reading
	for i := 0; i < len(text); i++ {
		// Giving way to a commoner pair makes equal stretches parse alike.
		n := countAt(i)
		if n < least || n < countAt(i+1) {
			b.top = append(b.top, text[i])
			continue
		}
		pair := [2]uint32(text[i:])
		if _, known := rules[pair]; !known {
			rules[pair] = b.newRule(pair[0], pair[1])
		}
		b.top = append(b.top, rules[pair])
		i++
	}
	return true
}

// sampleSums returns the sums of a value of each symbol, before every sampleStep-th symbol of top.
func (b *grammarBuilder) sampleSums(values []int) Positions {
	var sums []int
	sum := 0
	for i, symbol := range b.top {
		if i%sampleStep == 0 {
			sums = append(sums, sum)
		}
		sum += values[symbol]
	}
	return NewPositions(sum+1, len(sums), slices.Values(sums))
}

// seek returns the terminal in which a measure, length or ones, passes target, and the bits and ones before it.
func (g *grammar) seek(samples *Positions, measure *Ints, target int) (symbol, position, ones int) {
	begun, _ := samples.Rank(target + 1)
	sample := begun - 1
	position = g.bitsBefore.Select(sample)
	ones = g.onesBefore.Select(sample)
	target -= samples.Select(sample)

	// From here on target counts from position.
	skip := func(symbol int) {
		position += g.lengths.At(symbol)
		ones += g.ones.At(symbol)
	}
	for i := sample * sampleStep; ; i++ {
		symbol = g.top.At(i)
		size := measure.At(symbol)
		if target < size {
			break
		}
		skip(symbol)
		target -= size
	}
	for symbol >= g.terminals {
		rule := 2 * (symbol - g.terminals)
		child := g.pairs.At(rule)
		size := measure.At(child)
		if target >= size {
			skip(child)
			target -= size
			child = g.pairs.At(rule + 1)
		}
		if child >= symbol {
			g.pairs.words.Fault("rule")
		}
		symbol = child
	}
	return symbol, position, ones
}

// zeros returns how many a terminal starts with.
func (g *grammar) zeros(terminal int) int { return g.lengths.At(terminal) - g.ones.At(terminal) }

func (g *grammar) Rank(i int) (ones, bit int) {
	terminal, position, ones := g.seek(&g.bitsBefore, &g.lengths, i)
	firstOne := position + g.zeros(terminal)
	if i < firstOne {
		return ones, 0
	}
	return ones + i - firstOne, 1
}

func (g *grammar) Select(rank int) int {
	terminal, position, ones := g.seek(&g.onesBefore, &g.ones, rank)
	return position + g.zeros(terminal) + rank - ones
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
