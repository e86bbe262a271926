package genotype

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"strings"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
	"github.com/approx/approx/internal/text/show"
)

// An Engine is a way to search a panel.
type Engine int

// The engines.
const (
	Auto Engine = iota // whichever is predicted to be faster
	Linear
	Trie
)

// String returns "auto", "linear" or "trie".
func (e Engine) String() string {
	if e < Auto || e > Trie {
		return fmt.Sprintf("Engine(%d)", int(e))
	}
	return [...]string{"auto", "linear", "trie"}[e]
}

// Options say which samples match. The zero value asks for those without a mismatch.
type Options struct {
	// A pair has at most so many mismatches, or at most this share of the sites compared, whichever is more.
	Mismatches int
	MaxRate    float64
	// MinOverlap is the fewest sites to compare. 0 means 20, or half the shared sites if that is fewer.
	MinOverlap  int
	Parent      bool // two calls mismatch only if they share no allele, as a parent's and a child's cannot
	AllowFlip   bool // try a site's other strand, and leave out the A/T and C/G sites, where that cannot be told
	AbsentIsRef bool // where a VCF has no record for a site of the other file, its samples have the reference
	Engine      Engine
	Threads     int // 0 uses every core
}

// A Match is two samples and how they compare.
type Match struct {
	Query, Sample        string
	Mismatches, Compared int
}

// Rate returns the share of the compared sites that mismatch.
func (m Match) Rate() float64 { return float64(m.Mismatches) / float64(m.Compared) }

// A Comparison holds samples against a panel. It is not safe for concurrent use.
type Comparison struct {
	opt              Options
	panel, query     *Panel
	pairs            bool
	links, sideLinks []link
	summary          Summary
}

// Compare prepares to look up each sample of query in panel. If query is nil, it prepares to compare the
// panel's samples with each other. Sites are paired by position and alleles, or by name where a file has no position.
func Compare(panel, query *Panel, opt Options) (c *Comparison, err error) {
	if opt.Mismatches < 0 || opt.MinOverlap < 0 || !(opt.MaxRate >= 0 && opt.MaxRate <= 1) || opt.Engine < Auto || opt.Engine > Trie {
		return nil, errors.New("an option is out of range")
	}
	c = &Comparison{opt: opt, panel: panel, query: query, pairs: query == nil, summary: Summary{Skipped: map[string]int{}}}
	defer panel.file.Guard(&err)
	maps.Copy(c.summary.Skipped, panel.data.Reasons)
	if c.pairs {
		c.query, c.summary.Shared = panel, len(panel.data.Sites)
		for _, site := range panel.wide {
			c.sideLinks = append(c.sideLinks, link{site: -1, row: &panel.data.Rows[site], from: site, fromRow: &panel.data.Rows[site]})
		}
	} else {
		for reason, n := range query.data.Reasons {
			c.summary.Skipped[reason] += n
		}
		if err := memory.Check("pairing the sites", 200*int64(len(panel.data.Sites))); err != nil {
			return nil, decode.Blame(panel.path, err)
		}
		c.link()
		c.warnOfCodings()
	}
	if c.summary.Shared == 0 {
		return nil, fmt.Errorf("%s and %s have no site in common%s; sites are paired by position and alleles, or by name", panel.path, c.query.path, c.summary.skips())
	}
	if c.opt.MinOverlap == 0 {
		c.opt.MinOverlap = max(min(20, c.summary.Shared/2), 1)
	}
	c.opt.Threads = parallel.Threads(c.opt.Threads)
	c.choose()
	return c, nil
}

// Matches yields, for each query in turn, the samples that match it: the lowest rate first, then the most
// sites compared. Within one panel it yields each pair once, in the order of the file.
// Memory does not grow with the number of matches.
func (c *Comparison) Matches(ctx context.Context) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		var workers parallel.Pool[worker]
		var sparse []string
		size := min(max(1<<16/c.panel.samples, 1), c.query.samples/c.opt.Threads+1)
		if c.summary.Engine == Trie {
			size = max(size, 16)
		}
		for r := range parallel.Map(c.opt.Threads, parallel.Spans(0, c.query.samples, size), func(span [2]int) result {
			w := workers.Get()
			defer workers.Put(w)
			return w.run(c, span[0], span[1])
		}) {
			for _, p := range r.matches {
				if m, err := c.match(p); !yield(m, err) || err != nil {
					return
				}
			}
			if err := errors.Join(r.err, ctx.Err()); err != nil {
				yield(Match{}, err)
				return
			}
			c.summary.Work, sparse = c.summary.Work+float64(r.work), append(sparse, r.sparse...)
		}
		if len(sparse) > 0 {
			c.warn(c.query, fmt.Sprintf(": %s cannot match, with fewer than %s at the shared sites: %s",
				show.Count(len(sparse), "sample"), show.Count(c.opt.MinOverlap, "call"), strings.Join(sparse[:min(len(sparse), 5)], ", ")))
		}
	}
}

func (c *Comparison) match(p pair) (m Match, err error) {
	defer c.panel.file.Guard(&err)
	return Match{c.query.name(int(p.query)), c.panel.name(int(p.sample)), int(p.mismatches), int(p.compared)}, nil
}
