package sieve

import (
	"math/bits"
	"unicode/utf8"
	"unsafe"

	"github.com/approx/approx/internal/machine/broadword"
	"github.com/approx/approx/internal/machine/kernel"
	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/text/chars"
)

// A Scan is one forward pass of a sieve over a text.
type Scan struct {
	// The vector buffers come first: a large allocation starts on a page boundary.
	streams      [8 * maxGroups]kernel.Stream
	hits, starts kernel.Stream
	noBreaks     kernel.Stream
	work         kernel.Work
	symbols      [kernel.Chunk + kernel.Lookahead]byte
	tail         [kernel.Chunk + kernel.Lookahead]byte

	sieve      *Sieve
	text       []byte
	rung, debt int
	// The current chunk is text[start:end]. The streams have a position for each of its
	// bytes or, if it is squeezed, for each of its characters.
	start, end, positions int
	squeezed, decided     bool
	fired                 uint64 // tiles in which hits may have a bit
	word, before          int    // so many characters start before this word of starts
	lastHit               int    // the position of the hit that Next returned
	candidates            int
}

const tileWords = kernel.Tile / 64

var scans parallel.Pool[Scan]

// Scan begins a pass over text. Close it afterwards.
func (s *Sieve) Scan(text []byte) *Scan {
	scan := scans.Get()
	scan.sieve, scan.text, scan.start, scan.end, scan.candidates = s, text, 0, 0, 0
	scan.rung, scan.debt = int(s.rung.Load()), int(s.debt.Load())
	return scan
}

// Close ends the pass.
func (s *Scan) Close() {
	s.adapt()
	s.sieve.rung.Store(int64(s.rung))
	s.sieve.debt.Store(int64(s.debt))
	s.sieve, s.text = nil, nil
	scans.Put(s)
}

// Next returns the first hit at or after from, or -1. Every match has a hit on one
// of its bytes. If sure, the line of the hit matches. From must be past the last hit.
func (s *Scan) Next(from int) (hit int, sure bool) {
	for from < len(s.text) {
		if from >= s.end {
			rung := s.rung
			s.adapt()
			if s.load(from); s.rung != rung {
				// A match across this edge may fire the old plan after it and the new one before.
				return from, false
			}
		}
		if s.lastHit = s.firstHit(s.position(from)); s.lastHit >= 0 {
			s.candidates++
			return s.offset(s.lastHit), s.decided
		}
		from = s.end
	}
	return -1, false
}

// position returns the first position of the streams that is not before text[offset].
func (s *Scan) position(offset int) int {
	if offset -= s.start; !s.squeezed || s.fired == 0 {
		return offset
	}
	for ; s.word < offset/64; s.word++ {
		s.before += bits.OnesCount64(s.starts[s.word])
	}
	return s.before + bits.OnesCount64(s.starts[s.word]&(1<<(offset%64)-1))
}

// offset undoes position.
func (s *Scan) offset(position int) int {
	if !s.squeezed {
		return s.start + position
	}
	for {
		starts := s.starts[s.word]
		if rank := position - s.before; rank < bits.OnesCount64(starts) {
			return s.start + s.word*64 + broadword.Select(starts, rank)
		}
		s.word, s.before = s.word+1, s.before+bits.OnesCount64(starts)
	}
}

// CountSure follows a sure hit. It counts the matching lines from that hit to the
// end of its chunk without visiting them, and returns where to go on.
func (s *Scan) CountSure() (lines, next int) {
	first, last := s.lastHit/64, (s.positions-1)/64
	s.hits[first] &= ^uint64(0) << (s.lastHit % 64)
	hits := s.hits[first : last+1]
	var sum, carry uint64
	// Adding a hit to the ones of its line carries into the line's end.
	for w, ends := range s.streams[0][first : last+1] {
		sum, carry = bits.Add64(hits[w], ^ends, carry)
		lines += bits.OnesCount64(sum & ends)
	}
	if carry != 0 {
		lines, next = lines+1, chars.LineEnd(s.text, s.end-1)
	}
	s.candidates += lines
	return lines, max(next, s.end)
}

func (s *Scan) firstHit(from int) int {
	w := from / 64
	mask := ^uint64(0) << (from % 64)
	for tiles := s.fired >> (w / tileWords) << (w / tileWords); tiles != 0; tiles &= tiles - 1 {
		tile := bits.TrailingZeros64(tiles)
		if w < tile*tileWords {
			w, mask = tile*tileWords, ^uint64(0)
		}
		for ; w < (tile+1)*tileWords; w, mask = w+1, ^uint64(0) {
			if word := s.hits[w] & mask; word != 0 {
				return w*64 + bits.TrailingZeros64(word)
			}
		}
	}
	return -1
}

