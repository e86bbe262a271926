package passage

import (
	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/text/chars"
)

// Windows visits spans of text, in bytes, so that every match of a pattern lies whole within one of that
// pattern's. Their order is only roughly from left to right. The time does not depend on the number of
// patterns without a hit, so texts may be short.
func (f *Filter) Windows(text []byte, visit func(pattern, from, to int)) {
	for _, pattern := range f.unfiltered {
		visit(pattern, 0, len(text))
	}
	if len(f.trees) == 0 {
		return
	}
	s := f.scans.Get()
	if s.filter == nil {
		s.filter = f
		s.counters = make([]counter, f.counters)
		s.windows = make([]window, len(f.patterns))
	}
	s.run(text, visit)
	f.scans.Put(s) // not after a panic, which may leave windows open
}

// A scan is the memory for a call of Windows.
//
// A place is a number of characters, counted through all the texts that the scan has seen. A counter from
// an earlier text is then for some other band, and none needs clearing.
type scan struct {
	filter *Filter
	text   []byte
	visit  func(pattern, from, to int)

	block  patterntree.Block
	origin int64 // the place of the block's position 0
	walker patterntree.Walker

	counters []counter
	windows  []window // by pattern: the one that may still grow
	open     []int    // the patterns that have one
}

// A counter counts the pieces in one band of diagonals and the band before it.
type counter struct {
	band   uint32
	pieces uint16
	last   uint16 // the start of the last piece counted, plus 1
}

// A window is the places from one up to another. It is empty if the pattern has none.
type window struct {
	from, to int64
	// One character within it is known both by its place and by its offset in the text.
	place  int64
	offset int
}

func (s *scan) run(text []byte, visit func(pattern, from, to int)) {
	s.text = text
	s.visit = visit
	for offset := 0; offset < len(text); offset = s.block.End {
		place := s.origin + int64(s.block.Last)
		if offset == 0 {
			place += 4 * sectionLength // past the diagonals of the text before
		}
		s.block.Load(s.filter.alphabet, text, offset, s.filter.blockSize, patterntree.MaxLength)
		s.origin = place - int64(s.block.First)
		words := s.block.Words()
		for _, t := range s.filter.trees {
			for word := words.From; word < words.To; word += batchWords {
				s.walkBatch(t, patterntree.Span{From: word, To: min(word+batchWords, words.To)})
			}
		}
	}
	for _, pattern := range s.open {
		s.report(pattern)
		s.windows[pattern] = window{}
	}
	s.open = s.open[:0]
	s.text = nil
	s.visit = nil
}

// walkBatch counts the hits that start in some words of the block.
func (s *scan) walkBatch(t *tree, words patterntree.Span) {
	leaves := s.walker.Walk(t.Tree, patterntree.Span{To: t.Walks()}, &s.block, words)
	if leaves > t.mostLeaves {
		s.passAll(t, max(64*words.From, s.block.First), 64*words.To)
		return
	}
	s.walker.Visit(s.count)
}

// passAll gives each pattern of a tree the window for all matches that touch some positions.
func (s *scan) passAll(t *tree, from, to int) {
	for _, pattern := range t.patterns {
		p := &s.filter.patterns[pattern]
		longest := len(p.Chars) + p.Errors
		s.pass(pattern, from, longest, to-from+longest)
	}
}

// count adds a hit to the two counters that cover its band. If either has enough, the hit passes.
// So the last hit of a match passes, at the latest.
func (s *scan) count(hit *patterntree.Hit) {
	section := &s.filter.sections[hit.Owner]
	diagonal := s.origin + int64(hit.Position-hit.Start)
	band := uint32(diagonal >> (section.bandShift % 64))
	ring := s.counters[section.firstCounter:]
	mask := uint32(section.ringMask)
	withBefore := ring[band&mask].add(band, hit.Piece)
	withAfter := ring[(band+1)&mask].add(band+1, hit.Piece)
	if max(withBefore, withAfter) < section.needed {
		return
	}
	p := &s.filter.patterns[section.pattern]
	before := int(section.start) + hit.Start // characters of the pattern
	s.pass(int(section.pattern), hit.Position, before+p.Errors, len(p.Chars)-before+p.Errors)
}

// add counts a piece, and returns the count. One occurrence of a piece with errors makes several
// hits, so a piece does not count twice running. Counting it again later costs only time.
func (c *counter) add(band uint32, piece int) uint16 {
	if c.band != band {
		*c = counter{band: band}
	}
	if c.last != uint16(piece+1) {
		c.last = uint16(piece + 1)
		c.pieces = min(c.pieces+1, 1<<15)
	}
	return c.pieces
}

// pass adds the characters around a position to a pattern's window.
// If they are apart from that, it reports the window and begins another.
func (s *scan) pass(pattern, position, before, after int) {
	place := s.origin + int64(position)
	from := place - int64(before)
	to := place + int64(after)
	w := &s.windows[pattern]
	switch {
	case w.from == w.to:
		s.open = append(s.open, pattern)
	case from <= w.to && w.from <= to:
		w.from = min(w.from, from)
		w.to = max(w.to, to)
		return
	default:
		s.report(pattern)
	}
	*w = window{from, to, place, s.block.Offset(position)}
}

// report visits a pattern's window.
func (s *scan) report(pattern int) {
	w := &s.windows[pattern]
	from := chars.Back(s.text, w.offset, int(w.place-w.from))
	to := chars.Forward(s.text, w.offset, int(w.to-w.place))
	s.visit(pattern, from, to)
}
