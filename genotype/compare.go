package genotype

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/decode"
)

// A Match is two samples and how they compare.
type Match struct {
	Query, Sample        string
	Mismatches, Compared int
}

// Rate returns the share of the compared sites that mismatch.
func (m Match) Rate() float64 { return float64(m.Mismatches) / float64(m.Compared) }

// A Comparison holds samples against a panel. It is not safe for concurrent use.
type Comparison struct {
	opt          Options
	panel, query *Panel
	pairs        bool     // the panel is its own query
	links        []link   // to the sites in the panel's planes
	sideLinks    []link   // to the others, which are compared one by one
	usable       []uint64 // in place of links within one panel: a bit for each site in the planes that counts
	moved        int      // the sites that the files name alike and place differently, if that is the rule
	manySiblings bool     // see hasManySiblings
	summary      Summary
	level        kernel.Level
}

// Compare prepares to look up each sample of query in panel. If query is nil, it prepares to compare the
// panel's samples with each other. Sites are paired by position and alleles, or by name where a file has
// no position.
func Compare(panel, query *Panel, opt Options) (c *Comparison, err error) {
	err = opt.check()
	if err != nil {
		return nil, err
	}
	defer panel.file.Guard(&err)
	c = &Comparison{opt: opt, panel: panel, query: query, pairs: query == nil}
	if c.pairs {
		c.query = panel
	}
	err = c.pairSites()
	if err != nil {
		return nil, err
	}
	c.opt.Threads = parallel.Threads(c.opt.Threads)
	c.settleBound()
	c.chooseEngine()
	return c, nil
}

func (c *Comparison) pairSites() error {
	c.summary.Skipped = map[string]int{}
	c.countDropped(c.panel)
	if c.pairs {
		c.linkToItself()
		c.warnOfCoding(c.panel, c.panel)
	} else {
		err := memory.Check("pairing the sites", 200*int64(len(c.panel.data.Sites)))
		if err != nil {
			return decode.Blame(c.panel.path, err)
		}
		c.countDropped(c.query)
		c.linkToQuery()
		c.warnOfCoding(c.panel, c.query)
		c.warnOfCoding(c.query, c.panel)
	}
	if c.summary.Shared == 0 {
		return c.errNoSites()
	}
	c.warnOfPairing()
	if c.pairs && c.panel.samples == 1 {
		c.warn(c.panel.Source() + " has only one sample, and so no pairs")
	}
	return nil
}

func (c *Comparison) errNoSites() error {
	if c.pairs {
		return fmt.Errorf("%s has no site to compare%s", c.panel.Source(), c.summary.skips())
	}
	advice := "sites are paired by position and alleles, or by name"
	if c.moved > 0 {
		advice = movedSitesHint(c.moved)
	}
	return fmt.Errorf("%s and %s have no site in common%s; %s",
		c.panel.Source(), c.query.Source(), c.summary.skips(), advice)
}

func (c *Comparison) countDropped(p *Panel) {
	for reason, n := range p.data.Reasons {
		c.summary.Skipped[reason] += n
	}
}

// Matches yields, for each query in turn, the samples that match it: the lowest rate first, then the most
// sites compared. Within one panel it yields each pair once, in the order of the file, unless Nearest
// makes each sample a query. Memory does not grow with the number of matches.
func (c *Comparison) Matches(ctx context.Context) iter.Seq2[Match, error] {
	return func(yield func(Match, error) bool) {
		var batch [64]Match
		var sparse []string
		var matches, loose int
		for r := range c.results(parallel.Spans(0, c.query.samples, c.queriesPerJob())) {
			for some := range slices.Chunk(r.matches, len(batch)) {
				err := c.addNames(batch[:], some)
				if err != nil {
					yield(Match{}, err)
					return
				}
				for _, m := range batch[:len(some)] {
					if !yield(m, nil) {
						return
					}
				}
			}
			err := errors.Join(r.err, ctx.Err())
			if err != nil {
				yield(Match{}, err)
				return
			}
			c.summary.Work += float64(r.work)
			sparse = append(sparse, r.sparse...)
			matches += len(r.matches)
			loose += c.countLooseParents(r.matches)
		}
		c.warnOfSparse(sparse)
		c.warnOfSiblings(loose, matches)
	}
}

// queriesPerJob keeps a job to about 65,000 pairs, and leaves one for each thread. Where most pairs will
// match, jobs are smaller, so that the caller can take the first while the threads work on the next.
func (c *Comparison) queriesPerJob() int {
	pairs := 1 << 16
	if c.summary.MaxRate > 0.5 && c.opt.Nearest == 0 {
		pairs = 1 << 12
	}
	size := max(pairs/c.panel.samples, 1)
	size = min(size, c.query.samples/c.opt.Threads+1)
	if c.summary.Engine == Trie {
		return max(size, 16)
	}
	return size
}

// results looks up spans of queries on all threads, and yields what each gives, in order. A result is
// valid until the next: it lies in its worker's buffers.
func (c *Comparison) results(spans iter.Seq[[2]int]) iter.Seq[*result] {
	return func(yield func(*result) bool) {
		var idle parallel.Pool[worker]
		lookUp := func(span [2]int) *worker {
			w := idle.Get()
			w.run(c, span[0], span[1])
			return w
		}
		for w := range parallel.Map(c.opt.Threads, spans, lookUp) {
			if !yield(&w.result) {
				return
			}
			idle.Put(w)
		}
	}
}

// addNames turns some pairs into as many matches.
func (c *Comparison) addNames(matches []Match, pairs []pair) (err error) {
	defer c.panel.file.Guard(&err)
	var query string
	for i, p := range pairs {
		if i == 0 || p.query != pairs[i-1].query {
			query = c.query.name(int(p.query))
		}
		matches[i] = Match{query, c.panel.name(int(p.sample)), int(p.mismatches), int(p.compared)}
	}
	return nil
}