// load sieves the chunk that holds from, with enough text before it to prime the probes.
func (s *Scan) load(from int) {
	plan := s.sieve.plans[s.rung]
	longest := &plan.probes[len(plan.probes)-1]
	s.start = chars.Back(s.text, from, len(longest.Classes)+longest.Errors+1)
	// A load across two cache lines costs double.
	s.start = max(0, s.start-int(uintptr(unsafe.Pointer(&s.text[s.start]))%64))
	s.end = min(s.start+kernel.Chunk, len(s.text))
	n := s.end - s.start
	size := (n + kernel.Block - 1) / kernel.Block * kernel.Block
	chunk := s.text[s.start:]
	if len(chunk) < size+kernel.Lookahead {
		chunk = s.tail[:]
		clear(chunk[copy(chunk, s.text[s.start:]) : size+kernel.Lookahead])
	}

	switch s.positions, s.squeezed = n, false; {
	case s.classify(plan.ascii, chunk[:size]):
		s.decided = plan.decides
		s.probe(plan, s.sieve.mode)
	case s.sieve.validOnly && !s.valid(s.end):
		s.passAll()
	default:
		s.squeeze(plan, chunk[:size+kernel.Lookahead])
	}
}

// valid reports whether the chunk is UTF-8 up to the offset.
func (s *Scan) valid(offset int) bool {
	return utf8.Valid(s.text[chars.Back(s.text, s.start, 1):chars.Forward(s.text, offset, 0)])
}

func (s *Scan) classify(groups []kernel.Classes, text []byte) (ascii bool) {
	for g := range groups {
		if !s.sieve.level.Classify(&groups[g], text, (*[8]kernel.Stream)(s.streams[8*g:])) {
			return false
		}
	}
	return true
}

func (s *Scan) probe(plan *plan, mode kernel.Mode) {
	breaks := &s.noBreaks
	if s.decided {
		breaks = &s.streams[0]
	}
	for ; s.fired != 0; s.fired &= s.fired - 1 {
		clear(s.hits[bits.TrailingZeros64(s.fired)*tileWords:][:tileWords])
	}
	if tiles := (s.positions + kernel.Tile - 1) / kernel.Tile; tiles > 0 {
		for i := range plan.probes {
			s.fired = plan.probes[i].Run(s.sieve.level, mode, s.streams[:], breaks, &s.hits, tiles, &s.work)
		}
	}
	s.clip()
}

// clip removes the hits in what pads the last tile.
func (s *Scan) clip() {
	if n := s.positions; n < kernel.Chunk && s.fired != 0 {
		s.hits[n/64] &= 1<<(n%64) - 1
		clear(s.hits[n/64+1:])
	}
}

// passAll makes every byte of the chunk a hit.
func (s *Scan) passAll() {
	for w := range s.hits {
		s.hits[w] = ^uint64(0)
	}
	s.fired, s.decided = 1<<(kernel.Chunk/kernel.Tile)-1, false
	s.clip()
}

// squeeze handles a chunk that is not ASCII.
func (s *Scan) squeeze(plan *plan, chunk []byte) {
	count, simple := s.sieve.level.Squeeze(chunk, plan.owners, &s.symbols, &s.starts)
	padding := len(chunk) - kernel.Lookahead - s.positions
	s.positions, s.squeezed, s.word, s.before = count-padding, true, 0, 0
	s.decided = simple && s.valid(min(s.start+2, s.end))
	size := max(1, (count+kernel.Block-1)/kernel.Block) * kernel.Block
	clear(s.symbols[count:size])
	s.classify(plan.squeezed, s.symbols[:size])
	// A stray byte that Squeeze drops turns a substitution into a deletion.
	mode := s.sieve.mode
	if mode == kernel.Hamming && !s.sieve.validOnly {
		mode = kernel.Edit
	}
	s.probe(plan, mode)
}

// patience is the loss, in cycles, that a plan may run up before it is replaced.
const patience = 200_000

// adapt books the last chunk. Debt rises while candidates cost more than the next
// plan would, and falls while they cost less; a long credit tries the cheaper plan again.
func (s *Scan) adapt() {
	plans, blocks := s.sieve.plans, float64(s.end-s.start)/kernel.Block
	switch {
	case s.rung+1 < len(plans):
		s.debt += s.candidates*candidateCost - int(blocks*(plans[s.rung+1].cost-plans[s.rung].cost))
	case s.rung > 0:
		s.debt -= int(blocks * (plans[s.rung].cost - plans[s.rung-1].cost))
	}
	s.candidates = 0
	switch {
	case s.debt > patience:
		s.rung, s.debt = s.rung+1, 0
	case s.rung == 0:
		s.debt = max(s.debt, 0)
	case s.debt < -50*patience:
		s.rung, s.debt = s.rung-1, 0
	}
}
