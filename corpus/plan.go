package corpus

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/approx/approx/internal/decode"
	"github.com/approx/approx/internal/parallel"
	"github.com/approx/approx/internal/shard"
)

// An Engine is a way to find matches. All give the same results.
type Engine int

// The engines.
const (
	Auto      Engine = iota // whichever is predicted to be fastest
	Scan                    // read every file
	Affix                   // search the compressed affix tree, and read only where it points
	ErrorTree               // likewise with error trees, if the index has them
)

// String returns "auto", "scan", "affix" or "errortree".
func (e Engine) String() string {
	if e < Auto || e > ErrorTree {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", "scan", "affix", "errortree"}[e]
}

// A plan is what an index has said about a search.
type plan struct {
	*index
	rootKeys []string         // by path
	regions  map[int][]region // by record: where matches may be, in order
	whole    map[int]bool     // the records of shards that were not searched
}

// A region is whole lines of a file.
type region struct{ offset, size, line int64 }

// What scanning costs, in nanoseconds of one core.
const (
	scanFileCost    = 5000
	scanByteCost    = 0.08
	scanPatternCost = 0.02 // for each byte, pattern and error allowed, and one more
	scanPiecesCost  = 6    // for each byte, however many long patterns there are
)

func scanCost(sum shardSum, s *search) float64 {
	perByte, short := 0.0, 0.0
	for i := range s.patterns.Len() {
		p := s.patterns.Pattern(i)
		cost := scanPatternCost * float64(min(p.Errors(), 8)+1)
		if len(p.String())/(p.Errors()+1) < 4 {
			short += cost
		} else {
			perByte = min(perByte+cost, scanPiecesCost)
		}
	}
	return float64(sum.live)*(scanByteCost+perByte+short) + float64(sum.liveFiles)*scanFileCost
}

// choose is the planner. It returns the engine for a search, and why.
func (s *search) choose(x *index, shards []*shard.Shard, patterns []shard.Pattern) (Engine, string, error) {
	encoding, _ := decode.ParseEncoding(x.files.Encoding)
	switch {
	case s.Engine == ErrorTree && x.errorTrees == 0:
		return Scan, "", decode.Blame(x.dir, errors.New("this index has no error trees; approx index --error-trees K adds them"))
	case s.Invert:
		return Scan, "an inverted search reads every line anyway", nil
	case encoding != s.encoding:
		return Scan, "the index was built for another encoding", nil
	case len(patterns) < s.patterns.Len():
		return Scan, "an index cannot narrow the search for such a pattern", nil
	}
	var costs [ErrorTree + 1]float64
	for i, sh := range shards {
		affix, trees := sh.Predict(patterns)
		costs[Scan], costs[Affix], costs[ErrorTree] = costs[Scan]+scanCost(x.sums[i], s), costs[Affix]+affix, costs[ErrorTree]+trees
	}
	// A scan uses every core, and an index one for each shard.
	costs[Scan] /= float64(s.Threads)
	best, why := Scan, "predicted"
	for e := Scan; e <= ErrorTree; e++ {
		if e != Scan {
			costs[e] /= float64(max(min(s.Threads, len(shards)), 1))
		}
		if !math.IsInf(costs[e], 1) {
			why += fmt.Sprintf(" %v %v,", e, time.Duration(costs[e]).Round(10*time.Microsecond))
		}
		if costs[e] < costs[best] {
			best = e
		}
	}
	if s.Engine != Auto {
		return s.Engine, "forced; " + why[:len(why)-1], nil
	}
	return best, why[:len(why)-1], nil
}

// consult asks the index where to look. It leaves s.plan nil if the search is to be a scan.
func (s *search) consult(x *index) (explanation string, err error) {
	defer x.file.Guard(&err)
	p := &plan{index: x, regions: map[int][]region{}, whole: map[int]bool{}}
	if !p.locateRoots(s.paths) {
		return "engine scan: the index does not cover these paths", nil
	}
	var patterns []shard.Pattern
	for i := range s.patterns.Len() {
		if pattern, ok := shard.NewPattern(s.patterns.Pattern(i)); ok {
			patterns = append(patterns, pattern)
		}
	}
	shards := make([]*shard.Shard, len(x.opened))
	for i, file := range x.opened {
		if shards[i], err = shard.Open(file); err != nil {
			return "", err
		}
	}
	engine, why, err := s.choose(x, shards, patterns)
	if explanation = fmt.Sprintf("engine %v: %s", engine, why); engine == Scan || err != nil {
		return explanation, err
	}

	type answer struct {
		number int
		chunks []shard.Chunk
		ok     bool
		err    error
	}
	chunks, scanned := 0, 0
	for a := range parallel.Map(s.Threads, parallel.Spans(0, len(shards), 1), func(span [2]int) (a answer) {
		budget := math.Inf(1)
		if a.number = span[0]; s.Engine == Auto { // a prediction can be far out, but the shard's counts cannot
			budget = scanCost(x.sums[a.number], s) * float64(min(s.Threads, len(shards))) / float64(s.Threads)
		}
		a.chunks, a.ok, a.err = shards[a.number].Find(patterns, engine == ErrorTree, budget)
		shards[a.number] = nil // it may have loaded itself
		return a
	}) {
		if a.err != nil {
			return "", a.err
		}
		if chunks += len(a.chunks); !a.ok {
			scanned++
		}
		p.add(a.number, a.chunks, a.ok)
	}
	s.plan, s.listed = p, p.list(s)
	return fmt.Sprintf("%s; %d chunks in %d files to read; %d of %d shards were cheaper to scan", explanation, chunks, len(p.regions), scanned, len(shards)), nil
}

// locateRoots reports whether the index has any file at the paths.
func (p *plan) locateRoots(paths []string) (covered bool) {
	p.rootKeys = make([]string, len(paths))
	for i, path := range paths {
		if key, err := p.keyOf(path); err == nil && path != decode.Stdin {
			from, to := p.span(key)
			p.rootKeys[i], covered = key, covered || from < to
		} else {
			p.rootKeys[i] = "\x00" // no file's
		}
	}
	return covered
}

func (p *plan) add(number int, chunks []shard.Chunk, searched bool) {
	if !searched {
		for _, piece := range p.piecesOf(number) {
			if piece.file != dead {
				p.whole[int(piece.file)] = true
			}
		}
	}
	for _, c := range chunks {
		piece := p.pieces.At(int(p.sums[number].firstPiece) + int(c.Piece))
		if piece.file == dead {
			continue
		}
		r, regions := region{piece.offset + int64(c.Offset), int64(c.Size), piece.line + int64(c.Line)}, p.regions[int(piece.file)]
		// Reading across a small gap is cheaper than reading twice.
		if last := len(regions) - 1; last >= 0 && r.offset-regions[last].offset-regions[last].size <= 2*r.size {
			regions[last].size = r.offset + r.size - regions[last].offset
		} else {
			p.regions[int(piece.file)] = append(regions, r)
		}
	}
}
