package dna

import (
	"cmp"
	"context"
	"iter"

	"github.com/approx/approx/internal/parallel"
	"github.com/approx/approx/internal/seqio"
)

// A Source is a collection of named sequences.
type Source interface {
	chunks() iter.Seq2[*seqio.Chunk, error]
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

const chunkSize = 256 << 10

// A Sequence is a source with one record, in memory.
type Sequence struct {
	Name  string
	Bases []byte
}

func (s Sequence) chunks() iter.Seq2[*seqio.Chunk, error] {
	return func(yield func(*seqio.Chunk, error) bool) {

		for from := 0; from < max(len(s.Bases), 1); from += chunkSize {
			to := min(from+chunkSize, len(s.Bases))
			if !yield(&seqio.Chunk{Name: s.Name, Offset: from, Bases: s.Bases[from:to], Last: to == len(s.Bases)}, nil) {
				return
			}
		}
	}
}

// A window is a stretch of a record. It owns what starts in bases[from:to], and has
// enough around that to judge it.
type window struct {
	record   string
	offset   int // of bases in the record
	bases    []byte
	from, to int
}

// A batch is one job: windows, and the error that follows them, if any.
type batch struct {
	windows []window
	bases   []byte
	err     error
}

var batchPool parallel.Pool[batch]

// batchSize is in bases. Tests shrink it.
var batchSize = 256 << 10

// batches cuts the records into windows with margin bases on each side, where they have them.
func batches(chunks iter.Seq2[*seqio.Chunk, error], margin int) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		fresh := func() *batch {
			b := batchPool.Get()
			b.windows, b.bases, b.err = b.windows[:0], b.bases[:0], nil
			return b
		}
		b := fresh()
		var w window // the open one, which begins at b.bases[start]
		start := 0
		for c, err := range chunks {
			if b.err = err; err != nil {
				break
			}
			if c.Offset == 0 {
				w, start = window{record: c.Name}, len(b.bases)
			}
			b.bases = append(b.bases, c.Bases...)
			w.bases, w.to = b.bases[start:], len(b.bases)-start
			full := len(b.bases)+64*len(b.windows) >= batchSize
			if !c.Last {
				if w.to -= margin; !full || w.to <= w.from+2*margin {
					continue
				}
			}
			if b.windows = append(b.windows, w); !full {
				continue
			}
			next := fresh()
			if !c.Last {
				next.bases = append(next.bases, w.bases[w.to-margin:]...)
				w, start = window{record: w.record, offset: w.offset + w.to - margin, from: margin}, 0
			}
			if !yield(b) {
				return
			}
			b = next
		}
		yield(b)
	}
}

// scan yields what find makes of each window of a source, in order. It runs on several cores.
func scan[T any](ctx context.Context, batches iter.Seq[*batch], threads int, find func([]T, *window) []T) iter.Seq2[T, error] {
	type result struct {
		found []T
		err   error
	}
	return func(yield func(T, error) bool) {
		for r := range parallel.Map(parallel.Threads(threads), batches, func(b *batch) (r result) {
			defer batchPool.Put(b)
			for i := range b.windows {
				r.found = find(r.found, &b.windows[i])
			}
			return result{r.found, cmp.Or(b.err, ctx.Err())}
		}) {
			for _, found := range r.found {
				if !yield(found, nil) {
					return
				}
			}
			if r.err != nil {
				yield(*new(T), r.err)
				return
			}
		}
	}
}

// failure is the sequence that holds only an error.
func failure[T any](err error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) { yield(*new(T), err) }
}
