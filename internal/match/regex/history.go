package regex

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// A history has the columns of a backward pass over a match. Together they could take gigabytes,
// so it holds one stretch of them, and makes the next again from a checkpoint.
type history struct {
	matcher *Matcher
	table   *table
	line    []byte
	last    int // the place of the match's end, in characters from its start
	stride  int // places from one checkpoint to the next

	checkpoints map[int]checkpoint // by place
	first       int                // the place of columns[0]
	columns     []savedColumn
}

// A checkpoint is a table whose column is not yet closed, and its offset in the line.
type checkpoint struct {
	current, previous savedColumn
	lastChar          rune
	pos               int
}

// A savedColumn lists the live states in order. In a long expression they are few.
type savedColumn []savedCell

type savedCell struct{ state, cost int }

func (c *column) save() savedColumn {
	count := 0
	for _, word := range c.live {
		count += bits.OnesCount64(word)
	}
	saved := make(savedColumn, 0, count)
	for i := c.nextLive(0); i >= 0; i = c.nextLive(i + 1) {
		saved = append(saved, savedCell{i, c.cells[i].cost})
	}
	return saved
}

func (c *column) restore(saved savedColumn) {
	clear(c.live)
	for _, s := range saved {
		c.live.add(s.state)
		c.cells[s.state] = cell{cost: s.cost}
	}
}

// cost returns that of a state, or Infinite if it is not live.
func (c savedColumn) cost(state int) int {
	i, isLive := slices.BinarySearchFunc(c, state, func(s savedCell, state int) int { return cmp.Compare(s.state, state) })
	if !isLive {
		return Infinite
	}
	return c[i].cost
}

// overlap is how far past its place a walk looks: a swap reads two characters.
const overlap = 2

func newHistory(m *Matcher, t *table, line []byte, start, end int) *history {
	h := &history{matcher: m, table: t, line: line, checkpoints: map[int]checkpoint{}}
	for pos := start; pos < end; h.last++ {
		_, size := charAt(line, pos)
		pos += size
	}
	const cellBytes = 16
	affordable := m.rules.CacheBytes / (cellBytes * len(t.states))
	h.stride = max(affordable, int(math.Sqrt(float64(h.last))), 1)

	t.reset()
	t.begin(0)
	pos := end
	for place := h.last; ; place-- {
		if place == h.last || place > overlap && (place-overlap)%h.stride == 0 {
			h.checkpoints[place] = checkpoint{t.current.save(), t.previous.save(), t.lastChar, pos}
		}
		if place <= h.stride+overlap {
			break
		}
		t.close(m.at(line, pos))
		pos = h.readBack(pos)
	}
	h.replay(0)
	return h
}

// readBack gives the table the character before an offset, and returns that character's offset.
func (h *history) readBack(pos int) int {
	r, size := charBefore(h.line, pos)
	h.table.read(r)
	return pos - size
}

// replay makes the stretch that starts at a place, which is a multiple of the stride.
func (h *history) replay(first int) {
	last := min(first+h.stride+overlap, h.last)
	saved := h.checkpoints[last]
	t := h.table
	t.current.restore(saved.current)
	t.previous.restore(saved.previous)
	t.lastChar = saved.lastChar

	h.first = first
	h.columns = make([]savedColumn, last-first+1)
	pos := saved.pos
	for place := last; place >= first; place-- {
		t.close(h.matcher.at(h.line, pos))
		h.columns[place-first] = t.current.save()
		if place > first {
			pos = h.readBack(pos)
		}
	}
}

// toFinish returns the least cost from a state at a place to the end of the match, or Infinite.
// No call is for a place more than overlap before that of an earlier one.
func (h *history) toFinish(state, place int) int {
	if place > h.last {
		return Infinite
	}
	if place >= h.first+len(h.columns) {
		h.replay((place - overlap) / h.stride * h.stride)
	}
	return h.columns[place-h.first].cost(h.table.states.mirror(state))
}
