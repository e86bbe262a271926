package dna

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/tuning"
)

// So many patterns are searched side by side.
const patternsPerJob = 64

func (l *locator) inIndex(ctx context.Context, x *Index) iter.Seq2[*Site, error] {
	return func(yield func(*Site, error) bool) {
		g, hits, err := l.indexHits(ctx, x)
		if errors.Is(err, errCrowded) && len(l.probes) <= patternsPerJob {
			l.inStream(ctx, x)(yield)
			return
		}
		var site Site
		var bases []byte
		record := 0
		for i := 0; err == nil && i < len(hits); i++ {
			h := hits[i]
			if h.start >= int(g.starts[record+1]) {
				record = g.recordAt(h.start)
			}
			h.start -= int(g.starts[record])
			err = x.guarded(func() { bases = g.appendRecord(bases[:0], record, h.start, h.start+int(h.length)) })
			if err == nil && !yield(l.describe(&site, g.names[record], h, bases), nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

var errCrowded = errors.New("the patterns occur too often to hold their sites in memory; search for at most 64 at a time")

// allowance returns how many places the index may propose in a job. A few patterns that occur more
// often than that are found faster by a scan, which holds none of their sites.
func (l *locator) allowance(length, threads int) int64 {
	const bytesPerRow, basesPerRow = 150, 500
	rows := memory.Available() / bytesPerRow / int64(threads)
	if len(l.probes) <= patternsPerJob {
		rows = min(rows, int64(len(l.probes)*len(l.strands))*int64(length)/basesPerRow)
	}
	return max(rows, tuning.Rows)
}

// indexHits returns all hits in order, with positions in the whole genome.
func (l *locator) indexHits(ctx context.Context, x *Index) (g *genome, hits []hit, err error) {
	// A search reads about this many blocks, and one alone costs as much as 4,000 bases in a sweep.
	if g = &x.genome; len(l.probes)*100<<(2*min(l.Errors, 8)) > g.length()/4000 {
		if g, err = x.loaded(); err != nil {
			return nil, nil, err
		}
	}
	type result struct {
		hits []hit
		err  error
	}
	var workers parallel.Pool[indexWorker]
	var all [][]hit
	threads, total := parallel.Threads(l.Threads), 0
	allowance := l.allowance(g.length(), threads)
	for r := range parallel.Map(threads, parallel.Spans(0, len(l.probes), min(patternsPerJob, len(l.probes)/threads+1)), func(span [2]int) result {
		w := workers.Get()
		defer workers.Put(w)
		w.locator, w.genome, w.hits, w.allowance = l, g, w.hits[:0], allowance
		err := x.guarded(func() { w.search(span[0], span[1]) })
		if w.allowance < 0 {
			err = errCrowded
		}
		return result{slices.Clone(w.hits), err}
	}) {
		total += len(r.hits)
		if err := cmp.Or(r.err, ctx.Err(), memory.Check("sorting the sites", 2*int64(total)*int64(unsafe.Sizeof(hit{})))); err != nil {
			return nil, nil, err
		}
		all = append(all, r.hits)
	}
	hits = slices.Concat(all...)
	hits, _ = radix.Sort(hits, nil, bits.Len(uint(g.length())), func(h *hit) uint64 { return uint64(h.start) })
	for from, to := 0, 0; from < len(hits); from = to {
		for to < len(hits) && hits[to].start == hits[from].start {
			to++
		}
		if to-from > 1 {
			slices.SortFunc(hits[from:to], compareHits)
		}
	}
	return g, hits, nil
}
