package corpus

import (
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/tuning"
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

// What scanning costs, in nanoseconds of one core.
const (
	scanFileCost    = 8000
	scanByteCost    = 0.3
	scanPatternCost = 0.02 // for each byte, pattern and error allowed, and one more
	scanPiecesCost  = 20   // for each byte, however many long patterns there are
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

const benefitOfDoubt = 5

// choose is the planner. It returns the engine for a search, and why.
func (s *search) choose(x *index, shards []*shard.Shard, patterns []shard.Pattern) (Engine, string, error) {
	switch {
	case s.Engine == ErrorTree && x.errorTrees == 0:
		return Scan, "", decode.Blame(x.dir, errors.New("this index has no error trees; approx index --error-trees K adds them"))
	case s.Invert:
		return Scan, "an inverted search reads every line anyway", nil
	case !decode.SameEncoding(x.files.Encoding, s.Encoding):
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
			costs[e] = tuning.IndexStart + costs[e]/float64(max(min(s.Threads, len(shards)), 1))
		}
		if !math.IsInf(costs[e], 1) {
			why += fmt.Sprintf(" %v %v,", e, time.Duration(costs[e]).Round(10*time.Microsecond))
		}
		if costs[e] < costs[best] {
			best = e
		}
	}
	// A prediction can be far out, and the affix index soon gives up if its counts say so. Beside a
	// scan of a few milliseconds, though, even that costs more than it can win.
	if best == Scan && costs[Affix] < benefitOfDoubt*(costs[Scan]-2*tuning.IndexStart) {
		best = Affix
	}
	if s.Engine != Auto {
		return s.Engine, "forced; " + why[:len(why)-1], nil
	}
	return best, why[:len(why)-1], nil
}
