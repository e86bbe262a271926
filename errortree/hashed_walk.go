package errortree

import (
	"bytes"
	"sort"

	"github.com/approx/approx/editdist"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/match/pieces"
)

// A hashedSearch is the part of a search that only the hashed layout needs.
type hashedSearch struct {
	hasher  hasher
	probes  []key    // the pattern's keys. Each has the most deletions that a word's may have.
	buckets [][]key  // of each probe
	words   []uint32 // that the probes have led to
}

// walkHashed looks the pattern up in the groups at the top whose length is near its own, and then
// level by level in those that they lead to.
func (s *search) walkHashed() {
	h := s.hashed
	m := len(s.symbols)
	s.probes = s.probes[:0]
	s.words = s.words[:0]
	first := sort.Search(h.top, func(i int) bool { return int(h.groups[i].length) >= m-s.k })
	for number := first; number < h.top; number++ {
		g := &h.groups[number]
		if g.kind == shortWords {
			s.probe(seed(number, 0), s.symbols, max(m-int(g.length), 0), s.k, s.k)
			continue
		}
		if int(g.length) > m+s.k {
			break
		}
		s.probeGroup(number)
	}
	for len(s.probes) > 0 {
		newFrom := len(s.marked)
		s.markTargets()
		s.probes = s.probes[:0]
		for _, t := range s.marked[newFrom:] {
			if int(t) < h.words() {
				kernel.Prefetch(&h.symbols[h.origins[t]])
				s.words = append(s.words, t)
			} else {
				s.probeGroup(int(t) - h.words())
			}
		}
	}
	s.decideWords()
}

// probe adds the keys that take from least to most deletions from symbols.
func (s *search) probe(seed uint64, symbols []byte, least, most, wordDeletions int) {
	first := len(s.probes)
	s.probes = s.hasher.appendKeys(s.probes, seed, symbols, least, most)
	table := &s.hashed.table
	for i, k := range s.probes[first:] {
		s.probes[first+i] = newKey(k.hash(), wordDeletions, 0)
		kernel.Prefetch(&table.starts[table.bucket(k)])
	}
}

// markTargets marks those that the probes lead to. It first finds all their buckets, so that the
// cache misses overlap.
func (s *search) markTargets() {
	h := s.hashed
	table := &h.table
	s.work += len(s.probes)
	s.buckets = s.buckets[:0]
	for _, probe := range s.probes {
		number := table.bucket(probe)
		bucket := table.keys[table.starts[number]:table.starts[number+1]]
		if len(bucket) > 0 {
			kernel.Prefetch(&bucket[0])
		}
		s.buckets = append(s.buckets, bucket)
	}
	for i, probe := range s.probes {
		for _, k := range s.buckets[i] {
			if k.hash() == probe.hash() && k.deletions() <= probe.deletions() {
				s.mark(k.target())
			}
		}
	}
	clear(s.buckets) // an idle search must not keep the table alive
}

// probeGroup adds the probes for each part of the pattern that may align with a group's window.
//
// If the pattern has the group's prefix, that part starts just after it. Otherwise it may start up
// to k symbols to either side, and fewer errors are left for the window. The same goes for its end.
func (s *search) probeGroup(number int) {
	g := &s.hashed.groups[number]
	sample := s.hashed.word(g.sample)
	prefix, suffix := sample[:g.from], sample[g.to:]
	rest, hasPrefix := bytes.CutPrefix(s.symbols, prefix)
	hasSuffix := bytes.HasSuffix(rest, suffix)

	startReach, endReach := s.reach(hasPrefix), s.reach(hasSuffix)
	for startShift := -startReach; startShift <= startReach; startShift++ {
		for endShift := -endReach; endShift <= endReach; endShift++ {
			start := len(prefix) + startShift
			end := len(s.symbols) - len(suffix) + endShift
			errors := s.k - s.affixErrors(hasPrefix, startShift) - s.affixErrors(hasSuffix, endShift)
			inPattern := 0 <= start && start <= end && end <= len(s.symbols)
			if inPattern && abs(end-start-int(g.to-g.from)) <= errors {
				s.probeWindow(number, s.symbols[start:end], errors)
			}
		}
	}
}

func abs(n int) int { return max(n, -n) }

// reach returns how far an edge of the window may be shifted in the pattern.
func (s *search) reach(affixIsIntact bool) int {
	if affixIsIntact {
		return 0
	}
	return s.k
}

// affixErrors returns the fewest errors in a prefix or suffix that shifts the window so far.
func (s *search) affixErrors(intact bool, shift int) int {
	if intact || s.Metric == editdist.Damerau { // a swap across the edge counts in the window
		return abs(shift)
	}
	return max(abs(shift), 1)
}

// probeWindow adds the probes for the words of a group whose window is within so many errors of part.
func (s *search) probeWindow(number int, part []byte, errors int) {
	g := &s.hashed.groups[number]
	switch g.kind {
	case wholeWindow:
		// What fewer deletions leave of both can be shortened further, so one length of key will do.
		length := max(max(len(part), int(g.to-g.from))-errors, 0)
		s.probe(seed(number, 0), part, len(part)-length, len(part)-length, errors)
	case inPieces:
		s.probePieces(number, part, errors)
	default:
		s.probe(seed(number, 0), nil, 0, 0, 0)
	}
}

// probePieces goes through the pieces until a word that matches none has too many errors.
func (s *search) probePieces(number int, part []byte, errors int) {
	g := &s.hashed.groups[number]
	last := s.hashed.pieceCount() - 1
	longer := len(part) - int(g.to-g.from)
	missed := 0 // the errors of a word that has matched no piece so far
	for i := 0; missed <= errors; i++ {
		piece := s.hashed.piece(g, i)
		exact := missed == errors
		switch i {
		case 0:
			s.probePiece(seed(number, i), piece, part, 0, exact)
		case last:
			s.probePiece(seed(number, i), piece, part, longer, exact)
		default:
			for shift := -errors; shift <= errors; shift++ {
				if abs(shift)+abs(longer-shift) <= errors {
					s.probePiece(seed(number, i), piece, part, shift, exact)
				}
			}
		}
		missed += piece.Errors + 1
	}
}

// probePiece adds the probes for a piece that lies so much further on in part than in the window.
// It takes as many symbols as the piece has, even if an error has changed their number: one
// deletion from each side makes them equal all the same.
func (s *search) probePiece(seed uint64, piece pieces.Piece, part []byte, shift int, exact bool) {
	from := max(piece.Start+shift, 0)
	to := min(piece.End+shift, len(part))
	keyLength := piece.Len() - piece.Errors
	if to-from < keyLength {
		return
	}
	if exact { // any one of its keys finds it
		to = from + keyLength
	}
	deletions := to - from - keyLength
	s.probe(seed, part[from:to], deletions, deletions, 0)
}

// decideWords measures the words that were found, or leaves them to be verified.
func (s *search) decideWords() {
	if !s.inline {
		s.candidates = append(s.candidates, s.words...)
		return
	}
	s.work += len(s.words) * len(s.symbols)
	for _, id := range s.words {
		errors := s.short.Distance(s.hashed.word(id))
		if errors <= s.k {
			s.decided = append(s.decided, decidedWord{id, uint32(errors)})
		}
	}
}
