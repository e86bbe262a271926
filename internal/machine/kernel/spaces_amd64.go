//go:build !purego

package kernel

// These two report whether the level has such a kernel.

func markSpacesVector(level Level, text []byte, marks []SpaceMarks) bool {
	switch level {
	case AVX512:
		markSpacesAVX512(&text[0], len(text), &marks[0].Spaces)
	case AVX2:
		markSpacesAVX2(&text[0], len(text), &marks[0].Spaces)
	}
	return level != Portable
}

func packSpacesVector(level Level, out, text []byte, marks []SpaceMarks) (n int, done bool) {
	switch level {
	case AVX512:
		n = packSpacesAVX512(&text[0], len(text), &marks[0].Spaces, &out[0])
	case AVX2:
		n = packSpacesAVX2(&text[0], len(text), &marks[0].Spaces, &out[0])
	}
	return n, level != Portable
}
