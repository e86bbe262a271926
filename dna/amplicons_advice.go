package dna

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/approx/approx/internal/text/show"
)

// A pairTally has what a search has seen of one pair, to tell why it has no product.
type pairTally struct {
	hasProduct bool
	hasSite    [2]bool // of the forward and the reverse primer
	// Of sites of the two that are no further apart than the longest product:
	sameStrand, facing bool

	// latest has each primer's last site so far on each strand.
	latest [2][2]siteMark
}

// A siteMark is the start of a site, with the number of its stretch. Those count from 1.
type siteMark struct{ stretch, start int }

// An ampliconTally follows one search for the products of all pairs.
type ampliconTally struct {
	pairs     []pairTally
	size      Range // of a product
	stretches int   // so far
}

// addSites takes the sorted hits of the next stretch.
func (t *ampliconTally) addSites(hits []hit) {
	t.stretches++
	for _, h := range hits {
		pair := &t.pairs[h.pattern/2]
		primer := h.pattern % 2
		strand := 0
		if h.reverse {
			strand = 1
		}
		partner := &pair.latest[1-primer]
		pair.sameStrand = pair.sameStrand || t.isNear(partner[strand], h)
		pair.facing = pair.facing || h.reverse && t.isNear(partner[0], h)
		pair.hasSite[primer] = true
		pair.latest[primer][strand] = siteMark{t.stretches, h.start}
	}
}

func (t *ampliconTally) isNear(earlier siteMark, h hit) bool {
	return earlier.stretch == t.stretches && h.start-earlier.start < t.size.Max
}

// warn says why pairs have no product, where the way in which they were written may be the cause. Many pairs
// of a panel rightly lack sites in any one genome, so that is told only if there is no product at all.
func (t *ampliconTally) warn(l Listener, pairs []Pair) {
	var sameStrand, withoutSite, apart []string
	found := false
	for i, pair := range t.pairs {
		name := "pair " + cmp.Or(pairs[i].Name, strconv.Itoa(i+1))
		switch {
		case pair.hasProduct:
			found = true
		case pair.sameStrand && !pair.facing:
			sameStrand = append(sameStrand, name)
		case pair.hasSite[0] && pair.hasSite[1]:
			apart = append(apart, name)
		case pair.hasSite[0]:
			withoutSite = append(withoutSite, "the reverse primer of "+name)
		case pair.hasSite[1]:
			withoutSite = append(withoutSite, "the forward primer of "+name)
		default:
			withoutSite = append(withoutSite, "either primer of "+name)
		}
	}
	if len(sameStrand) > 0 {
		l.Warn("no product of " + show.FirstFew(sameStrand) + ": both primers lie on one strand; " +
			"a reverse primer is the reverse complement of the product's end")
	}
	if found {
		return
	}
	if len(withoutSite) > 0 {
		l.Warn("no site of " + show.FirstFew(withoutSite) + "; -k allows errors, and an adapter must be left out")
	}
	if len(apart) > 0 {
		l.Warn(fmt.Sprintf("no product of %s: both primers have sites, but none face each other within --size %d:%d",
			show.FirstFew(apart), t.size.Min, t.size.Max))
	}
}
