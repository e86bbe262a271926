package dna

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync/atomic"

	"github.com/approx/approx/dna/internal/primers"
	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/memory"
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

	// The body, and the body backwards, for package editdist. Most probes never need them.
	forward, backward atomic.Pointer[editdist.Pattern]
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
	p.sets = make([]baseSet, 0, len(p.pam5.outline)+len(bases)+len(p.pam3.outline))
	p.sets = append(p.sets, p.pam5.outline...)
	p.sets = appendSets(p.sets, bases)
	p.sets = append(p.sets, p.pam3.outline...)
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
	if p.isConstrained() && mixesFor(p.errors, p.maxGaps) > mostMixes {
		return fmt.Errorf("%s are too many to count apart among %s; allow fewer",
			show.Count(p.maxGaps, "gap"), show.Count(p.errors, "error"))
	}
	// An alignment keeps about 2√length rows of twice the errors, in arrays that grow by steps.
	const bytesPerCell = 48
	cells := 4 * int64(math.Sqrt(float64(len(p.body)))) * int64(p.errors)
	return memory.Check("aligning it", bytesPerCell*cells)
}

// isConstrained reports whether the cheapest alignment to an end may be ruled out.
func (p *probe) isConstrained() bool { return p.maxGaps < p.errors || p.pam5.longest > 0 }

// compiled returns the body for package editdist, with a character for each set of bases.
func (p *probe) compiled(backward bool) *editdist.Pattern {
	kept := &p.forward
	if backward {
		kept = &p.backward
	}
	if compiled := kept.Load(); compiled != nil {
		return compiled
	}

	codes := slices.Clone(p.body)
	if backward {
		slices.Reverse(codes)
	}
	var opt editdist.Options
	if slices.ContainsFunc(codes, func(code baseSet) bool { return code.size() > 1 }) {
		opt.Compare = covers
	}
	compiled, _ := editdist.Compile(string(memory.AsBytes(codes)), p.errors, opt) // the options are sound
	kept.Store(compiled)
	return compiled
}

func covers(code, letter rune) bool { return letter&^code == 0 }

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
func (p *probe) fitsBefore(text []baseSet, m *match) (ok bool) {
	m.pams.before, ok = p.pam5.find(text, m.start)
	return ok
}

// fitsAfter is the like for what must follow the body.
func (p *probe) fitsAfter(text []baseSet, m *match) (ok bool) {
	if !startsWith(text[m.end:], p.exact) {
		return false
	}
	m.pams.after, ok = p.pam3.find(text, m.end+len(p.exact))
	return ok
}

// appendUngapped appends the sites in text of a probe that allows no gaps.
func (p *probe) appendUngapped(dst []match, text []baseSet) []match {
	last := len(text) - len(p.body) - len(p.exact) - len(p.pam3.outline)
	for start := len(p.pam5.outline); start <= last; start++ {
		errors := mismatches(p.body, text[start:], p.errors)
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
