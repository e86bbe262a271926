package container

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"

	"github.com/approx/approx/internal/text/decode"
)

// A File is an open container. It is safe for concurrent use.
type File struct {
	Format
	Path string
	Size int64

	file    *os.File
	entries map[string]entry
	order   []string
}

// Is reports whether path is a regular file that starts like a container, or like one that
// is cut short or has a wrong byte in its magic. Anything else may be a user's text.
func Is(path string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	head := make([]byte, headerSize)
	n, _ := io.ReadFull(file, head)
	return isOurs(head[:n])
}

func isOurs(head []byte) bool {
	if len(head) < headerSize {
		start := string(head[:min(len(head), len(magic))])
		return start != "" && strings.HasPrefix(magic, start)
	}
	return hasMagic(head) || hasRightSum(head)
}

func hasMagic(head []byte) bool { return string(head[:len(magic)]) == magic }

func hasRightSum(head []byte) bool {
	return headerSum(head) == binary.LittleEndian.Uint32(head[headerSumAt:])
}

// Open opens a file of the given format and reads its parts. Close it afterwards.
func Open(path string, format Format, parts func(Codec)) (*File, error) {
	f, err := Inspect(path)
	if err != nil {
		return nil, err
	}
	err = f.Decode(format, parts)
	if err != nil {
		_ = f.Close()
		return nil, err
	}
	return f, nil
}

// Decode reads the parts of a file that has been inspected.
func (f *File) Decode(format Format, parts func(Codec)) (err error) {
	defer f.Guard(&err)
	if f.Kind != format.Kind {
		return f.blame(fmt.Errorf("its kind is %q, not %q", f.Kind, format.Kind))
	}
	if f.Version > format.Version {
		return f.blame(fmt.Errorf("%w: its format version is %d, and this one reads up to %d",
			ErrTooNew, f.Version, format.Version))
	}
	err = checkByteOrder()
	if err != nil {
		return f.blame(err)
	}
	parts(Codec{file: f, missCost: EagerMissCost})
	return nil
}

// Inspect opens a file of any kind and version, and reads only its table of contents.
func Inspect(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, decode.Blame(path, err)
	}
	f := &File{Path: path, file: file, entries: map[string]entry{}}
	err = f.readContents()
	if err != nil {
		_ = f.Close()
		return nil, f.blame(err)
	}
	return f, nil
}

// readHeader returns the header, once it has proved whole.
func (f *File) readHeader() ([]byte, error) {
	head := make([]byte, headerSize)
	n, err := f.file.ReadAt(head, 0)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case !isOurs(head[:n]):
		return nil, ErrForeign
	case n < headerSize:
		return nil, damaged("it is cut off at byte %d", int64(n))
	case !hasMagic(head) || !hasRightSum(head):
		return nil, damaged("wrong checksum for the header at byte %d", 0)
	}
	return head, nil
}

func (f *File) readContents() error {
	info, err := f.file.Stat()
	if err != nil {
		return err
	}
	f.Size = info.Size()
	head, err := f.readHeader()
	if err != nil {
		return err
	}
	f.Kind = string(bytes.TrimRight(head[kindAt:versionAt], "\x00"))
	f.Version = binary.LittleEndian.Uint32(head[versionAt:])
	end := headerSize + int64(binary.LittleEndian.Uint32(head[contentsSizeAt:]))
	if end > f.Size {
		return damaged("it is cut off at byte %d", f.Size)
	}
	contents := make([]byte, end-headerSize)
	err = f.readAt(contents, headerSize)
	if err != nil {
		return err
	}
	if crc32.ChecksumIEEE(contents) != binary.LittleEndian.Uint32(head[contentsSumAt:]) {
		return damaged("wrong checksum for the table of contents at byte %d", headerSize)
	}
	return f.parseContents(contents, end)
}

// parseContents takes the table of contents and the offset at which it ends, where the first section starts.
func (f *File) parseContents(contents []byte, end int64) error {
	for len(contents) > 0 {
		nameSize := int(contents[0])
		if len(contents) < nameSize+entryOverhead {
			return damaged("bad table of contents at byte %d", headerSize)
		}
		afterName := contents[1+nameSize:]
		e := entry{
			name:    string(contents[1 : 1+nameSize]),
			section: afterName[0] == 1,
			value:   int64(binary.LittleEndian.Uint64(afterName[1:])),
			offset:  end,
		}
		if e.section {
			if e.value < 0 || e.value > f.Size || end+stored(e.value) > f.Size {
				return damaged("it is cut off at byte %d", f.Size)
			}
			end += stored(e.value)
		}
		f.entries[e.name] = e
		f.order = append(f.order, e.name)
		contents = contents[nameSize+entryOverhead:]
	}
	if end != f.Size {
		return damaged("it should end at byte %d", end)
	}
	return nil
}

// Close releases the file. A nil File needs no closing.
func (f *File) Close() error {
	if f == nil {
		return nil
	}
	return f.file.Close()
}

func (f *File) blame(err error) error { return decode.Blame(f.Path, err) }

func (f *File) readAt(p []byte, offset int64) error {
	n, err := f.file.ReadAt(p, offset)
	if errors.Is(err, io.EOF) {
		return damaged("it is cut off at byte %d", offset+int64(n))
	}
	return err
}

// readBlocks fills dst from the blocks at offset, and checks them. It works in the spare
// capacity of dst if that has room for the checksums.
func (f *File) readBlocks(dst []byte, offset int64) error {
	raw := dst[:cap(dst)]
	need := stored(int64(len(dst)))
	if int64(len(raw)) < need {
		raw = make([]byte, min(need, 128*stride))
	}
	for len(dst) > 0 {
		batch := raw[:min(stored(int64(len(dst))), int64(len(raw)))]
		err := f.readAt(batch, offset)
		if err != nil {
			return f.blame(err)
		}
		for len(batch) > 0 {
			n := min(len(batch)-sumSize, blockSize)
			if checksum(batch[:n], offset) != binary.LittleEndian.Uint32(batch[n:]) {
				return f.blame(damaged("wrong checksum for the block at byte %d", offset))
			}
			copy(dst, batch[:n])
			dst = dst[n:]
			batch = batch[n+sumSize:]
			offset += stride
		}
	}
	return nil
}

// Verify checks every byte of the file.
func (f *File) Verify() error {
	const blocks = 1024
	buffer := make([]byte, blocks*stride)
	for _, name := range f.order {
		e := f.entries[name]
		for done := int64(0); e.section && done < e.value; done += blocks * blockSize {
			size := min(e.value-done, blocks*blockSize)
			err := f.readBlocks(buffer[:size], e.offset+stored(done))
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// A Field is an entry of the table of contents.
type Field struct {
	Name    string
	Value   int64 // for a section, its size
	Section bool
}

// Fields returns the table of contents.
func (f *File) Fields() (fields []Field) {
	for _, name := range f.order {
		fields = append(fields, Field{name, f.entries[name].value, f.entries[name].section})
	}
	return fields
}
