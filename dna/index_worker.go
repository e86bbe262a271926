package dna

import (
	"context"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/radix"
)

// An indexWorker finds the hits of some queries in an index. It keeps its buffers from job to job.
type indexWorker struct {
	*locator
	*genome
	verifier
	affixSearch
	treeSearch
	filter packedFilter

	rowsLeft int64 // how many more places the index may propose in this job
	// For each query of the job, where a match may start. The margin is added, so none is negative.
	proposed [][]uint64
	spare    []uint64
	spans    []span
	bases    []byte
	hits     []hit
}

// The bases of so many places are prefetched before the first is read.
const lookAhead = 8

func (w *indexWorker) reset(l *locator, g *genome, rowLimit int64) {
	w.locator = l
	w.genome = g
	w.aligner.fewErrors = l.tuning.fewErrors
	w.rowsLeft = rowLimit
	w.hits = w.hits[:0]
}

// search returns the hits of some queries, in no order.
func (w *indexWorker) search(ctx context.Context, engine Engine, queries []query) ([]hit, error) {
	w.proposed = slices.Grow(w.proposed[:0], len(queries))[:len(queries)]
	for id := range w.proposed {
		w.proposed[id] = w.proposed[id][:0]
	}
	err := w.proposeAll(ctx, engine, queries)
	if err != nil {
		return nil, err
	}
	for id, q := range queries {
		proposals := w.filtered(q, w.sortedProposals(id))
		w.verify(q, w.spansToVerify(q, proposals))
		err := ctx.Err()
		if err != nil {
			return nil, err
		}
	}
	return slices.Clone(w.hits), nil
}

// proposeAll proposes a place for every match that lies within a shard. The affix tree takes
// the queries that the error trees cannot.
func (w *indexWorker) proposeAll(ctx context.Context, engine Engine, queries []query) error {
	w.compiled = w.compiled[:0]
	w.compiler.Recycle()
	for id, q := range queries {
		if engine == ErrorTree {
			done, err := w.proposeByErrorTrees(ctx, id, q)
			if err != nil {
				return err
			}
			if done {
				continue
			}
		}
		w.compile(id, q)
	}
	for number := range w.shards {
		err := w.searchShard(ctx, number)
		if err != nil {
			return err
		}
	}
	return nil
}

// propose notes that a match of a query may start at about a position of the genome. Somewhere the
// match is on that position's diagonal: it pairs base i of the query with the base i further on.
func (w *indexWorker) propose(id, position int) {
	w.proposed[id] = append(w.proposed[id], uint64(position+w.margin))
}

func (w *indexWorker) sortedProposals(id int) []uint64 {
	keyBits := bits.Len(uint(w.length() + 2*w.margin))
	w.proposed[id], w.spare = radix.Sort(w.proposed[id], w.spare, keyBits, func(p *uint64) uint64 { return *p })
	return slices.Compact(w.proposed[id])
}

// filtered drops proposals that cannot be matches, where that is quick to see.
func (w *indexWorker) filtered(q query, proposals []uint64) []uint64 {
	if len(proposals) == 0 || !isWorthFiltering(q) {
		return proposals
	}
	w.filter.reset(q)
	kept := proposals[:0]
	for some := range slices.Chunk(proposals, filteredAtOnce) {
		w.prefetchProposals(q, some)
		for _, proposal := range some {
			if w.filter.mayMatch(w.genome, int(proposal)-w.margin) {
				kept = append(kept, proposal)
			}
		}
	}
	return kept
}

const filteredAtOnce = 64

// prefetchProposals asks for both ends of each place, which often lie in two cache lines. The places are
// in order, and it serves those in the shard of the first.
func (w *indexWorker) prefetchProposals(q query, proposals []uint64) {
	first := min(max(int(proposals[0])-w.margin, 0), w.length()-1)
	shard, offset := w.shardAt(first)
	var ends [2 * filteredAtOnce]int32
	for i, proposal := range proposals {
		start := offset + int(proposal-proposals[0])
		ends[2*i] = int32(start / 4)
		ends[2*i+1] = int32((start + q.reach) / 4)
	}
	shard.packed.PrefetchEach(ends[:2*len(proposals)])
}

// spansToVerify returns spans of the genome, in order and apart, that hold every match of a query:
// those around its proposals, and those that no shard sees whole.
func (w *indexWorker) spansToVerify(q query, proposals []uint64) []span {
	spans := w.spans[:0]
	// Gaps move a match from where it is proposed, and the alignments next to it decide whether it is a site.
	slack := q.reach - len(q.sets)
	for _, proposal := range proposals {
		start := int(proposal) - w.margin
		spans = appendJoined(spans, span{start - 2*slack, start + q.reach + slack})
	}
	inOrder := len(spans)
	for border := w.shardSize; border < w.length(); border += w.shardSize {
		spans = append(spans, span{border - q.reach, border + q.reach})
	}
	if w.Circular {
		for _, start := range w.starts {
			spans = append(spans, span{-w.margin, w.margin}.shifted(int(start)))
		}
	}
	if len(spans) > inOrder {
		spans = merged(spans)
	}
	w.spans = spans
	return spans
}

// verify keeps the hits of a query in spans of the genome, which are in order.
func (w *indexWorker) verify(q query, spans []span) {
	number := 0 // of the record that was read last
	for i, s := range spans {
		if i+lookAhead < len(spans) {
			w.prefetch(spans[i+lookAhead].from)
		}
		// A span may cover parts of several records.
		s = s.within(span{0, w.length()})
		for s.length() > 0 {
			if s.from >= w.record(number).to {
				number = w.recordAt(s.from)
			}
			part := s.within(w.record(number))
			w.hits = w.appendHits(w.hits, q, w.excerpt(number, part))
			s.from = part.to
		}
	}
}

// excerpt reads a span of the genome that lies in one record. At an end of a circular record, it
// reads on round the circle.
func (w *indexWorker) excerpt(number int, owned span) excerpt {
	record := w.record(number)
	whole := owned
	if w.Circular && owned.from == record.from {
		whole.from -= w.margin
	}
	if w.Circular && owned.to == record.to {
		whole.to += w.margin
	}
	w.bases = w.appendRecord(w.bases[:0], number, whole.shifted(-record.from))
	return excerpt{bases: w.bases, offset: whole.from, owned: owned, longest: record.length()}
}
