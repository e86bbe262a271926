package decode

import (
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"slices"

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
}

// Lines yields the lines of a file, and then the error, if one ends it early.
func (o Options) Lines(path string) iter.Seq2[Line, error] {
	return func(yield func(Line, error) bool) {
		var line Line
		err := o.Read(path, func(text io.Reader) error {
			blocks := Blocks{Text: text, Size: 1 << 16, Live: true}
			for buffer := []byte(nil); ; {
				block, err := blocks.Next(&buffer)
				for start, end := 0, 0; start < len(block); start = end {
					end = chars.LineEnd(block, start)
					if line = (Line{line.Number + 1, chars.TrimEOL(block[start:end])}); !yield(line, nil) {
						return nil
					}
				}
				if err != nil {
					return err
				}
			}
		})
		if err != nil && !errors.Is(err, io.EOF) {
			yield(Line{}, err)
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
