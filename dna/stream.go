package dna

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/sieve"
)

// lettersOf lists the letters of the text that each set of bases matches.
func lettersOf(set baseSet) (letters []rune) {
	for letter := range rune(128) {
		if set == anyBase || baseOf[letter]&set != 0 {
			letters = append(letters, letter)
		}
	}
	return letters
}

// sieves returns a filter for each probe on each strand. One may be nil.
func (l *locator) sieves() (all []*sieve.Sieve) {
	var positions [anyBase + 1]sieve.Position
	for set := range anyBase + 1 {
		positions[set] = sieve.Position{Chars: lettersOf(set), Odds: float64(bits.OnesCount8(uint8(set))) / 4}
	}
	for i := range l.probes {
		for _, reverse := range l.strands {
			spec := sieve.Spec{Errors: l.probes[i].errors, Mode: kernel.Mode(l.Metric)}
			for _, set := range l.probes[i].on(reverse) {
				spec.Pattern = append(spec.Pattern, positions[set])
			}
			all = append(all, sieve.New(spec))
		}
	}
	return all
}

// A streamHit keeps what its site needs from a window that will be gone.
type streamHit struct {
	hit
	record string
	bases  []byte
}

func (l *locator) inStream(ctx context.Context, source Source) iter.Seq2[*Site, error] {
	return func(yield func(*Site, error) bool) {
		sieves, windows := l.sieves(), batches(source.chunks(), l.margin)
		if l.Circular {
			windows = circles(source.chunks(), l.margin)
		}
		var site Site
		for h, err := range scan(ctx, windows, l.Threads, func(found []streamHit, w *window) []streamHit { return l.searchWindow(found, w, sieves) }) {
			if err != nil {
				yield(nil, err)
			} else if !yield(l.describe(&site, h.record, h.hit, h.bases), nil) {
				return
			}
		}
	}
}

func (l *locator) searchWindow(found []streamHit, w *window, sieves []*sieve.Sieve) []streamHit {
	var j judge
	var spans [][2]int
	length := cmp.Or(w.circle, math.MaxInt)
	for i, filter := range sieves {
		pattern, reverse := i/len(l.strands), l.strands[i%len(l.strands)]
		spans = candidates(spans[:0], filter, w.bases, l.probes[pattern].reach)
		for _, span := range merged(spans) {
			j.examine(l, pattern, reverse, w.bases[span[0]:span[1]], w.offset+span[0], [2]int{w.offset + w.from, w.offset + w.to}, length)
		}
	}
	slices.SortFunc(j.hits, compareHits)
	for _, h := range j.hits {
		found = append(found, streamHit{h, w.record, slices.Clone(w.bases[h.start-w.offset:][:h.length])})
	}
	return found
}

// candidates appends spans of bases that hold every match.
func candidates(dst [][2]int, filter *sieve.Sieve, bases []byte, reach int) [][2]int {
	if filter == nil {
		return append(dst, [2]int{0, len(bases)})
	}
	scan := filter.Scan(bases)
	defer scan.Close()
	const skip = 4 // hits come in clusters
	for at, _ := scan.Next(0); at >= 0; at, _ = scan.Next(at + skip) {
		dst = append(dst, [2]int{max(at+1-reach, 0), min(at+skip+reach, len(bases))})
	}
	return dst
}
