package regex

// This file finds covers: sets of probes, of which every match fires at least one. A probe is a
// short word with an allowance of errors.
//
// It is the pigeonhole principle, applied to every path through the expression. Say that a probe
// with e errors is worth e+1 shares. If the probes that lie apart on a path are together worth k+1
// shares, then k errors cannot exceed all their allowances. So the items of a sequence divide the
// shares among them, each alternative of a choice has to supply all of the choice's shares, and
// one probe without errors in an exact group is worth any number. Dynamic programming over items
// and shares finds the cheapest way.

import (
	"math"
	"slices"
)

// A probe fires where the text holds its word with at most so many errors.
type probe struct {
	word   word
	errors int
}

// A planner finds covers for an expression.
type planner struct {
	speller
	// estimate predicts what it costs to search for a probe, and how often the probe fires.
	estimate func(probe) (cost, hits float64)
	swaps    bool
}

// A row is a sequence of items, which is asked for at most so many shares.
type row struct {
	items   []item
	shares  int
	windows [][]window // by first item
}

// An item is a part of a sequence that is not itself a sequence.
type item struct {
	whole              []word // all its strings, or nil
	prefixes, suffixes []word // each of its strings starts with one, and ends with one
	alternatives       []*row // each of its strings holds a string of one of them
	exact              bool
}

// A window is the probes for a run of items: every string of the run holds one of the words.
type window struct {
	end        int // the item after the run
	words      []word
	errors     int
	cost, hits float64
}

// maxShares bounds the work of planning. With more errors, only an exact group gives a cover.
const maxShares = 32

// plan lists the windows for matches of root that have at most so many errors.
func (p *planner) plan(root *node, errors int) *row {
	p.effort = 4_000_000 // some tens of milliseconds; a usual expression takes a thousandth of it
	return p.newRow(root, min(errors, maxShares)+1)
}

func (p *planner) newRow(n *node, shares int) *row {
	r := &row{items: p.appendItems(nil, n, shares), shares: shares}
	for first := range r.items {
		r.windows = append(r.windows, p.windowsFrom(r, first))
	}
	return r
}

// unknownItem stands for any strings.
func unknownItem() item { return item{prefixes: onlyEmpty(), suffixes: onlyEmpty()} }

func (p *planner) appendItems(items []item, n *node, shares int) []item {
	switch {
	case n.kind == character:
		it := unknownItem()
		if words := p.spell(n); words != nil {
			it = item{whole: words, prefixes: words, suffixes: words}
		}
		return append(items, it)
	case n.kind == choice:
		return append(items, p.choiceOf(n.children, shares))
	case n.kind == repeat:
		return p.appendRepeat(items, n, shares)
	case n.exact:
		it := p.choiceOf(n.children, 1)
		it.exact = true
		return append(items, it)
	}
	for _, child := range n.children {
		items = p.appendItems(items, child, shares)
	}
	return items
}

// appendRepeat appends the copies that a repeat must have. If it may have more, one item stands
// for the last of those and all further ones.
func (p *planner) appendRepeat(items []item, n *node, shares int) []item {
	body := n.children[0]
	if n.min == 0 {
		optional := unknownItem()
		optional.whole = p.spell(n)
		return append(items, optional)
	}
	one := p.choiceOf(n.children, shares)
	for range n.min - 1 {
		items = append(items, one.alternatives[0].items...)
	}
	switch n.max {
	case n.min:
		return append(items, one.alternatives[0].items...)
	case unlimited:
		one.whole = nil
	default:
		one.whole = p.powers(p.spell(body), 1, n.max-n.min+1)
	}
	return append(items, one)
}

func (p *planner) choiceOf(alternatives []*node, shares int) item {
	var it item
	var wholes, prefixes, suffixes [][]word
	for _, n := range alternatives {
		r := p.newRow(n, shares)
		it.alternatives = append(it.alternatives, r)
		wholes = append(wholes, p.spell(n))
		prefixes = append(prefixes, p.prefixesOf(r.items))
		suffixes = append(suffixes, p.suffixesOf(r.items))
	}
	it.whole = p.union(wholes...)
	it.prefixes = dropImplied(p.union(prefixes...), func(w word, n int) word { return w[:n] })
	it.suffixes = dropImplied(p.union(suffixes...), func(w word, n int) word { return w[len(w)-n:] })
	return it
}

// prefixesOf returns words of which one starts each string of some items in a row.
func (p *planner) prefixesOf(items []item) []word {
	prefixes := onlyEmpty()
	for _, it := range items {
		longer := p.product(prefixes, it.whole)
		if longer == nil {
			return firstKnown(p.product(prefixes, it.prefixes), prefixes)
		}
		prefixes = longer
	}
	return prefixes
}

// suffixesOf is the mirror image of prefixesOf.
func (p *planner) suffixesOf(items []item) []word {
	suffixes := onlyEmpty()
	for _, it := range slices.Backward(items) {
		longer := p.product(it.whole, suffixes)
		if longer == nil {
			return firstKnown(p.product(it.suffixes, suffixes), suffixes)
		}
		suffixes = longer
	}
	return suffixes
}

