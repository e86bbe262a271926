// Package seqio reads FASTA and FASTQ, in memory that does not grow with a record or a line.
package seqio

import (
	"io"
	"iter"

	"github.com/approx/approx/internal/text/decode"
)

// A Chunk is a stretch of one record. Every record has a first and a last, which may be empty.
type Chunk struct {
	File   string // as messages call it
	Name   string // the header up to the first blank
	Line   int    // of the header
	Offset int    // of Bases in the record
	Bases  []byte // as written, without blanks; valid until the next chunk
	Last   bool
}

const (
	// Small buffers stay in the cache, and on a bacterial genome fresh pages cost as much as parsing.
	chunkSize = 32 << 10
	maxName   = 64 << 10
)

// Chunks yields the records of a file in chunks, and then the error, if one ends it early.
func Chunks(path string) iter.Seq2[*Chunk, error] {
	return func(yield func(*Chunk, error) bool) {
		err := decode.Options{}.Read(path, func(text io.Reader) error {
			return Parse(text, nil, func(c *Chunk) bool {
				c.File = decode.Name(path)
				return yield(c, nil)
			})
		})
		if err != nil {
			yield(nil, err)
		}
	}
}

// Cut yields the chunks of a record of n bases, which read gives stretch by stretch.
func Cut(file, name string, n int, read func(from, to int) ([]byte, error)) iter.Seq2[*Chunk, error] {
	return func(yield func(*Chunk, error) bool) {
		for from := 0; from < max(n, 1); from += chunkSize {
			to := min(from+chunkSize, n)
			bases, err := read(from, to)
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(&Chunk{File: file, Name: name, Offset: from, Bases: bases, Last: to == n}, nil) {
				return
			}
		}
	}
}
