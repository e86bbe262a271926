package dna

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/show"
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
	Errors   int
	Metric   editdist.Metric // Edit or Hamming
	Strands  Strands
	PAM      string // follows each pattern, and must match without error
	ExactEnd int    // so must this many of a pattern's last bases
	// Circular lets a site run over the end of a record into its start. Its End is then past the
	// record's length. Without an index, a whole record is held in memory.
	Circular bool
	Threads  int // 0 uses every core
}

// A Site is a place where a pattern matches. It is valid until the next.
type Site struct {
	Record     string
	Start, End int // on the forward strand, the PAM included
	Pattern    int // its index
	Errors     int
	Reverse    bool
	// Both of these read in the pattern's direction, so for the reverse strand from End to Start.
	Matched []byte // in capitals, with T for U and N for any other letter
	CIGAR   editdist.CIGAR
}

// Locate yields the sites of patterns, sorted by record, start, strand, end and pattern. The source
// is read once and on the vector path, unless it is an Index, and the sites are the same either way.
//
// An IUPAC code in a pattern matches each of its bases. A letter of the text that is no base matches
// only N. Under Hamming distance, every position within the errors is a site. Under edit distance a
// match has many alignments, and one stands for them: an end is dropped if the end next to it costs
// less, and of the alignments that share an end or a start, the cheapest with the fewest gaps is kept.
func Locate(ctx context.Context, source Source, patterns []Pattern, opt LocateOptions) iter.Seq2[*Site, error] {
	l, err := newLocator(patterns, opt)
	if err != nil {
		return failure[*Site](err)
	}
	if x, ok := source.(*Index); ok {
		return l.inIndex(ctx, x)
	}
	return l.inStream(ctx, source)
}

type locator struct {
	LocateOptions
	probes  []probe
	strands []bool // whether each is the reverse
	margin  int    // text this far from a site cannot affect it
}

func newLocator(patterns []Pattern, opt LocateOptions) (*locator, error) {
	switch err := checkCodes(opt.PAM); {
	case err != nil:
		return nil, fmt.Errorf("PAM %s: %w", opt.PAM, err)
	case opt.Metric != editdist.Edit && opt.Metric != editdist.Hamming:
		return nil, errors.New("sites are found by edit or hamming distance")
	case opt.Errors < 0 || opt.ExactEnd < 0 || opt.Strands < Both || opt.Strands > Reverse:
		return nil, errors.New("an option is out of range")
	}
	l := &locator{LocateOptions: opt, probes: make([]probe, len(patterns))}
	l.strands = [...][]bool{Both: {false, true}, Forward: {false}, Reverse: {true}}[opt.Strands]
	for i, p := range patterns {
		err := checkCodes(p.Bases)
		if p.Bases == "" {
			return nil, fmt.Errorf("pattern %d is empty", i+1)
		} else if len(p.Bases) <= opt.Errors {
			err = fmt.Errorf("it has %s, so with %s it would match everywhere", show.Count(len(p.Bases), "base"), show.Count(opt.Errors, "error"))
		}
		if err != nil {
			return nil, fmt.Errorf("pattern %s: %w", cmp.Or(p.Name, p.Bases), err)
		}
		l.probes[i].init(p.Bases+opt.PAM, max(len(p.Bases)-opt.ExactEnd, 0), &l.LocateOptions)
		l.margin = max(l.margin, 2*l.probes[i].reach+2)
	}
	return l, nil
}

// A hit is a site in brief.
type hit struct {
	start          int
	length, errors int32
	pattern        int32
	reverse        bool
}

func compareHits(a, b hit) int {
	switch {
	case a.start != b.start:
		return a.start - b.start
	case a.reverse != b.reverse && a.reverse:
		return 1
	case a.reverse != b.reverse:
		return -1
	}
	return int(cmp.Or(a.length-b.length, a.pattern-b.pattern))
}

// describe fills in a site from a hit and the forward bases under it.
func (l *locator) describe(s *Site, record string, h hit, bases []byte) *Site {
	matched := appendRead(s.Matched[:0], bases, h.reverse)
	cigar := l.probes[h.pattern].cigar(s.CIGAR[:0], matched, int(h.errors))
	*s = Site{record, h.start, h.start + len(bases), int(h.pattern), int(h.errors), h.reverse, matched, cigar}
	return s
}

// merged sorts spans, and joins those that touch.
func merged(spans [][2]int) [][2]int {
	slices.SortFunc(spans, func(a, b [2]int) int { return a[0] - b[0] })
	joined := spans[:0]
	for _, span := range spans {
		if last := len(joined) - 1; last >= 0 && span[0] <= joined[last][1] {
			joined[last][1] = max(joined[last][1], span[1])
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}
