package dna

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"
)

// AmpliconOptions say what counts as a product. The zero value finds those of up to 10,000 bases,
// on both strands, whose primers match exactly.
type AmpliconOptions struct {
	// LocateOptions hold for each primer, except that Strands chooses the forward primer's alone.
	LocateOptions
	Size  Range // of a product, in bases; a Max of 0 is 10,000
	Bases bool  // fill in the bases of each product
}

// An Amplicon is a product of a pair of primers. It is valid until the next.
type Amplicon struct {
	File, Record                 string
	Start, End                   int  // on the forward strand, the primers included
	Pair                         int  // its index
	Reverse                      bool // the forward primer lies on the reverse strand
	ForwardErrors, ReverseErrors int
	Bases                        []byte // if asked for; from the forward primer on, and written as Site.Matched is
}

const (
	defaultLongestProduct = 10_000
	longestProduct        = 1 << 29
)

// Amplicons yields every product of every pair, sorted by record, start, end, strand and pair.
//
// A product is a site of one primer on the forward strand, and a site of the other on the reverse
// strand that both starts and ends later. The sites are those of Locate, and all are found in one search.
// Pairing them takes time for each two that are within the greatest size.
//
// At the end, the Listener is warned of pairs without a product whose primers lie on one strand. If there is no
// product at all, it is also told which primers have no site.
func Amplicons(ctx context.Context, source Source, pairs []Pair, opt AmpliconOptions) iter.Seq2[*Amplicon, error] {
	f, err := newAmpliconFinder(pairs, opt)
	if err != nil {
		return failure[*Amplicon](err)
	}
	return func(yield func(*Amplicon, error) bool) {
		var amplicon Amplicon
		tally := ampliconTally{pairs: make([]pairTally, len(pairs)), size: f.Size}
		for s, err := range f.locator.search(ctx, source) {
			if err != nil {
				yield(nil, err)
				return
			}
			tally.addSites(s.hits)
			for p := range f.products(ctx, &s) {
				tally.pairs[p.pair()].hasProduct = true
				err := f.describe(&amplicon, &s, p)
				if err != nil {
					yield(nil, err)
					return
				}
				if !yield(&amplicon, nil) {
					return
				}
			}
			err := ctx.Err()
			if err != nil {
				yield(nil, err)
				return
			}
		}
		tally.warn(f.locator.Listener, pairs)
	}
}

// An ampliconFinder locates the forward primer of pair i as pattern 2i, and the reverse one as 2i+1.
type ampliconFinder struct {
	AmpliconOptions
	locator *locator
}

func newAmpliconFinder(pairs []Pair, opt AmpliconOptions) (*ampliconFinder, error) {
	opt.Size.Max = min(cmp.Or(opt.Size.Max, defaultLongestProduct), longestProduct)
	err := opt.Size.check(longestProduct)
	if err != nil {
		return nil, fmt.Errorf("the size of a product: %w", err)
	}
	var patterns []Pattern
	for i, pair := range pairs {
		if pair.Forward == "" || pair.Reverse == "" {
			return nil, fmt.Errorf("pair %d needs a forward and a reverse primer", i+1)
		}
		patterns = append(patterns, Pattern{pair.Name, pair.Forward}, Pattern{pair.Name, pair.Reverse})
	}
	l, err := newLocator(patterns, opt.LocateOptions)
	if err != nil {
		return nil, err
	}
	l.ahead = opt.Size.Max
	l.queries = nil
	for i := range pairs {
		l.queries = append(l.queries, l.queriesOfPair(2*i, 2*i+1)...)
	}
	return &ampliconFinder{AmpliconOptions: opt, locator: l}, nil
}

func (l *locator) queriesOfPair(forward, reverse int) (queries []query) {
	if l.Strands != Reverse {
		queries = append(queries, l.query(forward, false), l.query(reverse, true))
	}
	// With one primer in both roles, the other strand would give each product again.
	same := slices.Equal(l.probes[forward].sets, l.probes[reverse].sets)
	if l.Strands == Reverse || l.Strands == Both && !same {
		queries = append(queries, l.query(reverse, false), l.query(forward, true))
	}
	return queries
}

// A product is a hit on the forward strand, and one of its partner on the reverse strand.
type product struct{ left, right hit }

func (p product) place() span { return span{p.left.start, p.right.place().to} }

func (p product) pair() int { return int(p.left.pattern / 2) }

// strand is 0 if the forward primer is on the forward strand, and otherwise 1.
func (p product) strand() int { return int(p.left.pattern % 2) }

func compareProducts(a, b product) int {
	return cmp.Or(a.place().to-b.place().to, a.strand()-b.strand(), a.pair()-b.pair())
}

// products yields, in order, those that start in what a stretch owns. It stops early if ctx is cancelled.
func (f *ampliconFinder) products(ctx context.Context, s *stretch) iter.Seq[product] {
	return func(yield func(product) bool) {
		longest := min(f.Size.Max, s.longest)
		var found []product
		for hits := s.hits; len(hits) > 0 && s.owned.holds(hits[0].start) && ctx.Err() == nil; {
			// All products with one start are sorted together.
			n := countBefore(hits, hits[0].start+1)
			lefts := hits[:n]
			hits = hits[n:]
			found = found[:0]
			for _, left := range lefts {
				if !left.reverse {
					found = appendProducts(found, left, hits, Range{f.Size.Min, longest})
				}
			}
			slices.SortStableFunc(found, compareProducts)
			for _, p := range found {
				if !yield(p) {
					return
				}
			}
		}
	}
}

// appendProducts appends those of a hit on the forward strand with the hits that start later.
func appendProducts(dst []product, left hit, later []hit, size Range) []product {
	for _, right := range later {
		if right.start-left.start >= size.Max {
			break
		}
		p := product{left, right}
		arePartners := right.reverse && right.pattern == left.pattern^1
		length := p.place().length()
		if arePartners && length > int(left.length) && size.Min <= length && length <= size.Max {
			dst = append(dst, p)
		}
	}
	return dst
}

// describe makes an amplicon of a product, in the memory of the one before.
func (f *ampliconFinder) describe(a *Amplicon, s *stretch, p product) error {
	forward, reverse := p.left, p.right
	if p.strand() == 1 {
		forward, reverse = reverse, forward
	}
	*a = Amplicon{
		File:          s.file,
		Record:        s.record,
		Start:         p.place().from,
		End:           p.place().to,
		Pair:          p.pair(),
		Reverse:       forward.reverse,
		ForwardErrors: int(forward.errors),
		ReverseErrors: int(reverse.errors),
		Bases:         a.Bases[:0],
	}
	if !f.Bases {
		return nil
	}
	bases, err := s.read(p.place())
	a.Bases = appendLetters(a.Bases, appendRead(nil, bases, a.Reverse))
	return err
}
