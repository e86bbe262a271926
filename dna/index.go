package dna

import (
	"encoding/binary"
	"errors"
	"iter"
	"math"
	"path/filepath"
	"slices"
	"sort"
	"sync"

	"github.com/approx/approx/internal/index/fmindex"
	"github.com/approx/approx/internal/seqio"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/internal/store/indexdir"
)

// An Index is a source that Locate need not read through. It holds the sequences themselves, in about
// 1.5 bytes a base all told, and is safe for concurrent use.
//
// The records are laid end to end and cut into shards, each a compressed affix tree. In there a letter
// that is no base stands as a random one. That can only add proposals, and each is checked against the
// true sequence, as are the borders between shards.
type Index struct {
	genome
	file   *container.File
	loaded func() (*genome, error) // a copy that is all in memory
}

type genome struct {
	names      []string
	starts     []int64    // of the records, and the end
	unknown    [][2]int64 // the runs of letters that are no base
	shardSize  int
	shardNames []string
	shards     []*genomeShard
}

type genomeShard struct {
	file   *container.File
	index  fmindex.Index
	packed container.Array[byte] // four bases a byte, the first in the lowest bits
}

var (
	indexFormat = container.Format{Kind: "dna index", Version: 1}
	shardFormat = container.Format{Kind: "dna shard", Version: 1}
)

func (g *genome) parts(c container.Codec) {
	records := len(g.names)
	container.Number(c, "records", &records, math.MaxInt)
	container.Number(c, "shard-size", &g.shardSize, math.MaxInt32)
	container.Strings(c, "names", &g.names)
	container.Slice(c, "starts", &g.starts)
	container.Slice(c, "unknown", &g.unknown)
	indexdir.Shards(c, &g.shardNames)
	c.Require(len(g.starts) == len(g.names)+1 && g.shardSize > 0 && slices.IsSorted(g.starts), "starts")
}

func (s *genomeShard) parts(c container.Codec) {
	s.index.Parts(c.In("affix"))
	container.Part(c, "bases", &s.packed)
}

// OpenIndex opens the index in a folder. It is read as it is needed, so Close it afterwards.
func OpenIndex(dir string) (x *Index, err error) {
	err = indexdir.Read(dir, func() (err error) {
		x = new(Index)
		x.file, err = container.Open(indexdir.Manifest(dir), indexFormat, x.parts)
		for i := 0; err == nil && i < len(x.shardNames); i++ {
			s := new(genomeShard)
			if s.file, err = container.Open(filepath.Join(dir, x.shardNames[i]), shardFormat, s.parts); err == nil {
				s.file.MissCost, x.shards = container.TrueMissCost, append(x.shards, s)
			}
		}
		if err != nil {
			_ = x.Close()
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	x.loaded = sync.OnceValues(x.load)
	return x, nil
}

func (x *Index) load() (*genome, error) {
	g := x.genome
	g.shards = nil
	for _, lazy := range x.shards {
		s := &genomeShard{file: lazy.file}
		if err := s.file.Decode(shardFormat, func(c container.Codec) { s.parts(c.Whole()) }); err != nil {
			return nil, err
		}
		g.shards = append(g.shards, s)
	}
	return &g, nil
}

// Close releases the files.
func (x *Index) Close() error {
	err := x.file.Close()
	for _, s := range x.shards {
		err = errors.Join(err, s.file.Close())
	}
	return err
}

func (g *genome) length() int { return int(g.starts[len(g.names)]) }

// recordAt returns the record that holds a position.
func (g *genome) recordAt(pos int) int {
	return sort.Search(len(g.names), func(i int) bool { return int(g.starts[i+1]) > pos })
}

// quads has the four letters of each packed byte.
var quads = func() (table [256]uint32) {
	for b := range table {
		for i := range 4 {
			table[b] |= uint32("ACGT"[b>>(2*i)&3]) << (8 * i)
		}
	}
	return table
}()

// appendBases appends the letters between two positions.
func (g *genome) appendBases(dst []byte, from, to int) []byte {
	first := len(dst)
	for at := from; at < to; {
		number, offset := at/g.shardSize, at%g.shardSize
		n, size := min(to-at, g.shardSize-offset), len(dst)
		for _, b := range g.shards[number].packed.Slice(offset/4, (offset+n+3)/4) {
			dst = binary.LittleEndian.AppendUint32(dst, quads[b])
		}
		dst, at = append(dst[:size], dst[size+offset%4:][:n]...), at+n
	}
	run := sort.Search(len(g.unknown), func(i int) bool { return int(g.unknown[i][1]) > from })
	for ; run < len(g.unknown) && int(g.unknown[run][0]) < to; run++ {
		for at := max(int(g.unknown[run][0]), from); at < min(int(g.unknown[run][1]), to); at++ {
			dst[first+at-from] = 'N'
		}
	}
	return dst
}

// appendRecord is appendBases within a record, taken as a circle.
func (g *genome) appendRecord(dst []byte, record, from, to int) []byte {
	start, n := int(g.starts[record]), int(g.starts[record+1]-g.starts[record])
	if from >= 0 && to <= n {
		return g.appendBases(dst, start+from, start+to)
	}
	return appendAround(dst, from, to, n, func(dst []byte, from, to int) []byte { return g.appendBases(dst, start+from, start+to) })
}

func (x *Index) chunks() iter.Seq2[*seqio.Chunk, error] {
	return func(yield func(*seqio.Chunk, error) bool) {
		var bases []byte
		for record, name := range x.names {
			for c, err := range seqio.Cut(name, int(x.starts[record+1]-x.starts[record]), func(from, to int) ([]byte, error) {
				err := x.guarded(func() { bases = x.appendRecord(bases[:0], record, from, to) })
				return bases, err
			}) {
				if !yield(c, err) || err != nil {
					return
				}
			}
		}
	}
}

// guarded returns what goes wrong with the files while read runs.
func (x *Index) guarded(read func()) (err error) {
	defer x.file.Guard(&err)
	read()
	return nil
}
