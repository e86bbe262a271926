package dna

import (
	"errors"
	"iter"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// An Index is a source that Locate need not read through. It holds the sequences themselves and their
// compressed affix tree, in about 1.4 bytes a base all told. It is safe for concurrent use.
type Index struct {
	genome // read from the files block by block, as it is needed
	dir    string
	file   *container.File
	loaded func() (*genome, error) // a copy that is all in memory

	queriesSoFar atomic.Int64 // tells the planner when loading the error trees will pay
}

// OpenIndex opens the index in a folder. It is read as it is needed, so Close it afterwards.
func OpenIndex(dir string) (*Index, error) {
	var x *Index
	err := indexdir.Read(dir, func() error {
		x = &Index{dir: dir}
		err := x.open(dir)
		if err != nil {
			_ = x.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	x.loaded = sync.OnceValues(x.load)
	return x, nil
}

func (x *Index) open(dir string) (err error) {
	x.file, err = container.Open(indexdir.Manifest(dir), indexFormat, x.parts)
	if err != nil {
		return err
	}
	for number, name := range x.shardNames {
		s := new(genomeShard)
		// A search that would miss often loads the index beforehand, so no miss foretells more.
		parts := func(c container.Codec) { x.shardParts(s, number)(c.WithMissCost(container.TrueMissCost)) }
		s.file, err = container.Open(filepath.Join(dir, name), shardFormat, parts)
		if err != nil {
			return err
		}
		x.shards = append(x.shards, s)
	}
	return nil
}

// load reads the shards into memory, all but their error trees. Those are far larger, and load
// themselves once they have been read often enough.
func (x *Index) load() (*genome, error) {
	g := x.genome
	g.shards = nil
	for _, lazy := range x.shards {
		s := &genomeShard{file: lazy.file, trees: lazy.trees}
		parts := func(c container.Codec) { s.affixParts(c.Whole()) }
		err := s.file.Decode(shardFormat, parts)
		if err != nil {
			return nil, err
		}
		g.shards = append(g.shards, s)
	}
	return &g, nil
}

// Close releases the files. A nil Index needs no closing.
func (x *Index) Close() error {
	if x == nil {
		return nil
	}
	err := x.file.Close()
	for _, s := range x.shards {
		err = errors.Join(err, s.file.Close())
	}
	return err
}

// A recordReader reads spans of one record of an index, and reports what goes wrong with the files.
type recordReader struct {
	file   *container.File
	genome *genome
	record int
	bases  []byte
}

// read returns the bases of a span, which are valid until the next call.
func (r *recordReader) read(s span) (bases []byte, err error) {
	defer r.file.Guard(&err)
	r.bases = r.genome.appendRecord(r.bases[:0], r.record, s)
	return r.bases, nil
}

func (x *Index) chunks() iter.Seq2[*seqio.Chunk, error] {
	return func(yield func(*seqio.Chunk, error) bool) {
		r := recordReader{file: x.file, genome: &x.genome}
		read := func(from, to int) ([]byte, error) { return r.read(span{from, to}) }
		for number, name := range x.names {
			r.record = number
			for chunk, err := range seqio.Cut(x.fileOf(number), name, x.record(number).length(), read) {
				if !yield(chunk, err) || err != nil {
					return
				}
			}
		}
	}
}
