package dna

import (
	"context"
	"math/bits"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/scheme"
)

// An affixSearch has the buffers of the engine that runs search schemes on the compressed affix tree.
type affixSearch struct {
	compiler scheme.Compiler
	searcher scheme.Searcher
	compiled []*scheme.Query
	symbols  [][]byte // of the query that is being compiled
	// What has been found and not yet located: each locus, and all their rows end to end.
	loci []scheme.Proposal
	rows []uint32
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

// compile adds a query to those that searchShard looks for.
func (w *indexWorker) compile(id int, q query) {
	w.compiler.Symbols = 4
	w.compiler.Mode = kernel.Mode(w.Metric)
	w.symbols = w.symbols[:0]
	for i := range q.sets {
		w.symbols = append(w.symbols, symbolsOf[q.codeAlongForwardStrand(i)])
	}
	w.compiled = w.compiler.Compile(w.compiled, id, w.symbols, q.errors)
}

// searchShard proposes a place for every match of the compiled queries in a shard.
func (w *indexWorker) searchShard(ctx context.Context, number int) error {
	const rowsAtOnce = 1024 // they are located side by side
	index := &w.shards[number].index
	w.searcher.Index = index
	// A string a few bases longer than the shard can tell apart is seldom there by chance.
	w.searcher.MinLength = bits.Len(uint(index.Len()))/2 + 4
	w.searcher.LocateSteps = 2 * sampleRate

	w.loci = w.loci[:0]
	w.rows = w.rows[:0]
	for p := range w.searcher.Search(w.compiled) {
		w.rowsLeft -= int64(p.Size)
		if w.rowsLeft < 0 {
			return errCrowded
		}
		w.loci = append(w.loci, p)
		w.rows = fmindex.Rows(w.rows, p.Locus)
		if len(w.rows) < rowsAtOnce {
			continue
		}
		err := ctx.Err()
		if err != nil {
			return err
		}
		w.locateRows(number)
	}
	w.locateRows(number)
	return nil
}

// locateRows turns the rows that have been gathered into proposals.
func (w *indexWorker) locateRows(number int) {
	shard := w.shards[number]
	shard.index.Locate(w.rows)
	positions := w.rows
	for _, p := range w.loci {
		for _, position := range positions[:p.Size] {
			if int64(position) > int64(shard.index.Len()) {
				shard.file.Fault("position in affix")
			}
			w.propose(p.Query.ID, number*w.shardSize+int(position)-p.Offset)
		}
		positions = positions[p.Size:]
	}
	w.loci = w.loci[:0]
	w.rows = w.rows[:0]
}
