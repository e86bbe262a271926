package editdist

import (
	"cmp"
	"iter"
	"slices"

	"github.com/bits-and-blooms/bitset"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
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
				m.Start += start
				m.End += start
				if !yield(m) {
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
	if s.Len() == 0 {
		return nil
	}
	line, shifts := s.form.Apply(chars.TrimEOL(line))
	work := pickings.Get()
	defer pickings.Put(work)
	var matches []Match
	if len(s.patterns) == 1 && s.patterns[0].shortcut.text != nil {
		matches = s.appendAroundExact(nil, line, work)
	} else {
		matches = s.appendPicked(nil, line, 0, work)
	}
	for i := 0; shifts != nil && i < len(matches); i++ {
		matches[i].Start = shifts.Source(matches[i].Start)
		matches[i].End = shifts.Source(matches[i].End)
	}
	return matches
}

// appendPicked appends, left to right, the matches in a text that starts at an offset.
func (s *Set) appendPicked(matches []Match, text []byte, offset int, work *picking) []Match {
	work.queue = s.appendContenders(work.queue[:0], text)
	if len(work.queue) == 0 {
		return matches
	}
	const many = 1000 // room for them all takes less than growing step by step
	if len(work.queue) > many {
		matches = slices.Grow(matches, len(work.queue))
	}
	before := len(matches)
	matches = s.pick(matches, text, work)
	picked := matches[before:]
	slices.SortFunc(picked, func(a, b Match) int { return a.Start - b.Start })
	for i := range picked {
		picked[i].Start += offset
		picked[i].End += offset
	}
	return matches
}

// A picking is the memory that picking one line's matches takes. Allocating it took as long as the rest.
type picking struct {
	queue contenders
	taken []uint64 // a bit for each byte
	table table
}

var pickings parallel.Pool[picking]

// appendContenders adds a contender, without a start, for each end of a match of each pattern.
func (s *Set) appendContenders(queue contenders, line []byte) contenders {
	for _, i := range s.candidates(line) {
		p := s.patterns[i]
		p.ends(line, 0, len(line), p.opt.Anchor, func(end, cost int) bool {
			if end > 0 {
				queue.push(contender{Match{i, end, end, cost}, noStart})
			}
			return true
		})
	}
	return queue
}

// pick appends the best contenders that do not overlap. A contender's start is worked out only
// when it comes first, and again if a match taken since then is in its way.
func (s *Set) pick(matches []Match, line []byte, work *picking) []Match {
	words := len(line)/64 + 1
	work.taken = slices.Grow(work.taken[:0], words)[:words]
	clear(work.taken)
	taken := bitset.From(work.taken)
	for queue := work.queue; len(queue) > 0; {
		c := queue.pop()
		if taken.Test(uint(c.End - 1)) {
			continue
		}
		if c.hasStart() && taken.OnesBetween(uint(c.Start), uint(c.End)) == 0 {
			taken.FlipRange(uint(c.Start), uint(c.End))
			matches = append(matches, c.Match)
			continue
		}
		c = s.patterns[c.Pattern].bestStart(line, c, taken, &work.table)
		if c.hasStart() {
			queue.push(c)
		}
	}
	return matches
}

// bestStart returns the best match that ends where c does and holds no taken byte,
// or one without a start. No such match costs less than c. It reads the line backwards.
func (p *Pattern) bestStart(line []byte, c contender, taken *bitset.BitSet, t *table) contender {
	if c.Cost == 0 && p.unit { // only one string without errors ends here
		start := c.End
		for range p.chars {
			_, size := chars.Last(line[:start])
			start -= size
		}
		if start < c.End && taken.OnesBetween(uint(start), uint(c.End)) == 0 {
			return contender{Match{c.Pattern, start, c.End, 0}, 0}
		}
	}
	backward := p.newTable(p.k)
	backward.reversed = true
	backward.reuse(t)
	*t = backward
	t.restart(true)

	best := contender{Match{c.Pattern, c.End, c.End, infinite}, 0}
	excess := -len(p.chars) // how many more characters have been read than the pattern has
	for pos := c.End; pos > 0 && !taken.Test(uint(pos-1)) && !t.dead(); {
		excess++
		if best.Cost == c.Cost && excess > best.misfit {
			break // longer ones cost no less, and fit worse
		}
		r, size := chars.Last(line[:pos])
		pos -= size
		t.step(p.masks.Row(r), false)
		next := contender{Match{c.Pattern, pos, c.End, t.cost()}, max(excess, -excess)}
		if next.Cost <= p.k && next.before(best) && p.opt.Anchor.mayStart(line, pos) {
			best = next
			t.bound = next.Cost
		}
	}
	return best
}

// A contender is a match that has not been taken yet.
type contender struct {
	Match
	misfit int // how far its length is from the pattern's
}

// noStart, as a misfit, puts a contender before all of its cost that have a start.
const noStart = -1

func (a contender) hasStart() bool { return a.Start < a.End }

func (a contender) before(b contender) bool {
	return cmp.Or(a.Cost-b.Cost, a.misfit-b.misfit, a.Start-b.Start, b.End-a.End, a.Pattern-b.Pattern) < 0
}

// contenders is a binary heap. With container/heap, each push would allocate.
type contenders []contender

func (q *contenders) push(c contender) {
	heap := memory.Append(*q, c)
	for i := len(heap) - 1; i > 0; {
		parent := (i - 1) / 2
		if !heap[i].before(heap[parent]) {
			break
		}
		heap[i], heap[parent] = heap[parent], heap[i]
		i = parent
	}
	*q = heap
}

func (q *contenders) pop() contender {
	heap := *q
	top := heap[0]
	heap[0] = heap[len(heap)-1]
	heap = heap[:len(heap)-1]
	for i := 0; 2*i+1 < len(heap); {
		child := 2*i + 1
		if child+1 < len(heap) && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(heap[i]) {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
		i = child
	}
	*q = heap
	return top
}
