package editdist

import (
	"slices"
	"sync"

	"github.com/approx/approx/internal/match/passage"
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/match/wordset"
)

// A division says which filter each pattern of a set goes through. A sieve is fastest for one
// pattern, but each takes its own pass. The other two filters take one pass for all their patterns.
type division struct {
	alone    []int   // each has its own sieve
	words    []int   // short ones, for package wordset
	passages []int   // the others, for package passage
	cost     float64 // predicted nanoseconds for each byte

	// Building these takes a while, and a search in an index may never need them.
	wordFilter    func() *wordset.Filter
	passageFilter func() *passage.Filter
}

// An index makes a set of a few patterns for each short stretch that it proposes.
// Such a set is done before a division would have paid for itself.
var fewPatterns = [...]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}

// divisionFor returns the division for so many more bytes of text.
func (s *Set) divisionFor(size int) division {
	n := len(s.patterns)
	if n <= 1 || n <= len(fewPatterns) && !reaches(&s.searched, size, s.patterns[0].settings.unsieved) {
		return division{alone: fewPatterns[:n]}
	}
	return *s.division()
}

// A member is a pattern that could share a pass, and what it would cost there and alone.
type member struct {
	index  int
	shared patterntree.Cost
	alone  float64
}

// divide finds the cheapest filter for each pattern.
func divide(patterns []*Pattern) *division {
	d := new(division)
	outlines := make([]patterntree.Pattern, len(patterns))
	for i, p := range patterns {
		outlines[i] = p.outline()
	}
	odds := patterntree.Odds(outlines)
	sieveCosts := map[pieces.Pattern]float64{}
	var words, passages []member
	for i, p := range patterns {
		size := outlines[i].Size()
		if _, known := sieveCosts[size]; !known {
			sieveCosts[size] = sieve.Cost(p.settings.level, size, odds) * p.settings.sieveBias
		}
		m := member{index: i, alone: sieveCosts[size]}
		switch {
		case !p.hasPieces():
			d.addAlone(m)
		case wordset.Takes(outlines[i]):
			m.shared = wordset.Cost(outlines[i], odds)
			words = append(words, m)
		default:
			passages = append(passages, m)
		}
	}
	for i, cost := range passage.Costs(pick(outlines, indexesOf(passages))) {
		passages[i].shared = cost
	}
	d.words = d.share(words)
	d.passages = d.share(passages)
	d.wordFilter = sync.OnceValue(func() *wordset.Filter { return wordset.New(pick(outlines, d.words)) })
	d.passageFilter = sync.OnceValue(func() *passage.Filter { return passage.NewFilter(pick(outlines, d.passages)) })
	return d
}

// outline returns what the shared filters need to know. They count operations, whatever those cost.
func (p *Pattern) outline() patterntree.Pattern {
	return patterntree.Pattern{
		Chars:      p.chars,
		Errors:     min(p.Errors(), len(p.chars)),
		Swaps:      p.opt.Metric == Damerau,
		IgnoreCase: p.opt.IgnoreCase,
	}
}

// hasPieces reports whether every match holds some of the pattern's own characters.
func (p *Pattern) hasPieces() bool {
	wild := slices.ContainsFunc(p.masks.Wildcards(), func(word uint64) bool { return word != 0 })
	return !wild && p.opt.Compare == nil && p.Errors() < len(p.chars)
}

func (d *division) addAlone(m member) {
	d.alone = append(d.alone, m.index)
	d.cost += m.alone
}

// share returns the members that gain from one pass, and leaves the others alone. A tree is
// worth its walks if its patterns together save more than those cost.
func (d *division) share(members []member) (sharing []int) {
	savings := map[patterntree.Form]float64{}
	for _, m := range members {
		for _, form := range m.shared.Forms {
			savings[form] += max(m.alone-m.shared.PerByte, 0) / float64(len(m.shared.Forms))
		}
	}
	tooDear := func(form patterntree.Form) bool { return savings[form] < patterntree.LoadCost+form.WalkCost() }
	var costs []patterntree.Cost
	for _, m := range members {
		if m.shared.Forms == nil || m.shared.PerByte > m.alone || slices.ContainsFunc(m.shared.Forms, tooDear) {
			d.addAlone(m)
			continue
		}
		sharing = append(sharing, m.index)
		costs = append(costs, m.shared)
	}
	d.cost += patterntree.Total(costs)
	return sharing
}

func indexesOf(members []member) (indexes []int) {
	for _, m := range members {
		indexes = append(indexes, m.index)
	}
	return indexes
}

func pick(outlines []patterntree.Pattern, indexes []int) []patterntree.Pattern {
	picked := make([]patterntree.Pattern, len(indexes))
	for i, index := range indexes {
		picked[i] = outlines[index]
	}
	return picked
}
