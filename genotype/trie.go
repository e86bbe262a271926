package genotype

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/store/container"
)

// A trie holds every sample's calls at one block of sites, as a key of two bits a site.
//
// It is a weak trie without nodes: the keys are sorted, and a table gives the range of every prefix
// down to the weak depth. Below that, and wherever few keys are left, they are compared whole.
type trie struct {
	depth  int
	starts container.Array[uint32]
	keys   container.Array[trieKey]
}

type trieKey struct{ key, sample uint32 }

const (
	blockSites = 16
	maxTries   = 16
	fewKeys    = 32
)

func (t *trie) parts(c container.Codec) {
	container.Number(c, "depth", &t.depth, blockSites)
	container.Part(c, "starts", &t.starts)
	container.Part(c, "keys", &t.keys)
}

func (p *Panel) blocks() int { return min(max(len(p.data.Sites)/blockSites, 1), maxTries) }

func (p *Panel) weakDepth() int { return min(max(bits.Len(uint(p.samples))/2, 1), 11) }

// blockSite returns a site of a block, or -1. The blocks interleave, and reach across the panel,
// since neighbouring sites say much the same.
func (p *Panel) blockSite(block, i int) int {
	n := p.blocks()
	if site := (i*n + block) * max(len(p.data.Sites)/(n*blockSites), 1); site < len(p.data.Sites) {
		return site
	}
	return -1
}

func (p *Panel) plant() {
	p.planted.Do(func() {
		planes := p.planes.All()
		var spare []trieKey
		for block := range p.blocks() {
			keys := make([]trieKey, p.samples)
			var sites []int
			for i := 0; i < blockSites && p.blockSite(block, i) >= 0; i++ {
				sites = append(sites, p.blockSite(block, i))
			}
			for sample := range keys {
				group, key := planes[sample/kernel.Lanes*p.words:], uint64(0)
				for _, site := range sites {
					key = key<<2 | symbol(group, sample%kernel.Lanes, site)
				}
				keys[sample] = trieKey{uint32(key << (2 * (blockSites - len(sites)))), uint32(sample)}
			}
			keys, spare = radix.Sort(keys, spare, 32, func(k *trieKey) uint64 { return uint64(k.key) })
			t, starts := trie{depth: p.weakDepth(), keys: container.Of(keys)}, make([]uint32, 1<<(2*p.weakDepth())+1)
			for _, k := range keys {
				starts[k.key>>(32-2*t.depth)+1]++
			}
			for i := 1; i < len(starts); i++ {
				starts[i] += starts[i-1]
			}
			t.starts = container.Of(starts)
			p.tries = append(p.tries, t)
		}
	})
}

// A trieNode is a prefix that a search has reached, with the mismatches that are left.
type trieNode struct {
	block, depth, spare int
	prefix              int // as an index into starts
	from, to            int
}

// blockQuery returns the query's calls at a block, each in the low bit of a site's two.
func (w *worker) blockQuery(block int) (q kernel.QueryCalls) {
	for i := range blockSites {
		if site := w.panel.blockSite(block, i); site >= 0 {
			for plane := range q {
				q[plane] |= w.calls[site/64][plane] >> (site % 64) & 1 << (30 - 2*i)
			}
		}
	}
	return q
}

// candidates lists the samples that match the query in some block with its share of the mismatches.
// It takes the nodes level by level, so that their cache misses overlap.
func (w *worker) candidates(limit int) []uint32 {
	tries := w.panel.tries
	order := make([]int, len(tries), maxTries)
	for block := range tries {
		order[block], w.blocks[block] = block, w.blockQuery(block)
	}
	// The blocks where the query has most calls are the cheapest.
	slices.SortStableFunc(order, func(a, b int) int { return bits.OnesCount64(w.blocks[b][2]) - bits.OnesCount64(w.blocks[a][2]) })
	w.nodes, w.buckets, w.found = w.nodes[:0], w.buckets[:0], w.found[:0]
	for i, block := range order {
		if shares := (limit + len(tries) - i) / len(tries); shares > 0 {
			w.nodes = append(w.nodes, trieNode{block: block, spare: shares - 1})
			w.spares[block] = shares - 1
		}
	}
	for i := 0; i < len(w.nodes); i++ {
		n := w.nodes[i]
		t, q := &tries[n.block], &w.blocks[n.block]
		width := 1 << (2 * (t.depth - n.depth))
		if n.from, n.to = int(t.starts.At(n.prefix)), int(t.starts.At(n.prefix+width)); n.to-n.from <= fewKeys || width == 1 {
			t.keys.Prefetch(n.from)
			w.buckets = append(w.buckets, n)
			continue
		}
		here := uint64(1) << (30 - 2*n.depth)
		for s := range uint64(4) {
			differ, _ := q.Differ(s&1*here, s>>1*here, w.opt.Parent)
			if child := (trieNode{n.block, n.depth + 1, n.spare - bits.OnesCount64(differ), n.prefix + int(s)*width/4, 0, 0}); child.spare >= 0 {
				t.starts.Prefetch(child.prefix + width/4)
				w.nodes = append(w.nodes, child)
			}
		}
	}
	w.work += len(w.nodes)
	for _, n := range w.buckets {
		const low = 0x55555555
		q, spare := w.blocks[n.block], w.spares[n.block]
		for _, k := range tries[n.block].keys.Slice(n.from, n.to) {
			if differ, _ := q.Differ(uint64(k.key&low), uint64(k.key>>1&low), w.opt.Parent); bits.OnesCount64(differ) <= spare {
				w.panel.planes.Prefetch(int(k.sample) / kernel.Lanes * w.panel.words)
				w.found = append(w.found, k.sample)
			}
		}
		w.work += n.to - n.from
	}
	slices.Sort(w.found)
	return slices.Compact(w.found)
}
