package dna

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sort"
	"strings"

	"github.com/approx/approx/affix"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/text/show"
)

// errorTrees are the error trees of a shard, in the full layout (Maaß 2006, chapter 5): every suffix
// with every way to make up to so many edits in its first bases. A search is one walk in each tree,
// where the affix tree has to branch. The price is O(n (9 log n)^k / k!) space.
//
// They are no deeper than it takes to tell the places of a random genome apart, so repeats and panels of
// near copies cannot blow them up. A longer pattern is looked up by a seed, as long as the trees are deep.
type errorTrees struct {
	errors int // 0 if there are none
	depth  int
	index  *errortree.Index
}

const maxTreeDepth = 32

func (t *errorTrees) parts(c container.Codec) {
	container.Number(c, "errors", &t.errors, errortree.MaxErrors)
	if t.errors == 0 {
		return
	}
	if c.Opening() {
		t.index = new(errortree.Index)
	}
	container.Number(c, "depth", &t.depth, maxTreeDepth)
	t.index.Parts(c.In("full"))
	c.Require(t.depth > t.errors && t.index.Errors() == t.errors, "depth")
}

// treeDepth returns a length at which a seed with so many errors is seldom in n bases by chance.
// Each error lets about 4³ times as many strings match.
func treeDepth(n, errors int) int { return min(bits.Len(uint(n))/2+3*errors+2, maxTreeDepth) }

// newErrorTrees builds the trees from the online affix tree of a shard's symbols.
func newErrorTrees(symbols []byte, k int, budget int64) (errorTrees, error) {
	var online affix.Tree
	for _, symbol := range symbols {
		err := online.Append(symbolLetters[symbol])
		if err != nil {
			return errorTrees{}, err
		}
	}
	depth := treeDepth(len(symbols), k)
	opt := errortree.Options{Errors: k, Layout: errortree.Full, WeakDepth: depth, Memory: budget}
	index, err := errortree.FromAffixTree(&online, opt)
	var tooLarge *errortree.TooLargeError
	if errors.As(err, &tooLarge) {
		err = refuseTrees(int64(len(symbols)), k, tooLarge.Need, budget)
	}
	return errorTrees{errors: k, depth: depth, index: index}, err
}

// treeBuildBytes predicts the memory that building the trees of n random bases takes. Repeats add to it.
func treeBuildBytes(n int64, errors int) float64 {
	const (
		bytesPerString = 100
		editsPerPlace  = 9
	)
	// A string is edited at each place down to where it parts from all others.
	places := math.Log2(float64(n+1))/2 + 1
	inTree := float64(n)
	total := inTree
	for j := 1; j <= errors; j++ {
		inTree *= editsPerPlace * places / float64(j)
		total += inTree
		places += math.Log(editsPerPlace*places) / math.Log(6)
	}
	return total * bytesPerString
}

// refuseTrees says what the trees of n bases need, and what would fit.
func refuseTrees(n int64, errors int, need, budget int64) error {
	// The prediction is scaled to the need, which may know of repeats.
	scale := max(float64(need)/treeBuildBytes(n, errors), 1)
	fits := func(n int64, errors int) bool { return scale*treeBuildBytes(n, errors) <= 0.9*float64(budget) }

	var advice []string
	for fewer := errors - 1; fewer > 0 && advice == nil; fewer-- {
		if fits(n, fewer) {
			advice = append(advice, fmt.Sprintf("--error-trees %d", fewer))
		}
	}
	most := sort.Search(int(min(n, maxShardSize)), func(bases int) bool { return !fits(int64(bases)+1, errors) })
	if most > 0 {
		advice = append(advice, "about "+show.Count(most, "base"))
	}
	advice = append(advice, "an index without error trees")
	return fmt.Errorf(
		"error trees for %s in %s would take about %s to build, over the budget of %s; what would fit: %s",
		show.Count(errors, "error"), show.Count(int(n), "base"), memory.Format(need), memory.Format(budget),
		strings.Join(advice, ", or "))
}

// A seed is a stretch of a query that is looked up in the error trees.
type seed struct {
	span
	errors    int
	spellings int // how many strings of bases its codes stand for, or more than mostSpellings
}

// A query with a seed that has more spellings than this is left to the affix tree.
const mostSpellings = 256

// appendSeeds appends seeds of which every match holds one, within that seed's errors.
func (t *errorTrees) appendSeeds(dst []seed, codes []baseSet, errors int) []seed {
	whole := pieces.Pattern{Length: len(codes), Errors: errors}
	for piece := range whole.Cut(errors/(t.errors+1) + 1) {
		place := plainestStretch(codes, span{piece.Start, piece.End}, t.depth)
		s := seed{span: place, errors: piece.Errors, spellings: 1}
		for _, code := range codes[s.from:s.to] {
			s.spellings = min(s.spellings*code.size(), mostSpellings+1)
		}
		dst = append(dst, s)
	}
	return dst
}

// plainestStretch returns the stretch of a given length, within a piece, that has the fewest choices of bases.
func plainestStretch(codes []baseSet, piece span, length int) span {
	best := span{piece.from, min(piece.from+length, piece.to)}
	// Choices counts those of the stretch that ends at end, less those of the best so far.
	choices := 0
	for end := best.to + 1; end <= piece.to; end++ {
		choices += codes[end-1].size() - codes[end-1-length].size()
		if choices < 0 {
			best = span{end - length, end}
			choices = 0
		}
	}
	return best
}

// A treeSearch has the buffers of the engine that walks the error trees.
type treeSearch struct {
	seeds    []seed
	spelling []byte
	found    []errortree.Match
}

// proposeByErrorTrees proposes a place for every match of a query, and reports whether it could.
// The genome has one shard.
func (w *indexWorker) proposeByErrorTrees(ctx context.Context, id int, q query) (done bool, err error) {
	trees := &w.shards[0].trees
	codes := q.alongForwardStrand()
	w.seeds = trees.appendSeeds(w.seeds[:0], codes, q.errors)
	for _, s := range w.seeds {
		if s.spellings > mostSpellings {
			return false, nil
		}
	}
	for _, s := range w.seeds {
		for number := range s.spellings {
			w.spelling = appendSpelling(w.spelling[:0], codes[s.from:s.to], number)
			err := w.lookUp(trees, id, s)
			if err != nil {
				return false, err
			}
		}
	}
	return true, ctx.Err()
}

// lookUp proposes the occurrences of the spelling at hand.
func (w *indexWorker) lookUp(trees *errorTrees, id int, s seed) (err error) {
	w.found, err = trees.index.Search(w.found[:0], errortree.Query{
		Pattern: memory.String(w.spelling),
		Errors:  s.errors,
		Metric:  w.Metric,
		Report:  errortree.Occurrences,
	})
	if err != nil {
		return err
	}
	for i, m := range w.found {
		if m.Start < 0 || m.Start > w.length() {
			w.shards[0].file.Fault("position in trees")
		}
		if i == 0 || m.Start != w.found[i-1].Start {
			w.propose(id, m.Start-s.from)
			w.rowsLeft--
		}
	}
	if w.rowsLeft < 0 {
		return errCrowded
	}
	return nil
}

// appendSpelling appends one of the strings of bases that some codes stand for. They are numbered from 0.
func appendSpelling(dst []byte, codes []baseSet, number int) []byte {
	for _, code := range codes {
		symbols := symbolsOf[code]
		choice := 0
		if len(symbols) > 1 {
			choice = number % len(symbols)
			number /= len(symbols)
		}
		dst = append(dst, symbolLetters[symbols[choice]])
	}
	return dst
}
