package estimate

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bloom/v3"

	"github.com/approx/approx/internal/index/succinct"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/wildcard"
)

const (
	maxObserve = 8
	// Below this depth so little is conflated that no node is corrected.
	deepestCorrected = 24
)

// thin is the suffix tree of the image of the text under a map that removes characters.
type thin struct {
	tree
	chains    []byte        // the map's table: strings of equal length, sorted
	preimages succinct.Ints // by node: how many different strings of the text have its path as their image
}

// commonest returns the strings of n bytes within rows, the most frequent first.
func (t *Text) commonest(n int) []string {
	counts := map[string]*int{}
	for line := range bytes.Lines(t.text) {
		for i := 0; i+n < len(line); i++ {
			if count := counts[string(line[i:i+n])]; count != nil {
				*count++
			} else {
				counts[string(line[i:i+n])] = new(int)
			}
		}
	}
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(*counts[b]-*counts[a], strings.Compare(a, b)) })
}

func newThin(t *Text, opt Options) (*thin, error) {
	if err := memory.Check("a thin suffix tree", 30*int64(len(t.text))); err != nil {
		return nil, err
	}
	chains := t.commonest(opt.Observe)
	chains = chains[:min(opt.Level, len(chains))]
	slices.Sort(chains)
	inTable, gone := map[string]bool{}, make([]bool, len(t.text))
	for _, chain := range chains {
		inTable[chain] = true
	}
	for end := opt.Observe; end <= len(t.text); end++ {
		if inTable[string(t.text[end-opt.Observe:end])] {
			for i := end - opt.Remove; i < end; i++ {
				gone[i] = true
			}
		}
	}
	var image []byte
	var origins []int32
	for i, b := range t.text {
		if !gone[i] {
			image, origins = append(image, b), append(origins, int32(i))
		}
	}

	mapped, s := newText(image), &thin{chains: []byte(strings.Join(chains, ""))}
	tree, nodes, err := newTree(mapped, 1, leafDepth)
	if s.tree = tree; err != nil || opt.Uncorrected {
		return s, err
	}
	// A Bloom filter tells a node's preimages apart while it is counted, and is not needed afterwards.
	preimages, sa := make([]int32, len(nodes)), mapped.sa()
	for i, n := range nodes {
		if i == 0 || n.top >= deepestCorrected || n.to-n.from == 1 {
			continue
		}
		seen := bloom.New(uint(min(16*(n.to-n.from), 1<<24)), 3)
		for _, start := range sa[n.from:n.to] {
			if !seen.TestAndAdd(t.text[origins[start] : origins[start+min(n.depth, deepestCorrected)-1]+1]) {
				preimages[i]++
			}
		}
	}
	s.preimages = succinct.NewInts(preimages)
	return s, nil
}

// A fate is what the map does to a byte of a pattern.
type fate int

const (
	kept   fate = iota
	unsure      // it depends on the text around the pattern
	removed
)

// image returns the longest stretch that the image of a string has wherever it occurs.
func (t *thin) image(s []byte, opt *Options) (longest []byte) {
	fates := make([]fate, len(s))
	for end := 1; end < len(s)+opt.Remove; end++ {
		from, to := max(end-opt.Observe, 0), min(end, len(s))
		for chain := range slices.Chunk(t.chains, opt.Observe) {
			if !bytes.HasPrefix(chain[from-(end-opt.Observe):], s[from:to]) {
				continue
			}
			verdict := unsure
			if to-from == opt.Observe {
				verdict = removed
			}
			for i := max(end-opt.Remove, 0); i < to; i++ {
				fates[i] = max(fates[i], verdict)
			}
			break
		}
	}
	var stretch []byte
	for i, f := range fates {
		switch f {
		case unsure:
			stretch = nil
		case kept:
			if stretch = append(stretch, s[i]); len(stretch) > len(longest) {
				longest = stretch
			}
		}
	}
	return longest
}

// estimate counts the places where a pattern's first part starts, and the others follow in the row.
func (t *thin) estimate(s *Sketch, pattern []byte, _ Method) Estimate {
	parts := slices.DeleteFunc(wildcard.Split(string(pattern)), func(part string) bool { return part == "" })
	if len(parts) == 0 {
		return exactly(0)
	}
	var images [][]byte
	high, preimages := s.rarest([]byte(parts[0])), 1.0
	for _, part := range parts {
		image := t.image([]byte(part), &s.opt)
		node, _, found := t.find(image)
		if !found || s.rarest([]byte(part)) == 0 {
			return exactly(0)
		}
		if images = append(images, image); t.preimages.Len() > 0 {
			preimages *= float64(max(t.preimages.At(node), 1))
		}
	}
	if len(images[0]) > 0 {
		node, rest, _ := t.find(images[0])
		high = min(high, t.countFollowing(node, rest, slices.DeleteFunc(images[1:], func(image []byte) bool { return len(image) == 0 })))
	}
	return Estimate{float64(high) / preimages, 0, high}
}

// countFollowing returns how many of the suffixes below a node have some strings, one after another, in
// the rest of its edge or beyond. It takes each where it first occurs.
func (t *thin) countFollowing(top int, rest []byte, wanted [][]byte) (count int) {
	type visit struct {
		node, depth int // of the node's parent in path
		from, next  int // the next string to find, and where it may start
	}
	var path []byte
	for stack := []visit{{node: top}}; len(stack) > 0; {
		v, label := stack[len(stack)-1], rest
		if stack = stack[:len(stack)-1]; v.node != top {
			label = t.label(v.node)
		}
		for path = append(path[:v.depth], label...); v.next < len(wanted); v.next++ {
			at := bytes.Index(path[v.from:], wanted[v.next])
			if at < 0 {
				v.from = max(v.from, len(path)-len(wanted[v.next])+1)
				break
			}
			v.from += at + len(wanted[v.next])
		}
		if v.next == len(wanted) {
			count += t.counts.At(v.node)
			continue
		}
		for child := t.firstChild.At(v.node); child < t.firstChild.At(v.node+1); child++ {
			stack = append(stack, visit{child, len(path), v.from, v.next})
		}
	}
	return count
}

func (t *thin) parts(c container.Codec) {
	container.Slice(c, "table", &t.chains)
	t.tree.parts(c)
	t.preimages.Parts(c.In("preimages"))
}
