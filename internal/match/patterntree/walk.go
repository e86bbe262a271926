package patterntree

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A Hit says that some characters of a block may be those that are left of a piece.
type Hit struct {
	Owner int
	Piece int // its Start
	// The first and the last of the common characters bound a span in the block, and one in the pattern.
	Position, PositionEnd int
	Start, End            int
	Errors                int // the spans differ by at least so many; 0 if the tree allows swaps
}

// A Walker is the memory for walks. It is not safe for concurrent use.
//
// A walk goes in stages, each a short loop over many positions, so that their cache misses overlap.
type Walker struct {
	tree    *Tree
	block   *Block
	reached []bucket
	hit     Hit
}

// A bucket is the leaves to which one walk from one position leads.
type bucket struct {
	position uint32
	from, to uint32
	walk     uint8
	check    uint8
}

// A Span is the numbers from one up to another.
type Span struct{ From, To int }

// Walk makes some of the tree's walks, from the open positions in some words of a block: see Block.Words.
// It returns how many leaves Visit will look at.
func (w *Walker) Walk(t *Tree, walks Span, b *Block, words Span) (leaves int) {
	w.tree = t
	w.block = b
	w.reached = w.reached[:0]
	var store [maxWalks]uint64
	passed := store[walks.From:walks.To]
	for word := words.From; word < words.To; word++ {
		symbols := (*[64 + MaxLength]byte)(b.Symbols[64*word:])
		for i := range passed {
			s := &t.skips[walks.From+i].shape
			passed[i] = t.passing(s, symbols, b.starts(word, s))
		}
		w.add(64*word, walks.From, passed)
	}
	for i := range w.reached {
		r := &w.reached[i]
		hash := t.skips[r.walk].hash(binary.LittleEndian.Uint64(b.Symbols[r.position:]))
		edges := t.buckets[hash>>t.bucketShift:]
		r.from = edges[0]
		r.to = edges[1]
		r.check = uint8(hash >> checkBit)
		leaves += int(r.to - r.from)
	}
	return leaves
}

// No form has more walks.
const maxWalks = 21

// add appends a bucket, without its leaves, for each bit of each walk's word. They are in order of position.
func (w *Walker) add(firstPosition, firstWalk int, passed []uint64) {
	var positions uint64
	for _, word := range passed {
		positions |= word
	}
	if positions == 0 {
		return
	}
	count := len(w.reached)
	reached := slices.Grow(w.reached, 64*len(passed)+1)
	reached = reached[:cap(reached)]
	for ; positions != 0; positions &= positions - 1 {
		bit := bits.TrailingZeros64(positions) & 63
		for i, word := range passed {
			// Writing every one, and keeping only some, spares a branch that cannot be predicted.
			reached[count].position = uint32(firstPosition + bit)
			reached[count].walk = uint8(firstWalk + i)
			count += int(word >> bit & 1)
		}
	}
	w.reached = reached[:count]
}

// passing returns those of the starts at which the shape's string passes the filter. It is the hot
// loop, and has no branch that depends on the text but its end.
func (t *Tree) passing(s *shape, symbols *[64 + MaxLength]byte, starts uint64) (passed uint64) {
	filter := t.filter
	shift := t.filterShift % 64
	for starts != 0 {
		start := bits.TrailingZeros64(starts) & 63
		hash := s.hash(binary.LittleEndian.Uint64(symbols[start:]))
		word := filter[hash>>shift]
		both := word >> (hash >> firstBit % 64) & (word >> (hash >> secondBit % 64)) & 1
		passed |= starts & -starts & -both
		starts &= starts - 1
	}
	return passed
}

// Visit reports the hits of the last call of Walk, from left to right. It leaves out those whose position
// has been closed by then. The hit is valid only during the call.
func (w *Walker) Visit(visit func(*Hit)) {
	for _, b := range w.reached {
		skip := &w.tree.skips[b.walk]
		for _, l := range w.tree.leaves[b.from:b.to] {
			errors := skip.errors[l.shape]
			if l.check != b.check || errors == tooMany {
				continue
			}
			if !w.block.isOpen(b.position) {
				break
			}
			inPiece := &w.tree.deletions[l.shape]
			hit := &w.hit
			hit.Owner = int(l.owner)
			hit.Piece = int(l.start)
			hit.Position = int(b.position)
			hit.PositionEnd = int(b.position) + skip.end()
			hit.Start = int(l.start) + inPiece.start()
			hit.End = int(l.start) + inPiece.end()
			hit.Errors = int(errors)
			visit(hit)
		}
	}
}

// Words returns the words of 64 positions that hold the block's stretch.
func (b *Block) Words() Span { return Span{b.First / 64, (b.Last + 63) / 64} }
