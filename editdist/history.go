package editdist

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/match/myers"
)

// A history gives the columns of a table, from the last back to the first. For 100,000 characters they
// could take 80 GB. So it holds one stretch of them, and makes the one before again from a checkpoint.
type history struct {
	masks       *myers.Masks
	stride      int // columns from one checkpoint to the next
	checkpoints []checkpoint

	first   int // the number of columns[0]
	columns []column
	cells   []int // those of all the columns
}

// A checkpoint is a table, and the text that it has yet to take.
type checkpoint struct {
	table
	rest []byte
}

// A step back goes over so many columns, if it is a swap. Stretches overlap by that much.
const longestStep = 2

// newHistory steps a table that has its first column through text.
func (p *Pattern) newHistory(t table, text []byte) history {
	affordable := p.settings.cells / (t.rows + 1)
	// Below the square root, the checkpoints would take more room than the stretch saves.
	balanced := int(math.Sqrt(float64(len(text))))
	h := history{
		masks:       p.masks,
		stride:      max(affordable, balanced, longestStep),
		checkpoints: []checkpoint{{t, text}},
	}
	h.columns = make([]column, 0, min(len(text), h.stride+longestStep)+1)
	for i := 0; i < len(h.checkpoints); i++ { //nolint:intrange // replaying adds the next
		h.replay(i)
	}
	return h
}

// last returns the number of the last column that the history holds.
func (h *history) last() int { return h.first + len(h.columns) - 1 }

// clone returns a table that shares no cells with t.
func (t table) clone() table {
	t.last.cells = slices.Clone(t.last.cells)
	t.prev.cells = slices.Clone(t.prev.cells)
	t.spare = nil
	return t
}

// replay makes the stretch that starts at checkpoint i, and the next checkpoint if there is none yet.
func (h *history) replay(i int) {
	t := h.checkpoints[i].clone()
	rest := h.checkpoints[i].rest
	h.first = i * h.stride
	h.columns = h.columns[:0]
	h.cells = h.cells[:0]
	for {
		if len(h.columns) == h.stride && i+1 == len(h.checkpoints) {
			h.checkpoints = append(h.checkpoints, checkpoint{t.clone(), rest})
		}
		h.columns = append(h.columns, t.last)
		h.cells = append(h.cells, t.last.cells...)
		if len(rest) == 0 || len(h.columns) > h.stride+longestStep {
			break
		}
		row, size := h.masks.First(rest)
		t.step(row, false)
		rest = rest[size:]
	}
	// Only now do the copied cells stay where they are.
	cells := h.cells
	for j := range h.columns {
		n := len(h.columns[j].cells)
		h.columns[j].cells = cells[:n]
		cells = cells[n:]
	}
}

// upTo returns columns that end with number j: at least three, if there are so many. From one call
// to the next, j falls by at most longestStep.
func (h *history) upTo(j int) []column {
	if h.first > 0 && j < h.first+longestStep {
		h.replay(h.first/h.stride - 1)
	}
	return h.columns[:j-h.first+1]
}
