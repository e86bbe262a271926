package regex

import "slices"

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
		if len(cheapest) == 0 {
			continue
		}
		free := g.from
		for _, match := range cheapest {
			if match.Start >= free {
				matches = append(matches, match)
				gaps = append(gaps, gap{free, match.Start})
				free = match.End
			}
		}
		gaps = append(gaps, gap{free, g.to})
	}
	slices.SortFunc(matches, func(a, b Match) int { return a.Start - b.Start })
	return matches
}

// cheapestMatches returns the matches within line[from:to] that have the lowest cost, but for each
// start and matcher only the longest. They are sorted, the best first.
func cheapestMatches(matchers []*Matcher, line []byte, from, to int) []Match {
	if from == to {
		return nil
	}
	var cheapest []Match
	for number, m := range matchers {
		m.starts(line, from, to, func(start int, best cell) {
			if len(cheapest) > 0 && best.cost > cheapest[0].Cost {
				return
			}
			if len(cheapest) > 0 && best.cost < cheapest[0].Cost {
				cheapest = cheapest[:0]
			}
			cheapest = append(cheapest, Match{number, start, best.origin, best.cost})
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

// starts calls visit, right to left, with each offset at which a non-empty match within
// line[from:to] starts. The cell has the least cost of one, and the end of the longest at that cost.
func (m *Matcher) starts(line []byte, from, to int, visit func(start int, best cell)) {
	w := m.takeWorker()
	defer m.putWorker(w)
	var ends []int
	w.ends(line, from, to, func(end, _ int) bool {
		ends = append(ends, end)
		return true
	})

	// The table is far slower than the automaton, so it sets out only where a match ends,
	// and skips to the next such place whenever nothing is live.
	t := w.backwardTable()
	t.reset()
	for pos := to; len(ends) > 0 || !t.isEmpty(); {
		if t.isEmpty() {
			pos = ends[len(ends)-1]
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
		if len(ends) > 0 && ends[len(ends)-1] == pos {
			ends = ends[:len(ends)-1]
			t.begin(pos)
			t.close(holds)
		}
		r, size := charBefore(line, pos)
		t.read(r)
		pos -= size
	}
}
