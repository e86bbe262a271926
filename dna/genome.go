package dna

import (
	"encoding/binary"
	"math"
	"path/filepath"
	"slices"
	"sort"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// A genome is what an index holds. The records are laid end to end, and a position counts through
// them all. That text is cut into shards of one size, without regard to the records.
//
// The shards have four symbols, so an ambiguous letter stands there as a random one of the bases that it
// may be. A code that matches the letter matches that base too, so this can only add proposals. Each is
// checked against the true sequence, as are the borders between shards.
//
// Reading the bases of a genome needs a Guard.
type genome struct {
	names        []string
	starts       []int64    // of the records, and the end
	unknown      [][2]int64 // the runs of one ambiguous letter, in order
	codes        []baseSet  // what the letter of each run may be
	files        []string   // that the records came from
	firstRecords []int64    // of each file
	shardSize    int
	shardNames   []string
	shards       []*genomeShard
}

type genomeShard struct {
	file   *container.File
	index  fmindex.Index
	packed container.Array[byte] // four bases a byte, the first in the lowest bits
	trees  errorTrees            // only a genome of one shard has any
}

// Version 1 of the manifest has no codes, since all its runs are of N, and no files.
// Version 1 of a shard has no error trees.
var (
	indexFormat = container.Format{Kind: "dna index", Version: 2}
	shardFormat = container.Format{Kind: "dna shard", Version: 2}
)

// parts declares the manifest.
func (g *genome) parts(c container.Codec) {
	records := len(g.names)
	container.Number(c, "records", &records, math.MaxInt)
	container.Number(c, "shard-size", &g.shardSize, math.MaxInt32)
	container.Strings(c, "names", &g.names)
	container.Slice(c, "starts", &g.starts)
	container.Slice(c, "unknown", &g.unknown)
	indexdir.Shards(c, &g.shardNames)

	c.Require(g.shardSize > 0, "shard-size")
	c.Require(len(g.starts) == len(g.names)+1 && g.starts[0] == 0 && slices.IsSorted(g.starts), "starts")
	total := g.starts[len(g.names)]
	room := int64(len(g.shardNames)) * int64(g.shardSize)
	c.Require(room-int64(g.shardSize) < total && total <= room && total <= math.MaxInt, "shard-names")
	end := int64(0)
	for _, run := range g.unknown {
		c.Require(end <= run[0] && run[0] < run[1] && run[1] <= total, "unknown")
		end = run[1]
	}

	if c.Opening() && c.File().Version < 2 {
		g.codes = slices.Repeat([]baseSet{anyBase}, len(g.unknown))
		g.files = []string{filepath.Dir(c.File().Path)}
		g.firstRecords = []int64{0}
		return
	}
	container.Slice(c, "codes", &g.codes)
	container.Strings(c, "files", &g.files)
	container.Slice(c, "first-records", &g.firstRecords)

	isUnfit := func(code baseSet) bool { return code > anyBase || code.size() < 2 }
	c.Require(len(g.codes) == len(g.unknown) && !slices.ContainsFunc(g.codes, isUnfit), "codes")
	c.Require(len(g.files) > 0 && len(g.firstRecords) == len(g.files), "files")
	c.Require(g.firstRecords[0] == 0 && slices.IsSorted(g.firstRecords), "first-records")
}

// affixParts declares the parts that every shard has.
func (s *genomeShard) affixParts(c container.Codec) {
	s.index.Parts(c.In("affix"))
	container.Part(c, "bases", &s.packed)
}

// shardParts returns the function that declares s as the shard of a given number.
func (g *genome) shardParts(s *genomeShard, number int) func(container.Codec) {
	return func(c container.Codec) {
		s.affixParts(c)
		if !c.Opening() || c.File().Version >= 2 {
			s.trees.parts(c.In("trees"))
		}
		if c.Opening() {
			c.Require(s.trees.errors == 0 || len(g.shardNames) == 1, "trees")
			length := min(g.shardSize, g.length()-number*g.shardSize)
			c.Require(s.index.Len() == length && s.index.Symbols() == 4, "affix")
			c.Require(s.packed.Len() == (length+3)/4, "bases")
		}
	}
}

// errorTrees returns nil if there are none.
func (g *genome) errorTrees() *errorTrees {
	if len(g.shards) == 0 || g.shards[0].trees.errors == 0 {
		return nil
	}
	return &g.shards[0].trees
}

func (g *genome) length() int { return int(g.starts[len(g.names)]) }

// shardAt returns the shard that holds a position, and the offset there.
func (g *genome) shardAt(position int) (shard *genomeShard, offset int) {
	if position < g.shardSize { // most genomes have one shard, and dividing is slow
		return g.shards[0], position
	}
	return g.shards[position/g.shardSize], position % g.shardSize
}

// record returns where a record lies.
func (g *genome) record(number int) span { return span{int(g.starts[number]), int(g.starts[number+1])} }

// recordAt returns the number of the record that holds a position.
func (g *genome) recordAt(position int) int {
	return sort.Search(len(g.names), func(i int) bool { return int(g.starts[i+1]) > position })
}

// fileOf returns the file that a record came from.
func (g *genome) fileOf(number int) string {
	later := sort.Search(len(g.files), func(i int) bool { return g.firstRecords[i] > int64(number) })
	return g.files[later-1]
}

// appendRecord appends a span of a record. Past either end, the record is taken as a circle.
func (g *genome) appendRecord(dst []byte, number int, s span) []byte {
	record := g.record(number)
	if s.from >= 0 && s.to <= record.length() {
		return g.appendBases(dst, s.shifted(record.from))
	}
	for arc := range s.around(record.length()) {
		dst = g.appendBases(dst, arc.shifted(record.from))
	}
	return dst
}

// appendBases appends the letters in a span of the genome.
func (g *genome) appendBases(dst []byte, s span) []byte {
	first := len(dst)
	for at := s.from; at < s.to; {
		shard, offset := g.shardAt(at)
		n := min(s.to-at, g.shardSize-offset)
		dst = shard.appendBases(dst, offset, n)
		at += n
	}
	g.restoreUnknown(dst[first:], s)
	return dst
}

// restoreUnknown puts the ambiguous letters back into the bases of a span.
func (g *genome) restoreUnknown(bases []byte, s span) {
	run := sort.Search(len(g.unknown), func(i int) bool { return int(g.unknown[i][1]) > s.from })
	for ; run < len(g.unknown) && int(g.unknown[run][0]) < s.to; run++ {
		overlap := s.within(span{int(g.unknown[run][0]), int(g.unknown[run][1])})
		for at := overlap.from; at < overlap.to; at++ {
			bases[at-s.from] = codeLetters[g.codes[run]]
		}
	}
}

// prefetch hints that a position is about to be read. It need not exist.
func (g *genome) prefetch(position int) {
	if position >= 0 && position < g.length() {
		shard, offset := g.shardAt(position)
		shard.packed.Prefetch(offset / 4)
	}
}

// symbolLetters has the letter of each symbol of a shard.
const symbolLetters = "ACGT"

// unpacked has the four letters of each packed byte, the first in the lowest bits.
var unpacked = func() (table [256]uint32) {
	for packed := range table {
		for i := range 4 {
			symbol := packed >> (2 * i) & 3
			table[packed] |= uint32(symbolLetters[symbol]) << (8 * i)
		}
	}
	return table
}()

// appendBases appends n letters from an offset on.
func (s *genomeShard) appendBases(dst []byte, offset, n int) []byte {
	first := len(dst)
	for _, packed := range s.packed.Slice(offset/4, (offset+n+3)/4) {
		dst = binary.LittleEndian.AppendUint32(dst, unpacked[packed])
	}
	// Whole bytes were unpacked, so up to three letters on each side are not wanted.
	wanted := dst[first+offset%4:][:n]
	return append(dst[:first], wanted...)
}

func pack(symbols []byte) []byte {
	packed := make([]byte, (len(symbols)+3)/4)
	for i, symbol := range symbols {
		packed[i/4] |= symbol << (2 * (i % 4))
	}
	return packed
}
