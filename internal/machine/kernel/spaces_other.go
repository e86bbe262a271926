//go:build !(amd64 || arm64) || purego

package kernel

func markSpacesVector(Level, []byte, []SpaceMarks) bool { return false }

func packSpacesVector(Level, []byte, []byte, []SpaceMarks) (n int, done bool) { return 0, false }
