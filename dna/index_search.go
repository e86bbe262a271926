package dna

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/machine/radix"
)

// An index answers pattern by pattern, and sites are wanted in the order of the genome. So a search of
// an index gathers all hits, sorts them, and only then hands them over.

const (
	// So many queries are searched side by side, so that their cache misses overlap.
	queriesPerJob = 128
	// Up to so many patterns, a scan can take over from an index that proposes too many places.
	fewPatterns = 64
)

var errCrowded = errors.New("the patterns occur too often to hold their sites in memory; try --engine scan")

func (l *locator) mayFallBack() bool { return l.Engine == Auto && len(l.probes) <= fewPatterns }

// searchIndex returns the hits in an index, record by record.
func (l *locator) searchIndex(ctx context.Context, x *Index, engine Engine) (iter.Seq2[stretch, error], error) {
	g := &x.genome
	if l.isWorthLoading(g) {
		loaded, err := x.loaded()
		if err != nil {
			return nil, err
		}
		g = loaded
	}
	hits, err := l.gatherHits(ctx, x, g, engine)
	if err != nil {
		return nil, err
	}
	return l.byRecord(x, g, sortHits(hits, g.length())), nil
}

// isWorthLoading reports whether reading all of an index is quicker than reading the blocks that the
// search needs, one by one.
func (l *locator) isWorthLoading(g *genome) bool {
	const (
		blocksPerExactSearch = 100  // each error makes it about four times as many
		basesPerBlock        = 4000 // a sweep loads so many while one block is read alone
	)
	blocks := int64(len(l.probes)) * blocksPerExactSearch << (2 * min(l.Errors, 8))
	return blocks > int64(g.length()/basesPerBlock)
}

// rowLimit returns how many places the index may propose in one job.
func (l *locator) rowLimit(g *genome, threads int) int64 {
	const (
		bytesPerRow      = 150
		basesPerRow      = 500 // a scan covers so many while one place is located and verified
		defaultLeastRows = 1 << 16
	)
	rows := memory.Available() / bytesPerRow / int64(threads)
	if l.mayFallBack() {
		// Past this a scan is faster, and it holds no sites.
		rows = min(rows, int64(len(l.queries))*int64(g.length())/basesPerRow)
	}
	return max(rows, cmp.Or(l.tuning.leastRows, defaultLeastRows))
}

// gatherHits returns the hits of all queries, unsorted and with positions in the whole genome.
func (l *locator) gatherHits(ctx context.Context, x *Index, g *genome, engine Engine) ([]hit, error) {
	threads := parallel.Threads(l.Threads)
	rowLimit := l.rowLimit(g, threads)
	jobs := slices.Chunk(l.queries, min(queriesPerJob, len(l.queries)/threads+1))

	type result struct {
		hits []hit
		err  error
	}
	var workers parallel.Pool[indexWorker]
	work := func(queries []query) (r result) {
		defer x.file.Guard(&r.err)
		w := workers.Get()
		w.reset(l, g, rowLimit)
		r.hits, r.err = w.search(ctx, engine, queries)
		workers.Put(w)
		return r
	}

	var hitsOfJobs [][]hit
	var total int64
	for r := range parallel.Map(threads, jobs, work) {
		if r.err != nil {
			return nil, r.err
		}
		hitsOfJobs = append(hitsOfJobs, r.hits)
		total += int64(len(r.hits))
		// Sorting takes two more copies.
		err := memory.Check("sorting the sites", 2*total*memory.SizeOf[hit]())
		if err != nil {
			return nil, err
		}
	}
	return slices.Concat(hitsOfJobs...), nil
}

// sortHits sorts hits that start below a limit: by their starts with a radix sort, and then the few
// that share a start by comparing.
func sortHits(hits []hit, limit int) []hit {
	hits, _ = radix.Sort(hits, nil, bits.Len(uint(limit)), func(h *hit) uint64 { return uint64(h.start) })
	for rest := hits; len(rest) > 0; {
		n := countBefore(rest, rest[0].start+1)
		if n > 1 {
			slices.SortFunc(rest[:n], compareHits)
		}
		rest = rest[n:]
	}
	return hits
}

// countBefore returns how many of some sorted hits start before a position, in as many steps.
func countBefore(hits []hit, position int) (n int) {
	for n < len(hits) && hits[n].start < position {
		n++
	}
	return n
}

// byRecord yields sorted hits as a stretch for each record, with their positions counted in that record.
func (l *locator) byRecord(x *Index, g *genome, hits []hit) iter.Seq2[stretch, error] {
	return func(yield func(stretch, error) bool) {
		reader := &recordReader{file: x.file, genome: g}
		for len(hits) > 0 {
			reader.record = g.recordAt(hits[0].start)
			record := g.record(reader.record)
			n := countBefore(hits, record.to)
			for i := range n {
				hits[i].start -= record.from
			}
			s := stretch{
				file:    g.fileOf(reader.record),
				record:  g.names[reader.record],
				owned:   span{0, record.length()},
				longest: record.length(),
				hits:    hits[:n:n],
				read:    reader.read,
			}
			if l.Circular { // what lies ahead of the end is the start again
				for _, h := range hits[:countBefore(s.hits, l.ahead)] {
					h.start += record.length()
					s.hits = append(s.hits, h)
				}
			}
			if !yield(s, nil) {
				return
			}
			hits = hits[n:]
		}
	}
}
