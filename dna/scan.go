package dna

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"unicode/utf8"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/match/sieve"
)

// A scanner is the engine that reads every base. For each query, a vector sieve proposes places.
type scanner struct {
	*locator
	sieves []*sieve.Sieve // for each query; nil where verifying all the text is cheaper
	hits   holding        // those of the batches that are being searched
}

// scan yields the hits in a source by reading it once.
func (l *locator) scan(ctx context.Context, source Source) iter.Seq2[stretch, error] {
	s, err := newScanner(l)
	if err != nil {
		return failure[stretch](err)
	}
	c := cutter{margin: l.margin, ahead: l.ahead, batchSize: l.tuning.batchSize}
	batches := c.lines(source.chunks())
	if l.Circular {
		batches = c.circles(source.chunks())
	}
	search := func(b *batch) []stretch { return s.search(ctx, b) }
	return searchBatches(ctx, batches, l.scanThreads(source), search)
}

// scanThreads returns 1 for a scan of a few milliseconds, such as of a bacterium for one guide. The
// batches that more threads keep in flight are fresh pages, which cost more than the threads save.
func (l *locator) scanThreads(source Source) int {
	const (
		parsing   = 4        // a byte takes as long to parse as to sieve for so many queries
		shortScan = 48 << 20 // bytes times queries
	)
	files, ok := source.(Files)
	if ok && files.fitIn(shortScan/int64(parsing+len(l.queries))) {
		return 1
	}
	return l.Threads
}

func newScanner(l *locator) (*scanner, error) {
	var positions [anyBase + 1]sieve.Position
	for code := range anyBase + 1 {
		positions[code] = sieve.Position{Chars: lettersMatching(code), Odds: float64(code.size()) / 4}
	}
	s := &scanner{locator: l, hits: holding{job: "holding so many overlapping sites"}}
	var growth memory.Growth
	for i, q := range l.queries {
		const queriesPerCheck = 1024 // each takes some kilobytes
		if (i+1)%queriesPerCheck == 0 {
			err := growth.Check("preparing to scan for the patterns")
			if err != nil {
				return nil, fmt.Errorf("%w; an index needs far less for each", err)
			}
		}
		spec := sieve.Spec{Errors: q.errors, Mode: kernel.Mode(l.Metric), Level: l.tuning.level}
		for _, code := range q.alongForwardStrand() {
			spec.Pattern = append(spec.Pattern, positions[code])
		}
		s.sieves = append(s.sieves, sieve.New(spec))
	}
	return s, nil
}

// lettersMatching lists the letters of the text that a code matches.
func lettersMatching(code baseSet) (letters []rune) {
	for letter := range byte(utf8.RuneSelf) {
		if misses(code, mayBe[letter]) == 0 {
			letters = append(letters, rune(letter))
		}
	}
	return letters
}

// search returns a stretch for each window of a batch that has hits. If they are too many to hold, it
// gives the batch an error instead.
//
// The sieve runs over the whole batch at once, since a start for each short record would cost more
// than the record. What it proposes is then cut at the edges of the windows.
func (s *scanner) search(ctx context.Context, b *batch) []stretch {
	v := s.newVerifier()
	var candidates []span
	hitsIn := make([][]hit, len(b.windows))
	var held int64
	defer func() { s.hits.release(held) }()
	for i, q := range s.queries {
		if ctx.Err() != nil {
			return nil
		}
		candidates = appendCandidates(candidates[:0], s.sieves[i], b.bases, q.reach)
		// The windows before this one end before the candidate at hand.
		first := 0
		added := 0
		for _, candidate := range candidates {
			for first < len(b.windows) && b.windows[first].place.to <= candidate.from {
				first++
			}
			for n := first; n < len(b.windows) && b.windows[n].place.from < candidate.to; n++ {
				before := len(hitsIn[n])
				hitsIn[n] = v.appendHits(hitsIn[n], q, b.excerpt(&b.windows[n], candidate, s.ahead))
				added += len(hitsIn[n]) - before
			}
		}
		if added == 0 {
			continue
		}
		bytes := int64(added) * memory.SizeOf[hit]()
		held += bytes
		err := s.hits.add(bytes)
		if err != nil {
			b.err = err
			return nil
		}
	}

	var found []stretch
	for n, hits := range hitsIn {
		if len(hits) > 0 {
			slices.SortFunc(hits, compareHits)
			found = append(found, b.stretch(&b.windows[n], hits))
		}
	}
	return found
}

// appendCandidates appends spans of bases, in order and apart, that hold every match.
func appendCandidates(dst []span, filter *sieve.Sieve, bases []byte, reach int) []span {
	if filter == nil {
		return append(dst, span{0, len(bases)})
	}
	scan := filter.Scan(bases)
	defer scan.Close()
	const skip = 4 // the sieve fires in clusters, and one span serves so many places
	for from := 0; ; {
		at, _ := scan.Next(from)
		if at < 0 {
			return dst
		}
		from = at + skip
		dst = appendJoined(dst, span{at + 1 - reach, from + reach})
	}
}

// excerpt returns the part of a window that lies within a span of the batch. It owns so many
// bases ahead of what the window does.
func (b *batch) excerpt(w *window, place span, ahead int) excerpt {
	place = place.within(w.place)
	return excerpt{
		bases:   b.bases[place.from:place.to],
		offset:  w.offset + place.from - w.place.from,
		owned:   span{w.owned.from, w.owned.to + min(ahead, w.longest)},
		longest: w.longest,
	}
}

func (b *batch) stretch(w *window, hits []hit) stretch {
	bases := b.basesOf(w)
	read := func(s span) ([]byte, error) { return bases[s.from-w.offset : s.to-w.offset], nil }
	return stretch{file: w.file, record: w.record, owned: w.owned, longest: w.longest, hits: hits, read: read}
}
