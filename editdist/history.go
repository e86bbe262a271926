package editdist

import (
	"math"
	"slices"

	"github.com/approx/approx/internal/tuning"
)

// A history gives the columns of a table, from the last back to the first. For 100,000 characters they
// could take 80 GB. So it holds one stretch of them, and makes the one before again from a checkpoint.
type history struct {
	masks       *masks
	stride      int // columns from one checkpoint to the next
	checkpoints []checkpoint

	first   int // the number of columns[0]
	columns []column
	cells   []int
}

// A checkpoint is a table, and the text that it has yet to take.
type checkpoint struct {
	table
	rest []byte
}

// newHistory steps a table that has its first column through text. It returns the number of the last column.
func newHistory(t table, m *masks, text []byte) (h history, last int) {
	h = history{masks: m, stride: max(tuning.Cells/(t.rows+1), int(math.Sqrt(float64(len(text)))), 2), checkpoints: []checkpoint{{t, text}}}
	h.columns = make([]column, 0, min(len(text), h.stride+2)+1)
	for i := 0; i < len(h.checkpoints); i++ { //nolint:intrange // replaying adds the next
		h.replay(i)
	}
	return h, h.first + len(h.columns) - 1
}

// clone returns a table that shares no cells with t.
func (t table) clone() table {
	t.last.cells, t.prev.cells, t.spare = slices.Clone(t.last.cells), slices.Clone(t.prev.cells), nil
	return t
}

// replay makes the stretch that starts at a checkpoint. It reaches two columns past the next.
func (h *history) replay(i int) {
	t, rest := h.checkpoints[i].clone(), h.checkpoints[i].rest
	h.first, h.columns, h.cells = i*h.stride, h.columns[:0], h.cells[:0]
	for {
		if len(h.columns) == h.stride && i+1 == len(h.checkpoints) {
			h.checkpoints = append(h.checkpoints, checkpoint{t.clone(), rest})
		}
		if h.columns, h.cells = append(h.columns, t.last), append(h.cells, t.last.cells...); len(rest) == 0 || len(h.columns) > h.stride+2 {
			break
		}
		row, size := h.masks.first(rest)
		t.step(row, false)
		rest = rest[size:]
	}
	cells := h.cells // only now do they stay where they are
	for j := range h.columns {
		n := len(h.columns[j].cells)
		h.columns[j].cells, cells = cells[:n], cells[n:]
	}
}

// upTo returns columns that end with number j: at least three, if there are so many. From one call
// to the next, j falls by at most 2.
func (h *history) upTo(j int) []column {
	if h.first > 0 && j < h.first+2 {
		h.replay(h.first/h.stride - 1)
	}
	return h.columns[:j-h.first+1]
}
