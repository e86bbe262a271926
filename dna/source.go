package dna

import (
	"errors"
	"iter"
	"os"

	"github.com/approx/approx/dna/internal/seqio"
)

// A Source is a collection of named sequences: Files, a Sequence or an *Index.
type Source interface {
	chunks() iter.Seq2[*seqio.Chunk, error]
}

// checkSource refuses a source that cannot be read at all.
func checkSource(source Source) error {
	isNil := source == nil
	switch s := source.(type) {
	case *Sequence:
		isNil = s == nil
	case *Files:
		isNil = s == nil
	case *Index:
		if s == nil || s.file == nil {
			return errors.New("the index is not open; OpenIndex opens one")
		}
	}
	if isNil {
		return errors.New("the source is nil")
	}
	return nil
}

// Files is the source of FASTA or FASTQ files, which may be compressed. "-" is standard input.
type Files []string

func (paths Files) chunks() iter.Seq2[*seqio.Chunk, error] {
	return func(yield func(*seqio.Chunk, error) bool) {
		for _, path := range paths {
			for c, err := range seqio.Chunks(path) {
				if !yield(c, err) || err != nil {
					return
				}
			}
		}
	}
}

// warnOfEmpty keeps a failed download from passing for a genome without sites.
func (paths Files) warnOfEmpty(l Listener) {
	for _, path := range paths {
		info, err := os.Stat(path) // an error comes again on reading
		if err == nil && info.Mode().IsRegular() && info.Size() == 0 {
			l.Warn(path + ": the file is empty")
		}
	}
}

// fitIn reports whether the files are known to have no more than so many bytes in all.
func (paths Files) fitIn(bytes int64) bool {
	for _, path := range paths {
		info, err := os.Stat(path)
		if err != nil || !info.Mode().IsRegular() || info.Size() > bytes {
			return false
		}
		bytes -= info.Size()
	}
	return true
}

// A Sequence is a source with one record, in memory.
type Sequence struct {
	Name  string
	Bases []byte
}

func (s Sequence) chunks() iter.Seq2[*seqio.Chunk, error] {
	read := func(from, to int) ([]byte, error) { return s.Bases[from:to], nil }
	return seqio.Cut("", s.Name, len(s.Bases), read)
}
