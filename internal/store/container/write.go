package container

import (
	"bufio"
	"encoding/binary"
	"hash/crc32"
	"io"
	"slices"

	"github.com/approx/approx/internal/store/replace"
)

// TempSuffix ends the name of a file that is still being written.
const TempSuffix = replace.TempSuffix

// Save writes a structure to path. Whatever was there stays whole until the new file is
// complete and on disk.
func Save(path string, format Format, parts func(Codec)) error {
	return replace.File(path, func(file io.Writer) error { return Write(file, format, parts) })
}

// Write writes the bytes of a structure's file.
func Write(file io.Writer, format Format, parts func(Codec)) (err error) {
	defer (*File)(nil).Guard(&err) // the structure may itself come from a file
	err = checkByteOrder()
	if err != nil {
		return err
	}
	entries := collect(parts)
	contents := tableOfContents(entries)
	w := bufio.NewWriterSize(file, int(min(fileSize(entries), 1<<20))) // it keeps its first error for Flush
	_, _ = w.Write(header(format, contents))
	_, _ = w.Write(contents)
	offset := int64(headerSize + len(contents))
	for _, e := range entries {
		for block := range slices.Chunk(e.data, blockSize) {
			_, _ = w.Write(block)
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), checksum(block, offset)))
			offset += int64(len(block)) + sumSize
		}
	}
	return w.Flush()
}

func header(format Format, contents []byte) []byte {
	head := make([]byte, headerSize)
	if len(format.Kind) > versionAt-kindAt {
		panic("the kind " + format.Kind + " is too long for a header")
	}
	copy(head, magic)
	copy(head[kindAt:versionAt], format.Kind)
	binary.LittleEndian.PutUint32(head[versionAt:], format.Version)
	binary.LittleEndian.PutUint32(head[contentsSizeAt:], uint32(len(contents)))
	binary.LittleEndian.PutUint32(head[contentsSumAt:], crc32.ChecksumIEEE(contents))
	binary.LittleEndian.PutUint32(head[headerSumAt:], headerSum(head))
	return head
}

func tableOfContents(entries []entry) (contents []byte) {
	for _, e := range entries {
		isSection := byte(0)
		if e.section {
			isSection = 1
		}
		contents = append(contents, byte(len(e.name)))
		contents = append(contents, e.name...)
		contents = append(contents, isSection)
		contents = binary.LittleEndian.AppendUint64(contents, uint64(e.value))
	}
	return contents
}
