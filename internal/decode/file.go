package decode

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/chars"
	"github.com/approx/approx/internal/memory"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Name returns how messages and results call a path.
func Name(path string) string {
	if path == Stdin {
		return "(standard input)"
	}
	return path
}

// A FileError is a fault in one input. It reads "path: cause".
type FileError struct {
	Path string
	Err  error
}

func (e *FileError) Error() string { return Name(e.Path) + ": " + e.Err.Error() }
func (e *FileError) Unwrap() error { return e.Err }

// Blame returns err as a FileError, or nil.
func Blame(path string, err error) error {
	if blamed, ok := errors.AsType[*FileError](err); err == nil || ok && blamed.Path == path {
		return err
	}
	if system, ok := errors.AsType[*fs.PathError](err); ok && (system.Path == path || path == Stdin) {
		err = system.Err
	}
	return &FileError{path, err}
}

// AtLine returns the error for a fault in a line of a file.
func AtLine(path string, line int, err error) error {
	return &FileError{path, fmt.Errorf("line %d: %w", line, err)}
}

// ErrNotUTF8 is the fault of text that has to be valid and is not.
var ErrNotUTF8 = errors.New("this is not UTF-8; name the file's encoding with --encoding, such as windows-1252")

// Open opens a file, or standard input for Stdin, without decoding it.
func Open(path string) (io.ReadCloser, error) {
	if path == Stdin {
		return io.NopCloser(os.Stdin), nil
	}
	return os.Open(path)
}

// A Line is a line of a file without its line end. Its text is valid until the next.
type Line struct {
	Number int
	Text   []byte
	Ended  bool // it had a line end, as all but the last must
	Pause  bool // no more has been read yet, so the next line may be a while
}

// Lines yields the lines of a file, and then the error, if one ends it early. A lone CR ends a
// line too, in a file that has no LF.
func (o Options) Lines(path string) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		var invalid error
		err := o.Read(path, func(text io.Reader) error {
			return EachLine(text, func(line Line) bool {
				if o.Strict && !utf8.Valid(line.Text) {
					invalid = AtLine(path, line.Number, ErrNotUTF8)
				}
				return invalid == nil && yield(line, nil)
			})
		})
		if err = cmp.Or(err, invalid); err != nil {
			yield(Line{}, err)
		}
	}
}

// EachLine is Lines for text that is decoded already.
func EachLine(text io.Reader, yield func(Line) bool) error {
	blocks, number := Blocks{Text: text, Size: 1 << 16, Live: true}, 0
	for buffer := []byte(nil); ; {
		block, err := blocks.Next(&buffer)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if number == 0 && bytes.IndexByte(block, '\n') < 0 {
			block = bytes.ReplaceAll(block, []byte{'\r'}, []byte{'\n'})
		}
		for start, end := 0, 0; start < len(block); start = end {
			end, number = chars.LineEnd(block, start), number+1
			if !yield(Line{number, chars.TrimEOL(block[start:end]), block[end-1] == '\n', end == len(block)}) {
				return nil
			}
		}
	}
}

// Read calls use with the decoded text of a file. An error names the file.
func (o Options) Read(path string, use func(text io.Reader) error) error {
	file, err := Open(path)
	if err != nil {
		return Blame(path, err)
	}
	defer file.Close()
	text, _, err := o.NewReader(file)
	if err == nil {
		err = use(text)
	}
	return Blame(path, err)
}

// ReadAll returns the text of a file, for a job that needs perByte bytes of memory for each
// of its bytes. It refuses as soon as it is clear that they are not there.
func (o Options) ReadAll(path, job string, perByte int64) (all []byte, err error) {
	var size int64
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	err = o.Read(path, func(text io.Reader) error {
		for err := error(nil); !errors.Is(err, io.EOF); {
			if len(all) == cap(all) {
				size = max(size, int64(len(all)))
				if err := memory.Check(job, size*perByte); err != nil {
					return err
				}
				all = slices.Grow(all, max(int(size)-len(all), len(all)/4)+512)
			}
			var n int
			if n, err = text.Read(all[len(all):cap(all)]); err != nil && !errors.Is(err, io.EOF) {
				return err
			}
			all = all[:len(all)+n]
		}
		return nil
	})
	return all, err
}

// Rewrite copies a file to w with each block of lines changed by edit, which works in UTF-8.
// The copy has the file's encoding and byte-order mark, but is not compressed.
func (o Options) Rewrite(path string, w io.Writer, edit func(lines []byte) ([]byte, error)) error {
	file, err := Open(path)
	if err != nil {
		return Blame(path, err)
	}
	defer file.Close()
	text, s, err := o.sniff(file)
	if err != nil {
		return Blame(path, err)
	}
	if _, err := io.WriteString(w, s.magic); err != nil {
		return err
	}
	if s.kind.legacy != nil {
		text, w = s.kind.legacy.NewDecoder().Reader(text), s.kind.legacy.NewEncoder().Writer(w)
	}
	blocks := Blocks{Text: text, Size: 1 << 16, Live: true}
	for buffer := []byte(nil); ; {
		block, err := blocks.Next(&buffer)
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil && o.Strict && !utf8.Valid(block) {
			err = ErrNotUTF8
		}
		if err != nil {
			return Blame(path, err)
		}
		if block, err = edit(block); err == nil {
			_, err = w.Write(block)
		}
		if err != nil {
			return err
		}
	}
}
