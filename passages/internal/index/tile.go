package index

import (
	"encoding/binary"
	"math/bits"

	"github.com/klauspost/compress/zstd"

	"github.com/approx/approx/internal/machine/parallel"
	"github.com/approx/approx/internal/store/container"
)

// A Draft is a tile that is being filled with pieces.
type Draft struct {
	letters int // in a full page

	data  []byte // the pages, not yet packed
	ends  []int  // of those that are full
	room  int    // the letters that the last one can still take
	last  Piece  // on it, without its text
	about ShardInfo
}

// NewDraft returns an empty tile, with pages of so many letters.
func NewDraft(letters int) *Draft { return &Draft{letters: letters, room: letters} }

// Rows returns the bits in the filter of a page. Prose sets about a sixth of them.
func Rows(letters int) int { return 4 * max(letters, Overlap) }

// IsEmpty reports whether nothing has been added.
func (d *Draft) IsEmpty() bool { return len(d.data) == 0 }

// IsFull reports whether nothing more can be added.
func (d *Draft) IsFull() bool { return len(d.ends) == TilePages }

// Add adds as much of a piece as fits on the present page, and returns the rest, if there is any.
// Keys must not fall.
func (d *Draft) Add(p Piece) (rest Piece, hasRest bool) {
	if d.IsEmpty() {
		d.data = make([]byte, 0, TilePages*d.letters*5/3)
		d.about.FirstKey = p.Key
	}
	size, letters := measure(p.Text[:p.Own], d.room)
	rest.Key = p.Key
	p.Piece, rest.Piece, hasRest = p.Split(size, Overlap)
	d.data = appendPiece(d.data, &p, &d.last)
	d.about.LastKey = p.Key
	d.about.Bytes += int64(p.Own)

	d.last.Key = p.Key
	d.last.Number = p.Number
	d.room -= letters + 1 + len(p.Name)/8 // so that a page of empty documents has an end too
	if d.room <= 0 || hasRest {
		d.endPage()
	}
	return rest, hasRest
}

func (d *Draft) endPage() {
	d.ends = append(d.ends, len(d.data))
	d.room = d.letters
	d.last = Piece{}
}

// measure returns about how many bytes of text hold so many letters, or else all, and the letters in those.
// A letter here is any character but white space. Eight bytes count as at least one.
func measure(text []byte, most int) (size, letters int) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; size+8 <= len(text); size += 8 {
		if letters >= most {
			return size, letters
		}
		word := binary.LittleEndian.Uint64(text[size:])
		visible := (word&^highBits + (0x7F-' ')*ones) &^ word
		leads := word & (word << 1)
		letters += max(bits.OnesCount64((visible|leads)&highBits), 1)
	}
	return len(text), letters + len(text) - size
}

// A Tile is the saved form of a draft.
type Tile struct {
	pages    []byte
	pageEnds []int
	grams    []byte
	about    ShardInfo
}

// A packer is the memory for making a tile.
type packer struct {
	zstd   *zstd.Encoder
	packed []byte
	pieces []Piece
	rows   []uint16
	flowed []byte
}

var packers parallel.Pool[packer]

// Finish packs the pages and makes their filters. That is nearly all the work of building an index.
func (d *Draft) Finish() *Tile {
	if d.room < d.letters {
		d.endPage()
	}
	p := packers.Get()
	defer packers.Put(p)
	if p.zstd == nil { // the options are valid, and the container has checksums
		p.zstd, _ = zstd.NewWriter(nil,
			zstd.WithEncoderConcurrency(1), zstd.WithEncoderCRC(false), zstd.WithWindowSize(64<<10))
	}
	rows := Rows(d.letters)
	size := rowSize(len(d.ends))
	t := &Tile{grams: make([]byte, rows*size), about: d.about}
	p.packed = p.packed[:0]
	start := 0
	for number, end := range d.ends {
		page := d.data[start:end]
		start = end
		p.packed = p.zstd.EncodeAll(page, p.packed)
		t.pageEnds = append(t.pageEnds, len(p.packed))
		for _, row := range p.gramsOf(page, rows) {
			t.grams[int(row)*size+number/8] |= 1 << (number % 8)
		}
	}
	t.pages = append(t.pages, p.packed...)
	return t
}

func (p *packer) gramsOf(page []byte, rows int) []uint16 {
	p.pieces, _ = parsePage(p.pieces[:0], page) // it has just been written
	p.rows = p.rows[:0]
	for i := range p.pieces {
		p.rows = appendAllGrams(p.rows, p.pieces[i].Text, rows, &p.flowed)
	}
	return p.rows
}

// SaveShard writes some tiles, of which all but the last are full.
func SaveShard(path string, tiles []*Tile, rows int) (ShardInfo, error) {
	info := ShardInfo{FirstKey: tiles[0].about.FirstKey, LastKey: tiles[len(tiles)-1].about.LastKey}
	var pagesSize int
	for _, t := range tiles {
		pagesSize += len(t.pages)
	}
	pages := make([]byte, 0, pagesSize)
	grams := make([]byte, 0, len(tiles)*len(tiles[0].grams))
	s := shard{rows: rows}
	for _, t := range tiles {
		for _, end := range t.pageEnds {
			s.pageEnds = append(s.pageEnds, int64(len(pages)+end))
		}
		pages = append(pages, t.pages...)
		grams = append(grams, t.grams...)
		info.Bytes += t.about.Bytes
	}
	info.Pages = int64(len(s.pageEnds))
	info.Rows = int64(rows)
	s.pages = container.Of(pages)
	s.grams = container.Of(grams)
	return info, container.Save(path, shardFormat, s.parts)
}
