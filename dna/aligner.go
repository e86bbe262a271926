package dna

import (
	"cmp"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
)

// An aligner finds the sites of a probe under edit distance, where many alignments make one site.
// It keeps its buffers, and is not safe for concurrent use.
//
// It works by diagonal transitions while the errors are few, and leaves the rest to package editdist,
// whose time follows the length of the text and hardly the errors.
type aligner struct {
	ends      endFinder
	table     gapTable
	fewErrors int // 0 is the default
}

const defaultFewErrors = 16

func (a *aligner) areFew(errors int) bool { return errors <= cmp.Or(a.fewErrors, defaultFewErrors) }

// appendMatches appends the sites in text.
func (a *aligner) appendMatches(dst []match, p *probe, text []baseSet) []match {
	first := len(dst)
	dst = a.appendEnds(dst, p, text)
	found := dst[first:first]
	for _, m := range dst[first:] {
		fits := p.fitsAfter(text, &m)
		if fits && p.isConstrained() {
			fits = a.align(p, text, &m)
		}
		if fits {
			found = append(found, m)
		}
	}
	found = withoutDearerEnds(found)
	if !p.isConstrained() { // the starts have been put off until now, when few ends are left
		for i := range found {
			a.align(p, text, &found[i])
		}
	}
	return dst[:first+len(bestOfEachStart(found))]
}

// appendEnds appends a match for each place where the body ends within the errors, with the fewest of them.
func (a *aligner) appendEnds(dst []match, p *probe, text []baseSet) []match {
	// A step on a diagonal costs about as much as a base in one word of the bit-parallel program.
	steps := (len(text) - len(p.body) + p.errors) * (p.errors + 1)
	if a.areFew(p.errors) && steps <= 4*len(text) {
		return a.ends.appendEnds(dst, p.body, text, p.errors)
	}
	return appendEndsByBits(dst, p, text)
}

func appendEndsByBits(dst []match, p *probe, text []baseSet) []match {
	for end, errors := range p.compiled(false).Ends(memory.AsBytes(text)) {
		dst = append(dst, match{end: end, errors: errors})
	}
	return dst
}

// withoutDearerEnds drops each match that ends next to a cheaper one. The matches are in the order of their ends.
func withoutDearerEnds(matches []match) []match {
	undercuts := func(other, m match) bool { return distance(other.end, m.end) == 1 && other.errors < m.errors }
	kept := matches[:0]
	var before match // its place in matches may have been overwritten
	for i, m := range matches {
		isDearer := i > 0 && undercuts(before, m) || i+1 < len(matches) && undercuts(matches[i+1], m)
		if !isDearer {
			kept = append(kept, m)
		}
		before = m
	}
	return kept
}

func distance(a, b int) int { return max(a-b, b-a) }

// bestOfEachStart keeps, of the matches that share a start, the one with the fewest errors, then with
// the fewest gaps, then the shortest.
func bestOfEachStart(matches []match) []match {
	slices.SortFunc(matches, func(a, b match) int {
		return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end)
	})
	return slices.CompactFunc(matches, func(a, b match) bool { return a.start == b.start })
}

// align gives a match its start: that of the alignment to its end with the fewest errors, then with the
// fewest gaps, then the shortest. If the probe is constrained, that may have more errors than the match
// has so far, and there may be none.
func (a *aligner) align(p *probe, text []baseSet, m *match) (ok bool) {
	m.start = m.end - len(p.body)
	hasNoGaps := m.start >= 0 && mismatches(p.body, text[m.start:], m.errors) == m.errors
	done := hasNoGaps && p.fitsBefore(text, m)
	if done {
		return true
	}
	maxErrors := m.errors
	if p.isConstrained() {
		maxErrors = p.errors
	} else if !a.areFew(m.errors) {
		alignByBits(p, text, m)
		return true
	}

	a.table.reset(p.body, text[:m.end], true, maxErrors, p.maxGaps)
	best, ok := a.table.best(func(length int) bool {
		m.start = m.end - length
		return p.fitsBefore(text, m)
	})
	m.errors = best.errors()
	m.gaps = best.gaps()
	return ok
}

// alignByBits is align for a match with many errors, some of them gaps, and no constraints.
func alignByBits(p *probe, text []baseSet, m *match) {
	backward := slices.Clone(text[max(m.end-len(p.body)-m.errors, 0):m.end])
	slices.Reverse(backward)
	m.gaps = m.errors + 1
	for length, errors := range p.compiled(true).Prefixes(memory.AsBytes(backward)) {
		// The difference in length alone takes so many gaps.
		if errors != m.errors || distance(length, len(p.body)) >= m.gaps {
			continue
		}
		start := m.end - length
		cigar, _, _ := p.compiled(false).Align(memory.AsBytes(text[start:m.end]))
		if gaps := countGaps(cigar); gaps < m.gaps {
			m.start = start
			m.gaps = gaps
		}
	}
}

func countGaps(cigar editdist.CIGAR) (gaps int) {
	for _, run := range cigar {
		if run.Op == 'I' || run.Op == 'D' {
			gaps += run.Length
		}
	}
	return gaps
}

// appendCIGAR appends the alignment of a hit with the letters that it matches.
func (a *aligner) appendCIGAR(dst editdist.CIGAR, p *probe, matched []baseSet, h hit) editdist.CIGAR {
	before := p.pam5.length(h.pams.before)
	after := len(p.exact) + p.pam3.length(h.pams.after)
	dst = appendRun(dst, '=', before)
	dst = a.appendBodyCIGAR(dst, p, matched[before:len(matched)-after], int(h.errors))
	return appendRun(dst, '=', after)
}

func (a *aligner) appendBodyCIGAR(dst editdist.CIGAR, p *probe, text []baseSet, errors int) editdist.CIGAR {
	if p.maxGaps == 0 || len(text) == len(p.body) && mismatches(p.body, text, errors) == errors {
		return appendWithoutGaps(dst, p.body, text)
	}
	if p.isConstrained() || a.areFew(errors) {
		a.table.reset(p.body, text, false, errors, p.maxGaps)
		whole, _ := a.table.best(func(length int) bool { return length == len(text) })
		return a.table.appendCIGAR(dst, whole)
	}
	aligned, _, _ := p.compiled(false).Align(memory.AsBytes(text))
	for _, run := range aligned {
		dst = appendRun(dst, run.Op, run.Length)
	}
	return dst
}

func appendWithoutGaps(dst editdist.CIGAR, codes, text []baseSet) editdist.CIGAR {
	for at := 0; at < len(codes); at++ {
		same := commonPrefix(codes[at:], text[at:])
		dst = appendRun(dst, '=', same)
		at += same
		if at < len(codes) {
			dst = appendRun(dst, 'X', 1)
		}
	}
	return dst
}
