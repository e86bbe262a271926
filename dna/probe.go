package dna

import (
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/approx/approx/dna/internal/primers"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/show"
)

// A probe is a pattern with its PAMs. It defines what a site is, in text that reads in the pattern's
// direction, as appendRead gives it. A site has four parts, and errors lie in the body alone:
//
//	pam5  body  exact  pam3
type probe struct {
	pam5, pam3  *pam
	body, exact []baseSet
	sets        []baseSet // what engines look for: the pattern between the outlines of its PAMs
	errors      int
	maxGaps     int
	reach       int // the length of the longest site

	// The body, and the body backwards. Most probes never need them.
	forward, backward func() *editdist.Pattern
}

func (p *probe) init(typed string, l *locator) error {
	bases, err := primers.Bases(typed)
	if err != nil {
		return err
	}
	if len(bases) <= l.Errors {
		return fmt.Errorf("it has %s, so with %s it would match everywhere",
			show.Count(len(bases), "base"), show.Count(l.Errors, "error"))
	}
	p.pam5 = l.pam5
	p.pam3 = l.pam3
	p.sets = slices.Concat(p.pam5.outline, setsOf(bases), p.pam3.outline)
	pattern := p.sets[len(p.pam5.outline):][:len(bases)]
	cut := max(len(bases)-l.ExactEnd, 0)
	p.body = pattern[:cut]
	p.exact = pattern[cut:]
	p.reach = len(p.sets) + p.pam5.spare() + p.pam3.spare()
	if len(p.body) > 0 {
		p.errors = l.Errors
	}
	if l.Metric == editdist.Hamming || p.errors == 0 {
		return nil
	}

	p.maxGaps = min(cmp.Or(l.MaxGaps, p.errors), p.errors)
	p.reach += p.errors
	p.forward = sync.OnceValue(func() *editdist.Pattern { return p.compile(false) })
	p.backward = sync.OnceValue(func() *editdist.Pattern { return p.compile(true) })
	if p.isConstrained() && cellsFor(len(p.body), p.maxGaps) > mostCells {
		return fmt.Errorf("%s are too many to count in %s; allow fewer",
			show.Count(p.maxGaps, "gap"), show.Count(len(p.body), "base"))
	}
	return nil
}

// isConstrained reports whether the cheapest alignment to an end may be ruled out.
func (p *probe) isConstrained() bool { return p.maxGaps < p.errors || p.pam5.longest > 0 }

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
type match struct {
	start, end   int // of the body
	errors, gaps int
	pams         pamChoice
}

// A pamChoice has the number of the motif on each side.
type pamChoice struct{ before, after uint8 }

// placeOf returns where the whole site of a match lies.
func (p *probe) placeOf(m match) span {
	return span{m.start - p.pam5.length(m.pams.before), m.end + len(p.exact) + p.pam3.length(m.pams.after)}
}

// fitsBefore reports whether what must stand before the body does, and notes the motif.
func (p *probe) fitsBefore(text []byte, m *match) (ok bool) {
	m.pams.before, ok = p.pam5.find(text, m.start)
	return ok
}

// fitsAfter is the like for what must follow the body.
func (p *probe) fitsAfter(text []byte, m *match) (ok bool) {
	if m.end+len(p.exact) > len(text) || mismatches(p.exact, text[m.end:]) > 0 {
		return false
	}
	m.pams.after, ok = p.pam3.find(text, m.end+len(p.exact))
	return ok
}

// appendMatches appends the sites in text.
func (p *probe) appendMatches(dst []match, text []byte) []match {
	if p.maxGaps > 0 {
		return p.appendGapped(dst, text)
	}
	last := len(text) - len(p.body) - len(p.exact) - len(p.pam3.outline)
	for start := len(p.pam5.outline); start <= last; start++ {
		errors := mismatchesUpTo(p.errors, p.body, text[start:])
		if errors > p.errors {
			continue
		}
		m := match{start: start, end: start + len(p.body), errors: errors}
		fits := p.fitsBefore(text, &m) && p.fitsAfter(text, &m)
		if fits {
			dst = append(dst, m)
		}
	}
	return dst
}

// appendGapped is appendMatches under edit distance, where many alignments make one site.
func (p *probe) appendGapped(dst []match, text []byte) []match {
	first := len(dst)
	for end, errors := range p.forward().Ends(text) {
		m := match{end: end, errors: errors}
		fits := p.fitsAfter(text, &m)
		if fits && p.isConstrained() {
			fits = p.alignConstrained(text, &m)
		}
		if fits {
			dst = append(dst, m)
		}
	}
	found := withoutDearerEnds(dst[first:])
	if !p.isConstrained() { // the starts have been put off until now, when few ends are left
		for i := range found {
			p.align(text, &found[i])
		}
	}
	return dst[:first+len(bestOfEachStart(found))]
}

