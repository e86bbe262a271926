package regex

import (
	"sync"
	"sync/atomic"
	"unicode"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/sieve"
	"github.com/approx/approx/internal/text/chars"
)

// Lines calls yield with the span of each line of text that matches, its line end included, until
// yield returns false.
func (m *Matcher) Lines(text []byte, yield func(start, end int) bool) {
	w := m.takeWorker()
	defer m.putWorker(w)
	if filter := m.sieveFor(len(text)); filter != nil {
		scan := filter.Scan(text)
		defer scan.Close()
		w.filteredLines(text, scan, yield)
		return
	}
	for start := 0; start < len(text); {
		end := chars.LineEnd(text, start)
		line := chars.TrimEOL(text[start:end])
		if w.lowest(line, 0, len(line), m.rules.Bound) != Infinite && !yield(start, end) {
			return
		}
		start = end
	}
}

// filteredLines is Lines for the places where a scan of text has hits.
func (w *worker) filteredLines(text []byte, scan *sieve.Scan, yield func(start, end int) bool) {
	reach := w.matcher.Longest()
	start, end := 0, 0 // of the line of the last hit
	for next := 0; ; {
		hit, _ := scan.Next(next)
		if hit < 0 {
			return
		}
		if hit >= end {
			start = chars.LineStart(text, hit)
			end = chars.LineEnd(text, hit)
		}
		line := chars.TrimEOL(text[start:end])
		from, to := 0, len(line)
		next = end
		if reach < len(line)/8 {
			// Look only near the hit, and near those just after it, lest crowded hits be read again and again.
			next = min(hit+reach+1, end)
			from = chars.Back(line, min(hit-start, len(line)), reach+1)
			to = chars.Forward(line, min(next-start, len(line)), reach)
		}
		if w.lowest(line, from, to, w.matcher.rules.Bound) == Infinite {
			continue
		}
		if !yield(start, end) {
			return
		}
		next = end
	}
}

// A lazyFilter is a sieve that is built once enough text has come to repay that.
type lazyFilter struct {
	searched atomic.Int64 // bytes, until there is a sieve
	once     sync.Once
	sieve    *sieve.Sieve
}

// sieveFor returns the sieve for so many more bytes of text, or nil if none is worth having.
func (m *Matcher) sieveFor(size int) *sieve.Sieve {
	f := &m.filter
	enough := int64(m.rules.FilterAfter)
	if f.searched.Load() < enough && f.searched.Add(int64(size)) < enough {
		return nil
	}
	f.once.Do(func() { f.sieve = m.newSieve() })
	return f.sieve
}

// newSieve plans over words whose symbols are the numbers of the expression's sets.
func (m *Matcher) newSieve() *sieve.Sieve {
	positions := make([]sieve.Position, len(m.expr.sets))
	for i, set := range m.expr.sets {
		positions[i] = positionOf(set)
	}
	union := sieve.NewUnion(positions, m.rules.mode(), m.rules.Level)
	p := planner{
		speller: speller{
			symbols:   func(set *charSet) []rune { return []rune{rune(set.number)} },
			maxWords:  16,
			maxLength: 24,
		},
		estimate: func(p probe) (cost, hits float64) { return union.Estimate(p.forSieve()) },
		swaps:    m.rules.mode() == kernel.Damerau,
	}
	root := p.plan(m.expr.root, m.rules.errors())
	return union.Sieve(func(price float64) []sieve.Probe {
		var probes []sieve.Probe
		for _, probe := range root.cheapest(price) {
			probes = append(probes, probe.forSieve())
		}
		return probes
	})
}

func (p probe) forSieve() sieve.Probe { return sieve.Probe{Positions: p.word, Errors: p.errors} }

// positionOf lists the members of a set, but for a large one only those in ASCII.
func positionOf(set *charSet) sieve.Position {
	if members, ok := set.members(unicode.MaxRune, 2*utf8.RuneSelf); ok {
		return sieve.Position{Chars: members}
	}
	members, _ := set.members(utf8.RuneSelf-1, utf8.RuneSelf)
	return sieve.Position{Chars: members, Wide: true}
}
