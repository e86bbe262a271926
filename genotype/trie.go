package genotype

// Trie search rests on the pigeonhole principle. Take some blocks of sites, and give each a share of the
// mismatches, so that the shares, each plus one, add up to more than the limit. A sample within the limit
// then keeps to the share in some block. Each block has a trie, which algorithm 4.2 of Maaß (2006) searches
// with a missing call as a don't-care, and the samples found are compared whole. For a fixed limit and few
// missing calls the work is sublinear in the samples; package analysis predicts it.
//
// Package triesearch runs the same algorithm on strings, a character at a time. Here a whole key fits in a
// word, so a trie needs no nodes, and a key is compared in a few instructions.

import (
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/radix"
	"github.com/approx/approx/internal/store/container"
)

// A trie holds every sample's calls at one block of sites, as a key of two bits a site, the first highest.
//
// It is a weak trie without nodes: the keys are sorted, and a table gives the range of every prefix
// down to the weak depth. Below that, and wherever few keys are left, they are compared whole.
type trie struct {
	depth  int
	starts container.Array[uint32] // for each prefix of that depth, its first key; then the number of keys
	keys   container.Array[trieKey]
}

type trieKey struct{ key, sample uint32 }

const (
	blockSites = 16
	maxTries   = 16
	fewKeys    = 32
)

// prefixes returns the number of prefixes of so many sites.
func prefixes(sites int) int { return 1 << (2 * sites) }

// keyBit returns the lower of the two bits that a block's i-th site has in a key.
func keyBit(i int) uint64 { return 1 << (2 * (blockSites - 1 - i)) }

func (t *trie) parts(c container.Codec) {
	container.Number(c, "depth", &t.depth, blockSites)
	container.Part(c, "starts", &t.starts)
	container.Part(c, "keys", &t.keys)
	c.Require(t.starts.Len() == prefixes(t.depth)+1, "starts")
}

func (p *Panel) blocks() int { return min(max(len(p.data.Sites)/blockSites, 1), maxTries) }

func (p *Panel) weakDepth() int { return min(max(bits.Len(uint(p.samples))/2, 1), 11) }

// sitesOfBlock returns the first site of a block, the step to the next, and their number. The blocks
// interleave, and reach across the panel, since neighbouring sites say much the same.
func (p *Panel) sitesOfBlock(block int) (first, step, count int) {
	sites := len(p.data.Sites)
	spacing := max(sites/(p.blocks()*blockSites), 1)
	return block * spacing, p.blocks() * spacing, min(sites, blockSites)
}

// buildTries does nothing if the panel has them.
func (p *Panel) buildTries() {
	p.triesOnce.Do(func() {
		var spare []trieKey
		byKey := func(k *trieKey) uint64 { return uint64(k.key) }
		for block := range p.blocks() {
			keys := p.blockKeys(block)
			keys, spare = radix.Sort(keys, spare, 2*blockSites, byKey)
			p.tries = append(p.tries, newTrie(keys, p.weakDepth()))
		}
	})
}

func (p *Panel) blockKeys(block int) []trieKey {
	first, step, count := p.sitesOfBlock(block)
	planes := p.planes.All()
	keys := make([]trieKey, p.samples)
	for sample := range keys {
		calls := samplePlanes{planes[sample/kernel.Lanes*p.words:], sample % kernel.Lanes}
		var key uint64
		for i := range count {
			key = key<<2 | calls.symbol(first+i*step)
		}
		key <<= 2 * (blockSites - count)
		keys[sample] = trieKey{uint32(key), uint32(sample)}
	}
	return keys
}

func newTrie(sorted []trieKey, depth int) trie {
	starts := make([]uint32, prefixes(depth)+1)
	for _, k := range sorted {
		prefix := k.key >> (2 * (blockSites - depth))
		starts[prefix+1]++
	}
	for i := 1; i < len(starts); i++ {
		starts[i] += starts[i-1]
	}
	return trie{depth: depth, starts: container.Of(starts), keys: container.Of(sorted)}
}