func firstKnown(words, others []word) []word {
	if words == nil {
		return others
	}
	return words
}

// dropImplied drops the words that have another as their prefix or suffix, whichever cut takes.
func dropImplied(words []word, cut func(w word, length int) word) []word {
	var kept []word
	for _, w := range words {
		implies := func(other word) bool { return len(other) < len(w) && slices.Equal(cut(w, len(other)), other) }
		if !slices.ContainsFunc(words, implies) {
			kept = append(kept, w)
		}
	}
	return firstKnown(kept, onlyEmpty())
}

// windowsFrom returns the windows that start with the end of an item.
func (p *planner) windowsFrom(r *row, first int) []window {
	if p.effort <= 0 || r.shares > maxShares {
		return nil
	}
	through := r.items[first].suffixes // the words that reach to the end of the last item so far
	windows := p.appendWindows(nil, through, first+1, r.shares)
	for last := first + 1; last < min(len(r.items), first+2*p.maxLength) && through != nil; last++ {
		windows = p.appendWindows(windows, p.product(through, r.items[last].prefixes), last+1, r.shares)
		through = p.product(through, r.items[last].whole)
	}
	return windows
}

// appendWindows appends a window over the words for each allowance of errors that they can bear.
func (p *planner) appendWindows(windows []window, words []word, end, shares int) []window {
	if words == nil {
		return windows
	}
	for errors := range shares {
		w := window{end: end, words: words, errors: errors}
		if p.swaps && errors+1 < shares {
			// Another window may follow, and a swap between the two must not count against both.
			w.words = withoutLast(words)
		}
		for _, word := range w.words {
			if len(word) <= errors {
				w.hits = math.Inf(1)
				break
			}
			cost, hits := p.estimate(probe{word, errors})
			w.cost += cost
			w.hits += hits
			p.effort -= len(word) * (errors + 1)
		}
		if !math.IsInf(w.hits, 1) {
			windows = append(windows, w)
		}
	}
	return windows
}

func withoutLast(words []word) []word {
	shorter := make([]word, len(words))
	for i, w := range words {
		shorter[i] = w[:max(len(w)-1, 0)]
	}
	return shorter
}

// A cover is a window, if it has one, and the probes of some other covers.
type cover struct {
	total  float64 // infinite if there is no such cover
	window *window
	parts  []*cover
}

// cheapest returns the probes of the cheapest cover, when a hit has the given price, or nil.
func (r *row) cheapest(price float64) []probe {
	best := r.covers(price)[r.shares]
	if math.IsInf(best.total, 1) {
		return nil
	}
	probes := best.appendProbes(nil)
	slices.SortFunc(probes, func(a, b probe) int {
		if order := slices.Compare(a.word, b.word); order != 0 {
			return order
		}
		return b.errors - a.errors
	})
	return slices.CompactFunc(probes, func(a, b probe) bool { return slices.Equal(a.word, b.word) })
}

func (c *cover) appendProbes(probes []probe) []probe {
	if c.window != nil {
		for _, w := range c.window.words {
			probes = append(probes, probe{w, c.window.errors})
		}
	}
	for _, part := range c.parts {
		probes = part.appendProbes(probes)
	}
	return probes
}

// covers returns the cheapest cover of the row for each number of shares.
func (r *row) covers(price float64) []*cover {
	// best[i][s] is the cheapest cover that is worth s shares and has no item before i.
	best := make([][]*cover, len(r.items)+1)
	best[len(r.items)] = slices.Repeat([]*cover{{total: math.Inf(1)}}, r.shares+1)
	best[len(r.items)][0] = &cover{}
	for i, it := range slices.Backward(r.items) {
		best[i] = slices.Clone(best[i+1])
		for j := range r.windows[i] {
			w := &r.windows[i][j]
			improve(best[i], &cover{total: w.cost + price*w.hits, window: w}, w.errors+1, best[w.end])
		}
		for worth, inner := range it.covers(price, r.shares) {
			improve(best[i], inner, worth, best[i+1])
		}
	}
	return best[0]
}

// improve updates best with what a cover of the given worth achieves together with each of rest.
func improve(best []*cover, first *cover, worth int, rest []*cover) {
	for shares := 1; shares < len(best); shares++ {
		other := rest[max(shares-worth, 0)]
		if total := first.total + other.total; total < best[shares].total {
			best[shares] = &cover{total: total, parts: []*cover{first, other}}
		}
	}
}

// covers returns, for each number of shares, the cheapest cover that lies within the item.
func (it *item) covers(price float64, shares int) []*cover {
	if it.alternatives == nil {
		return nil
	}
	covers := []*cover{{}}
	for range shares {
		covers = append(covers, &cover{})
	}
	for _, alternative := range it.alternatives {
		inner := alternative.covers(price)
		for worth := 1; worth <= shares; worth++ {
			part := inner[1]
			if !it.exact {
				part = inner[worth]
			}
			covers[worth].total += part.total
			covers[worth].parts = append(covers[worth].parts, part)
		}
	}
	return covers
}
