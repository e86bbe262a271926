package main

import (
	"cmp"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx"
	"github.com/approx/approx/cmd/internal/cli"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
)

// A joinRule says which keys are a pair.
type joinRule struct {
	k    int
	rate cli.Rate // if it is given, it takes the place of k
	best bool
}

// A pairFinder looks each left key up in an index of the right ones.
//
// If one file is joined with itself, the order of its rows must not decide what is a pair. So a
// rate goes by the longer key, and a pair is among the best if it is so for either row.
type pairFinder struct {
	joinRule
	left, right *keyedRows
	index       *approx.Index
	closest     []int // for the best pairs of one file: each row's least distance
}

func newPairFinder(left, right *keyedRows, rule joinRule, opt approx.Options) (*pairFinder, error) {
	p := &pairFinder{joinRule: rule, left: left, right: right}
	opt.Errors = max(p.usualReach(), 1)
	var err error
	p.index, err = approx.New(right.keys, opt)
	return p, err
}

func (p *pairFinder) oneFile() bool { return p.left == p.right }

// keyLength returns the length of a key in characters, as distances count them.
func keyLength(key string) int { return utf8.RuneCountInString(chars.Compose(key)) }

// reach returns the most errors that a partner of a left key can have.
func (p *pairFinder) reach(key string) int {
	switch {
	case !p.rate.Given:
		return p.k
	case !p.oneFile():
		return p.rate.Errors(keyLength(key))
	}
	// A partner with d errors is at most d longer, and d ≤ rate × (length + d).
	reach := p.rate.Value / (1 - p.rate.Value) * float64(max(keyLength(key), 1))
	const slack = 1e-6 // for rounding
	return int(min(reach+slack, cli.Huge))
}

// usualReach returns one that serves 99 in 100 left keys. A few long ones must not slow down the rest.
func (p *pairFinder) usualReach() int {
	if !p.rate.Given || len(p.left.keys) == 0 {
		return p.k
	}
	reaches := make([]int, len(p.left.keys))
	for i, key := range p.left.keys {
		reaches[i] = p.reach(key)
	}
	slices.Sort(reaches)
	return reaches[len(reaches)-1-len(reaches)/100]
}

// near returns the right rows that are near enough to a left one, closest first.
func (p *pairFinder) near(row int) ([]approx.Match, error) {
	key := p.left.keys[row]
	matches, err := p.index.Lookup(key, p.reach(key))
	if !p.oneFile() {
		return matches, err
	}
	return slices.DeleteFunc(matches, func(m approx.Match) bool {
		if m.Record == row {
			return true
		}
		return p.rate.Given && m.Distance > p.rate.Errors(max(keyLength(key), keyLength(p.right.keys[m.Record])))
	}), err
}

// prepare finds each row's least distance, if the pairs of other rows depend on it.
func (p *pairFinder) prepare(threads int) error {
	if !p.best || !p.oneFile() {
		return nil
	}
	p.closest = make([]int, len(p.left.keys))
	findClosest := func(span [2]int) error {
		for row := span[0]; row < span[1]; row++ {
			matches, err := p.near(row)
			if err != nil {
				return err
			}
			if len(matches) > 0 {
				p.closest[row] = matches[0].Distance
			}
		}
		return nil
	}
	for err := range parallel.Map(threads, parallel.Spans(0, len(p.closest), joinJob), findClosest) {
		if err != nil {
			return err
		}
	}
	return nil
}

// partners returns the right rows to print with a left one, in order.
func (p *pairFinder) partners(row int) ([]approx.Match, error) {
	matches, err := p.near(row)
	if err != nil || len(matches) == 0 {
		return nil, err
	}
	least := matches[0].Distance
	matches = slices.DeleteFunc(matches, func(m approx.Match) bool {
		printedAlready := p.oneFile() && m.Record < row
		isBest := m.Distance == least || p.closest != nil && m.Distance == p.closest[m.Record]
		return printedAlready || p.best && !isBest
	})
	slices.SortFunc(matches, func(a, b approx.Match) int { return cmp.Compare(a.Record, b.Record) })
	return matches, nil
}
