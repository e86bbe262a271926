package genotype

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/approx/approx/genotype/internal/genofile"
	"github.com/approx/approx/internal/machine/kernel"
)

// calledPlane is the third plane of a query: the sites at which it has a call.
const calledPlane = 2

// A worker looks up one query after another, and keeps its buffers.
type worker struct {
	*Comparison
	result

	// The query in hand:
	at     int                 // its number
	calls  []kernel.QueryCalls // in the panel's order of sites
	side   []genofile.Call     // at the side links
	before int                 // the matches of earlier queries

	tries trieSearch
}

// A pair is a Match without pointers, which the collector need not look at.
type pair struct{ query, sample, mismatches, compared int32 }

// betterFirst orders pairs by rate, and then by the most sites compared.
func betterFirst(a, b pair) int {
	byRate := int(a.mismatches)*int(b.compared) - int(b.mismatches)*int(a.compared)
	return cmp.Or(byRate, int(b.compared-a.compared))
}

// A result is what a run of queries has given.
type result struct {
	matches []pair
	sparse  []string // the queries with too few calls
	work    int
	err     error
}

func (w *worker) run(c *Comparison, from, to int) {
	w.Comparison = c
	w.result = result{matches: w.matches[:0]}
	defer c.panel.file.Guard(&w.err)
	for query := from; query < to; query++ {
		w.lookUp(query)
	}
}

func (w *worker) lookUp(query int) {
	called := w.load(query)
	if called < w.opt.MinOverlap {
		w.sparse = append(w.sparse, w.query.name(query))
		return
	}
	first := 0
	eachPairOnce := w.pairs && w.opt.Nearest == 0
	if eachPairOnce {
		first = query + 1 // the earlier samples have met this one
	}
	limit := w.opt.limit(called)
	w.before = len(w.matches)
	if w.summary.Engine == Trie {
		w.searchTries(first, limit)
	} else {
		w.searchLinear(first, limit)
	}
	if !eachPairOnce {
		w.keepBest()
	}
}

// keepBest sorts the matches of the query in hand, and cuts them to Nearest.
func (w *worker) keepBest() {
	own := w.matches[w.before:]
	slices.SortStableFunc(own, betterFirst)
	if w.opt.Nearest > 0 && len(own) > w.opt.Nearest {
		w.matches = w.matches[:w.before+w.opt.Nearest]
	}
}

// load translates a sample of the query into the panel's sites and alleles, and returns its number of calls.
func (w *worker) load(query int) (called int) {
	planes := w.query.planesOf(query)
	w.at = query
	w.calls = slices.Grow(w.calls[:0], w.panel.words)[:w.panel.words]
	if w.pairs {
		w.loadOwn(planes)
	} else {
		w.loadLinked(planes)
	}
	for _, calls := range w.calls {
		called += bits.OnesCount64(calls[calledPlane])
	}

	w.side = w.side[:0]
	for i := range w.sideLinks {
		call := w.sideLinks[i].queryCall(planes, query)
		w.side = append(w.side, call)
		if call != genofile.Missing {
			called++
		}
	}
	return called
}

// loadOwn loads a sample of the panel itself, which needs no translation.
func (w *worker) loadOwn(planes samplePlanes) {
	for i := range w.calls {
		hasFirst, hasSecond := planes.word(i)
		w.calls[i] = kernel.QueryCalls{hasFirst, hasSecond, (hasFirst | hasSecond) & w.usable[i]}
	}
}

func (w *worker) loadLinked(planes samplePlanes) {
	clear(w.calls)
	for i := range w.links {
		k := &w.links[i]
		call := k.queryCall(planes, w.at)
		if call == genofile.Missing {
			continue
		}
		calls := &w.calls[k.site/64]
		bit := uint64(1) << (k.site % 64)
		calls[calledPlane] |= bit

		// With an allele that the planes lack, a call equals none of theirs, but may share the other.
		switch {
		case call[1] < 2:
			calls[call[0]] |= bit
			calls[call[1]] |= bit
		case call[0] < 2 && w.opt.Parent:
			calls[call[0]] |= bit
		}
	}
}

