package dna

import (
	"sync"

	"github.com/approx/approx/internal/machine/memory"
)

// A holding counts the bytes of arrays whose size shows only as they grow, and that move whole when they do.
// Threads that grow such arrays at the same time share one.
type holding struct {
	job string // as an error names it

	mutex          sync.Mutex
	bytes, checked int64
}

// add returns an error once there is no room for two more copies. It asks the system only after
// growth by a quarter.
func (h *holding) add(bytes int64) error {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.bytes += bytes
	if h.bytes-h.checked < h.checked/4 {
		return nil
	}
	h.checked = h.bytes
	return memory.Check(h.job, 2*h.bytes)
}

// release takes back the bytes of arrays that have stopped growing.
func (h *holding) release(bytes int64) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	h.bytes -= bytes
	h.checked = min(h.checked, h.bytes)
}