// withoutDearerEnds drops each match that ends next to a cheaper one. The matches are in the order of their ends.
func withoutDearerEnds(matches []match) []match {
	isCheaperNeighbour := func(other, m match) bool { return distance(other.end, m.end) == 1 && other.errors < m.errors }
	kept := matches[:0]
	var before match // its place in matches may have been overwritten
	for i, m := range matches {
		dearer := i > 0 && isCheaperNeighbour(before, m) || i+1 < len(matches) && isCheaperNeighbour(matches[i+1], m)
		if !dearer {
			kept = append(kept, m)
		}
		before = m
	}
	return kept
}

// bestOfEachStart keeps, of the matches that share a start, the one with the fewest errors, then with
// the fewest gaps, then the shortest.
func bestOfEachStart(matches []match) []match {
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end)
	})
	return slices.CompactFunc(matches, func(a, b match) bool { return a.start == b.start })
}

// alignWithoutGaps gives a match the start that takes no gaps, and reports whether that has its errors.
func (p *probe) alignWithoutGaps(text []byte, m *match) bool {
	m.start = m.end - len(p.body)
	return m.start >= 0 && mismatchesUpTo(m.errors, p.body, text[m.start:]) == m.errors
}

// alignConstrained gives a match the best alignment to its end that the gaps and the PAM before it allow,
// which may have more errors. It reports whether there is one within the bound.
func (p *probe) alignConstrained(text []byte, m *match) bool {
	done := p.alignWithoutGaps(text, m) && p.fitsBefore(text, m)
	if done {
		return true
	}
	table := gapTables.Get()
	defer gapTables.Put(table)
	table.fill(p.body, text[:m.end], p.maxGaps)
	best, errors := table.best(func(start int) bool { return p.fitsBefore(text, &match{start: start}) })
	m.start = m.end - best.textLength()
	m.errors = errors
	m.gaps = best.gaps()
	return errors <= p.errors && p.fitsBefore(text, m)
}

// align gives a match its start: of the alignments that have its end and errors, that of the one with
// the fewest gaps, and of those the shortest.
func (p *probe) align(text []byte, m *match) {
	done := p.alignWithoutGaps(text, m)
	if done {
		return
	}
	backward := slices.Clone(text[max(m.start-m.errors, 0):m.end])
	slices.Reverse(backward)
	var lengths []int
	for length, cost := range p.backward().Prefixes(backward) {
		if cost == m.errors {
			lengths = append(lengths, length)
		}
	}
	m.gaps = m.errors + 1
	for _, length := range lengths {
		if distance(length, len(p.body)) >= m.gaps {
			continue
		}
		start := m.end - length
		if gaps := p.fewestGaps(text[start:m.end], m.errors); gaps < m.gaps {
			m.start = start
			m.gaps = gaps
		}
	}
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

// appendCIGAR appends the alignment of a hit with the bases that it matches.
func (p *probe) appendCIGAR(dst editdist.CIGAR, matched []byte, h hit) editdist.CIGAR {
	before := p.pam5.length(h.pams.before)
	after := len(p.exact) + p.pam3.length(h.pams.after)
	dst = appendRun(dst, '=', before)
	dst = p.appendBodyCIGAR(dst, matched[before:len(matched)-after], int(h.errors))
	return appendRun(dst, '=', after)
}

func (p *probe) appendBodyCIGAR(dst editdist.CIGAR, text []byte, errors int) editdist.CIGAR {
	switch {
	case p.maxGaps == 0 || len(text) == len(p.body) && mismatches(p.body, text) == errors:
		for i, code := range p.body {
			dst = appendRun(dst, pairOp(misses(code, text[i])), 1)
		}
	case p.maxGaps < p.errors:
		table := gapTables.Get()
		defer gapTables.Put(table)
		table.fill(p.body, text, p.maxGaps)
		whole, _ := table.best(func(start int) bool { return start == 0 })
		dst = table.appendCIGAR(dst, whole)
	default:
		aligned, _, _ := p.forward().Align(text)
		for _, run := range aligned {
			dst = appendRun(dst, run.Op, run.Length)
		}
	}
	return dst
}

// pairOp returns the operation for two bases that are aligned, given what misses says of them.
func pairOp(missed int) byte { return "=X"[missed&1] }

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
