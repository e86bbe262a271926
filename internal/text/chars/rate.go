package chars

// ErrorsAtRate returns the errors that a rate allows a pattern of so many characters, rounded down.
func ErrorsAtRate(rate float64, length int) int {
	const slack = 1e-9 // 0.29 times 100 is a little under 29 in binary
	return int(rate*float64(length) + slack)
}
