package dna

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
)

// Strands says which strands to search.
type Strands int

// The choices of strand.
const (
	Both Strands = iota
	Forward
	Reverse
)

// LocateOptions say what counts as a site. The zero value finds exact matches on both strands.
type LocateOptions struct {
	Errors  int
	Metric  editdist.Metric // Edit or Hamming
	Strands Strands
	// PAM must follow each pattern, and match without error. It may be a list such as "NGG,NAG",
	// of which a site has the first that matches.
	PAM      string
	ExactEnd int // this many of a pattern's last bases must match without error
	// Circular lets a site run over the end of a record into its start. Its End is then past the
	// record's length. Without an index, a whole record is held in memory.
	Circular bool
	Threads  int // 0 uses every core

	PAM5 string // is like PAM, but stands before each pattern
	// MaxGaps, unless it is 0, is how many of the errors may be inserted or deleted bases.
	// To allow none, use Hamming distance.
	MaxGaps  int
	Engine   Engine
	Listener Listener // may be nil

	tuning tuning
}

// tuning holds settings that affect speed and never results. Zero is the default of each.
// Tests shrink the sizes, so that small inputs cross many edges.
type tuning struct {
	level     kernel.Level
	batchSize int   // the bases in one job of a scan
	leastRows int64 // the places that an index may always propose, before a scan takes over
	fewErrors int   // the most that are aligned by diagonal transitions
}

// A Site is a place where a pattern matches. It is valid until the next.
type Site struct {
	Record     string
	Start, End int // on the forward strand, the PAMs included
	Pattern    int // its index
	Errors     int
	Reverse    bool
	// Both of these read in the pattern's direction, so for the reverse strand from End to Start.
	Matched []byte // in capitals, with T for U, and N for a letter that is no IUPAC code
	CIGAR   editdist.CIGAR

	File string // that the record is in, or was when it was indexed
}

// Locate yields the sites of patterns, sorted by record, start, strand, end and pattern. The source
// is read once and on the vector path, unless it is an Index, and the sites are the same either way.
//
// An IUPAC code in a pattern matches a letter of the text if it covers all that the letter may be:
// R matches A, G and R, and only N matches N. Under Hamming distance, every position within the errors
// is a site. Under edit distance a match has many alignments, and one stands for them: an end is dropped
// if the end next to it costs less, and of the alignments that share an end or a start, the cheapest
// with the fewest gaps is kept.
func Locate(ctx context.Context, source Source, patterns []Pattern, opt LocateOptions) iter.Seq2[*Site, error] {
	l, err := newLocator(patterns, opt)
	if err != nil {
		return failure[*Site](err)
	}
	return func(yield func(*Site, error) bool) {
		var site Site
		v := l.newVerifier()
		for s, err := range l.search(ctx, source) {
			if err != nil {
				yield(nil, err)
				return
			}
			for _, h := range s.hits {
				err := cmp.Or(ctx.Err(), l.describe(&site, &v, &s, h))
				if err != nil {
					yield(nil, err)
					return
				}
				if !yield(&site, nil) {
					return
				}
			}
		}
	}
}

// A locator is a search that is ready to run. It is safe for concurrent use.
type locator struct {
	LocateOptions
	probes     []probe // one for each pattern
	queries    []query
	pam5, pam3 *pam
	margin     int // text this far from a site cannot affect it
	ahead      int // how far past its own part a stretch must have the hits
}

// A query is a probe on one strand.
type query struct {
	*probe
	pattern int
	reverse bool
}

// alongForwardStrand returns the codes that the forward strand must nearly match.
func (q query) alongForwardStrand() []baseSet {
	if q.reverse {
		return reverseComplement(q.sets)
	}
	return q.sets
}

// codeAlongForwardStrand returns one of those codes.
func (q query) codeAlongForwardStrand(i int) baseSet {
	if q.reverse {
		return q.sets[len(q.sets)-1-i].complement()
	}
	return q.sets[i]
}

func newLocator(patterns []Pattern, opt LocateOptions) (*locator, error) {
	opt.Listener = orSilence(opt.Listener)
	pam5, err5 := parsePAM(opt.PAM5, true)
	pam3, err3 := parsePAM(opt.PAM, false)
	err := cmp.Or(err3, err5, opt.check())
	if err != nil {
		return nil, err
	}
	l := &locator{LocateOptions: opt, probes: make([]probe, len(patterns)), pam5: pam5, pam3: pam3}
	for i, pattern := range patterns {
		if pattern.Bases == "" {
			return nil, fmt.Errorf("pattern %d is empty", i+1)
		}
		err := l.probes[i].init(pattern.Bases, l)
		if err != nil {
			return nil, fmt.Errorf("pattern %s: %w", cmp.Or(pattern.Name, pattern.Bases), err)
		}
		// Whether a match is a site depends on those that overlap it, and on their neighbours.
		l.margin = max(l.margin, 2*l.probes[i].reach+2)
		if opt.Strands != Reverse {
			l.queries = append(l.queries, l.query(i, false))
		}
		if opt.Strands != Forward {
			l.queries = append(l.queries, l.query(i, true))
		}
	}
	return l, nil
}

func (l *locator) query(pattern int, reverse bool) query {
	return query{probe: &l.probes[pattern], pattern: pattern, reverse: reverse}
}

func (opt *LocateOptions) check() error {
	switch {
	case opt.Metric != editdist.Edit && opt.Metric != editdist.Hamming:
		return errors.New("sites are found by edit or hamming distance")
	case min(opt.Errors, opt.ExactEnd, opt.MaxGaps) < 0:
		return errors.New("an option is out of range: Errors, ExactEnd and MaxGaps cannot be negative")
	case opt.Strands < Both || opt.Strands > Reverse || opt.Engine < Auto || opt.Engine > ErrorTree:
		return errors.New("an option is out of range: there is no such strand or engine")
	}
	return nil
}

// describe makes a site of a hit, in the memory of the site before.
func (l *locator) describe(site *Site, v *verifier, s *stretch, h hit) error {
	bases, err := s.read(h.place())
	if err != nil {
		return err
	}
	v.read = appendRead(v.read[:0], bases, h.reverse)
	*site = Site{
		File:    s.file,
		Record:  s.record,
		Start:   h.start,
		End:     h.place().to,
		Pattern: int(h.pattern),
		Errors:  int(h.errors),
		Reverse: h.reverse,
		Matched: appendLetters(site.Matched[:0], v.read),
		CIGAR:   v.aligner.appendCIGAR(site.CIGAR[:0], &l.probes[h.pattern], v.read, h),
	}
	return nil
}
