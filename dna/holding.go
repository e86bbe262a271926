package dna

import "github.com/approx/approx/internal/machine/memory"

// A holding counts the bytes of something whose size shows only as it grows, and that may have to move whole.
type holding struct {
	job            string // as an error names it
	bytes, checked int64
}

// add returns an error once there is no room for two more copies. It asks the system only after
// growth by a quarter.
func (h *holding) add(bytes int64) error {
	h.bytes += bytes
	if h.bytes-h.checked < h.checked/4 {
		return nil
	}
	h.checked = h.bytes
	return memory.Check(h.job, 2*h.bytes)
}
