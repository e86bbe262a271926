// Package index is the saved index of a corpus: a manifest of its files, and the shards that hold
// their text.
package index

import (
	"errors"
	"math"
	"slices"

	"github.com/approx/approx/corpus/internal/rawfile"
	"github.com/approx/approx/corpus/internal/source"
	"github.com/approx/approx/corpus/internal/walk"
	"github.com/approx/approx/errortree"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
	"github.com/approx/approx/internal/text/decode"
)

// A Manifest lists the files of an index, and says which pieces of them each shard holds.
//
// It knows a file by its key: its absolute path, with slashes and without symbolic links above the
// root that it was found under. If the folder that holds the index moves, keys stay as they were.
type Manifest struct {
	Base       string // the key of that folder
	Roots      []string
	Files      source.Options
	ErrorTrees int
	Counts     Counts

	Keys      container.Array[byte]
	Records   container.Array[Record] // in the order of a walk, with one more to end the last key
	Unindexed []uint32                // the records that a search always has to read, or to warn of
	Watches   container.Array[Watch]
	WatchKeys container.Array[byte]

	ShardNames []string
	Sums       []ShardSum // with one more to end the last one's pieces
	Pieces     container.Array[Piece]
}

// Counts says what the shards count as a document.
type Counts int

// The kinds of document.
const (
	NoCounts Counts = iota
	ByFiles
	ByLines
)

// A Record is what the index knows of a file.
type Record struct {
	Stamp rawfile.Stamp
	Key   uint32 // where it starts in Keys
	Flags Flags  // 0 if it could not be read
}

// Flags say what reading a file showed.
type Flags uint32

// The flags. The bits above them hold the warnings about the file.
const (
	Indexed Flags = 1 << iota
	Binary
	Decoded // its text is not its bytes, so offsets do not apply

	warningsShift = iota
)

// ErrBinary says that a file is not taken for text.
var ErrBinary = errors.New("binary or compressed")

// Has reports whether a flag is set.
func (f Flags) Has(flag Flags) bool { return f&flag != 0 }

// Warnings returns those about the file.
func (f Flags) Warnings() decode.Warnings { return decode.Warnings(f >> warningsShift) }

// With returns the flags with more warnings.
func (f Flags) With(w decode.Warnings) Flags { return f | Flags(w)<<warningsShift }

// A ShardSum sums up a shard.
type ShardSum struct {
	FirstPiece      int64
	Bytes           int64
	Live, LiveFiles int64 // of the files that have not changed or gone since it was built
}

// A Piece is whole lines of a file. Only a file that is too large for a shard has several.
type Piece struct {
	File         int64 // the number of its record, or Dead
	Offset, Size int64
	Line         int64 // how many of the file's lines come before it
}

// Dead is the file of a piece that has changed or gone.
const Dead = -1

// Version 2 has the same parts as version 1. It says that its files were listed by git's own ignore
// rules, and that its shards may be of version 2.
var format = container.Format{Kind: "text index", Version: 2}

// Save writes the manifest into the folder of an index.
func (m *Manifest) Save(dir string) error {
	return container.Save(indexdir.Manifest(dir), format, m.parts)
}

func (m *Manifest) parts(c container.Codec) {
	container.Text(c, "base", &m.Base)
	container.Strings(c, "roots", &m.Roots)
	fileParts(c, &m.Files)
	container.Number(c, "error-trees", &m.ErrorTrees, errortree.MaxErrors)
	container.Number(c, "counts", &m.Counts, ByLines)
	m.infoParts(c)
	container.Part(c, "keys", &m.Keys)
	container.Part(c, "records", &m.Records)
	container.Slice(c, "unindexed", &m.Unindexed)
	container.Part(c, "watched", &m.Watches)
	container.Part(c, "watch-keys", &m.WatchKeys)
	indexdir.Shards(c, &m.ShardNames)
	container.Slice(c, "shard-sums", &m.Sums)
	container.Part(c, "pieces", &m.Pieces)

	c.Require(len(slices.Compact(slices.Sorted(slices.Values(m.Roots)))) == len(m.Roots), "roots")
	c.Require(m.Records.Len() > 0, "records")
	c.Require(len(m.Sums) == len(m.ShardNames)+1, "shard-sums")
	c.Require(!slices.ContainsFunc(m.Unindexed, func(i uint32) bool { return int(i) >= m.Len() }), "unindexed")
}

// infoParts declares two numbers that are only for approx info.
func (m *Manifest) infoParts(c container.Codec) {
	files := m.Len()
	var text int64
	for _, sum := range m.Sums {
		text += sum.Live
	}
	container.Number(c, "files", &files, math.MaxInt32)
	container.Number(c, "text", &text, math.MaxInt64)
}

func fileParts(c container.Codec, f *source.Options) {
	container.Flag(c, "hidden", &f.Hidden)
	container.Flag(c, "no-ignore", &f.NoIgnore)
	container.Flag(c, "binary", &f.Binary)
	container.Text(c, "encoding", &f.Encoding)
	container.Strings(c, "exclude-dirs", &f.ExcludeDirs)

	var signed []string // each filter's glob, after + or -
	for _, filter := range f.Filters {
		sign := "+"
		if filter.Exclude {
			sign = "-"
		}
		signed = append(signed, sign+filter.Glob)
	}
	container.Strings(c, "filters", &signed)
	if !c.Opening() {
		return
	}
	for _, filter := range signed {
		c.Require(filter != "", "filters")
		f.Filters = append(f.Filters, walk.Filter{Glob: filter[1:], Exclude: filter[0] == '-'})
	}
}

// Len returns the number of files.
func (m *Manifest) Len() int { return max(m.Records.Len()-1, 0) }

// PieceCount returns the number of pieces in a shard.
func (m *Manifest) PieceCount(shard int) int {
	return int(m.Sums[shard+1].FirstPiece - m.Sums[shard].FirstPiece)
}

// Piece returns one of a shard's pieces.
func (m *Manifest) Piece(shard, number int) Piece {
	p := m.Pieces.At(int(m.Sums[shard].FirstPiece) + number)
	if number >= m.PieceCount(shard) || p.File < Dead || p.File >= int64(m.Len()) || p.Offset < 0 {
		m.Pieces.Fault("piece")
	}
	return p
}

// ContinuesFile reports whether a shard starts with a later piece of the file that the one before ends with.
func (m *Manifest) ContinuesFile(shard int) bool {
	return shard < len(m.ShardNames) && m.Piece(shard, 0).Line > 0
}
