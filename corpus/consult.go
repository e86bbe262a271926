package corpus

import (
	"fmt"
	"math"

	"github.com/approx/approx/corpus/internal/shard"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
	"github.com/approx/approx/internal/tuning"
)

// A plan is what an index has said about a search.
type plan struct {
	*index
	rootKeys []string         // by path
	regions  map[int][]region // by record: where matches may be, in order
	whole    map[int]bool     // the records of shards that were not searched
}

const fewPatterns = 3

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

	answers, scanned, err := s.ask(x, shards, patterns, engine)
	if err != nil || scanned > 0 && scanned == len(shards) {
		return fmt.Sprintf("engine scan: %s, but the index's counts were too high", why), err
	}
	chunks := 0
	for number, a := range answers {
		if !a.ok && !x.holdsCutFile(number) {
			p.addFiles(number)
			continue
		}
		if !a.ok { // the rest of that file need not be scanned
			if a.chunks, err = shard.Everything(x.opened[number]); err != nil {
				return "", err
			}
		}
		p.addChunks(number, a.chunks, len(patterns) > fewPatterns)
		chunks += len(a.chunks)
	}
	s.plan, s.listed = p, p.list(s)
	return fmt.Sprintf("%s; %s in %s to read; a scan is cheaper for %d of %s",
		explanation, show.Count(chunks, "chunk"), show.Count(len(p.regions), "file"), scanned, show.Count(len(shards), "shard")), nil
}

// An answer is what one shard says. Unless ok, it has given up.
type answer struct {
	chunks []shard.Candidate
	ok     bool
	err    error
}

// ask searches the shards side by side, and counts those that give up.
func (s *search) ask(x *index, shards []*shard.Shard, patterns []shard.Pattern, engine Engine) (answers []answer, scanned int, err error) {
	for a := range parallel.Map(s.Threads, parallel.Spans(0, len(shards), 1), func(span [2]int) (a answer) {
		number, budget := span[0], math.Inf(1)
		if s.Engine == Auto {
			budget = scanCost(x.sums[number], s) * float64(min(s.Threads, len(shards))) / float64(s.Threads)
		}
		a.chunks, a.ok, a.err = shards[number].Find(patterns, engine == ErrorTree, budget, s.Threads/len(shards))
		shards[number] = nil // it may have loaded itself
		return a
	}) {
		if a.err != nil {
			return nil, 0, a.err
		}
		if answers = append(answers, a); !a.ok {
			scanned++
		}
	}
	return answers, scanned, nil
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

func (p *plan) addFiles(number int) {
	for _, piece := range p.piecesOf(number) {
		if piece.file != dead {
			p.whole[int(piece.file)] = true
		}
	}
}

func (p *plan) addChunks(number int, chunks []shard.Candidate, byPattern bool) {
	for _, c := range chunks {
		piece := p.pieces.At(int(p.sums[number].firstPiece) + int(c.Piece))
		if piece.file == dead {
			continue
		}
		r := region{piece.offset + int64(c.Offset), int64(c.Size), piece.line + int64(c.Line), int64(c.First), int64(c.Last), nil}
		regions := p.regions[int(piece.file)]
		if byPattern {
			r.patterns = c.Patterns
		}
		// Reading across a small gap is cheaper than reading twice.
		if last := len(regions) - 1; last >= 0 && r.patterns == nil && regions[last].patterns == nil && regions[last].size < int64(tuning.Scan.Block) &&
			r.offset-regions[last].offset-regions[last].size <= 2*r.size {
			gap := r.offset - regions[last].offset
			regions[last].size, regions[last].last = gap+r.size, gap+r.last
		} else {
			p.regions[int(piece.file)] = append(regions, r)
		}
	}
}
