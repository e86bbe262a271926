// Package shard is one self-contained part of a corpus index. It tells which chunks of which files
// may match, and leaves the rest to the scanner.
//
// Since it only proposes, it need not hold the text itself. It indexes one symbol for each
// character, without case or accents, and most text gets by with 16 symbols. That makes one index
// serve every flag, halves its size, and leaves a search with errors far fewer ways to branch.
package shard

import (
	"cmp"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/chars"
)

// A Chunk is some whole lines of one piece of a file.
type Chunk struct {
	Piece        uint32 // in the order of Builder.Begin
	Offset, Size uint32 // in bytes, from the start of the piece
	Line         uint32 // how many lines of the piece come before it
	start        uint32 // among the symbols
}

// A Shard is safe for concurrent use.
type Shard struct {
	file *container.File

	symbolOf       []byte // by code
	accents        bool   // some marks have no symbol, so not every character is there
	index          fmindex.Index
	chunks         container.Array[Chunk]
	chunkAt        container.Array[uint32] // the chunk of every guideStep-th symbol
	counter        *doccount.Index         // nil if it has none
	firstDocuments []uint32                // of each piece
	trees          *errortree.Index        // nil if it has none
}

const (
	sampleRate = 16
	guideStep  = 2048
	treeDepth  = 7
)

var format = indexdir.TextShard

func (s *Shard) parts(c container.Codec) {
	container.Slice(c, "symbols", &s.symbolOf)
	container.Flag(c, "accents", &s.accents)
	s.index.Parts(c.In("affix"))
	container.Part(c, "chunks", &s.chunks)
	container.Part(c, "guide", &s.chunkAt)
	counts := s.counter != nil
	if container.Flag(c, "counts", &counts); counts {
		s.counter = cmp.Or(s.counter, new(doccount.Index))
		s.counter.Parts(c.In("counts"))
		container.Slice(c, "counts.pieces", &s.firstDocuments)
	}
	trees := s.trees != nil
	if container.Flag(c, "error-trees", &trees); trees {
		s.trees = cmp.Or(s.trees, new(errortree.Index))
		s.trees.Parts(c.In("error-trees"))
	}
}

// Open reads the shard's header from a file that has been inspected, and takes the file over.
func Open(file *container.File) (*Shard, error) {
	s := &Shard{file: file}
	file.MissCost = container.TrueMissCost
	return s, file.Decode(format, s.parts)
}

// code maps a character to a byte, the same for all that can be equal to it.
func code(r rune) byte {
	if r = chars.Skeleton(r); r < 128 {
		return byte(r)
	}
	return byte(r+r>>7) | 128
}

// treeLetter makes a character of a symbol, for the error trees.
func treeLetter(symbol byte) byte { return symbol & 127 }

// chunk returns the one that holds a symbol, and where its symbols end.
func (s *Shard) chunk(pos int) (c Chunk, end uint32) {
	i := int(s.chunkAt.At(pos / guideStep))
	for ; i+1 < s.chunks.Len(); i++ {
		if end := s.chunks.At(i + 1).start; int(end) > pos {
			return s.chunks.At(i), end
		}
	}
	return s.chunks.At(i), uint32(s.index.Len())
}
