package source

import (
	"fmt"
	"io"
	"math"
	"os"

	"github.com/approx/approx/internal/text/decode"
)

// Streams opens what can be read only once: standard input, pipes and devices. For a search in two
// passes it keeps a copy of each in a temporary file. Close it afterwards.
type Streams struct {
	Stdin io.Reader
	Keep  bool // copy each stream, until Rewind

	copies []streamCopy // in the order of opening
	reread int          // how many of them the second pass has opened
}

type streamCopy struct {
	file *os.File
	err  error // what ended the copying early
}

// Rewind starts the second pass, which opens the same streams in the same order.
func (s *Streams) Rewind() { s.Keep = false }

// Open opens the next stream.
func (s *Streams) Open(path string) (io.ReadCloser, error) {
	if s.Keep {
		s.copies = append(s.copies, s.copy(path))
		return s.copies[len(s.copies)-1].open()
	}
	if s.reread < len(s.copies) {
		s.reread++
		return s.copies[s.reread-1].open()
	}
	return s.open(path)
}

func (s *Streams) open(path string) (io.ReadCloser, error) {
	if path == decode.Stdin {
		return io.NopCloser(s.Stdin), nil
	}
	return os.Open(path)
}

func (s *Streams) copy(path string) streamCopy {
	stream, err := s.open(path)
	if err != nil {
		return streamCopy{err: err}
	}
	defer stream.Close()
	file, err := os.CreateTemp("", "approx-")
	if err == nil {
		_ = os.Remove(file.Name()) // where an open file can go, no kill can leave it behind
		_, err = io.Copy(file, stream)
	}
	if err != nil {
		err = fmt.Errorf("keeping a copy to find the best match in: %w", err)
	}
	return streamCopy{file, err}
}

func (c streamCopy) open() (io.ReadCloser, error) {
	return io.NopCloser(io.NewSectionReader(c.file, 0, math.MaxInt64)), c.err
}

// Close removes the copies.
func (s *Streams) Close() {
	for _, c := range s.copies {
		if c.file != nil {
			_ = c.file.Close()
			_ = os.Remove(c.file.Name())
		}
	}
}