// A trieSearch looks up one query after another, and keeps its buffers.
type trieSearch struct {
	panel  *Panel
	parent bool

	queries [maxTries]kernel.QueryCalls // the query's calls at each block, laid out like a key
	shares  [maxTries]int               // the mismatches that each block may have
	nodes   []trieNode                  // all that have been reached
	leaves  []trieNode                  // those whose keys are to be compared
	found   []uint32
}

// A trieNode is a prefix that a search has reached.
type trieNode struct {
	block, depth int
	spare        int // the mismatches that are left
	prefix       int // as an index into starts
	from, to     int // its keys
}

// candidates lists, in order, the samples that match a query in some block with its share of the
// mismatches. The work is the nodes and keys that it looked at.
func (s *trieSearch) candidates(query []kernel.QueryCalls, limit int) (samples []uint32, work int) {
	s.startAtRoots(query, limit)
	s.descend()
	keys := s.compareKeys()
	slices.Sort(s.found)
	return slices.Compact(s.found), len(s.nodes) + keys
}

// startAtRoots deals the limit out among the blocks. Those where the query has most calls are the
// cheapest, and come first.
func (s *trieSearch) startAtRoots(query []kernel.QueryCalls, limit int) {
	blocks := len(s.panel.tries)
	order := make([]int, blocks, maxTries)
	for block := range order {
		order[block] = block
		s.queries[block] = s.blockQuery(query, block)
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return bits.OnesCount64(s.queries[b][calledPlane]) - bits.OnesCount64(s.queries[a][calledPlane])
	})

	s.nodes = s.nodes[:0]
	for rank, block := range order {
		share := (limit+blocks-rank)/blocks - 1
		if share >= 0 {
			s.shares[block] = share
			s.nodes = append(s.nodes, trieNode{block: block, spare: share})
		}
	}
}

func (s *trieSearch) blockQuery(query []kernel.QueryCalls, block int) (q kernel.QueryCalls) {
	first, step, count := s.panel.sitesOfBlock(block)
	for i := range count {
		site := first + i*step
		for plane := range q {
			bit := query[site/64][plane] >> (site % 64) & 1
			q[plane] |= bit * keyBit(i)
		}
	}
	return q
}

// descend takes the nodes level by level, so that their cache misses overlap.
func (s *trieSearch) descend() {
	s.leaves = s.leaves[:0]
	for i := 0; i < len(s.nodes); i++ {
		node := s.nodes[i]
		t := &s.panel.tries[node.block]
		width := prefixes(t.depth - node.depth)
		node.from = int(t.starts.At(node.prefix))
		node.to = int(t.starts.At(node.prefix + width))
		if node.to-node.from <= fewKeys || width == 1 {
			t.keys.Prefetch(node.from)
			s.leaves = append(s.leaves, node)
			continue
		}

		here := keyBit(node.depth)
		childWidth := width / 4
		for symbol := range uint64(4) {
			differ, _ := s.queries[node.block].Differ(symbol&1*here, symbol>>1*here, s.parent)
			child := trieNode{
				block:  node.block,
				depth:  node.depth + 1,
				spare:  node.spare - bits.OnesCount64(differ),
				prefix: node.prefix + int(symbol)*childWidth,
			}
			if child.spare >= 0 {
				t.starts.Prefetch(child.prefix + childWidth)
				s.nodes = append(s.nodes, child)
			}
		}
	}
}

// compareKeys collects the samples whose keys keep to their block's share, and returns how many it tried.
func (s *trieSearch) compareKeys() (tried int) {
	const lowBits = 0x55555555
	p := s.panel
	s.found = s.found[:0]
	for _, leaf := range s.leaves {
		keys := &p.tries[leaf.block].keys
		query := s.queries[leaf.block]
		share := s.shares[leaf.block]
		for _, k := range keys.Slice(leaf.from, leaf.to) {
			differ, _ := query.Differ(uint64(k.key&lowBits), uint64(k.key>>1&lowBits), s.parent)
			if bits.OnesCount64(differ) > share {
				continue
			}
			if int(k.sample) >= p.samples {
				keys.Fault("sample in a trie")
			}
			p.planes.Prefetch(int(k.sample) / kernel.Lanes * p.words)
			s.found = append(s.found, k.sample)
		}
		tried += leaf.to - leaf.from
	}
	return tried
}
