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
// started from the block's offset in the file. So a query can read, and check, just the
// blocks that it needs.
package container

import (
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
)

// Where the header's fields start.
const (
	kindAt         = 8
	versionAt      = 20
	contentsSizeAt = 24
	contentsSumAt  = 28
	headerSumAt    = 32
)

// entryOverhead is the size of an entry of the table of contents, apart from its name.
const entryOverhead = 1 + 1 + 8

const (
	magic      = "\x89APPROX\n"
	headerSize = 36
	blockSize  = 1024
	sumSize    = 4
	stride     = blockSize + sumSize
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
func stored(size int64) int64 {
	blocks := (size + blockSize - 1) / blockSize
	return size + sumSize*blocks
}

// headerSum takes the magic as it should be, so that damage to it can be told from a foreign file.
func headerSum(head []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE([]byte(magic)), crc32.IEEETable, head[kindAt:headerSumAt])
}

// Arrays are saved as they lie in memory, so the processor must be little-endian too.
func checkByteOrder() error {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return errors.New("saved files need a little-endian processor")
	}
	return nil
}
