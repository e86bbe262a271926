package dna

import (
	"cmp"
	"context"
	"iter"
	"math"

	"github.com/approx/approx/dna/internal/seqio"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
)

// A window is a stretch of a record. It reports what starts in the part that it owns, and has enough
// bases around that part to decide what does. The owned parts of a record's windows tile it.
type window struct {
	file, record string
	place        span // of its bases in the batch
	offset       int  // of its first base in the record; below 0 if that is the end of a circle
	owned        span // in the record
	longest      int  // nothing longer is reported: on a circle, that would overlap itself
}

// A batch is one job: windows, and the error that follows them, if any.
type batch struct {
	bases   []byte // of the windows, end to end
	windows []window
	err     error
}

var batchPool parallel.Pool[batch]

func (b *batch) basesOf(w *window) []byte { return b.bases[w.place.from:w.place.to] }

// A cutter cuts records into windows, and gathers those into batches.
type cutter struct {
	margin    int // the bases that a window needs on each side of what it owns
	ahead     int // and so many more after those
	batchSize int // in bases; 0 is the default
}

// A batch of this size stays in the second-level cache.
const defaultBatchSize = 256 << 10

func (c cutter) size() int { return cmp.Or(c.batchSize, defaultBatchSize) }

func (c cutter) newBatch() *batch {
	b := batchPool.Get()
	*b = batch{bases: b.bases[:0], windows: b.windows[:0]}
	if cap(b.bases) == 0 {
		// That leaves room for the chunk that fills it. Growing by steps would touch twice the memory.
		b.bases = make([]byte, 0, c.size()+c.size()/2)
	}
	return b
}

func (c cutter) isFull(b *batch) bool {
	const basesPerWindow = 64 // so that empty records fill a batch too
	return len(b.bases)+basesPerWindow*len(b.windows) >= c.size()
}

// lines yields the batches of records that have two ends. It holds no record whole.
func (c cutter) lines(chunks iter.Seq2[*seqio.Chunk, error]) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		b := c.newBatch()
		// The open window is not yet among b.windows, and its bases are the last of b.bases.
		var open window
		for chunk, err := range chunks {
			if err == nil && len(b.bases)+len(chunk.Bases) > cap(b.bases) {
				err = memory.Check("holding the bases of so long a product", 2*int64(len(b.bases)))
			}
			if err != nil {
				b.err = err
				break
			}
			if chunk.Offset == 0 {
				open = window{file: chunk.File, record: chunk.Name, longest: math.MaxInt}
				open.place.from = len(b.bases)
			}
			b.bases = append(b.bases, chunk.Bases...)
			open.place.to = len(b.bases)
			open.owned.to = chunk.Offset + len(chunk.Bases)
			if !chunk.Last {
				open.owned.to -= c.margin + c.ahead
			}

			// A window is cut only once it owns more than it shares with its neighbours.
			worthCutting := c.isFull(b) && open.owned.length() > 2*c.margin+c.ahead
			if !chunk.Last && !worthCutting {
				continue
			}
			b.windows = append(b.windows, open)
			if !c.isFull(b) {
				continue
			}
			next := c.newBatch()
			if !chunk.Last {
				open = c.carryOver(open, b, next)
			}
			if !yield(b) {
				return
			}
			b = next
		}
		yield(b)
	}
}

// carryOver starts, in the next batch, the window that follows w.
func (c cutter) carryOver(w window, b, next *batch) window {
	offset := w.owned.to - c.margin
	next.bases = append(next.bases, b.basesOf(&w)[offset-w.offset:]...)
	w.place = span{0, len(next.bases)}
	w.offset = offset
	w.owned.from = w.owned.to
	return w
}

// circles yields the batches of records whose ends are joined. It holds one record at a time.
func (c cutter) circles(chunks iter.Seq2[*seqio.Chunk, error]) iter.Seq[*batch] {
	return func(yield func(*batch) bool) {
		b := c.newBatch()
		var record []byte
		for chunk, err := range chunks {
			if err == nil && chunk.Offset+len(chunk.Bases) > cap(record) {
				err = memory.Check("holding a circular record", 2*int64(chunk.Offset))
			}
			if err != nil {
				b.err = err
				break
			}
			record = append(record[:chunk.Offset], chunk.Bases...)
			if !chunk.Last {
				continue
			}
			for owned := range parallel.Spans(0, len(record), max(c.size(), c.margin+c.ahead)) {
				c.addArc(b, chunk, record, span{owned[0], owned[1]})
				if !c.isFull(b) {
					continue
				}
				if !yield(b) {
					return
				}
				b = c.newBatch()
			}
		}
		yield(b)
	}
}

// addArc adds the window that owns a part of a circular record.
func (c cutter) addArc(b *batch, chunk *seqio.Chunk, record []byte, owned span) {
	whole := span{owned.from - c.margin, owned.to + c.margin + min(c.ahead, len(record))}
	b.windows = append(b.windows, window{
		file:    chunk.File,
		record:  chunk.Name,
		place:   span{0, whole.length()}.shifted(len(b.bases)),
		offset:  whole.from,
		owned:   owned,
		longest: len(record),
	})
	for arc := range whole.around(len(record)) {
		b.bases = append(b.bases, record[arc.from:arc.to]...)
	}
}

// searchBatches yields, in order, what search finds in each batch, and then the error, if one ends
// the batches early. It runs on several cores. What is yielded may refer to its batch until the next.
func searchBatches[T any](
	ctx context.Context, batches iter.Seq[*batch], threads int, search func(*batch) []T,
) iter.Seq2[T, error] {
	type result struct {
		batch *batch
		found []T
	}
	work := func(b *batch) result { return result{b, search(b)} }
	return func(yield func(T, error) bool) {
		var none T
		for r := range parallel.Map(parallel.Threads(threads), batches, work) {
			// A search that was cancelled may have left out some of its batch.
			err := ctx.Err()
			if err != nil {
				yield(none, err)
				return
			}
			for _, found := range r.found {
				if !yield(found, nil) {
					return
				}
			}
			if r.batch.err != nil {
				yield(none, r.batch.err)
				return
			}
			batchPool.Put(r.batch)
		}
	}
}

// failure is the sequence that holds only an error.
func failure[T any](err error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		yield(none, err)
	}
}
