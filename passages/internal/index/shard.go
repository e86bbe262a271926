// Package index is the index of passages: the text of documents, in compressed pages, and for each page
// a Bloom filter of its grams, the strings of four characters.
//
// A query of 200 characters needs about 40 errors to turn into the grams of an unrelated page, and so
// few pages pass with 20. The filters of 512 pages, a tile, are stored as a matrix with a row for each
// of their bits (as in BitFunnel and COBS), so that a machine word tests 64 pages at once, from the
// second-level cache. Only pages that pass are unpacked. The time is still linear in the text, but some
// hundred times less for each query than that of reading it. Where too many pages pass, a tile is scanned.
//
// A shard is a container with these parts:
//
//	rows       the bits of a filter
//	pages      the pages, each a zstd frame: see appendPiece for what is in one
//	page-ends  where each ends, as 64-bit numbers
//	grams      the matrix of each tile, row by row. A row has a bit for each page, filled up to a byte
//
// A long document goes on from one page to the next, and from the last of a shard to the first of the next.
package index

import (
	"encoding/binary"
	"math"
	"slices"
	"sync"

	"github.com/klauspost/compress/zstd"

	"github.com/approx/approx/internal/machine/memory"
	"github.com/approx/approx/internal/store/container"
	"github.com/approx/approx/passages/internal/documents"
)

const (
	// TilePages is the number of pages in a tile, but for the last of a shard.
	TilePages = 512
	// Overlap is the solid characters that a piece on a page shares with the next: see documents.Piece.
	Overlap = 256
)

var shardFormat = container.Format{Kind: "doc shard", Version: 1}

type shard struct {
	rows     int
	pages    container.Array[byte]
	pageEnds []int64
	grams    container.Array[byte]
	file     *container.File
}

func (s *shard) parts(c container.Codec) {
	container.Number(c, "rows", &s.rows, math.MaxUint16)
	container.Part(c, "pages", &s.pages)
	container.Slice(c, "page-ends", &s.pageEnds)
	container.Part(c, "grams", &s.grams)
	c.Require(s.rows > 0 && s.grams.Len() == s.rows*rowSize(len(s.pageEnds)), "grams")
}

func rowSize(pages int) int { return (pages + 7) / 8 }

// readMatrix returns that of a tile, and the set of its pages. It works in the buffers.
func (s *shard) readMatrix(tile int, buffer *[]uint64, m matrix) (matrix, pageSet) {
	pages := min(len(s.pageEnds)-tile*TilePages, TilePages)
	var all pageSet
	for page := range pages {
		all[page/64] |= 1 << (page % 64)
	}
	size := rowSize(pages)
	start := tile * s.rows * rowSize(TilePages)
	m = slices.Grow(m[:0], s.rows+1)[:s.rows+1]
	for rows := range slices.Chunk(m[:s.rows], 1024) {
		saved := s.grams.ReadInto(buffer, start, start+len(rows)*size)
		start += len(saved)
		for i := range rows {
			copy(memory.AsBytes(rows[i][:]), saved[i*size:][:size]) // old bits may stay beyond the pages
		}
	}
	m[s.rows] = all
	return m, all
}

// A Piece is one on a page. Its key tells which stretch it is of.
type Piece struct {
	documents.Piece
	Key int64
}

// goesOn reports whether the next piece is of the same document.
func (p *Piece) goesOn() bool { return len(p.Text) > p.Own }

// appendPiece appends seven varints, the name and the text. The key and the number are differences from
// those of the piece before it on the page, if there is one.
func appendPiece(page []byte, p, before *Piece) []byte {
	var continues int64
	if p.Continues {
		continues = 1
	}
	for _, number := range [...]int64{
		p.Key - before.Key, p.Number - before.Number, p.Offset, continues,
		int64(len(p.Name)), int64(p.Own), int64(len(p.Text) - p.Own),
	} {
		page = binary.AppendVarint(page, number)
	}
	page = append(page, p.Name...)
	return append(page, p.Text...)
}

// parsePage appends the pieces of a page, which point into it. It has at least one, or else is damaged.
func parsePage(pieces []Piece, page []byte) (_ []Piece, ok bool) {
	var p Piece
	for len(page) > 0 {
		var numbers [7]int64
		for i := range numbers {
			var size int
			numbers[i], size = binary.Varint(page)
			if size <= 0 {
				return nil, false
			}
			page = page[size:]
		}
		sizes := numbers[4:]
		name, own, shared := sizes[0], sizes[1], sizes[2]
		if slices.Min(sizes) < 0 || slices.Max(sizes) > int64(len(page)) || name+own+shared > int64(len(page)) {
			return nil, false
		}
		p.Key += numbers[0]
		p.Number += numbers[1]
		p.Offset = numbers[2]
		p.Continues = numbers[3] != 0
		p.Name = page[:name]
		p.Text = page[name:][:own+shared]
		p.Own = int(own)
		pieces = append(pieces, p)
		page = page[name+own+shared:]
	}
	return pieces, len(pieces) > 0
}

// unpacker is safe for concurrent use. Its options are valid.
var unpacker = sync.OnceValue(func() *zstd.Decoder {
	decoder, _ := zstd.NewReader(nil, zstd.WithDecoderConcurrency(0), zstd.WithDecoderMaxMemory(math.MaxInt32))
	return decoder
})

// A page is one that has been unpacked.
type page struct {
	data   []byte
	pieces []Piece
}

// readPage uses the memory of into, and works in the buffer.
func (s *shard) readPage(number int, buffer *[]uint64, into *page) {
	var start int64
	if number > 0 {
		start = s.pageEnds[number-1]
	}
	packed := s.pages.ReadInto(buffer, int(start), int(s.pageEnds[number]))
	data, err := unpacker().DecodeAll(packed, into.data[:0])
	pieces, ok := parsePage(into.pieces[:0], data)
	if err != nil || !ok {
		s.file.Fault("page")
	}
	*into = page{data, pieces}
}
