package dna

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/match/scheme"
)

// An indexWorker keeps its buffers from job to job.
type indexWorker struct {
	*locator
	*genome
	judge
	allowance int64 // what is left of it
	compiler  scheme.Compiler
	searcher  scheme.Searcher
	queries   []*scheme.Query
	loci      []scheme.Proposal
	rows      []uint32
	guesses   [][]uint64 // for each pattern and strand, where a match may start, plus the margin
	spare     []uint64
	spans     [][2]int
	bases     []byte
}

// symbolsOf lists the symbols of each set of bases.
var symbolsOf = func() (table [anyBase + 1][]byte) {
	for set := range table {
		for symbol := range byte(4) {
			if set>>symbol&1 != 0 {
				table[set] = append(table[set], symbol)
			}
		}
	}
	return table
}()

// search finds the hits of some patterns.
func (w *indexWorker) search(from, to int) {
	w.compiler.Symbols, w.compiler.Mode, w.queries = 4, kernel.Mode(w.Metric), w.queries[:0]
	n := (to - from) * len(w.strands)
	w.guesses = slices.Grow(w.guesses[:0], n)[:n]
	var symbols [][]byte
	for id := range n {
		p := &w.probes[from+id/len(w.strands)]
		symbols, w.guesses[id] = symbols[:0], w.guesses[id][:0]
		for _, set := range p.on(w.strands[id%len(w.strands)]) {
			symbols = append(symbols, symbolsOf[set])
		}
		w.queries = w.compiler.Compile(w.queries, id, symbols, p.errors)
	}
	for number := range w.shards {
		if w.searchShard(number); w.allowance < 0 {
			return
		}
	}
	for id, guesses := range w.guesses {
		w.guesses[id], w.spare = radix.Sort(guesses, w.spare, bits.Len(uint(w.length()+2*w.margin)), func(guess *uint64) uint64 { return *guess })
		w.confirm(from+id/len(w.strands), w.strands[id%len(w.strands)], slices.Compact(w.guesses[id]))
	}
}

func (w *indexWorker) searchShard(number int) {
	index := &w.shards[number].index
	// A string a few bases longer than the shard can tell apart is seldom there by chance.
	w.searcher.Index, w.searcher.LocateSteps, w.searcher.MinLength = index, 3*sampleRate, bits.Len(uint(index.Len()))/2+4
	if w.Metric == editdist.Edit { // confirming takes far longer with gaps
		w.searcher.LocateSteps *= 2
	}
	w.loci, w.rows = w.loci[:0], w.rows[:0]
	locate := func() {
		index.Locate(w.rows)
		rows := w.rows
		for _, p := range w.loci {
			for _, pos := range rows[:p.Size] {
				w.guesses[p.Query.ID] = append(w.guesses[p.Query.ID], uint64(number*w.shardSize+int(pos)-p.Offset+w.margin))
			}
			rows = rows[p.Size:]
		}
		w.loci, w.rows = w.loci[:0], w.rows[:0]
	}
	for p := range w.searcher.Search(w.queries) {
		if w.allowance -= int64(p.Size); w.allowance < 0 {
			return
		}
		if w.loci, w.rows = append(w.loci, p), fmindex.Rows(w.rows, p.Locus); len(w.rows) >= 1024 {
			locate()
		}
	}
	locate()
}

// confirm examines the sequence around the guesses, and wherever the shards cannot see.
func (w *indexWorker) confirm(pattern int, reverse bool, guesses []uint64) {
	p := &w.probes[pattern]
	slack := p.reach - len(p.sets)
	w.spans = w.spans[:0]
	for _, guess := range guesses {
		start := int(guess) - w.margin
		w.spans = append(w.spans, [2]int{start - 2*slack, start + p.reach + slack})
	}
	for border := w.shardSize; border < w.length(); border += w.shardSize {
		w.spans = append(w.spans, [2]int{border - p.reach, border + p.reach})
	}
	for i := 0; w.Circular && i < len(w.starts); i++ {
		w.spans = append(w.spans, [2]int{int(w.starts[i]) - w.margin, int(w.starts[i]) + w.margin})
	}
	spans, record := merged(w.spans), 0
	for i, span := range spans {
		if ahead := spans[min(i+8, len(spans)-1)][0]; ahead >= 0 && ahead < w.length() {
			w.shards[ahead/w.shardSize].packed.Prefetch(ahead % w.shardSize / 4)
		}
		for at := max(span[0], 0); at < min(span[1], w.length()); at = int(w.starts[record+1]) {
			if at >= int(w.starts[record+1]) {
				record = w.recordAt(at)
			}
			first, n := int(w.starts[record]), int(w.starts[record+1]-w.starts[record])
			from, to := at-first, min(span[1]-first, n)
			owned := [2]int{first + from, first + to}
			if w.Circular && from == 0 {
				from -= w.margin
			}
			if w.Circular && to == n {
				to += w.margin
			}
			w.bases = w.appendRecord(w.bases[:0], record, from, to)
			w.examine(w.locator, pattern, reverse, w.bases, first+from, owned, n)
		}
	}
}
