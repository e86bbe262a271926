package dna

import (
	"cmp"
	"slices"
	"sync"

	"github.com/approx/approx/editdist"
)

// A probe is a pattern with its PAM. It defines what a site is, in text that reads in the pattern's
// direction, as appendRead gives it.
type probe struct {
	sets       []baseSet // the body and then the tail
	body, tail []baseSet // errors lie in the body alone
	errors     int
	gapped     bool
	reach      int // the length of the longest site

	// The body, and the body backwards. Most probes never need them.
	forward, backward func() *editdist.Pattern
}

func (p *probe) init(bases string, opt *LocateOptions) {
	p.sets = setsOf(bases + opt.PAM)
	cut := max(len(bases)-opt.ExactEnd, 0)
	p.body = p.sets[:cut]
	p.tail = p.sets[cut:]
	p.reach = len(p.sets)
	if len(p.body) > 0 {
		p.errors = opt.Errors
	}
	p.gapped = opt.Metric == editdist.Edit && p.errors > 0
	if p.gapped {
		p.reach += p.errors
		p.forward = sync.OnceValue(func() *editdist.Pattern { return p.compile(false) })
		p.backward = sync.OnceValue(func() *editdist.Pattern { return p.compile(true) })
	}
}

func (p *probe) compile(backward bool) *editdist.Pattern {
	var opt editdist.Options
	codes := make([]byte, len(p.body))
	for i, set := range p.body {
		codes[i] = codeLetters[set]
		if set.size() > 1 {
			opt.Compare = covers
		}
	}
	if backward {
		slices.Reverse(codes)
	}
	compiled, _ := editdist.Compile(string(codes), p.errors, opt) // the options are sound
	return compiled
}

func covers(code, letter rune) bool { return misses(codeOf[byte(code)], byte(letter)) == 0 }

// A match is a site within some text.
type match struct{ start, end, errors, gaps int }

// appendMatches appends the sites in text.
func (p *probe) appendMatches(dst []match, text []byte) []match {
	if p.gapped {
		return p.appendGapped(dst, text)
	}
	for start := 0; start+len(p.sets) <= len(text); start++ {
		errors := mismatchesUpTo(p.errors, p.body, text[start:])
		if errors <= p.errors && p.tailFits(text[start+len(p.body):]) {
			dst = append(dst, match{start: start, end: start + len(p.sets), errors: errors})
		}
	}
	return dst
}

// tailFits reports whether text starts with what must follow the body.
func (p *probe) tailFits(text []byte) bool {
	return len(text) >= len(p.tail) && mismatches(p.tail, text) == 0
}

// An ending is a place where the body ends with the tail after it, and the fewest errors that takes.
type ending struct{ at, errors int }

// appendGapped is appendMatches under edit distance, where many alignments make one site.
func (p *probe) appendGapped(dst []match, text []byte) []match {
	var endings []ending
	for at, errors := range p.forward().Ends(text) {
		if p.tailFits(text[at:]) {
			endings = append(endings, ending{at, errors})
		}
	}
	first := len(dst)
	for i, e := range endings {
		if !hasCheaperNeighbour(endings, i) {
			dst = append(dst, p.bestEndingAt(text[:e.at], e.errors))
		}
	}
	return dst[:first+len(bestOfEachStart(dst[first:]))]
}

func hasCheaperNeighbour(endings []ending, i int) bool {
	e := endings[i]
	before := i > 0 && endings[i-1].at == e.at-1 && endings[i-1].errors < e.errors
	after := i+1 < len(endings) && endings[i+1].at == e.at+1 && endings[i+1].errors < e.errors
	return before || after
}

// bestOfEachStart keeps, of the matches that share a start, the one with the fewest errors, then with
// the fewest gaps, then the shortest.
func bestOfEachStart(matches []match) []match {
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end)
	})
	return slices.CompactFunc(matches, func(a, b match) bool { return a.start == b.start })
}

// bestEndingAt returns, of the alignments of the body that end with text and have so many errors, the
// one with the fewest gaps, and of those the shortest.
func (p *probe) bestEndingAt(text []byte, errors int) match {
	best := match{start: len(text) - len(p.body), end: len(text) + len(p.tail), errors: errors}
	if best.start >= 0 && mismatches(p.body, text[best.start:]) == errors {
		return best
	}
	backward := slices.Clone(text[max(best.start-errors, 0):])
	slices.Reverse(backward)
	var lengths []int
	for length, cost := range p.backward().Prefixes(backward) {
		if cost == errors {
			lengths = append(lengths, length)
		}
	}
	best.gaps = errors + 1
	for _, length := range lengths {
		if distance(length, len(p.body)) >= best.gaps {
			continue
		}
		start := len(text) - length
		if gaps := p.fewestGaps(text[start:], errors); gaps < best.gaps {
			best.start = start
			best.gaps = gaps
		}
	}
	return best
}

func distance(a, b int) int { return max(a-b, b-a) }

// fewestGaps returns those in an alignment of the body with all of text. That takes so many errors,
// and at least one gap.
func (p *probe) fewestGaps(text []byte, errors int) int {
	// The difference in length takes gaps, and any others come in pairs.
	least := cmp.Or(distance(len(text), len(p.body)), 2)
	if least+2 > errors {
		return least
	}
	cigar, _, _ := p.forward().Align(text)
	return countGaps(cigar)
}

func countGaps(cigar editdist.CIGAR) (gaps int) {
	for _, run := range cigar {
		if run.Op == 'I' || run.Op == 'D' {
			gaps += run.Length
		}
	}
	return gaps
}

// appendCIGAR appends the alignment of a site that has so many errors.
func (p *probe) appendCIGAR(dst editdist.CIGAR, matched []byte, errors int) editdist.CIGAR {
	body := matched[:len(matched)-len(p.tail)]
	if len(body) == len(p.body) && (!p.gapped || mismatches(p.body, body) == errors) {
		for i, code := range p.body {
			dst = appendRun(dst, "=X"[misses(code, body[i])&1], 1)
		}
	} else {
		aligned, _, _ := p.forward().Align(body)
		dst = append(dst, aligned...)
	}
	return appendRun(dst, '=', len(p.tail))
}

// appendRun appends an operation n times.
func appendRun(cigar editdist.CIGAR, op byte, n int) editdist.CIGAR {
	last := len(cigar) - 1
	if last >= 0 && cigar[last].Op == op {
		cigar[last].Length += n
	} else if n > 0 {
		cigar = append(cigar, editdist.Run{Op: op, Length: n})
	}
	return cigar
}
