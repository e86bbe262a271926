package shard

import (
	"slices"
	"strings"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/text/chars"
	"github.com/approx/approx/internal/text/flow"
)

// A Query is what a shard needs to know of a search.
type Query struct {
	patterns []pattern
	form     flow.Form // in which the text is compared
}

type pattern struct {
	codes, version1Codes []int // without those that are dropped; wildcard matches anything
	wildcards            int
	errors               int
	metric               editdist.Metric
	accents              editdist.Accents
	// It takes accents as written, and has a character that composing could join to another.
	mayBeJoined bool
}

const wildcard = -2

// NewQuery returns false if no index can narrow the search for one of the patterns.
func NewQuery(patterns []*editdist.Pattern, form flow.Form) (*Query, bool) {
	q := &Query{form: form, patterns: make([]pattern, len(patterns))}
	for i, p := range patterns {
		opt := p.Options()
		if opt.Compare != nil || strings.ContainsFunc(opt.Any, chars.IsAccent) {
			return nil, false
		}
		q.patterns[i] = newPattern(p)
	}
	return q, true
}

// Len returns the number of patterns.
func (q *Query) Len() int { return len(q.patterns) }

func newPattern(from *editdist.Pattern) pattern {
	opt := from.Options()
	p := pattern{errors: from.Errors(), metric: opt.Metric, accents: opt.Accents}
	text := []byte(from.String())
	if opt.Accents != editdist.AsWritten {
		text, _ = chars.Composed.Apply(text)
	}
	wildcards := chars.Decode(nil, []byte(opt.Any))
	for _, r := range chars.Decode(nil, text) {
		code, _ := codeOf(r)
		version1Code := version1CodeOf(r)
		bare := chars.Unstroke(chars.Bare(r))
		if slices.Contains(wildcards, r) || opt.Accents == editdist.Unaccented && slices.Contains(wildcards, bare) {
			code = wildcard
			version1Code = wildcard
			p.wildcards++
		}
		if code != dropped {
			p.codes = append(p.codes, code)
		}
		if version1Code != dropped {
			p.version1Codes = append(p.version1Codes, version1Code)
		} else if p.metric == editdist.Hamming {
			p.metric = editdist.Edit
		}
		p.mayBeJoined = p.mayBeJoined || opt.Accents == editdist.AsWritten && !keepsItsCode(r)
	}
	return p
}

// keepsItsCode reports whether r is known to have the same code after composing, whatever stands
// beside it. That holds for Latin, Cyrillic to Arabic, and Han.
func keepsItsCode(r rune) bool {
	return r < 0x300 || 0x400 <= r && r < 0x900 || 0x1E00 <= r && r < 0x1F00 || 0x4E00 <= r && r < 0xA000
}

// A target is a pattern as one shard sees it. Each match of the pattern leaves one of the target.
type target struct {
	codes     []int
	wildcards int
	errors    int
	metric    editdist.Metric
}

func (s *Shard) targetOf(p *pattern) target {
	t := target{codes: p.codes, wildcards: p.wildcards, errors: p.errors, metric: p.metric}
	if s.isVersion1 {
		t.codes = p.version1Codes
	}
	// A character without a symbol turns a substitution, or a wildcard's match, into a gap.
	if s.dropsSome || p.accents == editdist.AsWritten && s.composed {
		t.errors += p.wildcards
		if t.metric == editdist.Hamming {
			t.metric = editdist.Edit
		}
	}
	return t
}

// symbolsOf returns, for each character of a target, the symbols that it matches.
func (s *Shard) symbolsOf(t target) (sets [][]byte) {
	var all []byte
	for _, code := range t.codes {
		if code != wildcard {
			sets = append(sets, s.symbolOf[code:code+1])
			continue
		}
		for len(all) < s.index.Symbols() {
			all = append(all, byte(len(all)))
		}
		sets = append(sets, all)
	}
	return sets
}

// The reasons why a shard cannot serve a query.
const (
	Unselective = "an index cannot narrow the search for such a pattern"
	outdated    = "the index is of a version that cannot serve these flags; approx index upgrades it"
)

// Obstacle returns why the shard cannot narrow a search, or "" if it can.
func (s *Shard) Obstacle(q *Query) string {
	for i := range q.patterns {
		p := &q.patterns[i]
		if s.isVersion1 && (q.form != flow.Form{} || p.accents == editdist.Unaccented) {
			return outdated
		}
		if p.errors >= len(s.targetOf(p).codes)-p.wildcards || p.mayBeJoined && s.composed {
			return Unselective
		}
	}
	return ""
}