// searchLinear compares the query with each sample from first on.
func (w *worker) searchLinear(first, limit int) {
	p := w.panel
	planes := p.planes.All()
	var tally kernel.Tally
	for group := first / kernel.Lanes; group < p.groups(); group++ {
		// The kernel skips to the next group in which some sample is within the limit.
		group += w.level.CompareCalls(planes[group*p.words:], w.calls, w.opt.Parent, uint64(limit), &tally)
		for lane, mismatches := range tally.Mismatches {
			sample := group*kernel.Lanes + lane
			if first <= sample && sample < p.samples && int(mismatches) <= limit {
				w.keepIfMatch(sample, int(mismatches), int(tally.Compared[lane]))
			}
		}
	}

	// The kernel does not count its work, so one sample in so many stands for its neighbours.
	step := 1 + (p.samples-first)/4
	for sample := first; sample < p.samples; sample += step {
		_, _, words := w.compare(sample, limit)
		w.work += words * min(step, p.samples-sample)
	}
}

// searchTries finds the same samples as searchLinear, in the same order.
func (w *worker) searchTries(first, limit int) {
	w.tries.panel = w.panel
	w.tries.parent = w.opt.Parent
	candidates, work := w.tries.candidates(w.calls, limit)
	w.work += work
	for _, sample := range candidates {
		if int(sample) < first {
			continue
		}
		mismatches, compared, _ := w.compare(int(sample), limit)
		if mismatches <= limit {
			w.keepIfMatch(int(sample), mismatches, compared)
		}
	}
}

// compare holds one sample's planes against the query, until they are over the limit.
func (w *worker) compare(sample, limit int) (mismatches, compared, words int) {
	planes := w.panel.planesOf(sample)
	for words < len(w.calls) && mismatches <= limit {
		hasFirst, hasSecond := planes.word(words)
		differ, called := w.calls[words].Differ(hasFirst, hasSecond, w.opt.Parent)
		mismatches += bits.OnesCount64(differ)
		compared += bits.OnesCount64(called)
		words++
	}
	return mismatches, compared, words
}

// keepIfMatch adds the sites that are not in the planes to a sample's counts, and keeps it if it matches.
func (w *worker) keepIfMatch(sample, mismatches, compared int) {
	for i, ours := range w.side {
		theirs := w.sideLinks[i].panelCall(sample)
		if ours == genofile.Missing || theirs == genofile.Missing {
			continue
		}
		compared++
		if ours != theirs && (!w.opt.Parent || !shareAllele(ours, theirs)) {
			mismatches++
		}
	}
	if compared < w.opt.MinOverlap || mismatches > w.opt.limit(compared) {
		return
	}
	p := pair{int32(w.at), int32(sample), int32(mismatches), int32(compared)}
	if w.opt.Nearest > 0 {
		w.keepIfNear(p)
	} else {
		w.matches = append(w.matches, p)
	}
}

// keepIfNear holds at most twice Nearest matches. Once it has Nearest, the first so many are sorted, and
// the last of those is the one to beat.
func (w *worker) keepIfNear(p pair) {
	nearest := w.opt.Nearest
	isItself := w.pairs && p.query == p.sample
	isFull := len(w.matches)-w.before >= nearest
	if isItself || isFull && betterFirst(p, w.matches[w.before+nearest-1]) >= 0 {
		return
	}
	w.matches = append(w.matches, p)
	if (len(w.matches)-w.before)%nearest == 0 {
		w.keepBest()
	}
}

func shareAllele(a, b genofile.Call) bool {
	return a[0] == b[0] || a[0] == b[1] || a[1] == b[0] || a[1] == b[1]
}
