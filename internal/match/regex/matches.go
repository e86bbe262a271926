package regex

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/machine/memory"
)

// A Match is a stretch of a line that one of some matchers matches.
type Match struct {
	Matcher    int
	Start, End int
	Cost       int
}

// Matches returns matches in a line that do not overlap, left to right. Of all non-empty
// substrings within the bound it takes the best, drops those that overlap it, and repeats. Best is
// the lowest cost, then the leftmost, then the longest, then the first matcher.
//
// One backward pass finds the best match from each start. Those of the lowest cost can then be
// taken from left to right, because taking one changes nothing to its right. The gaps between them
// hold only dearer matches, and are searched in the same way. So a character is passed over
// at most once for each cost up to the bound.
func Matches(matchers []*Matcher, line []byte) []Match {
	type gap struct{ from, to int }
	var matches []Match
	for gaps := []gap{{0, len(line)}}; len(gaps) > 0; {
		g := gaps[len(gaps)-1]
		gaps = gaps[:len(gaps)-1]
		cheapest := cheapestMatches(matchers, line, g.from, g.to)
		taken := cheapest[:0]
		free := g.from
		for _, match := range cheapest {
			if match.Start > free {
				gaps = append(gaps, gap{free, match.Start})
			}
			if match.Start >= free {
				taken = append(taken, match)
				free = match.End
			}
		}
		if len(taken) > 0 && free < g.to {
			gaps = append(gaps, gap{free, g.to})
		}
		if matches == nil { // the first round has the most, so it is not copied
			matches = taken
		} else {
			matches = append(matches, taken...)
		}
	}
	slices.SortFunc(matches, func(a, b Match) int { return a.Start - b.Start })
	return matches
}

// cheapestMatches returns the matches within line[from:to] that have the lowest cost, but for each
// start and matcher only the longest. They are sorted, the best first.
func cheapestMatches(matchers []*Matcher, line []byte, from, to int) []Match {
	var cheapest []Match
	for number, m := range matchers {
		m.starts(line, from, to, func(start int, best cell) {
			if len(cheapest) > 0 && best.cost > cheapest[0].Cost {
				return
			}
			if len(cheapest) > 0 && best.cost < cheapest[0].Cost {
				cheapest = cheapest[:0]
			}
			cheapest = memory.Append(cheapest, Match{number, start, best.origin, best.cost})
		})
	}
	slices.SortFunc(cheapest, func(a, b Match) int {
		if a.Start != b.Start {
			return a.Start - b.Start
		}
		if a.End != b.End {
			return b.End - a.End
		}
		return a.Matcher - b.Matcher
	})
	return cheapest
}

// Places returns at how many offsets of a line a non-empty match starts. It takes a bit for each byte.
func (m *Matcher) Places(line []byte) (places int) {
	m.starts(line, 0, len(line), func(int, cell) { places++ })
	return places
}

// starts calls visit, right to left, with each offset at which a non-empty match within
// line[from:to] starts. The cell has the least cost of one, and the end of the longest at that cost.
func (m *Matcher) starts(line []byte, from, to int, visit func(start int, best cell)) {
	w := m.takeWorker()
	defer m.putWorker(w)
	var ends bitset.BitSet // counted from from
	w.ends(line, from, to, func(end, _ int) bool {
		ends.Set(uint(end - from))
		return true
	})
	if ends.Len() == 0 {
		return
	}

	// The table is far slower than the automaton, so it sets out only where a match ends,
	// and skips to the next such place whenever nothing is live.
	t := w.backwardTable()
	t.reset()
	for pos := from + int(ends.Len()) - 1; ; {
		if t.isEmpty() {
			end, found := ends.PreviousSet(uint(pos - from))
			if !found {
				return
			}
			pos = from + int(end)
		}
		holds := m.at(line, pos)
		t.close(holds)
		if best := t.result(); best.cost != Infinite && holds&mayStart != 0 {
			visit(pos, best)
		}
		if pos == from {
			return
		}
		// A match that ends here joins only now, or its being empty could hide a dearer one.
		if ends.Test(uint(pos - from)) {
			t.begin(pos)
			t.close(holds)
		}
		r, size := charBefore(line, pos)
		t.read(r)
		pos -= size
	}
}
