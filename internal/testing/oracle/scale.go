package oracle

// Scale returns how far a test goes: quick by default, and full when tests are Exhaustive.
func Scale[T any](quick, full T) T {
	if Exhaustive {
		return full
	}
	return quick
}
