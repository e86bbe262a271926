// Package shard is one self-contained part of a corpus index. It tells which chunks of which files
// may match, and leaves the rest to the scanner.
//
// Since it only proposes, it need not hold the text itself. It indexes one symbol for each character,
// without case or accents, and none for white space and hyphens. Most text gets by with 16 symbols.
// That makes one index serve every flag, halves its size, and leaves a search with errors far fewer
// ways to branch. No match is lost: if the same characters are merged or dropped in a pattern and in
// a text, their edit distance cannot grow.
package shard

import (
	"cmp"

	"github.com/approx/approx/doccount"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// A Chunk is some whole lines of one piece of a file.
type Chunk struct {
	Piece        uint32 // in the order of Builder.Begin
	Offset, Size uint32 // in bytes, from the start of the piece
	Line         uint32 // how many lines of the piece come before it
	start        uint32 // among the symbols
}

// A Shard is immutable, and safe for concurrent use.
type Shard struct {
	file     *container.File
	isLoaded bool // all of it is in memory

	// A shard of version 1 has a symbol for white space and hyphens too, and tells letters with a stroke
	// from those without. It serves only searches that do the same.
	isVersion1 bool
	dropsSome  bool // some characters of the text have no symbol
	composed   bool // the text had decomposed characters, or may have had

	symbolOf  []byte // by code
	index     fmindex.Index
	chunks    container.Array[Chunk]
	chunkAt   container.Array[uint32] // the chunk of every guideStep-th symbol
	ligatures container.Array[uint32] // the chunks with a character that typography would make several

	counter        *doccount.Index  // nil if it has none
	firstDocuments []uint32         // of each piece
	trees          *errortree.Index // nil if it has none
}

const (
	sampleRate = 16
	guideStep  = 2048
	treeDepth  = 7
)

// IsCurrent reports whether a shard's file is of the version that a build would write.
func IsCurrent(file *container.File) bool { return file.Version == indexdir.TextShard.Version }

func (s *Shard) parts(c container.Codec) {
	container.Slice(c, "symbols", &s.symbolOf)
	container.Flag(c, "accents", &s.dropsSome)
	s.index.Parts(c.In("affix"))
	container.Part(c, "chunks", &s.chunks)
	container.Part(c, "guide", &s.chunkAt)
	if !s.isVersion1 {
		container.Flag(c, "composed", &s.composed)
		container.Part(c, "ligatures", &s.ligatures)
	}
	c.Require(len(s.symbolOf) == codes, "symbols")
	for _, symbol := range s.symbolOf {
		c.Require(int(symbol) < s.index.Symbols(), "symbols")
	}

	hasCounter := s.counter != nil
	container.Flag(c, "counts", &hasCounter)
	if hasCounter {
		s.counter = cmp.Or(s.counter, new(doccount.Index))
		s.counter.Parts(c.In("counts"))
		container.Slice(c, "counts.pieces", &s.firstDocuments)
		c.Require(len(s.firstDocuments) > 0 && s.firstDocuments[0] == 0, "counts.pieces")
	}

	hasTrees := s.trees != nil
	container.Flag(c, "error-trees", &hasTrees)
	if hasTrees {
		s.trees = cmp.Or(s.trees, new(errortree.Index))
		s.trees.Parts(c.In("error-trees"))
	}
}

// Open reads a shard's header from a file that has been inspected. The file must stay open.
func Open(file *container.File, cost container.MissCost) (*Shard, error) {
	s := &Shard{file: file, isVersion1: file.Version == 1, composed: true}
	return s, file.Decode(indexdir.TextShard, func(c container.Codec) { s.parts(c.WithMissCost(cost)) })
}

// Load is Open, but reads and checks all of the shard at once.
func Load(file *container.File) (*Shard, error) {
	s := &Shard{file: file, isVersion1: file.Version == 1, composed: true, isLoaded: true}
	return s, file.Decode(indexdir.TextShard, func(c container.Codec) { s.parts(c.Whole()) })
}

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
