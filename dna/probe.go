package dna

import (
	"cmp"
	"slices"
	"sync"

	"github.com/approx/approx/editdist"
)

// A probe is a pattern with its PAM. It judges text that reads in the pattern's direction, and has only
// the letters A, C, G, T and N.
type probe struct {
	sets   []baseSet
	body   int // the errors lie in so many first bases
	errors int
	gaps   bool
	reach  int // the longest site

	// The body, and the body backwards. Most probes never need them.
	forward, backward func() *editdist.Pattern
}

func (p *probe) init(codes string, body int, opt *LocateOptions) {
	*p = probe{sets: make([]baseSet, len(codes)), body: body, errors: opt.Errors, reach: len(codes)}
	if body == 0 {
		p.errors = 0
	}
	for i := range p.sets {
		p.sets[i] = setOf(codes[i])
	}
	if p.gaps = opt.Metric == editdist.Edit && p.errors > 0; p.gaps {
		p.reach += p.errors
		p.forward = sync.OnceValue(func() *editdist.Pattern { return p.compile(false) })
		p.backward = sync.OnceValue(func() *editdist.Pattern { return p.compile(true) })
	}
}

func (p *probe) compile(backward bool) *editdist.Pattern {
	var opt editdist.Options
	codes := make([]byte, p.body)
	for i, set := range p.sets[:p.body] {
		if codes[i] = codeLetters[set]; set&(set-1) != 0 {
			opt.Compare = func(code, letter rune) bool { return misses(setOf(byte(code)), byte(letter)) == 0 }
		}
	}
	if backward {
		slices.Reverse(codes)
	}
	compiled, _ := editdist.Compile(string(codes), p.errors, opt) // the options are sound
	return compiled
}

// needs has the bases that a code must stand for, to match each letter.
var needs = [256]baseSet{'A': baseA, 'C': baseC, 'G': baseG, 'T': baseT, 'N': anyBase}

// misses is 1 if a code does not match a letter, and otherwise 0.
func misses(code baseSet, letter byte) int { return (int(needs[letter]&^code) + 15) >> 4 }

func mismatches(sets []baseSet, text []byte) (n int) {
	for i, letter := range text[:len(sets)] {
		n += misses(sets[i], letter)
	}
	return n
}

// mismatchesUpTo may stop counting past limit.
func mismatchesUpTo(limit int, sets []baseSet, text []byte) (n int) {
	for ; len(sets) > 8 && n <= limit; sets, text = sets[8:], text[8:] {
		n += mismatches(sets[:8], text)
	}
	return n + mismatches(sets[:min(len(sets), 8)], text)
}

// A match is a site within some text.
type match struct{ start, end, errors, gaps int }

// find appends the sites in text.
func (p *probe) find(dst []match, text []byte) []match {
	body, tail := p.sets[:p.body], p.sets[p.body:]
	if !p.gaps {
		for start := 0; start+len(p.sets) <= len(text); start++ {
			if n := mismatchesUpTo(p.errors, body, text[start:]); n <= p.errors && mismatches(tail, text[start+p.body:]) == 0 {
				dst = append(dst, match{start, start + len(p.sets), n, 0})
			}
		}
		return dst
	}

	var ends [][2]int
	for end, errors := range p.forward().Ends(text[:max(len(text)-len(tail), 0)]) {
		if end+len(tail) <= len(text) && mismatches(tail, text[end:]) == 0 {
			ends = append(ends, [2]int{end, errors})
		}
	}
	first := len(dst)
	for i, e := range ends {
		beatenBy := func(j int) bool { return j >= 0 && j < len(ends) && ends[j][0]-e[0] == j-i && ends[j][1] < e[1] }
		if !beatenBy(i-1) && !beatenBy(i+1) {
			dst = append(dst, p.bestEndingAt(text[:e[0]], e[1]))
		}
	}
	slices.SortFunc(dst[first:], func(a, b match) int { return cmp.Or(a.start-b.start, a.errors-b.errors, a.gaps-b.gaps, a.end-b.end) })
	return dst[:first+len(slices.CompactFunc(dst[first:], func(a, b match) bool { return a.start == b.start }))]
}

// bestEndingAt returns, of the alignments of the body that end with text and have so many errors, the
// one with the fewest gaps, and of those the shortest.
func (p *probe) bestEndingAt(text []byte, errors int) match {
	best := match{len(text) - p.body, len(text) + len(p.sets) - p.body, errors, 0}
	if best.start >= 0 && mismatches(p.sets[:p.body], text[best.start:]) == errors {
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
		// The difference in length takes gaps, and the others come in pairs.
		gaps := max(length-p.body, p.body-length)
		if gaps >= best.gaps {
			continue
		}
		if gaps == 0 && errors < 4 {
			gaps = 2
		} else if gaps+2 <= errors {
			cigar, _, _ := p.forward().Align(text[len(text)-length:])
			gaps = countGaps(cigar)
		}
		if gaps < best.gaps {
			best.start, best.gaps = len(text)-length, gaps
		}
	}
	return best
}

func countGaps(cigar editdist.CIGAR) (gaps int) {
	for _, run := range cigar {
		if run.Op == 'I' || run.Op == 'D' {
			gaps += run.Length
		}
	}
	return gaps
}

// cigar appends the alignment of a site.
func (p *probe) cigar(dst editdist.CIGAR, matched []byte, errors int) editdist.CIGAR {
	sets, tail := p.sets, len(p.sets)-p.body
	if p.gaps && (len(matched) != len(sets) || mismatches(sets, matched) != errors) {
		body, _, _ := p.forward().Align(matched[:len(matched)-tail])
		dst, sets, matched = append(dst, body...), sets[p.body:], matched[len(matched)-tail:]
	}
	for i, set := range sets {
		op := "=X"[misses(set, matched[i])&1]
		if last := len(dst) - 1; last >= 0 && dst[last].Op == op {
			dst[last].Length++
		} else {
			dst = append(dst, editdist.Run{Op: op, Length: 1})
		}
	}
	return dst
}

// on returns the probe as it lies along the forward strand.
func (p *probe) on(reverse bool) []baseSet {
	if !reverse {
		return p.sets
	}
	sets := make([]baseSet, len(p.sets))
	for i, set := range p.sets {
		sets[len(sets)-1-i] = set.complement()
	}
	return sets
}

// A judge turns stretches of the forward strand into hits. It is not safe for concurrent use.
type judge struct {
	read    []byte
	matches []match
	hits    []hit
}

// examine keeps the hits of a probe in bases, which lie at offset, if they start within owned and
// are no longer than that record.
func (j *judge) examine(l *locator, pattern int, reverse bool, bases []byte, offset int, owned [2]int, recordLength int) {
	j.read = appendRead(j.read[:0], bases, reverse)
	j.matches = l.probes[pattern].find(j.matches[:0], j.read)
	for _, m := range j.matches {
		start := offset + m.start
		if reverse {
			start = offset + len(bases) - m.end
		}
		if owned[0] <= start && start < owned[1] && m.end-m.start <= recordLength {
			j.hits = append(j.hits, hit{start, int32(m.end - m.start), int32(m.errors), int32(pattern), reverse})
		}
	}
}
