//go:build !linux && !darwin

package memory

import "math"

func adviseHuge(_, _ uintptr) {}

// QuickenStart does nothing on this system.
func QuickenStart() {}

func systemAvailable() int64 { return math.MaxInt64 }
