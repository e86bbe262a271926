package shard

import (
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
)

// A Pattern is what a shard needs to know of one.
type Pattern struct {
	codes     []int // -1 matches anything
	wildcards int
	errors    int
	metric    editdist.Metric
}

// NewPattern returns false if an index cannot narrow the search for p.
func NewPattern(p *editdist.Pattern) (Pattern, bool) {
	opt := p.Options()
	q := Pattern{errors: p.Errors(), metric: opt.Metric}
	text, _ := chars.Composed.Apply([]byte(p.String()))
	wildcards := chars.Decode(nil, []byte(opt.Any))
	for _, r := range chars.Decode(nil, text) {
		switch {
		case slices.Contains(wildcards, r) || slices.Contains(wildcards, chars.Bare(r)) && opt.Accents == editdist.Unaccented:
			q.codes, q.wildcards = append(q.codes, -1), q.wildcards+1
		case !chars.IsAccent(r):
			q.codes = append(q.codes, int(code(r)))
		case q.metric == editdist.Hamming:
			q.metric = editdist.Edit
		}
	}
	// As written, a mark could match one that the index has joined to its letter.
	return q, opt.Compare == nil && opt.Accents != editdist.AsWritten && q.errors+q.wildcards < len(q.codes) && !strings.ContainsFunc(opt.Any, chars.IsAccent)
}

// in returns the pattern in a shard's symbols, with the errors and the metric that cover its matches.
func (p *Pattern) in(s *Shard) (symbols [][]byte, errors int, metric editdist.Metric) {
	var all []byte
	for _, c := range p.codes {
		if c >= 0 {
			symbols = append(symbols, s.symbolOf[c:c+1])
			continue
		}
		for len(all) < s.index.Symbols() {
			all = append(all, byte(len(all)))
		}
		symbols = append(symbols, all)
	}
	// A mark without a symbol turns a substitution, or a wildcard's match, into a deletion.
	if errors, metric = p.errors, p.metric; s.accents {
		if errors += p.wildcards; metric == editdist.Hamming {
			metric = editdist.Edit
		}
	}
	return symbols, errors, metric
}
