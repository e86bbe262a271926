package genotype

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/kernel"
)

// A worker looks up one query after another, and keeps its buffers.
type worker struct {
	*Comparison
	result
	at    int                 // the query's number
	calls []kernel.QueryCalls // in the panel's order of sites
	side  []genofile.Call     // for the side links

	blocks         [maxTries]kernel.QueryCalls
	spares         [maxTries]int
	nodes, buckets []trieNode
	found          []uint32
}

// A pair is a Match without pointers, which the collector need not look at.
type pair struct{ query, sample, mismatches, compared int32 }

type result struct {
	matches []pair
	sparse  []string // the queries with too few calls
	work    int
	err     error
}

func (w *worker) run(c *Comparison, from, to int) (r result) {
	defer c.panel.file.Guard(&r.err)
	w.Comparison, w.result = c, result{}
	for query := from; query < to; query++ {
		called, first := w.load(query), 0
		if called < w.opt.MinOverlap {
			w.sparse = append(w.sparse, w.query.name(query))
			continue
		}
		if w.pairs {
			first = query + 1
		}
		before, limit := len(w.matches), w.opt.limit(called)
		if w.summary.Engine == Trie {
			w.searchTries(first, limit)
		} else {
			w.searchLinear(first, limit)
		}
		if !w.pairs {
			slices.SortStableFunc(w.matches[before:], func(a, b pair) int {
				return cmp.Or(int(a.mismatches)*int(b.compared)-int(b.mismatches)*int(a.compared), int(b.compared-a.compared))
			})
		}
	}
	return w.result
}

// limit returns the most mismatches among so many sites. The margin keeps 0.29 × 100 from being 28.
func (o *Options) limit(compared int) int {
	return min(max(o.Mismatches, int(o.MaxRate*float64(compared)+1e-9)), compared)
}

// load translates a sample of the query into the panel's sites and alleles, and returns how many it has called.
func (w *worker) load(query int) (called int) {
	group, lane := w.query.own(query)
	w.at, w.side = query, w.side[:0]
	w.calls = slices.Grow(w.calls[:0], w.panel.words)[:w.panel.words]
	callAt := func(k *link) (call genofile.Call) {
		if k.fromRow != nil {
			call = k.fromRow.At(query)
		} else if k.from >= 0 {
			call = callOf[symbol(group, lane, k.from)]
		}
		if k.numbers != nil && call != genofile.Missing {
			call = genofile.NewCall(k.numbers[call[0]], k.numbers[call[1]])
		}
		return call
	}
	clear(w.calls)
	for i := 0; w.pairs && i < len(group); i++ {
		a, b := group[i][0][lane], group[i][1][lane]
		w.calls[i] = kernel.QueryCalls{a, b, a | b}
	}
	for i := range w.links {
		k := &w.links[i]
		if call, bit, calls := callAt(k), uint64(1)<<(k.site%64), &w.calls[k.site/64]; call != genofile.Missing {
			calls[2] |= bit
			// With an allele that the planes lack, a call equals none of theirs, but may share the other.
			for _, allele := range call {
				if allele < 2 && (call[1] < 2 || w.opt.Parent) {
					calls[allele] |= bit
				}
			}
		}
	}
	for i := range w.sideLinks {
		if w.side = append(w.side, callAt(&w.sideLinks[i])); w.side[i] != genofile.Missing {
			called++
		}
	}
	for _, calls := range w.calls {
		called += bits.OnesCount64(calls[2])
	}
	return called
}

func (w *worker) searchLinear(first, limit int) {
	planes, words := w.panel.planes.All(), w.panel.words
	var tally kernel.Tally
	for group := first / kernel.Lanes; ; group++ {
		group += kernel.CompareCalls(planes[min(group*words, len(planes)):], w.calls, w.opt.Parent, uint64(limit), &tally)
		if group >= w.panel.groups() {
			break
		}
		for lane, mismatches := range tally.Mismatches {
			if sample := group*kernel.Lanes + lane; first <= sample && sample < w.panel.samples && int(mismatches) <= limit {
				w.judge(sample, int(mismatches), int(tally.Compared[lane]))
			}
		}
	}
	// The kernel does not count, so one sample in so many stands for its neighbours.
	step := 1 + (w.panel.samples-first)/4
	for sample := first; sample < w.panel.samples; sample += step {
		_, _, words := w.compare(sample, limit)
		w.work += words * min(step, w.panel.samples-sample)
	}
}

func (w *worker) searchTries(first, limit int) {
	for _, sample := range w.candidates(limit) {
		if int(sample) >= first {
			if mismatches, compared, _ := w.compare(int(sample), limit); mismatches <= limit {
				w.judge(int(sample), mismatches, compared)
			}
		}
	}
}

// compare holds one sample's planes against the query, until they are over the limit.
func (w *worker) compare(sample, limit int) (mismatches, compared, words int) {
	group, lane := w.panel.own(sample)
	for ; words < len(group) && mismatches <= limit; words++ {
		differ, called := w.calls[words].Differ(group[words][0][lane], group[words][1][lane], w.opt.Parent)
		mismatches, compared = mismatches+bits.OnesCount64(differ), compared+bits.OnesCount64(called)
	}
	return mismatches, compared, words
}

// judge adds the sites that are not in the planes, and keeps the sample if it matches.
func (w *worker) judge(sample, mismatches, compared int) {
	for i, ours := range w.side {
		var theirs genofile.Call
		if row := w.sideLinks[i].row; row != nil {
			theirs = row.At(sample)
		}
		if ours == genofile.Missing || theirs == genofile.Missing {
			continue
		}
		shared := slices.Contains(ours[:], theirs[0]) || slices.Contains(ours[:], theirs[1])
		if compared++; ours != theirs && (!w.opt.Parent || !shared) {
			mismatches++
		}
	}
	if compared >= w.opt.MinOverlap && mismatches <= w.opt.limit(compared) {
		w.matches = append(w.matches, pair{int32(w.at), int32(sample), int32(mismatches), int32(compared)})
	}
}
