// Package container is the one file format of every saved structure.
//
// A file is a header, a table of contents and the sections. All numbers are little-endian.
//
//	offset  size  header
//	0       8     magic: 89 "APPROX" 0A
//	8       12    kind, padded with NUL
//	20      4     format version of that kind
//	24      4     size of the table of contents
//	28      4     CRC-32 of the table of contents
//	32      4     CRC-32 of the 32 bytes above
//
// An entry of the table is a byte with the length of a name, the name, a byte that is 1 for
// a section and 0 for a number, and eight bytes: the section's size, or the number.
//
// The sections follow in the table's order, up to the end of the file. Each is cut into
// blocks of 1,024 bytes, the last one shorter, and each block is followed by its CRC-32,
// started from the block's offset in the file. So a query can read, and trust, just the
// blocks that it needs.
package container

import (
	"errors"
	"fmt"
	"hash/crc32"
	"runtime"
)

const (
	magic      = "\x89APPROX\n"
	kindSize   = 12
	headerSize = 36
	blockSize  = 1024
	stride     = blockSize + 4
)

// A Format is a kind of file and the newest version of it that this build knows.
type Format struct {
	Kind    string
	Version uint32
}

// The three reasons why a file that exists cannot be used.
var (
	ErrForeign = errors.New("not a file of approx")
	ErrTooNew  = errors.New("written by a newer version of approx")
	ErrDamaged = errors.New("damaged")
)

func damaged(format string, offset int64) error {
	return fmt.Errorf("%w: "+format, ErrDamaged, offset)
}

func checksum(block []byte, offset int64) uint32 {
	return crc32.Update(uint32(offset), crc32.IEEETable, block)
}

// stored returns the bytes that a section takes with its checksums.
func stored(size int64) int64 { return size + 4*((size+blockSize-1)/blockSize) }

// A fault travels up from an Array, as a panic, to the nearest Guard.
type fault struct{ err error }

// Guard is deferred by every function that reads arrays of f and returns an error. It stores
// in err what went wrong with the file, which spares each read a check of its own. That
// includes an index out of range, from a file whose parts do not fit together.
// A nil File stands for a structure built in memory.
func (f *File) Guard(err *error) {
	switch cause := recover().(type) {
	case nil:
	case fault:
		*err = cause.err
	case runtime.Error:
		if f == nil {
			panic(cause)
		}
		*err = f.blame(fmt.Errorf("%w: its parts do not fit together (%w)", ErrDamaged, cause))
	default:
		panic(cause)
	}
}
