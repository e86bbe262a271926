package dna

import (
	"fmt"
	"slices"
	"strings"

	"github.com/approx/approx/dna/internal/primers"
)

// A pam is what must stand, without error, on one side of a pattern: any one of some motifs.
// Where nothing must, there is one motif, and it is empty.
type pam struct {
	motifs [][]baseSet
	before bool // it stands before the pattern
	// The outline matches the part next to the pattern of whatever a motif matches. Engines look for it.
	outline []baseSet
	longest int
}

const mostMotifs = 256

// parsePAM reads a list of motifs, parted by commas.
func parsePAM(list string, before bool) (*pam, error) {
	p := &pam{before: before}
	for typed := range strings.SplitSeq(list, ",") {
		codes, err := primers.Bases(typed)
		switch {
		case err != nil:
			return nil, fmt.Errorf("PAM %s: %w", list, err)
		case codes == "" && list != "":
			return nil, fmt.Errorf("PAM %s: one of the list is empty", list)
		case len(p.motifs) == mostMotifs:
			return nil, fmt.Errorf("a list of PAMs has at most %d", mostMotifs)
		}
		p.motifs = append(p.motifs, appendSets(nil, codes))
		p.longest = max(p.longest, len(codes))
	}

	shortest := len(slices.MinFunc(p.motifs, func(a, b []baseSet) int { return len(a) - len(b) }))
	p.outline = make([]baseSet, shortest)
	for _, motif := range p.motifs {
		if before {
			motif = motif[len(motif)-shortest:]
		}
		for i := range p.outline {
			p.outline[i] |= motif[i]
		}
	}
	return p, nil
}

// find returns the number of the first motif that stands next to an edge of a pattern's place in text.
func (p *pam) find(text []baseSet, edge int) (number uint8, ok bool) {
	if p.longest == 0 {
		return 0, true
	}
	for i, motif := range p.motifs {
		start := edge
		if p.before {
			start -= len(motif)
		}
		if start >= 0 && startsWith(text[start:], motif) {
			return uint8(i), true
		}
	}
	return 0, false
}

// length returns that of the motif with a given number.
func (p *pam) length(number uint8) int { return len(p.motifs[number]) }

// spare returns by how much a motif may be longer than the outline.
func (p *pam) spare() int { return p.longest - len(p.outline) }
