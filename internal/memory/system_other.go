//go:build !linux && !darwin

package memory

import "math"

func adviseHuge([]byte) {}

func systemAvailable() int64 { return math.MaxInt64 }
