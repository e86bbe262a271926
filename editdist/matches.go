package editdist

import (
	"cmp"
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/text/chars"
)

// A Match is a stretch of text that a pattern matches.
type Match struct {
	Pattern    int // its index in the Set
	Start, End int // in bytes
	Cost       int
}

// Search yields the matches of Set.Matches for each line of text, in order.
func (p *Pattern) Search(text []byte) iter.Seq[Match] {
	return func(yield func(Match) bool) {
		set := NewSet(p)
		for start, end := range set.Lines(text) {
			for _, m := range set.Matches(text[start:end]) {
				if m.Start, m.End = start+m.Start, start+m.End; !yield(m) {
					return
				}
			}
		}
	}
}

// Matches returns matches in one line that do not overlap, left to right. Of all
// non-empty substrings within the bound it takes the best, drops those that overlap it,
// and repeats. Best is the lowest cost, then the length closest to the pattern's, then
// the leftmost, then the longest, then the first pattern.
func (s *Set) Matches(line []byte) []Match {
	line, shifts := s.form.Apply(chars.TrimEOL(line))
	// The queue has the best match for each end. Its start is worked out only when
	// it comes first, and again if a match taken since then is in its way.
	var queue contenders
	for _, i := range s.candidates(line) {
		p := s.patterns[i]
		p.ends(line, 0, len(line), p.opt.Anchor, func(end, cost int) bool {
			if end > 0 {
				queue.push(contender{Match{i, end, end, cost}, -1})
			}
			return true
		})
	}
	var matches []Match
	var scratch table
	taken := bitset.New(uint(len(line)))
	for len(queue) > 0 {
		c := queue.pop()
		switch {
		case taken.Test(uint(c.End - 1)):
		case c.Start < c.End && taken.OnesBetween(uint(c.Start), uint(c.End)) == 0:
			taken.FlipRange(uint(c.Start), uint(c.End))
			matches = append(matches, c.Match)
		default:
			if c = s.patterns[c.Pattern].bestStart(line, c, taken, &scratch); c.Start < c.End {
				queue.push(c)
			}
		}
	}
	slices.SortFunc(matches, func(a, b Match) int { return a.Start - b.Start })
	for i, m := range matches {
		matches[i].Start, matches[i].End = shifts.Source(m.Start), shifts.Source(m.End)
	}
	return matches
}

// bestStart returns the best match that ends where c does and holds no taken byte,
// or an empty one. No such match costs less than c.
func (p *Pattern) bestStart(line []byte, c contender, taken *bitset.BitSet, t *table) contender {
	fresh := p.newTable(p.k)
	fresh.reversed, fresh.last, fresh.prev, fresh.spare = true, t.last, t.prev, t.spare
	*t = fresh
	t.restart(true)
	best := contender{Match{c.Pattern, c.End, c.End, infinite}, 0}
	for pos, excess := c.End, 1-len(p.chars); pos > 0 && !taken.Test(uint(pos-1)) && !t.dead(); excess++ {
		if best.Cost == c.Cost && excess > best.misfit {
			break
		}
		r, size := chars.Last(line[:pos])
		pos -= size
		t.step(p.masks.row(r), false)
		next := contender{Match{c.Pattern, pos, c.End, t.cost()}, max(excess, -excess)}
		if next.Cost <= p.k && next.before(best) && p.opt.Anchor.mayStart(line, pos) {
			best, t.bound = next, next.Cost
		}
	}
	return best
}

type contender struct {
	Match
	misfit int // how far its length is from the pattern's; -1 until it has a start
}

func (a contender) before(b contender) bool {
	return cmp.Or(a.Cost-b.Cost, a.misfit-b.misfit, a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern) < 0
}

// contenders is a binary heap. With container/heap, each push would allocate.
type contenders []contender

func (q *contenders) push(c contender) {
	h := append(*q, c)
	for i := len(h) - 1; i > 0 && h[i].before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
	*q = h
}

func (q *contenders) pop() contender {
	h, n := *q, len(*q)-1
	top := h[0]
	h[0] = h[n]
	for i, child := 0, 1; child < n; i, child = child, 2*child+1 {
		if child+1 < n && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(h[i]) {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	*q = h[:n]
	return top
}
