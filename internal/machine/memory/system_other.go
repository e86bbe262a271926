//go:build !linux && !darwin

package memory

import "math"

func adviseHuge(_, _ uintptr) {}

func systemAvailable() int64 { return math.MaxInt64 }
