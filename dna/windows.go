package dna

import (
	"cmp"
	"context"
	"iter"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/seqio"
	"github.com/approx/approx/internal/tuning"
)

// A window is a stretch of a record. It owns what starts in bases[from:to], and has
// enough around that to judge it.
type window struct {
	record   string
	offset   int // of bases in the record
	bases    []byte
	from, to int
	circle   int // the record's length if its ends are joined, and otherwise 0
}

// A batch is one job: windows, and the error that follows them, if any.
type batch struct {
	windows []window
	bases   []byte
	err     error
}

var batchPool parallel.Pool[batch]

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
			full := len(b.bases)+64*len(b.windows) >= tuning.Bases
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

// circles is batches for records whose own ends are their margins.
func circles(chunks iter.Seq2[*seqio.Chunk, error], margin int) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		var record []byte
		for c, err := range chunks {
			if err == nil && c.Offset > 0 {
				err = memory.Check("holding a circular record", 2*int64(c.Offset))
			}
			if err != nil {
				yield(&batch{err: err})
				return
			}
			if record = append(record[:c.Offset], c.Bases...); !c.Last || len(record) == 0 {
				continue
			}
			bases := appendAround(nil, -margin, len(record)+margin, len(record), func(dst []byte, from, to int) []byte { return append(dst, record[from:to]...) })
			for span := range parallel.Spans(0, len(record), max(tuning.Bases, margin)) {
				w := window{c.Name, span[0] - margin, bases[span[0] : span[1]+2*margin], margin, margin + span[1] - span[0], len(record)}
				if !yield(&batch{windows: []window{w}}) {
					return
				}
			}
		}
	}
}

// appendAround appends the bases from one position to another of a circle of length n.
func appendAround(dst []byte, from, to, n int, appendSpan func(dst []byte, from, to int) []byte) []byte {
	for from < to {
		start := (from%n + n) % n
		end := min(start+to-from, n)
		dst, from = appendSpan(dst, start, end), from+end-start
	}
	return dst
}
