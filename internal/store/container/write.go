package container

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/approx/approx/internal/text/decode"
)

// TempSuffix ends the name of a file that is still being written.
const TempSuffix = ".approx-tmp"

// Save writes a structure to path. Whatever was there stays whole until the new file is
// complete and on disk.
func Save(path string, format Format, parts func(Codec)) (err error) {
	defer (*File)(nil).Guard(&err) // the structure may itself come from a file
	entries := collect(parts)
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return decode.Blame(path, errors.New("it is not a regular file, so it will not be replaced"))
	}
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		return decode.Blame(path, errBigEndian)
	}
	temporary := fmt.Sprintf("%s.%08x%s", path, rand.Uint32(), TempSuffix)
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		err = cmp.Or(write(intercepted{file}, format, entries), file.Sync(), file.Close())
		if err == nil {
			err = os.Rename(temporary, path)
		}
		_ = os.Remove(temporary)
	}
	if err != nil {
		return decode.Blame(path, fmt.Errorf("cannot write it: %w", cmp.Or(errors.Unwrap(err), err)))
	}
	// The rename is durable once the folder is. Not every system can say so.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
	return nil
}

func write(file io.Writer, format Format, entries []entry) error {
	var contents []byte
	for _, e := range entries {
		contents = append(append(contents, byte(len(e.name))), e.name...)
		if contents = append(contents, 0); e.section {
			contents[len(contents)-1] = 1
		}
		contents = binary.LittleEndian.AppendUint64(contents, uint64(e.value))
	}
	head := append([]byte(magic+format.Kind), make([]byte, kindSize-len(format.Kind))...)
	for _, n := range []uint32{format.Version, uint32(len(contents)), crc32.ChecksumIEEE(contents)} {
		head = binary.LittleEndian.AppendUint32(head, n)
	}
	head = append(binary.LittleEndian.AppendUint32(head, headerSum(head)), contents...)

	w, offset := bufio.NewWriterSize(file, 1<<20), int64(len(head))
	_, _ = w.Write(head) // w keeps its first error for Flush
	for _, e := range entries {
		for block := range slices.Chunk(e.data, blockSize) {
			_, _ = w.Write(block)
			_, _ = w.Write(binary.LittleEndian.AppendUint32(w.AvailableBuffer(), checksum(block, offset)))
			offset += int64(len(block)) + 4
		}
	}
	return w.Flush()
}
