package estimate

import (
	"bytes"
	"slices"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/wildcard"
)

// thin is the thin suffix tree of Willkomm, Schäler and Böhm (2021).
//
// Common letters carry little information, so a map removes them from the text. What is left is the
// text's image, and the tree is the whole suffix tree of that: fewer suffixes, and fewer branches. A
// pattern goes through the same map. Wherever it occurs in the text its image occurs in the text's image,
// so the tree never counts too few. It counts too many where several strings have one image, as "water"
// and "war" do without e and t. The correction takes back a part of that.
//
// A pattern without stars takes O(m) steps down the tree, after O(m × level) to map it.
type thin struct {
	tree
	letters    letterMap
	correction correction
	// The paper has no remedy for letters that are removed at the ends of a pattern: without a and t,
	// "that" counts every h. So a corrected sketch also has the true counts of all short strings, and no
	// pattern counts more than its rarest short stretch. On English that adds about 2% of the full tree.
	short tree
}

// shortLength is the length of those strings.
const shortLength = 4

// thinBytes is the memory that building takes for each byte of text, beside the nodes.
const thinBytes = 30

func newThin(t *Text, opt Options) (*thin, error) {
	err := memory.Check("a thin suffix tree", thinBytes*int64(len(t.text)))
	if err != nil {
		return nil, err
	}
	letters := newLetterMap(t, opt)
	removed := letters.removedFrom(t.text)
	image := newText(withoutRemoved(t.text, removed))
	tree, nodes, err := newTree(image, 1, leafDepth)
	if err != nil {
		return nil, err
	}
	s := &thin{tree: tree, letters: letters}
	if opt.Uncorrected {
		return s, nil
	}
	s.correction = newCorrection(nodes, image.sa(), hashGaps(t.text, removed))
	s.short, _, err = newTree(t, 1, shortLength)
	return s, err
}

func withoutRemoved(text []byte, removed []bool) (image []byte) {
	for i, b := range text {
		if !removed[i] {
			image = append(image, b)
		}
	}
	return image
}

// estimate bounds the places where a pattern's first part starts, and the others follow in the row.
// The bound is also the guess.
func (t *thin) estimate(s *Sketch, pattern []byte, _ Method) Estimate {
	parts := slices.DeleteFunc(wildcard.Split(string(pattern)), func(part string) bool { return part == "" })
	if len(parts) == 0 {
		return exactly(0)
	}
	images := make([][]byte, len(parts))
	for i, part := range parts {
		images[i] = t.letters.sureImage([]byte(part))
		_, _, found := t.find(images[i])
		if !found || t.rarestStretch(s, []byte(part)) == 0 {
			return exactly(0)
		}
	}
	high := t.rarestStretch(s, []byte(parts[0]))
	if len(images[0]) > 0 {
		high = min(high, t.countChain(images), t.mostOfOneString(images[0]))
	}
	return Estimate{float64(high), 0, high}
}

// rarestStretch returns the count of a string's rarest short stretch, or without the correction, of its
// rarest byte.
func (t *thin) rarestStretch(s *Sketch, text []byte) int {
	least := s.rarest(text)
	if s.opt.Uncorrected {
		return least
	}
	length := min(len(text), shortLength)
	for start := range len(text) - length + 1 {
		node, _, found := t.short.find(text[start : start+length])
		if !found {
			return 0
		}
		least = min(least, t.short.counts.At(node))
	}
	return least
}

// mostOfOneString bounds the occurrences of any one string with the given image, which is in the tree.
func (t *thin) mostOfOneString(image []byte) int {
	// A string occurs no more often than its start does.
	image = image[:min(len(image), deepestCorrected)]
	node, _, _ := t.find(image)
	if bound, ok := t.correction.bound(node, len(image)); ok {
		return bound
	}
	return t.counts.At(node)
}

// A chainSearch is how far a path of the tree has got in finding some strings, one after another.
type chainSearch struct {
	wanted [][]byte // those that are still to be found
	from   int      // where in the path the first of them may start
}

// advance finds as many of the strings as it can in a path, each where it first occurs.
func (c chainSearch) advance(path []byte) chainSearch {
	for len(c.wanted) > 0 {
		next := c.wanted[0]
		at := bytes.Index(path[c.from:], next)
		if at < 0 {
			c.from = max(c.from, len(path)-len(next)+1)
			break
		}
		c.from += at + len(next)
		c.wanted = c.wanted[1:]
	}
	return c
}

// countChain returns how many suffixes start with the first image, which is in the tree, and have the
// others after it in their order. It walks the subtree of the first, as deep as some are missing.
func (t *thin) countChain(images [][]byte) (count int) {
	type visit struct {
		node   int
		label  []byte
		depth  int // of its parent
		search chainSearch
	}
	top, restOfEdge, _ := t.find(images[0])
	stack := []visit{{node: top, label: restOfEdge, search: chainSearch{wanted: images[1:]}}}
	var path []byte // from the end of the first image
	for len(stack) > 0 {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		path = append(path[:v.depth], v.label...)
		search := v.search.advance(path)
		if len(search.wanted) == 0 {
			count += t.counts.At(v.node)
			continue
		}
		from, to := t.children(v.node)
		for child := from; child < to; child++ {
			stack = append(stack, visit{child, t.label(child), len(path), search})
		}
	}
	return count
}

func (t *thin) parts(c container.Codec, s *Sketch) {
	t.letters.parts(c, s.opt)
	t.tree.parts(c)
	if c.Opening() && c.File().Version == 1 {
		// Its correction was a divisor that made counts too low. The tree alone answers rightly.
		s.opt.Uncorrected = true
	}
	if !s.opt.Uncorrected {
		t.correction.parts(c.In("correction"), t.counts.Len())
		t.short.parts(c.In("short"))
	}
}
